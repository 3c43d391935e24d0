// A report as JUnit XML, which CI services show: a suite for each rule, and one for the run as a whole.
import { type CheckReport, type CheckResult, countOf } from './report.js';
import { byRule, detailsOf } from './text.js';

/** XML 1.0 cannot hold these characters even when they are escaped. */
function xmlText(text: string): string {
  return text.replace(
    /(?![\n\t])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** What is wrong with a run besides its failures, so that the file is red whenever the exit code is. */
function runResults({ ok, failed, summary, leftBehind, stopped }: CheckReport): CheckResult[] {
  const head = { rule: 'run', subject: 'the run as a whole' };
  const reason = [summary, ...leftBehind.map(({ url, reason }) => `Left ${url}: ${reason}.`)].join(' ');
  const expected = 'a whole run that checks something and leaves nothing';
  if (!ok && failed === 0) return [{ ...head, status: 'failed', expected, actual: reason, curl: '' }];
  return stopped !== undefined || leftBehind.length > 0 ? [{ ...head, status: 'skipped', reason }] : [];
}

export async function junitReport(report: CheckReport): Promise<string> {
  const { DOMImplementation, XMLSerializer } = await import('@xmldom/xmldom');
  const xml = new DOMImplementation().createDocument(null, '');
  type Parent = Pick<typeof xml, 'appendChild'>;
  const add = (parent: Parent, tag: string, attributes: Record<string, string | number>): Parent => {
    const element = xml.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, xmlText(String(value)));
    return parent.appendChild(element);
  };
  const tally = (results: readonly CheckResult[]): Record<string, number> => {
    const { failed, skipped } = countOf(results);
    return { tests: results.length, failures: failed, errors: 0, skipped };
  };

  const results = [...report.results, ...runResults(report)];
  const root = add(xml, 'testsuites', {
    name: `westl check ${report.url}`,
    ...tally(results),
    time: report.duration / 1000,
  });
  for (const [rule, group] of byRule({ ...report, results })) {
    const suite = add(root, 'testsuite', { name: rule, ...tally(group) });
    for (const result of group) {
      const test = add(suite, 'testcase', { classname: rule, name: result.subject || rule });
      if (result.status === 'skipped') add(test, 'skipped', { message: result.reason });
      if (result.status !== 'failed') continue;
      const message = `expected ${result.expected}, but got ${result.actual}`;
      add(test, 'failure', { type: rule, message }).appendChild(
        xml.createTextNode(xmlText(detailsOf(result).join('\n'))),
      );
    }
  }
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(xml)}\n`;
}
