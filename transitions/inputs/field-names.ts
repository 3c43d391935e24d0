// Finds what was sent for each input, however its name was spelt: dotted, in brackets, or as nested objects.
import type { Input, Row } from '../model.js';
import { isRow, own } from '../row.js';

/** Stands for a value whose parent was sent as something other than an object. */
export const NOT_AN_OBJECT = Symbol('a parent that is not an object');

/** These stand for text that was typed into a searched select, and that names no option or several. */
export const NO_MATCH = Symbol('no match');
export const AMBIGUOUS = Symbol('several matches');

/** The fields in which a page sends that text, and the text that the box had when the page was made. */
export const TEXT = '_text.';
export const SHOWN = '_shown.';

/** The button that asks for a form again: with `add:LIST` or `remove:LINE`, or else as it is. It saves nothing. */
export const REDRAW = '_redraw';

/** The field in which a page sends what a program puts in `Idempotency-Key`. */
export const KEY = '_key';

/** The value sent for an input, under its dotted name or nested. A null parent clears its children. */
export function sentValue(sent: Row, name: string): unknown {
  if (Object.hasOwn(sent, name)) return sent[name];
  const dot = name.indexOf('.');
  const parent = dot === -1 ? undefined : own(sent, name.slice(0, dot));
  if (parent === undefined || parent === null) return parent;
  return isRow(parent) ? sentValue(parent, name.slice(dot + 1)) : NOT_AN_OBJECT;
}

export function withDots(key: string): string {
  return key.includes('[') ? key.replace(/\[\]$/, '').replace(/\[([^[\]]+)\]/g, '.$1') : key;
}

/** Whether a field belongs to an input: under any spelling of its name, in one of its lines, or as its typed text. */
export function isPartOf(key: string, name: string): boolean {
  return key === name || `${withDots(key).replace(/^_(?:text|shown)\./, '')}.`.startsWith(`${name}.`);
}

/** The input that a field's name stands for: `address[city]` is `address.city`, and `tag[]` and `tag[0]` are `tag`. */
export function dottedName(key: string): string {
  return withDots(key).replace(/\.\d+$/, '');
}

/** Indexes give the order and nothing else, so they are compared as text and may be of any size. */
export function byIndex(a: string, b: string): number {
  const [first, second] = [a.replace(/^0+/, ''), b.replace(/^0+/, '')];
  return first.length - second.length || (first < second ? -1 : Number(first > second));
}

/** A host app's parser gives an object for a list whose indexes are large. */
function asList(value: unknown): unknown {
  const keys = isRow(value) ? Object.keys(value) : [];
  const isList = isRow(value) && keys.length > 0 && keys.every((key) => /^\d+$/.test(key));
  return isList ? keys.sort(byIndex).map((key) => value[key]) : value;
}

/** The values under the other spellings of a name. Parts of an input that has none are an object, to be refused. */
function respelt(name: string, others: readonly (readonly [string, string, unknown])[]): unknown[] {
  const below = others.filter(([, dotted]) => dotted === name || dotted.startsWith(`${name}.`));
  const indexed = below.map(([, dotted, value]) => [dotted.slice(name.length + 1), value] as const);
  const values = indexed.filter(([index]) => /^\d*$/.test(index)).sort(([a], [b]) => byIndex(a, b));
  if (values.length > 0) return values.map(([, value]) => value);
  return below.some(([key]) => key.includes('[')) ? [{}] : [];
}

/** Adds a value under a name that may have one already, as `tags` has beside `tags[]`. */
export function addValue(values: Map<string, unknown>, name: string, value: unknown): void {
  values.set(name, values.has(name) ? [values.get(name), value].flat() : value);
}

/** A group as it was sent nested, or else its fields by the rest of their names. A blank only says that it is there. */
function groupValue(
  { name, multiple }: Input,
  plain: unknown,
  others: readonly (readonly [string, string, unknown])[],
): unknown {
  if (plain !== undefined && plain !== '') return plain;
  const fields = new Map<string, unknown>();
  for (const [, dotted, value] of others) {
    if (dotted.startsWith(`${name}.`)) addValue(fields, dotted.slice(name.length + 1), value);
    else if (dotted === name || dotted.startsWith(`${name}[]`)) return NOT_AN_OBJECT;
  }
  if (fields.size > 0) return Object.fromEntries(fields);
  return plain === undefined ? undefined : multiple ? [] : {};
}

/** The name of an input from the top, as `leavesOf` gives it, for a field such as `lines[0][quantity]`. */
export function pathOfField(key: string): string {
  return withDots(key).replace(/\.\d+(?=\.|$)/g, '');
}

/** What a group holds, as the fields of a form. */
export function flatFields(name: string, value: unknown): [name: string, value: unknown][] {
  if (isRow(value) && !(value instanceof Blob))
    return Object.entries(value).flatMap(([key, entry]) => flatFields(`${name}.${key}`, entry));
  if (!Array.isArray(value)) return value === undefined ? [] : [[name, value]];
  return value.flatMap((entry, index) =>
    flatFields(isRow(entry) && !(entry instanceof Blob) ? `${name}.${index}` : name, entry),
  );
}

/** What was sent, by input name. A name that is declared with brackets is taken as it stands. */
export function byInput(inputs: readonly Input[], sent: Row): Row {
  const others = Object.keys(sent)
    .filter((key) => /[[.]/.test(key) && !inputs.some(({ name }) => name === key))
    .map((key) => [key, withDots(key), sent[key]] as const);
  const entries = inputs.flatMap((input) => {
    const { name, multiple } = input;
    if (input.inputs) {
      const value = groupValue(input, sentValue(sent, name), others);
      return value === undefined ? [] : [[name, value] as const];
    }
    const plain = multiple ? asList(sentValue(sent, name)) : sentValue(sent, name);
    const more =
      others.length > 0
        ? respelt(name, others).filter((entry) => plain === undefined || !isRow(entry) || entry instanceof Blob)
        : [];
    const all = plain === undefined ? more : [plain, ...more];
    return all.length === 0 ? [] : [[name, all.length === 1 ? all[0] : all.flat()] as const];
  });
  return Object.fromEntries(entries);
}
