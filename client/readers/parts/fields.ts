// What the fields of forms share: HTML's types, and the version as a hidden field.

import { isNeverFilled } from '../../../transitions/inputs/fill.js';
import { INPUT_TYPES, type Row } from '../../../transitions/model.js';
import { defined, fieldOf, isScalar } from '../../../transitions/row.js';
import { EXTENSION } from '../../../transitions/wstl/keys.js';
import { asRow, asRows, asText, oneOf } from '../../../transitions/wstl/read-transition.js';
import type { ClientAction, ClientInput } from '../../document.js';
import { withAbsoluteBulk, withAbsoluteSearches } from '../../links/url.js';
import { declaredAction } from './links.js';
import { fromMethod } from './method.js';

export const VERSION_FIELD = '_version';

export const oursIn = (source: Row): Row => asRow(source[EXTENSION]) ?? {};

/** The fields of a form. A group's own field says all of it, so the parts that follow it are left out. */
export function fieldsIn(list: unknown): (Row & { name: string })[] {
  const fields = (asRows(list) ?? []).filter(
    (field): field is Row & { name: string } => typeof field.name === 'string',
  );
  const groups = new Set<unknown>(
    fields.filter((field) => Array.isArray(oursIn(field).inputs)).map(({ name }) => name),
  );
  return fields.filter((field) => !groups.has(oursIn(field).within));
}

/** `said` is the field in WeSTL's words, but for its type, which is still HTML's. */
export function inputFrom(said: Row & { readonly name: string }, ours: Row): ClientInput {
  const html = said.type === 'range' ? 'number' : said.type === 'checkbox' ? 'boolean' : said.type;
  const [input = { name: said.name }] = declaredAction(
    '',
    // Of a write, since a read would take a group apart.
    { action: 'append', inputs: [{ ...said, type: ours.inputs ? undefined : oneOf(INPUT_TYPES, html), ...ours }] },
    {},
  ).inputs;
  if (input.inputs) return input;
  const { value } = said;
  const isObject = value !== undefined && value !== null && ![value].flat().every(isScalar);
  const untyped =
    (ours.type ?? said.type) === undefined || isObject || (input.type === 'hidden' && typeof value !== 'string');
  return defined({
    ...input,
    type: input.type === 'text' ? undefined : input.type,
    untyped: untyped || undefined,
    held: isObject ? value : undefined,
  });
}

/** A form, with its inputs read already. */
export function formAction(
  name: string,
  form: Row,
  href: string,
  encoding: string,
  inputs: readonly ClientInput[],
  base: string,
): ClientAction {
  const version = inputs.find((input) => input.name === VERSION_FIELD && input.type === 'hidden')?.value;
  return defined({
    ...withAbsoluteBulk(declaredAction(name, { prompt: asText(form.title) }, oursIn(form)), base),
    ...fromMethod(form.method),
    href,
    encoding,
    inputs: withAbsoluteSearches(inputs, base),
    version: isScalar(version) && /^[!#-~]+$/.test(String(version)) ? String(version) : undefined,
  });
}

/** An edit starts from the row that it changes, where its form does not know that row. */
export function startingFrom(row: Row, input: ClientInput): ClientInput {
  const value = fieldOf(row, input.name) ?? undefined;
  if (value === undefined || isNeverFilled(input)) return input;
  return isScalar(value) || (Array.isArray(value) && value.every(isScalar))
    ? { ...input, value }
    : { ...input, held: value, untyped: true };
}

/** The same form without the fields that stand in for its method and its `If-Match`. */
export function withoutOwnFields(action: ClientAction): ClientAction {
  const isOwn = ({ name, type }: ClientInput): boolean =>
    type === 'hidden' && (name === '_method' || (name === VERSION_FIELD && action.version !== undefined));
  return { ...action, inputs: action.inputs.filter((input) => !isOwn(input)) };
}
