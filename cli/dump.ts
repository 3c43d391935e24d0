// `westl dump`: saves what can be reached by GET, so that `get` and `do --help` work offline.
import type { Command } from 'commander';
import { type Connection, connect, withConnectionOptions } from './browse/connect.js';
import { crawl } from './browse/dump/crawl.js';
import { type Answer, dumpOf, unambiguous } from './browse/dump/dump-file.js';
import { LeftOut, recorder } from './browse/dump/recorder.js';
import { begin } from './browse/sign-in.js';
import { parseSteps } from './browse/steps.js';
import { checkWritable, writeText } from './input/files.js';
import { type HeaderPairs, parseCount, parseUrl } from './input/flags.js';
import { Failure } from './output/failure.js';
import { counted, jsonText, oneLine } from './output/print.js';
import { redact, secretsIn } from './output/redact.js';

interface Options extends Connection {
  readonly output: string;
  readonly maxPages: number;
}

const EXAMPLES = `
Examples:
  westl dump http://localhost:3000 -o tasks.json
  westl do http://localhost:3000 addTask --help --offline tasks.json`;

async function dump(url: string, words: string[], options: Options): Promise<void> {
  const steps = parseSteps(words);
  const tooMany = new Failure('A dump starts at its URL. Name transitions only to sign in, with --sign-in.', 2);
  if (steps.length > 0 && !options.signIn) throw tooMany;
  await checkWritable(options.output);
  const [answers, cookies] = [new Map<string, Answer>(), new Set<string>()];
  const client = await connect(options, recorder(new URL(url).origin, { answers, cookies }));
  const start = await begin(client, url, steps, options);
  if (start.steps.length > 0) throw tooMany;
  // What was seen before signing in is not that user's view.
  if (options.signIn) answers.clear();
  const first = options.signIn ? await client.enter(url, { wait: false }) : start.page;
  if (!answers.has(first.url))
    throw new Failure(`${first.url} does not answer with JSON, so there is nothing to save.`);
  const passOver = (why: string): void => console.error(`Passed over: ${oneLine(why)}`);
  const missing = new Set<string>();
  const isAllTried = await crawl(first, options.maxPages, (page, error) => {
    if (!(error instanceof LeftOut)) missing.add(page);
    passOver(error.message);
  });
  const kept = unambiguous(answers, first.url, passOver);
  const credentials: HeaderPairs = [
    ...(options.header ?? []),
    ...[...cookies].map((cookie): HeaderPairs[number] => ['cookie', cookie]),
    ...start.passwords.map((password): HeaderPairs[number] => ['password', password]),
  ];
  const secrets = secretsIn(url, credentials);
  const saved = redact(dumpOf(first.url, kept, isAllTried && missing.size === 0), secrets);
  // Only its owner may read it: it holds their view of the data.
  await writeText(options.output, `${jsonText(saved)}\n`, 0o600);
  const pages = counted([...kept.values()].filter(({ status }) => status < 300).length, 'page');
  console.error(`Saved ${pages}.${isAllTried ? '' : ' There are more: raise --max-pages to save them.'}`);
  if (missing.size === 0) return;
  const lines = [...missing].map((page) => `  ${oneLine(String(redact(page, secrets)))}`);
  throw new Failure([`The dump is not complete. It lacks ${counted(missing.size, 'page')}:`, ...lines].join('\n'));
}

export function addDump(program: Command): void {
  const command = program
    .command('dump')
    .description('save what can be reached by GET, for help offline')
    .argument('<url>', 'where to start', parseUrl)
    .argument('[transition...]', 'with --sign-in, the form that signs in and its inputs')
    .option('-o, --output <file>', 'where to save it; - for standard output', '-')
    .option('--max-pages <count>', 'how many pages to read at most', parseCount, 200);
  withConnectionOptions(command).addHelpText('after', EXAMPLES).action(dump);
}
