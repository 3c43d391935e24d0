// The last step: the headers that every answer has, and the bytes.

import type { OutgoingHttpHeader } from 'node:http';
import { finished, type Readable } from 'node:stream';
import { report } from '../request/problems.js';
import type { Arrival } from '../request/stages.js';
import { type Answer, LIST_HEADERS, PRIVATE } from './answer.js';
import { hasScript, policyOf, scriptPolicyOf } from './content-security-policy.js';

type Outgoing = Record<string, OutgoingHttpHeader | undefined>;

/** How long the rest of a refused body is read and dropped. */
const DRAIN_MS = 5000;

function completeHeaders(arrival: Arrival, { status, headers, body, stream }: Answer): Outgoing {
  const { response, runtime } = arrival;
  const hosts = response.getHeaders();
  const all: Outgoing = { vary: 'Accept', 'x-content-type-options': 'nosniff' };
  for (const name in headers) {
    const value = headers[name];
    all[name] = typeof value === 'string' ? value : value?.slice();
  }
  if (headers.vary !== undefined) all.vary = [headers.vary, 'Accept'].flat();
  if (runtime.options.languages) {
    all.vary = [all.vary, 'Accept-Language'].flat().map(String);
    all['content-language'] ??= runtime.phrases.lang;
  }
  for (const name of LIST_HEADERS) {
    const earlier = hosts[name];
    if (earlier !== undefined && all[name] !== undefined) all[name] = [earlier, all[name]].flat().map(String);
  }
  if (all.vary !== 'Accept') all.vary = mergeVary(String(all.vary));
  if (hosts['cache-control'] === undefined) all['cache-control'] ??= PRIVATE;
  if (String(all['content-type']).startsWith('text/html')) {
    all['content-security-policy'] ??=
      runtime.options.contentSecurityPolicy ??
      hosts['content-security-policy'] ??
      runtime.memo(runtime, hasScript(body) ? scriptPolicyOf : policyOf);
  }
  if (status !== 204 && status !== 304 && stream === undefined) all['content-length'] = body?.length ?? 0;
  return all;
}

function mergeVary(list: string): string {
  const names = new Map(list.split(',').map((name) => [name.trim().toLowerCase(), name.trim()]));
  return names.has('*') ? '*' : [...names.values()].join(', ');
}

/** A stream that fails cuts the connection, so that half a file never looks whole. One that is not read is closed. */
function sendStream(arrival: Arrival, answer: Answer, stream: Readable): void {
  const { response, method } = arrival;
  if (response.headersSent || response.destroyed) return void stream.destroy();
  try {
    response.writeHead(answer.status, completeHeaders(arrival, answer));
  } catch (error) {
    stream.destroy();
    throw error;
  }
  response.once('close', () => stream.destroy());
  if (method === 'HEAD') return void response.end();
  stream.once('error', (error) => {
    if (response.destroyed) return;
    report(arrival, error);
    try {
      // In HTTP/1.0, as proxies speak it, a connection that merely closes has ended its answer.
      response.socket?.resetAndDestroy();
    } catch {
      // Only plain TCP can be reset.
    }
    response.destroy();
  });
  stream.pipe(response);
}

export function send(arrival: Arrival, answer: Answer): void {
  if (answer.stream) sendStream(arrival, answer, answer.stream);
  else sendBytes(arrival, answer);
}

function sendBytes(arrival: Arrival, answer: Answer): void {
  const { request, response, method, headers } = arrival;
  if (response.headersSent || response.destroyed) return;
  response.writeHead(answer.status, completeHeaders(arrival, answer));
  const body = method === 'HEAD' ? undefined : answer.body;
  const hasBody = headers['content-length'] !== undefined || headers['transfer-encoding'] !== undefined;
  if (!hasBody || body === undefined || request.complete) {
    response.end(body, 'latin1');
    return;
  }
  // Closing a socket that is still being written to resets it, and the sender would never see this answer.
  response.write(body, 'latin1');
  const timer = setTimeout(() => response.end(() => request.destroy()), DRAIN_MS).unref();
  finished(request.resume(), () => {
    clearTimeout(timer);
    if (!response.writableEnded) response.end();
  });
}
