// What a rule says of one thing.
import { type Exchange, summaryOf } from '../http/exchange.js';

export type Verdict = { /** Which of a rule's several tries this is. */ readonly about?: string } & (
  | { readonly status: 'passed' }
  | { readonly status: 'skipped'; readonly reason: string }
  | { readonly status: 'failed'; readonly expected: string; readonly actual: string; readonly exchange: Exchange }
);

export const PASSED: Verdict = { status: 'passed' };

export function skipped(reason: string): Verdict {
  return { status: 'skipped', reason };
}

/** `exchange` is the request that shows the fault. */
export function failed(exchange: Exchange, expected: string, actual = summaryOf(exchange)): Verdict {
  return { status: 'failed', expected, actual, exchange };
}

/** Fails with the first few faults, if there are any. */
export function faultless(exchange: Exchange, expected: string, faults: readonly string[]): Verdict {
  if (faults.length === 0) return PASSED;
  const more = faults.length > 3 ? `; and ${faults.length - 3} more` : '';
  return failed(exchange, expected, faults.slice(0, 3).join('; ') + more);
}
