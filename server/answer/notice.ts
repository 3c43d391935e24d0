// What tells a browser what has just been done. It rides on the redirect in a short-lived cookie, so no process has to
// remember it. The cookie holds a transition's name and, after a bulk action, its counts and what was not done.

import type { RuntimeDocument } from '../../transitions/document.js';
import { labelOf, say } from '../../transitions/phrases/catalogue.js';
import { encodeValue } from '../../transitions/template.js';
import { cookie, cookieIn } from '../request/cookies.js';
import { type Addressed, type Exchange, isBrowser } from '../request/stages.js';

const COOKIE = 'westl-done';

/** Headers have to stay under 4 kB, with a `Location` beside this. */
const LONGEST = 1800;

/** How a bulk action went. */
export interface Tally {
  readonly count: number;
  /** A line for each row that was not done. */
  readonly failures: readonly string[];
}

/** The `Set-Cookie` value that announces a transition on the next page. */
export function leaveNotice(exchange: Addressed, name: string, tally?: Tally): string {
  if (tally === undefined) return cookie(exchange, COOKIE, name, 30);
  const lines = [name, tally.count, tally.failures.length];
  for (const failure of tally.failures) {
    const line = failure.replace(/\s+/g, ' ').slice(0, 240);
    if (encodeValue([...lines, line].join('\n')).length <= LONGEST) lines.push(line);
  }
  return cookie(exchange, COOKIE, lines.join('\n'), 30);
}

/** What is waiting to be said, and the `Set-Cookie` value that uses it up. */
export function takeNotice(
  exchange: Exchange,
): { said: Pick<RuntimeDocument, 'notice' | 'failures'>; cookie: string } | undefined {
  const { phrases, table } = exchange.runtime;
  const value = isBrowser(exchange) && exchange.method === 'GET' ? cookieIn(exchange, COOKIE) : undefined;
  if (value === undefined) return undefined;
  const [name = '', counted, failed, ...lines] = value.split('\n');
  const action = table.find(name)?.action;
  if (action === undefined) return undefined;
  const [prompt, used] = [labelOf(action), cookie(exchange, COOKIE, '', 0)];
  if (counted === undefined) return { said: { notice: action.done ?? say(phrases.done, { prompt }) }, cookie: used };
  const [count, undone] = [Number(counted), Number(failed)];
  if (count === 0) return { said: { failures: { detail: phrases['bulk.none'], entries: [] } }, cookie: used };
  const summary = say(phrases['bulk.done'], { prompt, count, done: count - undone });
  const entries =
    undone > lines.length ? [...lines, say(phrases['bulk.more'], { count: undone - lines.length })] : lines;
  return {
    said:
      undone === 0 ? { notice: summary } : { failures: { detail: `${summary} ${phrases['bulk.failed']}`, entries } },
    cookie: used,
  };
}
