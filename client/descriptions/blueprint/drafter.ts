// Runs the API Blueprint parser in a thread of its own: loading it adds listeners that end the whole process.
import { once } from 'node:events';
// Not by name: an ESM bundle's banner often declares `fileURLToPath` too.
import * as nodeUrl from 'node:url';
import { Worker } from 'node:worker_threads';

// Not a file of its own, because a worker cannot load TypeScript when the package runs from its source.
const PROGRAM = `
import { createRequire } from 'node:module';
import { parentPort, workerData } from 'node:worker_threads';
const drafter = createRequire(workerData.path)(workerData.path);
parentPort.postMessage(drafter.parseSync(workerData.text, { generateMessageBody: false, generateMessageBodySchema: false }));`;

function parserPath(): string {
  try {
    // Tracers follow these, and bundlers leave them alone. In a CommonJS bundle `import.meta` is empty.
    if (import.meta.url === undefined) return require.resolve('drafter.js');
    return nodeUrl.fileURLToPath(import.meta.resolve('drafter.js'));
  } catch (cause) {
    throw new Error('Reading an API Blueprint needs the package drafter.js. Run: npm install drafter.js', { cause });
  }
}

/** The text as API Elements. */
export async function parseBlueprint(text: string, signal: AbortSignal | undefined): Promise<unknown> {
  const program = new URL(`data:text/javascript,${encodeURIComponent(PROGRAM)}`);
  const worker = new Worker(program, { workerData: { path: parserPath(), text }, execArgv: [] });
  worker.once(
    'exit',
    () => worker.listenerCount('message') > 0 && worker.emit('error', new Error('The API Blueprint parser stopped.')),
  );
  try {
    return (await once(worker, 'message', { signal }))[0];
  } catch (error) {
    throw signal?.aborted ? signal.reason : error;
  } finally {
    await worker.terminate();
  }
}
