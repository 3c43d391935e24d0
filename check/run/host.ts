// Gives whatever is to be checked an address.
import { once } from 'node:events';
import { createServer, type IncomingMessage, Server, type ServerResponse } from 'node:http';
import { Server as SecureServer } from 'node:https';
import { UsageError } from '../options.js';

/** What `check` takes: a URL, an Express app or another request handler, or a server that may be listening already. */
export type CheckTarget =
  string | URL | Server | SecureServer | ((request: IncomingMessage, response: ServerResponse) => unknown);

interface Host {
  readonly url: string;
  /** Closes the server, unless it was listening before. */
  close(): Promise<void>;
}

export async function host(target: CheckTarget): Promise<Host> {
  if (typeof target === 'string' || target instanceof URL) return { url: String(target), close: async () => undefined };
  const server: unknown = typeof target === 'function' ? createServer(target) : target;
  if (!(server instanceof Server || server instanceof SecureServer))
    throw new UsageError(
      'check takes a URL, an Express app, a request handler such as service.handler(), or a server.',
    );
  const isOurs = !server.listening;
  if (isOurs) await once(server.listen(0, '127.0.0.1'), 'listening');
  const bound = server.address();
  if (bound === null || typeof bound === 'string')
    throw new UsageError('The server has to listen on a port, not on a socket file.');
  const address = bound.address === '::' || bound.address === '0.0.0.0' ? '127.0.0.1' : bound.address;
  const close = async (): Promise<void> => {
    if (!isOurs) return;
    const closed = once(server.close(), 'close');
    server.closeAllConnections();
    await closed;
  };
  const scheme = server instanceof SecureServer ? 'https' : 'http';
  return { url: `${scheme}://${address.includes(':') ? `[${address}]` : address}:${bound.port}/`, close };
}
