// `westl do --help` after a URL: finds the form that is meant, and shows it.
import type { OfferedAction, Resource } from '../../../client/index.js';
import { jsonText } from '../../output/print.js';
import { roomOf } from '../../output/table.js';
import { actionJson } from '../page-json.js';
import { offererOf, type Position } from '../walk.js';
import { formHelp } from './form-text.js';

/** A row that offers the name, or else the first row's own page if that does. */
export async function sampleRow({ page, ids }: Position, name: string): Promise<Resource | undefined> {
  if (ids.length > 0 || page.can(name)) return undefined;
  const row = page.items.find((each) => each.can(name)) ?? page.items[0];
  const sample = row?.url === undefined || row.can(name) ? row : await row.follow('self', { throwOnError: false });
  return sample?.can(name) ? sample : undefined;
}

/** Without `--item`, the form of any row serves as help, but for that row's own URL and values. */
function forAnyRow(action: OfferedAction, { page }: Position): OfferedAction {
  const { template } = page.document.itemActions.find(({ name }) => name === action.name) ?? action;
  return {
    ...action,
    href: undefined,
    template,
    inputs: action.inputs.map((input) => ({ ...input, value: undefined, rows: undefined })),
  };
}

/** `command` is the command line up to and with the transition's name. */
export async function showHelp(command: string, position: Position, name: string, json = false): Promise<void> {
  const sample = await sampleRow(position, name);
  const action = sample
    ? forAnyRow(sample.action(name), position)
    : (await offererOf(position, name, true))[0].action(name);
  const line = sample ? `${command} --item ID` : command;
  console.log(json ? jsonText(actionJson(action)) : formHelp(line, action, roomOf(process.stdout)));
}
