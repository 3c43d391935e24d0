// `westl check`: derives tests from a running service, or from written cases, and runs them.
import type { Command } from 'commander';
import { casesIn } from '../check/cases/read.js';
import type { CheckOptions, CheckReport } from '../check/index.js';
import { BOUNDS, UsageError } from '../check/options.js';
import { junitReport } from '../check/reports/junit.js';
import { formatReport } from '../check/reports/text.js';
import { READERS } from '../client/readers/index.js';
import { checkWritable, nameOf, readBytes, writeText } from './input/files.js';
import {
  formatOption,
  headerOption,
  parseCount,
  parseUrl,
  type RequestFlags,
  secondsOption,
  timeoutOption,
} from './input/flags.js';
import { loadPlugins, pluginOption } from './input/load-plugins.js';
import { Failure } from './output/failure.js';
import { jsonText, printable } from './output/print.js';

interface Options
  extends RequestFlags,
    Pick<CheckOptions, 'write' | 'format' | 'scope' | 'skip' | 'exclude' | 'maxRequests' | 'maxTime' | 'concurrency'> {
  readonly cases?: string;
  readonly plugin?: string[];
  readonly json?: boolean;
  readonly junit?: string;
}

const EXAMPLES = `
Exits with 1 if a check fails, if nothing was checked, or if a row that it made is left.

Examples:
  westl check http://localhost:3000
  westl check http://localhost:3000/api --write -H "Authorization: Bearer $TOKEN"
  westl check http://localhost:3000 --cases cases.yaml --write --junit report.xml`;

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
/** A terminal's line is redrawn; a log gets a new one, and so gets it seldom. */
const PROGRESS_MS = { terminal: 100, log: 5000 };

function gather(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function progressLine(): { update: NonNullable<CheckOptions['onProgress']>; clear(): void } {
  const { stderr } = process;
  const erase = stderr.isTTY ? '\r\x1b[K' : '';
  let due = 0;
  return {
    update({ requests, passed, failed, skipped }) {
      if (Date.now() < due) return;
      due = Date.now() + (stderr.isTTY ? PROGRESS_MS.terminal : PROGRESS_MS.log);
      const line = `Checking: ${passed} passed, ${failed} failed, ${skipped} skipped, ${requests} sent`;
      // A line that wraps cannot be erased.
      stderr.write(stderr.isTTY ? erase + line.slice(0, (stderr.columns || 80) - 1) : `${line}\n`);
    },
    clear: () => void stderr.write(erase),
  };
}

/** Ctrl-C ends the run, but not the process, which still has rows to remove. */
async function runUntilInterrupted(url: string, options: CheckOptions): Promise<CheckReport> {
  const { check } = await import('../check/index.js');
  const [controller, progress] = [new AbortController(), progressLine()];
  const interrupt = (): void => {
    progress.clear();
    if (options.write) console.error('Stopping, once the rows that this run made are removed.');
    controller.abort();
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    return await check(url, { ...options, signal: controller.signal, onProgress: progress.update });
  } finally {
    progress.clear();
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}

async function run(url: string, { header, plugin = [], cases, json, junit, ...options }: Options): Promise<void> {
  if (json && junit === '-') throw new Failure('Standard output takes one report. Give --junit a file.', 2);
  if (junit !== undefined) await checkWritable(junit);
  const report = await runUntilInterrupted(url, {
    ...options,
    headers: header,
    plugins: await loadPlugins(plugin),
    cases: cases === undefined ? undefined : await casesIn(await readBytes(cases), nameOf(cases)),
  });
  process.exitCode = report.ok ? 0 : 1;
  try {
    // First, since a reader such as `head` ends the process when it closes the pipe.
    if (junit !== undefined) await writeText(junit, await junitReport(report));
  } finally {
    if (junit !== '-') console.log(json ? jsonText(report) : printable(formatReport(report)));
  }
}

export function addCheck(program: Command): void {
  program
    .command('check')
    .description('derive tests from a running service, and run them')
    .argument('<url>', 'the entry point', parseUrl)
    .option('--write', 'also check writes, on rows that the run makes and removes')
    .option(
      '--cases <file>',
      'run the written cases in a YAML or JSON file, in place of the crawl; - for standard input',
    )
    .addOption(headerOption())
    .addOption(formatOption('--format', 'the format in which to read pages', READERS))
    .addOption(pluginOption())
    .option('--scope <path>', "the path to stay within (default: the entry point's)")
    .option('--skip <rule>', 'a rule not to apply; may be repeated', gather)
    .option('--exclude <name>', 'a transition not to follow or perform; may be repeated', gather)
    .option('--max-requests <count>', 'stop after this many requests', parseCount, BOUNDS.maxRequests)
    .addOption(secondsOption('--max-time', 'stop after this long', BOUNDS.maxTime))
    .addOption(timeoutOption())
    .option('--concurrency <count>', 'how many reads to have under way at once', parseCount, BOUNDS.concurrency)
    .option('--json', 'print the report as JSON')
    .option('--junit <file>', 'also write the report as JUnit XML; - prints that alone')
    .addHelpText('after', EXAMPLES)
    .action((url: string, options: Options) =>
      run(url, options).catch((error: unknown) => {
        throw error instanceof UsageError ? new Failure(error.message, 2) : error;
      }),
    );
}
