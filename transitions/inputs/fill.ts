// Filling forms: their current values, their options, and a row's own copy of an item action.

import type { Action, ActionInput, Item, Option, RuntimeDocument } from '../document.js';
import type { Input, Row, Scalar } from '../model.js';
import { dayOf, defined, fieldOf, isIterable, isRow, isScalar, jsonValue, listOf, nest, own, textOf } from '../row.js';
import { encodeValue, type Lookup } from '../template.js';
import { isEdit, isRelatedSuggestion, leavesOf, mapLeaves } from '../transition.js';
import { storedDecimal } from '../values/decimal.js';

const PLACEHOLDER = /\{([\w.]+)\}/g;

/** The fields that an input's `value` refers to. */
export function placeholdersOf({ value }: Input): string[] {
  return typeof value === 'string' ? Array.from(value.matchAll(PLACEHOLDER), (match) => match[1] ?? '') : [];
}

/** The fields of a row that an action's form shows. */
export function shownFields(action: Action): string[] {
  return action.inputs.flatMap((input) => {
    if (isNeverFilled(input)) return [];
    if (input.inputs)
      return [
        ...(isEdit(action) ? [input.name] : []),
        ...leavesOf(input.inputs).flatMap(([, leaf]) => placeholdersOf(leaf)),
      ];
    const placeholders = placeholdersOf(input);
    return placeholders.length === 0 && isEdit(action) ? [input.name] : placeholders;
  });
}

export function isNeverFilled({ type }: Input): boolean {
  return type === 'password' || type === 'file';
}

export function scalarOf(given: unknown): Scalar | undefined {
  const value = jsonValue(given);
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value))) return String(value);
  return isScalar(value) ? value : undefined;
}

/** Where an ORM has put a whole row in place of its key: the one part of it that the input's options name. */
function chosenIn({ suggest }: Input, row: unknown): Scalar | undefined {
  if (isRelatedSuggestion(suggest)) return scalarOf(fieldOf(row, suggest.value));
  const values = suggest?.map((option) => String(isScalar(option) ? option : (option.value ?? option.text)));
  return ['id', '_id', 'value', 'code', 'name']
    .map((name) => scalarOf(fieldOf(row, name)))
    .find((value) => value !== undefined && values?.includes(String(value)));
}

/** A stored value as a form holds it. An object has properties that no input names, so it is never spelt out. */
export function formValue(input: Input, value: unknown): Input['value'] {
  if (typeof value === 'string' && input.type !== 'decimal') return value;
  const one = (entry: unknown): Scalar | undefined => {
    if (entry instanceof Date && input.type === 'date') return dayOf(entry);
    const scalar = scalarOf(entry) ?? chosenIn(input, entry);
    return input.type === 'decimal' ? storedDecimal(scalar, input) : scalar;
  };
  const entries = listOf(value);
  return isIterable(value) && entries[0] !== value ? entries.flatMap((entry) => one(entry) ?? []) : one(value);
}

/** An input's `value` with its placeholders resolved. A lone placeholder keeps the field's own type. */
export function resolveValue(input: Input, lookup: Lookup): Input['value'] {
  const { value } = input;
  if (typeof value !== 'string' || !value.includes('{')) return value;
  const [first] = placeholdersOf(input);
  if (value === `{${first}}`) return formValue(input, lookup(first ?? ''));
  return value.replace(PLACEHOLDER, (_, name: string) => textOf(formValue({ name }, lookup(name))));
}

/** What a form shows before anybody types. Secrets and files are never filled in. */
export function startingValue(
  action: Pick<Action, 'action'>,
  input: Input,
  row: unknown,
  lookup: Lookup,
): Input['value'] {
  if (isNeverFilled(input)) return undefined;
  if (isEdit(action) && placeholdersOf(input).length === 0) {
    const stored = fieldOf(row, input.name);
    // A replacement stores the default in place of a null, so that is what its form has to show.
    if ((stored !== undefined && stored !== null) || action.action === 'diff') return formValue(input, stored);
  }
  return resolveValue(input, lookup);
}

/** What an input holds now, as a program would send it. */
export function heldIn({ inputs, multiple, rows, value }: ActionInput): unknown {
  if (inputs === undefined) return value;
  return multiple ? rows : rows?.[0];
}

/** Of each object, what the group's inputs name and nothing else. */
function rowsIn(group: ActionInput, stored: unknown, fill: (line: Row) => ActionInput[]): Row[] | undefined {
  if (stored === undefined) return undefined;
  const lines = listOf(stored)
    .filter(isRow)
    .slice(0, group.multiple ? undefined : 1);
  return lines.map((line) =>
    nest(fill(line).flatMap((input) => (heldIn(input) === undefined ? [] : [[input.name, heldIn(input)] as const]))),
  );
}

function fillGroup(
  action: Pick<Action, 'action'>,
  group: ActionInput,
  row: unknown,
  lookup: Lookup,
  given: unknown,
): ActionInput {
  const inputs = group.inputs ?? [];
  const inside = { action: group.multiple ? 'replace' : action.action, inputs } as const;
  const fromGiven = (line: Row): ActionInput[] =>
    fillInputs(
      { action: 'append', inputs },
      undefined,
      lookup,
      Object.fromEntries(
        inputs.flatMap(({ name }) => (fieldOf(line, name) === undefined ? [] : [[name, fieldOf(line, name)]])),
      ),
    );
  const fromStored = (line: Row): ActionInput[] =>
    fillInputs(inside, line, (name) => fieldOf(line, name) ?? lookup(name));
  const rows =
    given === undefined
      ? rowsIn(group, isEdit(action) ? fieldOf(row, group.name) : undefined, fromStored)
      : rowsIn(group, given, fromGiven);
  // The inputs of a group hold what a new line starts from.
  const blank = fillInputs({ action: 'append', inputs }, undefined, lookup);
  return rows === undefined && blank.every((input, index) => input === inputs[index])
    ? group
    : defined({ ...group, inputs: blank, rows });
}

/** The inputs of an action with their values: those given, else the starting ones. */
export function fillInputs(
  action: Pick<Action, 'action' | 'inputs'>,
  row: unknown,
  lookup: Lookup,
  given?: Row,
): ActionInput[] {
  return action.inputs.map((input) => {
    if (input.inputs) return fillGroup(action, input, row, lookup, own(given, input.name));
    const isGiven = given !== undefined && Object.hasOwn(given, input.name) && !isNeverFilled(input);
    const value = isGiven ? formValue(input, given[input.name]) : startingValue(action, input, row, lookup);
    return value === input.value ? input : defined({ ...input, value });
  });
}

/** The inputs of a group, holding one of its `rows`. With none they hold what a new line starts from. */
export function inputsOfLine({ inputs = [] }: ActionInput, line: Row | undefined): readonly ActionInput[] {
  if (line === undefined) return inputs;
  return inputs.map((input) => {
    const held = fieldOf(line, input.name);
    return defined(
      input.inputs ? { ...input, rows: listOf(held).filter(isRow) } : { ...input, value: formValue(input, held) },
    );
  });
}

/** The URI template that searches an input's options, under the guards of the form at `href`. */
export function optionsUrl(href: string, form: string, path: string): string {
  const url = href.replace(/#.*/s, '').replaceAll("'", '%27');
  return `${url}${url.includes('?') ? '&' : '?'}_form=${encodeValue(form)}&_options=${encodeValue(path)}{&q}`;
}

/** An action that is listed once has the searches of one row. These are those of another. */
function searchingAt(href: string, name: string, inputs: ActionInput[]): ActionInput[] {
  const isOurs = ({ options }: ActionInput): boolean => options?.includes('&_options=') ?? false;
  if (!inputs.some((input) => input.inputs || isOurs(input))) return inputs;
  return mapLeaves(inputs, (input, path) =>
    isOurs(input) ? { ...input, options: optionsUrl(href, name, path) } : input,
  );
}

/** The actions on offer for one row of a collection, each with its URL, its version and its form filled. */
export function actionsOf(document: Pick<RuntimeDocument, 'itemActions'>, item: Item): Action[] {
  const lookup: Lookup = (name) => fieldOf(item.data, name);
  const actions: Action[] = [];
  for (const action of document.itemActions) {
    const href = own(item.actions, action.name);
    if (href === undefined) continue;
    const { template: _, ...rest } = action;
    const inputs = searchingAt(href, action.name, fillInputs(action, item.data, lookup, own(item.values, action.name)));
    const version = own(item.versions, action.name);
    actions.push(version === undefined ? { ...rest, href, inputs } : { ...rest, href, inputs, version });
  }
  return actions;
}

/** The options of an input, from whichever kind of `suggest` it has. Undefined when it has none. */
export function optionsOf(
  document: Pick<RuntimeDocument, 'related'>,
  input: ActionInput,
): readonly Option[] | undefined {
  const { suggest } = input;
  if (!isRelatedSuggestion(suggest)) return suggest;
  const list = own(document.related, suggest.related);
  if (list === undefined) return undefined;
  const options: Option[] = [];
  let labelled = false;
  for (const row of list) {
    const [value, text] = [fieldOf(row, suggest.value), fieldOf(row, suggest.text)];
    if (value === undefined || value === null) continue;
    labelled ||= text !== undefined;
    options.push({ value: scalarOf(value) ?? String(value), text: textOf(text ?? value) });
  }
  // WeSTL: a suggestion whose property names match nothing is ignored.
  return list.length > 0 && !labelled ? undefined : options;
}

/** Each input that holds a value, once for every line that a form holds and once for a new one. */
export function heldLeaves(inputs: readonly ActionInput[]): ActionInput[] {
  return inputs.flatMap((input) =>
    input.inputs
      ? [...(input.rows ?? []), undefined].flatMap((line) => heldLeaves(inputsOfLine(input, line)))
      : [input],
  );
}
