// Long polling by `Prefer: wait` (RFC 7240, section 4.3).

import { setTimeout as sleep } from 'node:timers/promises';
import type { Answer } from '../../answer/answer.js';
import type { Arrival, Asked, Exchange } from '../../request/stages.js';
import { splitHeader } from '../../setup/negotiator.js';
import { asCaller } from '../as-caller.js';
import { applyConditions, readIfRange } from '../preconditions.js';

/** The least time between two readings for one waiter, so that a burst of writes costs one. */
const PAUSE_MS = 50;

function secondsToWait({ headers, runtime }: Arrival): number {
  if (headers.prefer === undefined || headers['if-none-match'] === undefined) return 0;
  // Only the first mention of a preference counts.
  const wait = splitHeader(String(headers.prefer), ',').find((preference) => /^wait\s*(?:[=;]|$)/i.test(preference));
  return Math.min(Number(/^wait\s*=\s*"?(\d+)"?\s*(?:;|$)/i.exec(wait ?? '')?.[1] ?? 0), runtime.limits.wait);
}

async function poll({ runtime, response }: Arrival, seconds: number, read: () => Promise<Answer>): Promise<Answer> {
  let [isStirred, isOver, isGone] = [false, false, false];
  let resume = (): void => undefined;
  const wake = (): void => {
    isStirred = true;
    resume();
  };
  // Joined before the first reading, so that a change during it is not missed.
  const leave = runtime.waiters.join(runtime.limits.waiters, wake);
  if (leave === undefined) {
    const answer = await read();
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
      const answer = await read();
      answer.headers['preference-applied'] = `wait=${seconds}`;
      if (answer.status !== 304 || isOver || isGone || runtime.waiters.isClosed()) return answer;
      await new Promise<void>((resolve) => {
        resume = resolve;
        if (isStirred) resolve();
      });
      if (isGone) return answer;
      await sleep(PAUSE_MS);
    }
  } finally {
    clearTimeout(timer);
    leave();
  }
}

/** Answers a GET or a HEAD, holding it while it would be a 304 if the caller prefers to wait. */
export function readOrWait(asked: Asked, read: (exchange: Exchange) => Promise<Answer>): Promise<Answer> {
  // Each reading identifies the caller afresh, in case the change was to their rights.
  const once = (): Promise<Answer> =>
    asCaller(asked, async (exchange) =>
      applyConditions(exchange, await (asked.headers['if-range'] ? readIfRange(exchange, read) : read(exchange))),
    );
  const seconds = secondsToWait(asked);
  return seconds > 0 ? poll(asked, seconds, once) : once();
}
