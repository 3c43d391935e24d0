// What a run found, with its secrets masked.

import type { CheckCounts } from '../options.js';
import type { Run } from '../run/run.js';
import { curlLine } from './curl.js';

/** What one rule says of one request, page or write. */
export type CheckResult = {
  /** The rule's name, such as `etag-304`. */
  readonly rule: string;
  /** What it was applied to. Empty in the one result of a rule that was applied to nothing. */
  readonly subject: string;
} & (
  | { readonly status: 'passed' }
  | { readonly status: 'skipped'; readonly reason: string }
  | {
      readonly status: 'failed';
      readonly expected: string;
      readonly actual: string;
      /** A line for a POSIX shell that repeats the request. Secrets are variables in it. */
      readonly curl: string;
    }
);

/** The outcome of a run. It is plain data, and what `westl check --json` prints. Its sentences are for people. */
export interface CheckReport extends CheckCounts {
  /** Something was checked, nothing failed, nothing but a bound cut the run short, and it left no row of its own. */
  readonly ok: boolean;
  /** One line that says how it went, and why it is not `ok`. */
  readonly summary: string;
  /** The entry point. */
  readonly url: string;
  /** How long the run took, in milliseconds. */
  readonly duration: number;
  /** Why the run ended early, if it did. */
  readonly stopped?: string;
  /** Rows that the run made, or may have made, and could not remove. */
  readonly leftBehind: readonly { readonly url: string; readonly reason: string }[];
  /** At least one for each rule, in the order of the rules. */
  readonly results: readonly CheckResult[];
}

const LONGEST_TEXT = 400;
const SHORTEST_SECRET = 3;

export function countOf(results: readonly Pick<CheckResult, 'status'>[]): Record<CheckResult['status'], number> {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for (const { status } of results) counts[status]++;
  return counts;
}

export function reportOf(run: Run, duration: number): CheckReport {
  // Masked before it is shortened, since half a secret would not be recognised.
  const shown = (text: string): string => {
    const line = run.secrets.hide(text, () => '***', SHORTEST_SECRET).replace(/\s+/g, ' ');
    return (line.length > LONGEST_TEXT ? `${line.slice(0, LONGEST_TEXT)}…` : line).toWellFormed();
  };
  const results = run.findings.map(({ rule, subject, verdict }): CheckResult => {
    const head = { rule, subject: shown(verdict.about ? `${subject} (${verdict.about})` : subject) };
    if (verdict.status === 'passed') return { ...head, status: 'passed' };
    if (verdict.status === 'skipped') return { ...head, status: 'skipped', reason: shown(verdict.reason) };
    const { expected, actual, exchange } = verdict;
    return {
      ...head,
      status: 'failed',
      expected: shown(expected),
      actual: shown(actual),
      curl: curlLine(run, exchange),
    };
  });
  const remains = [
    ...run.rows.filter(({ goneAt }) => goneAt === undefined),
    ...run.strays.map((creation) => ({
      url: creation.call.url,
      creation,
      changes: [],
      obstacle: `a ${creation.call.method} here got ${creation.status || 'no answer'}, and may have made a row that cannot be found`,
    })),
  ];
  const leftBehind = remains.map(({ url, obstacle = '', changes }) => {
    const last = changes.at(-1)?.call;
    const cause = last ? `after the run's ${last.method} ${last.url}, ` : '';
    return { url: shown(url), reason: shown(cause + obstacle) };
  });
  const { passed, failed, skipped } = countOf(results);
  const { requests, stopped, isAbandoned, hasWritten } = run.wire.state;
  const summary = [
    passed + failed === 0 && 'Nothing was checked.',
    `${passed} passed, ${failed} failed, ${skipped} skipped, in ${requests} request${requests === 1 ? '' : 's'}.`,
    run.settings.write && !hasWritten && 'No write was checked.',
    stopped !== undefined && `Stopped early: ${stopped}.`,
    requests >= run.settings.maxRequests && 'Raise --max-requests to check more.',
    run.unsentCases > 0 && `Cases not sent: ${run.unsentCases}.`,
    leftBehind.length > 0 && `Rows left behind: ${leftBehind.length}.`,
  ];
  // What a written case makes is its author's choice, and need not be removable.
  const isTidy = remains.every(({ creation }) => creation.call.isWritten);
  return {
    ok: passed > 0 && failed === 0 && !isAbandoned && run.unsentCases === 0 && isTidy,
    summary: summary.filter(Boolean).join(' '),
    url: shown(run.settings.entry),
    requests,
    passed,
    failed,
    skipped,
    duration,
    ...(stopped && { stopped }),
    leftBehind,
    results,
  };
}
