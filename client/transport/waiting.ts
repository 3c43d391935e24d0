// What comes after an answer: the resource at its Location, the end of long work, the next change.
import { toJson } from '../../transitions/row.js';
import type { Call } from '../document.js';
import { ClientError, explain } from '../error.js';
import { urlInHeader } from '../links/url.js';
import type { CallOptions } from '../options.js';
import { type Reply, request } from './reply.js';
import { DEFAULT_TIMEOUT, pause, retryAfter } from './retry.js';
import { forLaterReads } from './send.js';
import type { Session } from './session.js';

const POLL_MS = 1000;
const LEAST_POLL_MS = 50;
/** Under the half minute after which many proxies cut a quiet connection. */
const HOLD_SECONDS = 25;

function pauseAfter({ headers }: Reply, { signal }: CallOptions): Promise<void> {
  return pause(Math.max(retryAfter(headers) ?? POLL_MS, LEAST_POLL_MS), signal);
}

/** The page that a bodiless answer points to. If that cannot be read, the write has succeeded all the same. */
export async function followLocation(session: Session, reply: Reply, options: CallOptions): Promise<Reply> {
  const { again, body, error, headers, status } = reply;
  if (body !== undefined || error || !again || status !== 201 || !headers.has('location')) return reply;
  const shown = await request(session, again, forLaterReads(options)).catch((failure) => {
    if (!(failure instanceof ClientError)) throw failure;
  });
  return shown && !shown.error ? shown : reply;
}

function isRunning({ status, headers, document: { progress }, error }: Reply): boolean {
  return !error && (progress ? progress.state === 'running' : status === 202 || headers.has('retry-after'));
}

function statusCall({ status, headers, again, url }: Reply): Call | undefined {
  const moved = status === 202 && again?.url === url ? urlInHeader(headers.get('location'), url) : undefined;
  return moved === undefined ? again : { ...again, method: 'GET', url: moved };
}

/** Asks the status resource until the work has ended, and gives its result. */
export async function awaitWork(session: Session, first: Reply, options: CallOptions): Promise<Reply> {
  let reply = first;
  for (let call = statusCall(reply); call && isRunning(reply); call = statusCall(reply)) {
    options.onProgress?.(reply.document.progress ?? { state: 'running' });
    await pauseAfter(reply, options);
    reply = await request(session, call, forLaterReads(options));
  }
  const { progress } = reply.document;
  if (progress?.state !== 'failed') {
    if (reply !== first && !reply.error) options.onProgress?.(progress ?? { state: 'done' });
    return reply;
  }
  options.onProgress?.(progress);
  const problem = { title: 'The work failed', status: reply.status, detail: progress.detail };
  return {
    ...reply,
    error: new ClientError('work-failed', explain(problem), { problem, response: reply.response?.() }),
  };
}

/** Long polling (RFC 7240, section 4.3). A server that does not hold the request is asked again after a pause. */
export async function awaitChange(session: Session, known: Reply, again: Call, options: CallOptions): Promise<Reply> {
  const { etag } = known;
  const asks = etag && { 'if-none-match': etag, prefer: `wait=${HOLD_SECONDS}`, 'cache-control': 'max-age=0' };
  const call = { ...again, headers: { ...again.headers, ...asks } };
  const timeout = (options.timeout ?? session.options.timeout ?? DEFAULT_TIMEOUT) + HOLD_SECONDS * 1000;
  for (;;) {
    const asked = Date.now();
    const reply = await request(session, call, { ...options, timeout });
    const isSame = reply.status === 304 || (!reply.error && toJson(reply.body) === toJson(known.body));
    if (!isSame) return reply;
    if (Date.now() - asked < POLL_MS || reply.headers.has('retry-after')) await pauseAfter(reply, options);
  }
}
