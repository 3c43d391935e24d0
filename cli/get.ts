// `westl get`: shows a page, and what can be done next.
import { type Command, Option } from 'commander';
import type { Resource } from '../client/index.js';
import { type Connection, connect, withConnectionOptions } from './browse/connect.js';
import { type Destination, deliver, isDownload, withDestinationOptions } from './browse/deliver.js';
import { reportingProblems } from './browse/page-json.js';
import { showPage } from './browse/show-page.js';
import { begin } from './browse/sign-in.js';
import { parseSteps } from './browse/steps.js';
import { findRow, offererOf, type Position, read, readInput, walk } from './browse/walk.js';
import { formatOption, itemOption, parseUrl } from './input/flags.js';

interface Options extends Connection, Destination {
  readonly item: readonly string[];
  readonly all?: boolean;
  readonly sort?: string;
  readonly export?: 'csv' | 'json';
}

const EXAMPLES = `
Examples:
  westl get http://localhost:3000
  westl get http://localhost:3000 listTasks searchTasks q=milk
  westl get http://localhost:3000 listTasks listNotes --item 1
  westl get http://localhost:3000 listTasks --all --json
  westl get http://localhost:3000 listTasks _limit=5 --sort -due,title
  westl get http://localhost:3000 listTasks --export csv -o tasks.csv
  westl get http://localhost:3000 --sign-in signIn name=ann listTasks`;

async function show({ page: reached, ids }: Position, options: Options): Promise<void> {
  let page = reached;
  for (const id of ids) page = await (await findRow(page, id)).follow('self');
  if (options.sort !== undefined) page = await page.sortBy(options.sort);
  if (options.export !== undefined) return deliver(await page.export(options.export), options);
  if (options.output !== undefined) return deliver(await page.download('self'), options);
  const rows: Resource[] = [];
  if (options.all) for await (const row of page.allItems()) rows.push(row);
  showPage(page, options.json, options.all ? rows : undefined);
}

async function get(url: string, words: string[], options: Options): Promise<void> {
  const [given, client] = [parseSteps(words), await connect(options)];
  const needsPage = options.sort !== undefined || options.export !== undefined;
  if (options.output !== undefined && given.length + options.item.length === 0 && !needsPage && !options.signIn)
    return deliver(await client.download(url), options);
  // The URL may be that of running work, whose state is then what there is to show.
  const { page, steps } = await begin(client, url, given, options);
  const position = await walk({ page, ids: options.item }, steps.slice(0, -1));
  const last = steps.at(-1);
  if (last === undefined) return show(position, options);
  const [offerer, ids] = await offererOf(position, last.name, false);
  if (ids.length > 0 || needsPage || !isDownload(offerer, last.name, options))
    return show({ page: await read(offerer, last), ids }, options);
  return deliver(await offerer.download(last.name, await readInput(offerer, last)), options);
}

export function addGet(program: Command): void {
  const command = program
    .command('get')
    .description('show a page of a service, and what can be done next')
    .argument('<url>', 'where to start', parseUrl)
    .argument('[transition...]', 'reads to follow from there, each with its inputs as name=value')
    .addOption(itemOption('the row to open, or to follow a transition from'))
    .option('--sort <fields>', 'the order of a collection, such as -price,name')
    .addOption(new Option('--all', 'the rows of every page of a collection').conflicts(['export', 'output']))
    .addOption(formatOption('--export', 'every page of a collection as one file', [{ name: 'csv' }, { name: 'json' }]))
    .option('--json', 'print JSON')
    .option('--offline <file>', 'read from a file that "westl dump" saved; - for standard input');
  withConnectionOptions(withDestinationOptions(command))
    .addHelpText('after', EXAMPLES)
    .action((url: string, words: string[], options: Options) =>
      reportingProblems(options.json, () => get(url, words, options)),
    );
}
