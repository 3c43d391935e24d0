// The tools over HTTP. Each request gets a server and a client of its own, so nothing passes from caller to caller.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { checkOptions } from '../../client/options.js';
import { Problem, problem } from '../../transitions/problem.js';
import { defined, textOf, toJson } from '../../transitions/row.js';
import { LOOPBACK, trustedOriginFaults } from '../../transitions/site.js';
import { connect } from '../service/connection.js';
import { admit, readBody } from './http-request.js';
import { loadSdk, type Sdk } from './sdk.js';
import { serverFor } from './server.js';

/** The options of `mcpHandler`. */
export interface McpOptions {
  /** The service's entry point, as its own links spell it. */
  readonly url: string | URL;
  /** Adds the tool `write`. Without it, nothing but GET is sent. */
  readonly write?: boolean;
  /** The path that no request leaves. That of `url` when absent. */
  readonly scope?: string;
  /** The host names that the handler answers to. Others get 421. That of `url` and those of loopback when absent. */
  readonly allowedHosts?: readonly string[];
  /** Other sites whose pages may call it, such as `https://app.example.com`. */
  readonly trustedOrigins?: readonly string[];
  /** The largest body of a call, in bytes; 1 MB when absent. */
  readonly bodySize?: number;
  /** Milliseconds to wait for one answer of the service; 30,000 when absent. */
  readonly timeout?: number;
  /** Hears of each fault that is not the caller's. `console.error` when absent. */
  readonly onError?: (error: unknown) => void;
}

type Settled = Required<Omit<McpOptions, 'url' | 'scope' | 'timeout'>> &
  Pick<McpOptions, 'scope' | 'timeout'> & { readonly url: string };

const OPTIONS = [
  'url',
  'write',
  'scope',
  'allowedHosts',
  'trustedOrigins',
  'bodySize',
  'timeout',
  'onError',
] satisfies (keyof McpOptions)[];

/** JSON-RPC leaves this code to the server. */
const SERVER_ERROR = -32000;

function settle(options: McpOptions): Settled {
  checkOptions('mcpHandler()', options ?? {}, OPTIONS);
  const url = String(options?.url);
  connect({ url, scope: options?.scope });
  const { hostname, username, password } = new URL(url);
  const { write = false, allowedHosts = [hostname, ...LOOPBACK], trustedOrigins = [], bodySize = 2 ** 20 } = options;
  const isNames = (list: unknown): boolean => Array.isArray(list) && list.every((name) => typeof name === 'string');
  const [fault] = [
    ...(username || password ? ['mcpHandler() has no rights of its own. Take the credentials out of "url".'] : []),
    ...(typeof write === 'boolean' ? [] : ['The option "write" is true or false.']),
    ...(Number.isSafeInteger(bodySize) && bodySize > 0 ? [] : ['The option "bodySize" is a number of bytes.']),
    ...(isNames(allowedHosts) ? [] : ['The option "allowedHosts" is a list of host names.']),
    ...(isNames(trustedOrigins) ? trustedOriginFaults(trustedOrigins) : ['The option "trustedOrigins" is a list.']),
  ];
  if (fault !== undefined) throw new TypeError(fault);
  const { onError = (error: unknown) => console.error(error) } = options;
  return { ...options, url, write, allowedHosts, trustedOrigins, bodySize, onError };
}

/** The answer is held until the call has ended, since only then is it known not to be a challenge. */
async function answer(sdk: Sdk, settled: Settled, request: IncomingMessage, signal: AbortSignal): Promise<Response> {
  const { url, scope, write, timeout, bodySize, onError } = settled;
  const origin = admit(request, settled.allowedHosts, settled.trustedOrigins);
  const body = await readBody(request, bodySize);
  const { authorization } = request.headers;
  const connection = connect({ url, scope, write, timeout, headers: authorization ? { authorization } : {} });
  let challenge: Problem | undefined;
  const onUnauthorized = ({ status, headers }: Response, message: string): void => {
    challenge = problem(status, message, {
      headers: { 'www-authenticate': headers.get('www-authenticate') ?? 'Bearer' },
    });
  };
  const handler = sdk.createMcpHandler(() => serverFor(sdk, connection, { onError, onUnauthorized }), {
    maxRequestBodySize: bodySize,
    // The list of tools never changes, so there is nothing to listen for.
    maxSubscriptions: 0,
    keepAliveMs: 0,
  });
  const headers = Object.entries(request.headers).flatMap(([name, value]): [string, string][] =>
    /^(?:accept$|content-type$|mcp-)/.test(name) ? [[name, textOf(value)]] : [],
  );
  const response = await handler.fetch(new Request(origin, { method: 'POST', headers, body, signal }));
  const text = await response.text();
  // A host sends a request again after a challenge, and other calls of a batch may have been done.
  if (challenge !== undefined && !/^\s*\[/.test(body)) throw challenge;
  return new Response(text || null, response);
}

function refusalOf({ status, detail, options }: Problem): Response {
  const headers = Object.entries({ ...options.headers, 'content-type': 'application/json' });
  const body = toJson({ jsonrpc: '2.0', error: defined({ code: SERVER_ERROR, message: detail }), id: null });
  return new Response(body, {
    status,
    headers: headers.map(([name, value]): [string, string] => [name, textOf(value)]),
  });
}

/**
 * Serves a service's offers as the MCP tools `read` and `write`, over Streamable HTTP. It passes on each caller's
 * `Authorization` unchecked, and has no rights of its own. So put it only in front of a service of yours.
 * @example app.use('/mcp', mcpHandler({ url: 'https://shop.example.com/api', write: true }));
 */
export function mcpHandler(options: McpOptions): (request: IncomingMessage, response: ServerResponse) => void {
  const settled = settle(options);
  const report = (error: unknown): void => {
    // One that fails must not take the process down.
    (async () => settled.onError(error))().catch((failure) => console.error(failure, error));
  };
  // A missing SDK is told once, at start-up.
  const loading = loadSdk().catch(report);

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const gone = new AbortController();
    response.once('close', () => gone.abort());
    const sdk = await loading;
    const result = await (sdk ? answer(sdk, { ...settled, onError: report }, request, gone.signal) : undefined)?.catch(
      (error) => {
        if (error instanceof Problem) return refusalOf(error);
        if (!response.destroyed) report(error);
      },
    );
    const sent = result ?? refusalOf(problem(500, 'This MCP server has failed. Its log says why.'));
    const bytes = Buffer.from(await sent.arrayBuffer());
    response.writeHead(sent.status, {
      ...Object.fromEntries([...sent.headers].filter(([name]) => name !== 'connection')),
      'cache-control': 'no-store',
      'content-length': bytes.length,
      // What is left of a body that was refused is not read.
      ...(!request.complete && { connection: 'close' }),
    });
    response.end(bytes);
  }
  return (request, response) => void serve(request, response).catch(report);
}
