// One request under a timeout, sent again if that is safe and may help.
import type { Call } from '../document.js';
import { ClientError, inDoubt, requestLine } from '../error.js';
import { type CallOptions, MAX_DELAY } from '../options.js';
import type { Fetch, Logger } from '../plugins/plugin.js';
import { neverConnected } from './network.js';

/** RFC 9110, sections 9.2.1 and 9.2.2. */
const SAFE = ['GET', 'HEAD', 'OPTIONS'];
const IDEMPOTENT = [...SAFE, 'PUT', 'DELETE'];
/** Refusals that may come before a key is looked at. */
const TURNED_AWAY = [401, 403, 408, 429];
const PASSING_FAILURES = [408, 429, 502, 503, 504];
const FIRST_PAUSE = 200;

export const DEFAULT_RETRIES = 2;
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

export type Outgoing = Pick<RequestInit, 'headers' | 'body'> & Pick<Call, 'method' | 'url' | 'key'>;

/** Runs a step under a timeout and a signal. It is a race, because the step may pay no heed to the signal that it gets. */
export async function within<Result>(
  { signal, timeout }: { readonly signal?: AbortSignal; readonly timeout: number },
  tooLate: () => Error,
  step: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  signal?.throwIfAborted();
  const stop = new AbortController();
  const abort = (): void => stop.abort(signal?.reason);
  const timer = setTimeout(() => stop.abort(tooLate()), Math.min(timeout, MAX_DELAY));
  signal?.addEventListener('abort', abort);
  const stopped = new Promise<never>((_, reject) => {
    stop.signal.addEventListener('abort', () => reject(stop.signal.reason));
  });
  try {
    return await Promise.race([stopped, step(stop.signal)]);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  }
}

function sendOnce(
  send: Fetch,
  outgoing: Outgoing,
  { signal, timeout = DEFAULT_TIMEOUT }: CallOptions,
): Promise<Response> {
  const { url, key: _, ...init } = outgoing;
  const tooLate = (): Error =>
    new ClientError('timeout', `${requestLine(outgoing)} got no answer within ${timeout} ms.`);
  return within({ signal, timeout }, tooLate, (stop) =>
    send(new Request(url, { ...init, redirect: 'manual', signal: stop })),
  );
}

export function isWrite({ method }: Pick<Call, 'method'>): boolean {
  return !SAFE.includes(method);
}

/** An earlier request with this key has not ended yet. */
function isRunning({ key }: Outgoing, { status, headers }: Response): boolean {
  return key !== undefined && status === 409 && headers.has('retry-after');
}

/** A server's failure says nothing of what it had stored by then, unless it turned the request away. */
function leavesDoubt(outgoing: Outgoing, response: Response): boolean {
  const { status, headers } = response;
  // A gateway does not know what the server behind it has done, whatever it advises.
  if (isRunning(outgoing, response) || status === 502 || status === 504) return true;
  return status >= 500 && ![501, 503].includes(status) && !headers.has('retry-after');
}

export interface Answered {
  readonly response: Response;
  /** A try may have done the write, whatever this answer says. */
  readonly isInDoubt: boolean;
}

export async function sendWithRetries(
  send: Fetch,
  outgoing: Outgoing,
  options: CallOptions,
  logger: Logger,
): Promise<Answered> {
  const { retries = DEFAULT_RETRIES, timeout = DEFAULT_TIMEOUT, signal } = options;
  const [line, hasKey] = [requestLine(outgoing), outgoing.key !== undefined];
  let unanswered: ClientError | undefined;
  let doubtful: Response | undefined;
  let isInDoubt = false;
  for (let attempt = 0; ; attempt++) {
    const isLast = attempt >= retries || !(hasKey || IDEMPOTENT.includes(outgoing.method));
    const response = await sendOnce(send, outgoing, options).catch((error) => {
      if (!(error instanceof ClientError)) throw error;
      if (isWrite(outgoing) && !neverConnected(error)) [unanswered, isInDoubt] = [unanswered ?? error, true];
      if (isLast || error.code !== 'network') throw isInDoubt ? inDoubt(error, outgoing.key) : error;
    });
    const asked = response && retryAfter(response.headers);
    if (response) {
      const { status } = response;
      logger.debug(`${line} ${status}`);
      // A write whose answer was lost may itself be why the row has changed or gone, so that refusal would mislead.
      const misleads = !hasKey && [404, 409, 410, 412].includes(status);
      if (misleads && unanswered) throw inDoubt(unanswered, undefined);
      if (misleads && doubtful) return { response: doubtful, isInDoubt: true };
      if (isWrite(outgoing) && leavesDoubt(outgoing, response)) doubtful ??= response;
      // Under a key, a refusal of the write itself holds for each earlier try too.
      const isSettled: boolean = hasKey && status >= 400 && status < 500 && !TURNED_AWAY.includes(status);
      isInDoubt = (isInDoubt && !isSettled) || (isWrite(outgoing) && leavesDoubt(outgoing, response));
      const mayPass = PASSING_FAILURES.includes(status) || isRunning(outgoing, response);
      // Coming back early would not honour Retry-After, and the caller has said how long is too long.
      if (isLast || !mayPass || (asked ?? 0) > timeout) return { response, isInDoubt };
    }
    const delay = asked ?? Math.round(Math.min(FIRST_PAUSE * 2 ** attempt, timeout) * (0.5 + Math.random() / 2));
    logger.warn(`${line} ${response ? `gave ${response.status}` : 'got no answer'}; trying again in ${delay} ms`);
    await pause(delay, signal);
  }
}
