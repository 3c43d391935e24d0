// `westl get`: shows a page, and what can be done next.
import type { Command } from 'commander';
import type { Resource } from '../client/index.js';
import { type Connection, connect, withConnectionOptions } from './browse/connect.js';
import { reportingProblems } from './browse/page-json.js';
import { showPage } from './browse/show-page.js';
import { parseSteps } from './browse/steps.js';
import { findRow, walk } from './browse/walk.js';
import { itemOption, parseUrl } from './input/flags.js';

interface Options extends Connection {
  readonly item: readonly string[];
  readonly all?: boolean;
  readonly json?: boolean;
}

const EXAMPLES = `
Examples:
  westl get http://localhost:3000
  westl get http://localhost:3000 listTasks searchTasks q=milk
  westl get http://localhost:3000 listTasks listNotes --item 1
  westl get http://localhost:3000 listTasks --all --json`;

async function get(url: string, words: string[], options: Options): Promise<void> {
  const steps = parseSteps(words);
  // The URL may be that of running work, whose state is then what there is to show.
  const start = await (await connect(options)).enter(url, { wait: false });
  const end = await walk({ page: start, ids: options.item }, steps);
  let { page } = end;
  for (const id of end.ids) page = await (await findRow(page, id)).follow('self');
  const rows: Resource[] = [];
  if (options.all) for await (const row of page.allItems()) rows.push(row);
  showPage(page, options.json, options.all ? rows : undefined);
}

export function addGet(program: Command): void {
  const command = program
    .command('get')
    .description('show a page of a service, and what can be done next')
    .argument('<url>', 'where to start', parseUrl)
    .argument('[transition...]', 'reads to follow from there, each with its inputs as name=value')
    .addOption(itemOption('the row to open, or to follow a transition from'))
    .option('--all', 'the rows of every page of a collection')
    .option('--json', 'print JSON')
    .option('--offline <file>', 'read from a file that "westl dump" saved; - for standard input');
  withConnectionOptions(command)
    .addHelpText('after', EXAMPLES)
    .action((url: string, words: string[], options: Options) =>
      reportingProblems(options.json, () => get(url, words, options)),
    );
}
