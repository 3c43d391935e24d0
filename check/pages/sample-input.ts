// Valid input for a whole form, with its lists and groups.
import type { ClientAction, ClientInput } from '../../client/document.js';
import { heldIn } from '../../transitions/inputs/fill.js';
import { checkPresence, fieldsOf } from '../../transitions/inputs/presence.js';
import type { Row } from '../../transitions/model.js';
import { nest } from '../../transitions/row.js';
import { isEdit } from '../../transitions/transition.js';
import { type Lists, type Style, sampleValue } from './sample-value.js';

/** No list is built that is longer than this, whatever a rule says. */
const MOST_ENTRIES = 1000;

/** The inputs of an action or of a group. */
type Inputs = Pick<ClientAction, 'action' | 'inputs' | 'constraints'>;

export function isNeeded({ required, minItems = 0, readOnly }: ClientInput): boolean {
  return (required === true || minItems > 0) && !readOnly;
}

/** One value of an input or, of a group, one object. */
async function sampleEntry(
  lists: Lists,
  input: ClientInput,
  mark: string,
  style: Style,
  nth: number,
): Promise<unknown> {
  const { inputs, constraints } = input;
  if (inputs === undefined) return sampleValue(lists, input, mark, style, nth);
  // A line with nothing in it is no line.
  const filling = inputs.some(isNeeded) ? style : 'full';
  const values = await validInput(lists, { action: 'append', inputs, constraints }, mark, filling, nth);
  return typeof values === 'string' ? undefined : nest(Object.entries(values));
}

/** A list of that many valid entries, whatever its own counts say. */
export async function sampleList(
  lists: Lists,
  input: ClientInput,
  mark: string,
  style: Style,
  count: number,
): Promise<unknown[] | undefined> {
  if (count > MOST_ENTRIES) return undefined;
  const entries: unknown[] = [];
  for (let nth = 0; nth < count; nth++) entries.push(await sampleEntry(lists, input, mark, style, nth));
  return entries.includes(undefined) ? undefined : entries;
}

/** All that is sent for one input, or undefined if nothing valid can be found. */
export function sampleOf(lists: Lists, input: ClientInput, mark: string, style: Style, nth = 0): Promise<unknown> {
  const { multiple, inputs, minItems = 0, maxItems = MOST_ENTRIES } = input;
  if (!multiple) return sampleEntry(lists, input, mark, style, nth);
  // A second line shows up a service that looks only at the first.
  const usual = inputs && style === 'full' ? 2 : 1;
  return sampleList(lists, input, mark, style, Math.max(minItems, Math.min(usual, maxItems)));
}

/** Drops what a constraint shuts out, and adds what one asks for. */
function satisfy({ constraints = [] }: Inputs, chosen: Set<string>): void {
  for (let round = fieldsOf(constraints).length * 2; round > 0; round--) {
    const [first] = checkPresence(constraints, chosen);
    if (first === undefined) return;
    if (!chosen.delete(first.name)) chosen.add(first.name);
  }
}

/** Valid input by input name, or why there is none. An edit keeps the row's values. */
export async function validInput(
  lists: Lists,
  form: Inputs,
  mark: string,
  style: Style,
  nth = 0,
): Promise<Row | string> {
  const isHeld = (input: ClientInput): boolean =>
    input.inputs
      ? isEdit(form) && (input.rows?.length ?? 0) > 0
      : (isEdit(form) || input.type === 'hidden' || input.readOnly === true) && (input.value ?? '') !== '';
  const isFree = ({ type, readOnly }: ClientInput): boolean => type !== 'hidden' && type !== 'file' && !readOnly;
  const wanted = form.inputs.filter(
    (input) => isHeld(input) || isNeeded(input) || (style === 'full' && !isEdit(form) && isFree(input)),
  );
  const chosen = new Set(wanted.map(({ name }) => name));
  satisfy(form, chosen);
  const entries: [string, unknown][] = [];
  for (const input of form.inputs.filter(({ name }) => chosen.has(name))) {
    const value = isHeld(input) ? heldIn(input) : await sampleOf(lists, input, mark, style, nth);
    if (value !== undefined) entries.push([input.name, value]);
    else if (isNeeded(input))
      return `no valid value for "${input.name}" could be found; give ${input.inputs ? 'its inputs' : 'it'} an example`;
  }
  return Object.fromEntries(entries);
}
