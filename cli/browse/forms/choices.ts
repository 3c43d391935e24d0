// Options by their labels: searching them, and taking the one that a name means.
import { folded } from '../../../client/actions/search-options.js';
import type { OfferedAction, OfferedInput, Resource } from '../../../client/index.js';
import type { Option } from '../../../transitions/document.js';
import { pathOfField } from '../../../transitions/inputs/field-names.js';
import { didYouMean } from '../../../transitions/phrases/did-you-mean.js';
import { leavesOf } from '../../../transitions/transition.js';
import { Failure } from '../../output/failure.js';
import { jsonText, oneLine } from '../../output/print.js';
import { listing, roomOf } from '../../output/table.js';

/** Gives the options of one form's input that match a text. */
export type Search = (input: string, text: string) => Promise<readonly Option[]>;

export function searchIn(offerer: Resource, form: string): Search {
  return (input, text) => offerer.searchOptions(form, input, text);
}

/** The input that holds a field's value, such as that of `lines[0][quantity]`. */
export function leafAt({ inputs }: OfferedAction, field: string): OfferedInput | undefined {
  const leaves = new Map(leavesOf(inputs));
  return leaves.get(field) ?? leaves.get(pathOfField(field));
}

export function requireLeaf(action: OfferedAction, field: string): void {
  if (leafAt(action, field) !== undefined) return;
  const names = leavesOf(action.inputs).map(([name]) => name);
  throw new Failure(`"${action.name}" has no input "${field}". ${didYouMean(pathOfField(field), names)}`, 2);
}

export function labelled(options: readonly Option[], label: string): Option[] {
  return options.filter(({ text }) => folded(text) === folded(label));
}

function optionLines(options: readonly Option[], room: number, indent = ''): string[] {
  return listing(
    options.map(({ value, text }) => [String(value), text]),
    room,
    indent,
  ).flat();
}

/** The value of the one option with that label. Nobody is asked, so a near miss is never taken. */
export async function valueOfLabel(search: Search, field: string, label: string): Promise<Option['value']> {
  const matches = await search(field, label);
  const exact = labelled(matches, label);
  if (exact[0] && exact.length === 1) return exact[0].value;
  const fault = `${exact.length > 1 ? 'Several options' : 'No option'} of "${field}" ${exact.length > 1 ? 'are' : 'is'} called "${label}".`;
  const lines = optionLines(exact.length > 1 ? exact : matches.slice(0, 25), roomOf(process.stderr), '  ');
  throw new Failure([lines.length > 0 ? `${fault} Give one of these as ${field}=VALUE:` : fault, ...lines].join('\n'));
}

/** `query` is `INPUT` or `INPUT=TEXT`. */
export async function showOptions(offerer: Resource, form: string, query: string, json = false): Promise<void> {
  const [, field = '', text = ''] = /^([^=]*?)(?:~?=(.*))?$/s.exec(query) ?? [];
  requireLeaf(offerer.action(form), field);
  const options = await offerer.searchOptions(form, field, text);
  if (json) console.log(jsonText(options));
  else if (options.length > 0) console.log(optionLines(options, roomOf(process.stdout)).join('\n'));
  else console.error(oneLine(text === '' ? `"${field}" has no options.` : `No option matches "${text}".`));
}
