// Checks a caller's input by the server's own rules, before anything is sent.

import type { RuntimeDocument } from '../../transitions/document.js';
import { checkInput, inputError } from '../../transitions/inputs/check.js';
import { sentValue } from '../../transitions/inputs/field-names.js';
import { formValue } from '../../transitions/inputs/fill.js';
import type { Row } from '../../transitions/model.js';
import { didYouMean } from '../../transitions/phrases/did-you-mean.js';
import type { InputError } from '../../transitions/problem.js';
import { fieldOf, isRow, toJson } from '../../transitions/row.js';
import type { ClientAction, ClientInput } from '../document.js';

/** What is to be sent, by each input's whole name, and what is wrong with it. */
export interface Filled {
  readonly values: ReadonlyMap<string, unknown>;
  readonly errors: readonly InputError[];
}

/** The entries of an input that no declared name covers, by their dotted names. */
function undeclared(sent: Row, names: readonly string[], prefix = ''): [string, unknown][] {
  return Object.entries(sent).flatMap(([key, value]): [string, unknown][] => {
    const name = prefix + key;
    if (value === undefined || names.includes(name)) return [];
    if (!names.some((other) => other.startsWith(`${name}.`))) return [[name, value]];
    return isRow(value) ? undeclared(value, names, `${name}.`) : [];
  });
}

/** Programs hold dates and big numbers as objects, where forms have text. */
function spelt(input: ClientInput, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((entry) => spelt(input, entry));
  return value instanceof Date || typeof value === 'bigint' ? formValue(input, value) : value;
}

function isBeyondRules({ untyped }: ClientInput, value: unknown): boolean {
  return untyped === true && !['string', 'undefined', 'symbol'].includes(typeof value) && value !== null;
}

/** `row` is the resource that the action belongs to. Its own fields may be passed back, as in `{ ...data, title }`. */
export function fill(action: ClientAction, sent: Row, related: RuntimeDocument['related'], row: Row): Filled {
  const [given, unchecked] = [new Map<string, unknown>(), new Map<string, unknown>()];
  const inputs = action.inputs.map((input): ClientInput => {
    const { name } = input;
    const value = spelt(input, sentValue(sent, name));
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
    // A select with no options takes any single value, and leaves the verdict to the server.
    return input.partial ? { ...input, type: 'select', suggest: undefined } : input;
  });
  const checked = checkInput({ ...action, inputs }, Object.fromEntries(given), { related });

  const names = inputs.map(({ name }) => name);
  const entries = names.map((name): [string, unknown] => [name, unchecked.get(name) ?? sentValue(checked.input, name)]);
  const others = undeclared(sent, names);
  const strays = others.filter(([name, value]) => !action.open && toJson(value) !== toJson(fieldOf(row, name)));
  const all = [...entries, ...(action.open ? others : [])];
  // The server's rules let a PATCH leave out any input, because there its URL is whole already.
  const lacking = action.inputs.filter(
    ({ name, required, inUrl, needed }) =>
      action.action === 'diff' && required && (inUrl || needed) && !given.has(name),
  );
  return {
    values: new Map(all.filter(([, value]) => value !== undefined && typeof value !== 'symbol')),
    errors: [
      ...strays.map(([name]) => ({
        name,
        code: 'unknown',
        detail: `There is no such input. ${didYouMean(name, names)}`,
      })),
      ...lacking.map((input) => inputError(input, 'required')),
      ...checked.errors,
    ],
  };
}
