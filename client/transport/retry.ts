// One request under a timeout, sent again if that is safe and may help.
import { ClientError, requestLine } from '../error.js';
import { type CallOptions, MAX_DELAY } from '../options.js';
import type { Fetch, Logger } from '../plugins/plugin.js';

/** RFC 9110, section 9.2.2. */
const IDEMPOTENT = ['GET', 'HEAD', 'OPTIONS', 'PUT', 'DELETE'];
const PASSING_FAILURES = [408, 429, 502, 503, 504];
const FIRST_PAUSE = 200;

export const DEFAULT_TIMEOUT = 30_000;

/** An HTTP date is in GMT, also in the old spelling that does not say so (RFC 9110, section 5.6.7). */
function parseDate(text: string): number {
  return Date.parse(text.replace(/:\d\d \d{4}$/, '$& GMT'));
}

/** `Retry-After` in milliseconds (RFC 9110, section 10.2.3). A date is taken against the server's own clock. */
export function retryAfter(headers: Headers): number | undefined {
  const value = headers.get('retry-after')?.trim() ?? '';
  if (/^\d+$/.test(value)) return Number(value) * 1000;
  const delay = parseDate(value) - (parseDate(headers.get('date') ?? '') || Date.now());
  return /^[a-z]{3}/i.test(value) && !Number.isNaN(delay) ? Math.max(delay, 0) : undefined;
}

export function pause(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = (): void => {
      clearTimeout(timer);
      reject(signal?.reason);
    };
    const finish = (): void => {
      signal?.removeEventListener('abort', abort);
      resolve();
    };
    const timer = setTimeout(finish, Math.min(milliseconds, MAX_DELAY));
    signal?.addEventListener('abort', abort, { once: true });
  });
}

export type Outgoing = Pick<RequestInit, 'headers' | 'body'> & { readonly method: string; readonly url: string };

async function once(
  send: Fetch,
  outgoing: Outgoing,
  { signal, timeout = DEFAULT_TIMEOUT }: CallOptions,
): Promise<Response> {
  signal?.throwIfAborted();
  const [stop, settled] = [new AbortController(), new AbortController()];
  // A race, because middleware or a replaced fetch may pay no heed to the signal.
  const deadline = pause(timeout, signal ? AbortSignal.any([signal, settled.signal]) : settled.signal).then(() => {
    throw new ClientError('timeout', `${requestLine(outgoing)} got no answer within ${timeout} ms.`);
  });
  deadline.catch((reason) => settled.signal.aborted || stop.abort(reason));
  try {
    const { url, ...init } = outgoing;
    return await Promise.race([deadline, send(new Request(url, { ...init, redirect: 'manual', signal: stop.signal }))]);
  } finally {
    settled.abort();
  }
}

export async function sendWithRetries(
  send: Fetch,
  outgoing: Outgoing,
  options: CallOptions,
  logger: Logger,
): Promise<Response> {
  const { retries = 2, timeout = DEFAULT_TIMEOUT, signal } = options;
  const line = requestLine(outgoing);
  let unanswered: ClientError | undefined;
  for (let attempt = 0; ; attempt++) {
    const isLast = attempt >= retries || !IDEMPOTENT.includes(outgoing.method);
    const response = await once(send, outgoing, options).catch((error) => {
      if (isLast || !(error instanceof ClientError && error.code === 'network')) throw error;
      if (['PUT', 'DELETE'].includes(outgoing.method)) unanswered ??= error;
    });
    if (response) logger.debug(`${line} ${response.status}`);
    // A write whose answer was lost may itself be why the row has changed or gone, so that refusal would mislead.
    if (response && unanswered && [404, 409, 410, 412].includes(response.status)) throw unanswered;
    if (response && (isLast || !PASSING_FAILURES.includes(response.status))) return response;
    const asked = response && retryAfter(response.headers);
    // Coming back early would not honour it, and the caller has said how long is too long.
    if (response && asked !== undefined && asked > timeout) return response;
    const delay = asked ?? Math.round(Math.min(FIRST_PAUSE * 2 ** attempt, timeout) * (0.5 + Math.random() / 2));
    logger.warn(`${line} ${response ? `gave ${response.status}` : 'got no answer'}; trying again in ${delay} ms`);
    await pause(delay, signal);
  }
}
