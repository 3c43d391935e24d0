// Conditional reads: 304, and long polling by `Prefer: wait` (RFC 7240, section 4.3).
import { setTimeout as sleep } from 'node:timers/promises';
import { isListed } from './etag.js';
import type { Answer, Exchange } from './exchange.js';
import { splitHeader } from './negotiate.js';
import { refusal } from './refusal.js';

/** The least time between two readings for one waiter, so that a burst of writes costs one. */
const PAUSE_MS = 50;

/** Applies `If-Match` and `If-None-Match` to a read's answer (RFC 9110, section 13.2.2). */
export function applyConditions(exchange: Exchange, answer: Answer): Answer {
  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch } = exchange.headers;
  const { etag } = answer.headers;
  if (etag === undefined) return answer;
  if (ifMatch !== undefined && !isListed(ifMatch, etag)) throw refusal(exchange.runtime, 412, 'changed');
  if (!isListed(ifNoneMatch, etag)) return answer;
  const { 'content-type': _, 'content-range': __, ...headers } = answer.headers;
  return { status: 304, headers };
}

function secondsToWait({ headers, runtime }: Exchange): number {
  if (headers.prefer === undefined || headers['if-none-match'] === undefined) return 0;
  // Only the first mention of a preference counts.
  const wait = splitHeader(String(headers.prefer), ',').find((preference) => /^wait\s*(?:[=;]|$)/i.test(preference));
  return Math.min(Number(/^wait\s*=\s*"?(\d+)"?\s*(?:;|$)/i.exec(wait ?? '')?.[1] ?? 0), runtime.limits.wait);
}

async function poll(
  exchange: Exchange,
  seconds: number,
  read: (exchange: Exchange) => Promise<Answer>,
): Promise<Answer> {
  const { runtime, response } = exchange;
  let [isStirred, isOver, isGone] = [false, false, false];
  let resume = (): void => undefined;
  const wake = (): void => {
    isStirred = true;
    resume();
  };
  // Joined before the first reading, so that a change during it is not missed.
  const leave = runtime.waiters.join(runtime.limits.waiters, wake);
  if (leave === undefined) {
    const answer = applyConditions(exchange, await read(exchange));
    if (answer.status === 304) answer.headers['retry-after'] = '1';
    return answer;
  }
  const timer = setTimeout(() => {
    isOver = true;
    wake();
  }, seconds * 1000);
  response.once('close', () => {
    isGone = true;
    wake();
  });
  try {
    for (;;) {
      isStirred = false;
      const answer = applyConditions(exchange, await read(exchange));
      answer.headers['preference-applied'] = `wait=${seconds}`;
      if (answer.status !== 304 || isOver || isGone || runtime.waiters.isClosed()) return answer;
      await new Promise<void>((resolve) => {
        resume = resolve;
        if (isStirred) resolve();
      });
      if (isGone) return answer;
      await sleep(PAUSE_MS);
      // The caller is identified afresh, in case the change was to their rights.
      Object.assign(exchange, { identity: undefined, lists: undefined });
    }
  } finally {
    clearTimeout(timer);
    leave();
  }
}

/** Answers a GET or a HEAD, holding it while it would be a 304 if the caller prefers to wait. */
export async function readConditionally(
  exchange: Exchange,
  read: (exchange: Exchange) => Promise<Answer>,
): Promise<Answer> {
  const seconds = secondsToWait(exchange);
  return seconds > 0 ? poll(exchange, seconds, read) : applyConditions(exchange, await read(exchange));
}
