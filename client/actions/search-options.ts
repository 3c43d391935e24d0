// The options of one input: those that the form holds, links to, or leaves to a search.

import type { Option } from '../../transitions/document.js';
import { pathOfField } from '../../transitions/inputs/field-names.js';
import { optionsOf } from '../../transitions/inputs/fill.js';
import { didYouMean } from '../../transitions/phrases/did-you-mean.js';
import { compileTemplate, expandTemplate } from '../../transitions/template.js';
import { leavesOf } from '../../transitions/transition.js';
import type { ClientAction, ClientDocument, ClientInput, LinkedOptions } from '../document.js';
import { ClientError, requestLine } from '../error.js';
import type { CallOptions } from '../options.js';
import { optionsInBody } from '../readers/parts/linked-options.js';
import { request } from '../transport/reply.js';
import type { Session } from '../transport/session.js';

/** Labels are compared as a westl server compares them. */
export function folded(text: string): string {
  return text.normalize('NFC').trim().toLowerCase();
}

/** The options whose label holds a text: those that are it, those that start with it, and then the rest. */
function matching(options: readonly Option[], text: string): readonly Option[] {
  const wanted = folded(text);
  if (wanted === '') return options;
  const rank = (label: string): number => (label === wanted ? 0 : label.startsWith(wanted) ? 1 : 2);
  return options
    .filter((option) => folded(option.text).includes(wanted))
    .sort((a, b) => rank(folded(a.text)) - rank(folded(b.text)));
}

/** An input that holds a value, by its name. One in a line is `lines.trackId`, with or without an index. */
export function leafNamed({ name: form, inputs }: ClientAction, name: string): ClientInput {
  const leaves = new Map(leavesOf(inputs));
  const input = leaves.get(name) ?? leaves.get(pathOfField(String(name)));
  if (input === undefined)
    throw new TypeError(`"${form}" has no input "${name}". ${didYouMean(String(name), [...leaves.keys()])}`);
  return input;
}

function linkOf({ options, linkedOptions }: ClientInput): LinkedOptions | undefined {
  if (options === undefined) return linkedOptions;
  return {
    search: { template: options, variable: 'q' },
    type: 'application/json',
    valueField: 'value',
    promptField: 'text',
  };
}

/** With no `text`, the options that the form holds or links to. Of a searched list those are the first few. */
export async function findOptions(
  session: Session,
  document: ClientDocument,
  input: ClientInput,
  text: string | undefined,
  options: CallOptions,
): Promise<readonly Option[]> {
  const [link, held] = [linkOf(input), optionsOf(document, input) ?? []];
  // A list that was cut has its first options in the form. A searched select has only the labels of its values.
  if (link === undefined || (text === undefined && input.type !== 'select' && held.length > 0))
    return matching(held, text ?? '');
  const { search, href = '', type } = link;
  const isSearch = search !== undefined && (Boolean(text) || href === '');
  const url = isSearch ? expandTemplate(compileTemplate(search.template), { [search.variable]: text ?? '' }) : href;
  const call = { method: 'GET', url, headers: { accept: type } };
  const reply = await request(session, call, options);
  if (reply.error) throw reply.error;
  if (input.options !== undefined && !Array.isArray(reply.body))
    throw new ClientError('bad-answer', `${requestLine(call)} did not answer with a list of options.`);
  const found = optionsInBody(reply.body, link);
  return isSearch ? found : matching(found, text ?? '');
}
