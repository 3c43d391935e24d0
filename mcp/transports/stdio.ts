// The tools on a pair of streams.
import type { Readable, Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import type { Connection } from '../service/connection.js';
import { loadSdk, loadStdio } from './sdk.js';
import { serverFor } from './server.js';

/** Serves until the input ends. */
export async function serveStreams(
  connection: Connection,
  input: Readable,
  output: Writable,
  onError: (error: unknown) => void,
): Promise<void> {
  const [sdk, { serveStdio, StdioServerTransport }] = await Promise.all([loadSdk(), loadStdio()]);
  const transport = new StdioServerTransport(input, output);
  const served = serveStdio(() => serverFor(sdk, connection, { onError }), { transport, onerror: onError });
  // The transport pauses its input when it gives up, as it does on a message that has no end.
  await Promise.race([finished(input), new Promise((resolve) => input.once('pause', resolve))]);
  await served.close();
}
