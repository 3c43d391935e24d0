// One run, from its options to its report.

import { LINK_RELATIONS } from '../transitions/document.js';
import { didYouMean } from '../transitions/phrases/did-you-mean.js';
import type { CheckCase } from './case.js';
import { loadCases } from './cases/read.js';
import { runCases } from './cases/run-cases.js';
import { labelOf, learnDesign, startCrawl } from './crawl/crawl.js';
import { crawlAndWrite } from './crawl/try-writes.js';
import { isSuccess, summaryOf } from './http/exchange.js';
import { type CheckOptions, type Settings, settingsOf, UsageError } from './options.js';
import { isWstl, readPage } from './pages/page.js';
import { type CheckReport, reportOf } from './reports/report.js';
import { removeAll } from './rows/removal.js';
import { apply, RULES } from './rules/index.js';
import type { Rule } from './rules/rule.js';
import { writeSucceeds } from './rules/writes.js';
import { type CheckTarget, host } from './run/host.js';
import type { Finding, Run } from './run/run.js';
import { skipped } from './run/verdict.js';
import { createWire, Stopped } from './run/wire.js';
import { createSecrets } from './secrets/mask.js';

const RULE_NAMES = RULES.map(({ name }) => name);

/** A slip in a name would let through the very write that was to be kept out. */
function checkExcluded({ design, settings }: Run): void {
  const names = [...(design?.transitions.map(({ name }) => name) ?? []), ...LINK_RELATIONS, 'item'];
  const slip = design && settings.exclude.find((name) => !names.includes(name));
  if (slip !== undefined)
    throw new UsageError(`There is no transition "${slip}" to exclude. ${didYouMean(slip, names)}`);
}

async function crawl(run: Run): Promise<void> {
  const link = { url: run.settings.entry };
  const page = await readPage(run, link.url);
  if (isSuccess(page.exchange) && page.document === undefined && !isWstl(page.exchange)) {
    const reason = `the entry point gives ${summaryOf(page.exchange)}, which is in no hypermedia format; written cases need none`;
    return run.record('link-answers', labelOf(link), skipped(reason));
  }
  await apply(run, 'link', labelOf(link), { link, page });
  await learnDesign(run, page);
  checkExcluded(run);
  await crawlAndWrite(run, startCrawl(run, page));
}

/** Why a rule has said nothing. */
function silence({ name, on }: Rule, { settings, wire, findings }: Run, hasCases: boolean): string {
  if (settings.skip.includes(name)) return 'it is switched off';
  if (on === 'case' && !hasCases) return 'no cases were given';
  if (on === 'link' && hasCases) return 'written cases are run in place of the crawl';
  if (on === 'write' && !settings.write) return 'it needs --write';
  const isPassedOver = findings.some(({ rule }) => rule === writeSucceeds.name) && !wire.state.hasWritten;
  if (on === 'write' && isPassedOver) return `no write was sent, for the reasons under ${writeSucceeds.name}`;
  return wire.state.stopped === undefined ? 'nothing was found that it applies to' : 'the run stopped before its turn';
}

function startRun(settings: Settings, onProgress: CheckOptions['onProgress']): Run {
  const secrets = createSecrets();
  for (const name of new URL(settings.entry).searchParams.keys()) if (!name.startsWith('_')) secrets.addName(name);
  const wire = createWire(settings, secrets);
  const findings: Finding[] = [];
  const counts = { passed: 0, failed: 0, skipped: 0 };
  const record: Run['record'] = (rule, subject, verdict) => {
    if (settings.skip.includes(rule)) return;
    findings.push({ rule, subject, verdict });
    counts[verdict.status]++;
    onProgress?.({ requests: wire.state.requests, ...counts });
  };
  const known = { isWestl: false, foreign: new Map(), rows: [], strays: [], unsentCases: 0 };
  return {
    settings,
    wire,
    secrets,
    ...known,
    options: new Map(),
    searched: new Set(),
    askedTypes: new Set(),
    relations: new Map(),
    findings,
    record,
  };
}

async function runChecks(
  settings: Settings,
  cases: readonly CheckCase[] | undefined,
  { signal, onProgress }: CheckOptions,
): Promise<CheckReport> {
  const started = performance.now();
  const run = startRun(settings, onProgress);
  const interrupt = (): void => run.wire.abandon('it was interrupted');
  const timer = setTimeout(
    () => run.wire.stop(`it reached the bound of ${settings.maxTime / 1000} s`),
    settings.maxTime,
  );
  signal?.addEventListener('abort', interrupt);
  if (signal?.aborted) interrupt();
  try {
    await (cases ? runCases(run, cases) : crawl(run));
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', interrupt);
    await removeAll(run);
  }
  const findings = RULES.flatMap((rule) => {
    const own = run.findings.filter((finding) => finding.rule === rule.name);
    return own.length > 0
      ? own
      : { rule: rule.name, subject: '', verdict: skipped(silence(rule, run, cases !== undefined)) };
  });
  return reportOf({ ...run, findings }, Math.round(performance.now() - started));
}

/**
 * Derives tests from a running service, or from written cases, and runs them. An app or a server that is not listening
 * gets a loopback port for the while. It throws only for options or cases that cannot be used: assert on the report.
 *
 * @example
 * const report = await check(app, { path: '/api', write: true });
 * assert.ok(report.ok, formatReport(report));
 */
export async function check(target: CheckTarget, options: CheckOptions = {}): Promise<CheckReport> {
  const cases = options.cases === undefined ? undefined : await loadCases(options.cases);
  const { url, close } = await host(target);
  try {
    return await runChecks(settingsOf(url, options, RULE_NAMES), cases, options);
  } finally {
    await close();
  }
}
