// Checks a caller's input by the server's own rules, before anything is sent.

import type { RuntimeDocument } from '../../transitions/document.js';
import { checkInput, inputError } from '../../transitions/inputs/check.js';
import { sentValue } from '../../transitions/inputs/field-names.js';
import type { Row } from '../../transitions/model.js';
import type { InputError } from '../../transitions/problem.js';
import { isEdit, mapLeaves } from '../../transitions/transition.js';
import type { ClientAction, ClientInput } from '../document.js';
import { asGiven, gather } from './gather.js';

/** What is to be sent, by each input's whole name, and what is wrong with it. */
export interface Filled {
  readonly values: ReadonlyMap<string, unknown>;
  readonly errors: readonly InputError[];
}

function isBeyondRules({ untyped }: ClientInput, value: unknown): boolean {
  return untyped === true && !['string', 'undefined', 'symbol'].includes(typeof value) && value !== null;
}

/** A select with no options takes any single value, and leaves the verdict to the server. */
function unlisted(input: ClientInput): ClientInput {
  return input.partial ? { ...input, type: 'select', suggest: undefined } : input;
}

/** `row` is the resource that the action belongs to. Its own fields may be passed back, as in `{ ...data, title }`. */
export function fill(action: ClientAction, sent: Row, related: RuntimeDocument['related'], row: Row): Filled {
  const gathered = gather({ ...action, isEdit: isEdit(action) }, sent, row);
  const [given, unchecked] = [new Map<string, unknown>(), new Map<string, unknown>()];
  const inputs = action.inputs.map((input): ClientInput => {
    const { name } = input;
    const value = gathered.values.get(name);
    // A PATCH sends only the changes, and the hidden fields that its server asks to have back.
    const isKept = action.action !== 'diff' || input.type === 'hidden' || input.inUrl || input.needed;
    const held = value === undefined && isKept ? (input.held ?? input.value) : value;
    if (isBeyondRules(input, held) && (!input.readOnly || value === undefined)) {
      unchecked.set(name, held);
      given.set(name, 'given');
      return { name };
    }
    const typed = action.action === 'diff' ? held : value;
    if (typed !== undefined) given.set(name, typed);
    return input;
  });
  const checked = checkInput({ ...action, inputs: mapLeaves(inputs, unlisted) }, Object.fromEntries(given), {
    related,
  });

  const names = inputs.map(({ name }) => name);
  const entries = names.map((name): [string, unknown] => [name, unchecked.get(name) ?? sentValue(checked.input, name)]);
  const all = [...entries, ...gathered.others];
  // The server's rules let a PATCH leave out any input, because there its URL is whole already.
  const lacking = action.inputs.filter(
    ({ name, required, inUrl, needed }) =>
      action.action === 'diff' && required && (inUrl || needed) && !given.has(name),
  );
  return {
    values: new Map(all.filter(([, value]) => value !== undefined && typeof value !== 'symbol')),
    errors: [
      ...gathered.errors,
      ...lacking.map((input) => inputError(input, 'required')),
      ...checked.errors.map((error) => ({ ...error, name: asGiven(gathered, error.name) })),
    ],
  };
}
