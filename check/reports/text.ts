// A report for people.
import { type CheckReport, type CheckResult, countOf } from './report.js';

const FAILURES_SHOWN = 5;

export function byRule({ results }: CheckReport): Map<string, CheckResult[]> {
  const groups = new Map<string, CheckResult[]>();
  for (const result of results) {
    const group = groups.get(result.rule) ?? [];
    group.push(result);
    groups.set(result.rule, group);
  }
  return groups;
}

export function detailsOf({ expected, actual, curl }: Extract<CheckResult, { status: 'failed' }>): string[] {
  return [`expected  ${expected}`, `actual    ${actual}`, ...(curl ? [`repeat    ${curl}`] : [])];
}

function headline(word: string, rule: string, text: string): string {
  return word.padEnd(6) + rule.padEnd(24) + text;
}

function ruleLines(rule: string, results: readonly CheckResult[]): string[] {
  const [first] = results;
  if (first?.status === 'skipped' && first.subject === '') return [headline('skip', rule, first.reason)];
  const counts = countOf(results);
  const word = counts.failed > 0 ? 'FAIL' : counts.passed > 0 ? 'ok' : 'skip';
  const tally = Object.entries(counts).flatMap(([status, count]) => (count > 0 ? `${count} ${status}` : []));
  const subjects = new Map<string, string[]>();
  for (const result of results)
    if (result.status === 'skipped')
      subjects.set(result.reason, [...(subjects.get(result.reason) ?? []), result.subject]);
  const reasons = [...subjects].map(([reason, [subject, ...rest]]) => {
    const others = rest.length > 0 ? ` and ${rest.length} more` : '';
    return `        skipped ${subject}${others}: ${reason}`;
  });
  return [headline(word, rule, tally.join(', ')), ...reasons];
}

function failureLines(rule: string, results: readonly CheckResult[]): string[] {
  const failures = results.filter((result) => result.status === 'failed');
  const more = failures.length - FAILURES_SHOWN;
  return [
    ...failures
      .slice(0, FAILURES_SHOWN)
      .flatMap((failure) => [
        '',
        `FAIL  ${rule}  ${failure.subject}`,
        ...detailsOf(failure).map((line) => `      ${line}`),
      ]),
    ...(more > 0 ? ['', `FAIL  ${rule}  and ${more} more, which the JSON and JUnit reports list`] : []),
  ];
}

/** A report as the text that `westl check` prints: a line for each rule, then the failures and a summary. */
export function formatReport(report: CheckReport): string {
  const groups = [...byRule(report)];
  return [
    ...groups.flatMap(([rule, results]) => ruleLines(rule, results)),
    ...groups.flatMap(([rule, results]) => failureLines(rule, results)),
    ...report.leftBehind.flatMap(({ url, reason }) => ['', `LEFT  ${url}`, `      ${reason}`]),
    '',
    report.summary,
  ].join('\n');
}
