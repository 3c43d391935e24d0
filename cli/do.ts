// `westl do`: performs one transition. Its help comes from the live form.
import { type Command, Option } from 'commander';
import { ClientError, type OfferedAction, type Page, type Resource } from '../client/index.js';
import { pathOfField } from '../transitions/inputs/field-names.js';
import { doInBulk } from './browse/bulk.js';
import { type Connection, connect, withConnectionOptions } from './browse/connect.js';
import { type Destination, deliver, isDownload, withDestinationOptions } from './browse/deliver.js';
import { leafAt, showOptions } from './browse/forms/choices.js';
import { completeInput } from './browse/forms/missing-inputs.js';
import { sampleRow, showHelp } from './browse/forms/show-help.js';
import { offerLines } from './browse/offers.js';
import { reportingProblems } from './browse/page-json.js';
import { showPage } from './browse/show-page.js';
import { begin } from './browse/sign-in.js';
import { commandLine, parseSteps, type Step } from './browse/steps.js';
import { offererOf, walk } from './browse/walk.js';
import { itemOption, parseIds, parseKey, parseUrl } from './input/flags.js';
import { Failure } from './output/failure.js';
import { oneLine } from './output/print.js';
import { withProgressBar } from './output/progress-bar.js';
import { redactText } from './output/redact.js';
import { roomOf } from './output/table.js';

interface Options extends Connection, Destination {
  readonly item: readonly string[];
  readonly wait: boolean;
  readonly rows?: readonly string[];
  readonly key?: string;
  readonly help?: boolean;
  readonly options?: string;
}

const EXAMPLES = `
Inputs:
  name=value    text; repeat it for a list
  name:=JSON    any value, such as null to clear a field; :=@PATH reads it from a file
  name~=LABEL   the option with that label
  name=@PATH    a file, where the input takes one; @- for standard input
  A field of a line is named as lines.0.quantity or lines[0][quantity].

Examples:
  westl do http://localhost:3000 addTask --help
  westl do http://localhost:3000 addTask title="Buy milk" tags=home tags=food
  westl do http://localhost:3000 listTasks completeTask --item 1
  westl do http://localhost:3000 listTasks completeTask --rows 1,2,3`;

/** Says how to give a name, where one was refused as the value of a searched choice. */
function hintAtNames(error: unknown, action: OfferedAction, { assignments }: Step): void {
  const refused = (error instanceof ClientError && error.problem?.errors) || [];
  const named = assignments.find(
    ({ name, sign }) =>
      sign === '=' &&
      leafAt(action, name)?.options &&
      refused.some((each) => each.code === 'option' && pathOfField(each.name) === pathOfField(name)),
  );
  if (named) console.error(oneLine(`To give a choice by its name, write ${named.name}~=NAME.`));
}

async function perform(offerer: Resource, step: Step, { wait, key }: Options): Promise<Page> {
  const input = Object.fromEntries(await completeInput(offerer, step));
  try {
    return await withProgressBar((options) => offerer.do(step.name, input, { ...options, wait, idempotencyKey: key }));
  } catch (error) {
    hintAtNames(error, offerer.action(step.name), step);
    throw error;
  }
}

/** Says how to try again, where the server has not already said that it cannot tell. */
function hintAtKey(error: unknown): never {
  if (error instanceof ClientError && error.idempotencyKey !== undefined && error.problem?.outcome !== 'unknown')
    console.error(`To try again without doing it twice, add ${commandLine(['--key', error.idempotencyKey])}.`);
  throw error;
}

async function run(url: string, words: string[], options: Options): Promise<void> {
  const { item: ids, help, json, options: query, rows, signIn } = options;
  const given = parseSteps(words);
  if (options.offline !== undefined && !help && query === undefined)
    throw new Failure('Nothing can be done offline. Add --help to see the form.', 2);
  const { page: start, steps, passwords } = await begin(await connect(options), url, given, options, true);
  const last = steps.at(-1);
  const command = (...more: string[]): string => {
    const shown = more.filter((word) => !passwords.some((password) => word.endsWith(`=${password}`)));
    return oneLine(commandLine(['westl', 'do', redactText(url), ...(signIn ? ['--sign-in'] : []), ...shown]));
  };
  if (last === undefined) {
    const offers = offerLines(start, start.items, roomOf(help ? process.stdout : process.stderr)).join('\n');
    if (!help) throw new Failure(`Name a transition.\n${offers}`, 2);
    return json
      ? showPage(start, json)
      : console.log(`Usage: ${command(...words)} TRANSITION [name=value…]\n${offers}`);
  }
  const position = await walk({ page: start, ids }, steps.slice(0, -1));
  if (help) {
    const path = words.slice(0, words.lastIndexOf(last.name) + 1);
    return showHelp(command(...path, ...ids.flatMap((id) => ['--item', id])), position, last.name, json);
  }
  if (query !== undefined) {
    const owner = (await sampleRow(position, last.name)) ?? (await offererOf(position, last.name, true))[0];
    return showOptions(owner, last.name, query, json);
  }
  const [offerer, [unused]] = rows ? [position.page, position.ids] : await offererOf(position, last.name, true);
  if (unused !== undefined) throw new Failure(`No transition takes --item ${unused}, so nothing was done.`, 2);
  if (rows) return doInBulk(position.page, last, rows, json, { idempotencyKey: options.key });
  if (isDownload(offerer, last.name, options)) {
    if (offerer.action(last.name).type === 'unsafe')
      throw new Failure(`-o saves what a read gives, and "${last.name}" changes something. Nothing was done.`, 2);
    return deliver(await offerer.download(last.name, Object.fromEntries(await completeInput(offerer, last))), options);
  }
  const page = await perform(offerer, last, options);
  const isRunning = page.status === 202 || page.progress?.state === 'running';
  if (!json) console.error(oneLine(`${last.name}: ${isRunning ? `started; see ${page.url}` : 'done'}`));
  showPage(page, json);
}

export function addDo(program: Command): void {
  const command = program
    .command('do')
    .description('perform a transition of a service')
    .usage('[options] <url> [read...] <transition> [name=value...]')
    .argument('[url]', 'where to start', parseUrl)
    .argument('[transition...]', 'the transition with its inputs, after any reads that lead to it')
    .addOption(itemOption('the row whose transition it is'))
    .addOption(
      new Option('--rows <ids>', 'do it in bulk to these rows, such as 1,2,3').argParser(parseIds).conflicts('output'),
    )
    .option('--key <key>', 'the idempotency key, so that running this again does nothing twice', parseKey)
    .option('--options <input[=text]>', "do nothing, but list an input's options that match the text")
    .option('--no-wait', 'do not wait for long work to end')
    .option('--json', 'print JSON')
    .option('--offline <file>', 'take --help from a file that "westl dump" saved; - for standard input');
  withConnectionOptions(withDestinationOptions(command))
    .helpOption(false)
    .option('-h, --help', "show this help or, after a transition, that transition's form")
    .addHelpText('after', EXAMPLES)
    .action((url: string | undefined, words: string[], options: Options) => {
      if (url !== undefined) return reportingProblems(options.json, () => run(url, words, options).catch(hintAtKey));
      return options.help ? command.help() : command.error("error: missing required argument 'url'");
    });
}
