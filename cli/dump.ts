// `westl dump`: saves what can be reached by GET, so that `get` and `do --help` work offline.
import type { Command } from 'commander';
import { ClientError, type Plugin } from '../client/index.js';
import { type Connection, connect, withConnectionOptions } from './browse/connect.js';
import { crawl } from './browse/crawl.js';
import { type Answer, answerOf, dumpOf, unambiguous } from './browse/dump-file.js';
import { checkWritable, writeText } from './input/files.js';
import { parseCount, parseUrl } from './input/flags.js';
import { Failure } from './output/failure.js';
import { counted, jsonText, oneLine } from './output/print.js';
import { redact, secretsIn } from './output/redact.js';

interface Options extends Connection {
  readonly output: string;
  readonly maxPages: number;
}

const MAX_PAGE_BYTES = 2_000_000;

const EXAMPLES = `
Examples:
  westl dump http://localhost:3000 -o tasks.json
  westl do http://localhost:3000 addTask --help --offline tasks.json`;

/** Keeps each answer, and stops a redirect that would leave the origin. */
function recorder(origin: string, answers: Map<string, Answer>): Plugin {
  return {
    name: 'recorder',
    anyOrigin: true,
    async middleware(request, next) {
      const other = new URL(request.url).origin;
      if (other !== origin) throw new ClientError('bad-answer', `A redirect leads to another origin, ${other}.`);
      const response = await next(request);
      const answer = await answerOf(response);
      if (answer) answers.set(request.url, answer);
      return response;
    },
  };
}

async function dump(url: string, options: Options): Promise<void> {
  await checkWritable(options.output);
  const answers = new Map<string, Answer>();
  const plugins = [recorder(new URL(url).origin, answers)];
  const first = await (await connect(options, { plugins, maxBytes: MAX_PAGE_BYTES })).enter(url, { wait: false });
  if (!answers.has(first.url))
    throw new Failure(`${first.url} does not answer with JSON, so there is nothing to save.`);
  const passOver = (why: string): void => console.error(`Passed over: ${oneLine(why)}`);
  const complete = await crawl(first, options.maxPages, ({ message }) => passOver(message));
  const kept = unambiguous(answers, first.url, passOver);
  const saved = redact(dumpOf(first.url, kept, complete), secretsIn(url, options.header));
  // Only its owner may read it: it holds their view of the data.
  await writeText(options.output, `${jsonText(saved)}\n`, 0o600);
  const pages = counted([...kept.values()].filter(({ status }) => status < 300).length, 'page');
  console.error(`Saved ${pages}.${complete ? '' : ' There are more: raise --max-pages to save them.'}`);
}

export function addDump(program: Command): void {
  const command = program
    .command('dump')
    .description('save what can be reached by GET, for help offline')
    .argument('<url>', 'where to start', parseUrl)
    .option('-o, --output <file>', 'where to save it; - for standard output', '-')
    .option('--max-pages <count>', 'how many pages to read at most', parseCount, 200);
  withConnectionOptions(command).addHelpText('after', EXAMPLES).action(dump);
}
