// Every request of a run goes through here, so this is where its fence, its methods and its bounds are held.
import { randomUUID } from 'node:crypto';
import { memoryCache } from '../../client/plugins/memory-cache.js';
import { fetchThrough } from '../../client/plugins/middleware.js';
import { decodeBody } from '../../client/readers/body/decode.js';
import { parseSpelt, readerOfType } from '../../client/readers/index.js';
import { faultIn } from '../../client/readers/parse-body.js';
import { reasonOf } from '../../client/transport/network.js';
import { type Call, type Exchange, isDownload, isRedirect, isSafe, locationOf, typeOf } from '../http/exchange.js';
import { isWithin, withoutFragment } from '../http/scope.js';
import type { Settings } from '../options.js';
import type { Secrets } from '../secrets/mask.js';

export const MAX_BODY_BYTES = 16_000_000;
const MAX_REDIRECTS = 10;

/** Thrown in place of a request once the run has to end. */
export class Stopped extends Error {}

export interface Wire {
  /** Sends one request. An `urgent` one, which tidies up, goes out even after the run has stopped. */
  send(call: Call, urgent?: boolean): Promise<Exchange>;
  /** Sends a read, and follows its redirects as far as they stay within the run's scope. */
  follow(call: Call, urgent?: boolean): Promise<Exchange>;
  /** Ends the run at one of its own bounds. */
  stop(reason: string): void;
  /** Ends it for any other cause, so that it cannot be `ok`. */
  abandon(reason: string): void;
  readonly state: { requests: number; stopped?: string; isAbandoned?: boolean; hasWritten?: boolean };
}

type Body = Pick<Exchange, 'text' | 'isCut' | 'spelt' | 'fault'>;

async function readBody(response: Response, limit: number): Promise<Body> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    chunks.push(chunk.subarray(0, limit - size));
    size += chunk.length;
    if (size > limit) break;
  }
  const [bytes, type, isCut] = [Buffer.concat(chunks), response.headers.get('content-type'), size > limit];
  let text = new TextDecoder().decode(bytes);
  try {
    text = decodeBody(bytes, type);
    return { text, isCut, spelt: isCut ? undefined : await parseSpelt(text, type) };
  } catch (error) {
    return { text, isCut, fault: readerOfType(type) && !isCut ? await faultIn(bytes, type, error) : undefined };
  }
}

/** A stream need never end, and a file may be of any size. */
function bytesToRead(head: Exchange): number {
  const { isWritten, fileBytes = 0 } = head.call;
  if (typeOf(head) === 'text/event-stream') return 0;
  return isDownload(head) && !isWritten ? fileBytes : MAX_BODY_BYTES;
}

export function createWire(settings: Settings, secrets: Secrets): Wire {
  const state: Wire['state'] = { requests: 0 };
  const cache = memoryCache();
  const reads = new Set<AbortController>();
  const stop = (reason: string): void => {
    state.stopped ??= reason;
    for (const read of reads) read.abort(new Stopped());
  };
  const abandon = (reason: string): void => {
    state.isAbandoned = true;
    stop(reason);
  };

  /** Runs after the plugins, so that they cannot undo it. */
  const admit = ({ url, method }: Request, urgent: boolean): void => {
    if (!isWithin(url, settings.scope)) throw new Error(`not sent, since ${url} is outside ${settings.scope}`);
    if (!settings.write && !isSafe(method)) throw new Error(`not sent, since ${method} needs --write`);
    if (!urgent && state.requests >= settings.maxRequests)
      state.stopped ??= `it reached the bound of ${settings.maxRequests} requests`;
    if (!urgent && state.stopped !== undefined) throw new Stopped();
    state.requests++;
    state.hasWritten ||= !isSafe(method);
  };

  const send: Wire['send'] = async (call, urgent = false) => {
    if (!urgent && state.stopped !== undefined) throw new Stopped();
    const abort = new AbortController();
    const timer = setTimeout(
      () => abort.abort(new Error(`it took over ${settings.timeout / 1000} s`)),
      settings.timeout,
    );
    // A write is always heard out: its answer names the row that has to be removed.
    if (isSafe(call.method) && !urgent) reads.add(abort);
    // Without "identity", compression makes HEAD and GET differ for no fault of the service.
    const all = Object.entries({ 'accept-encoding': 'identity', ...settings.headers, ...call.headers });
    const headers = Object.fromEntries(all.filter(([, value]) => value !== ''));
    // A derived write is a new one, whichever request its headers were taken from.
    if (headers['idempotency-key'] && !call.isWritten && !call.keepsKey) headers['idempotency-key'] = randomUUID();
    let sent: Call = { ...call, headers };
    // Now already, since a plugin may fail or answer by itself.
    secrets.learn(call, sent);

    const transmit = async (request: Request): Promise<Response> => {
      const { url, method } = request;
      const bytes = request.body === null ? undefined : await request.arrayBuffer();
      const body = call.body instanceof FormData ? call.body : bytes && new TextDecoder().decode(bytes);
      sent = { url, method, headers: Object.fromEntries(request.headers), body };
      secrets.learn(call, sent);
      admit(request, urgent);
      return fetch(url, { method, headers: request.headers, body: bytes, redirect: 'manual', signal: abort.signal });
    };
    const answer = async (): Promise<Exchange> => {
      const { method, url, body } = call;
      const response = await fetchThrough(settings.plugins, { fetch: transmit, cache })(url, { method, headers, body });
      const head = { call, sent, order: state.requests, status: response.status, headers: response.headers, text: '' };
      const limit = bytesToRead(head);
      if (limit > 0) return { ...head, ...(await readBody(response, limit)) };
      await response.body?.cancel();
      return { ...head, isCut: true };
    };
    try {
      // The race also ends a plugin that never calls on.
      const aborted = new Promise<never>((_, reject) =>
        abort.signal.addEventListener('abort', () => reject(abort.signal.reason)),
      );
      const exchange = await Promise.race([answer(), aborted]);
      if (exchange.status !== 429 || urgent || call.isWritten) return exchange;
      abandon('the service answered 429, too many requests');
      throw new Stopped();
    } catch (error) {
      if (error instanceof Stopped) throw error;
      return { call, sent, order: state.requests, status: 0, headers: new Headers(), text: '', error: reasonOf(error) };
    } finally {
      clearTimeout(timer);
      reads.delete(abort);
    }
  };

  const follow: Wire['follow'] = async (call, urgent) => {
    let exchange = await send(call, urgent);
    for (let hops = 0; hops < MAX_REDIRECTS && isRedirect(exchange); hops++) {
      const next = locationOf(exchange);
      if (next === undefined || !isWithin(next, settings.scope)) break;
      exchange = await send({ ...call, url: withoutFragment(next) }, urgent);
    }
    return exchange;
  };

  return { send, follow, stop, abandon, state };
}
