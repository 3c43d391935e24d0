// Filling forms: their current values, their options, and a row's own copy of an item action.
import type { Action, ActionInput, Item, Option, RuntimeDocument } from '../document.js';
import type { Input, Row, Scalar } from '../model.js';
import { dayOf, defined, fieldOf, isIterable, isScalar, jsonValue, own, textOf } from '../row.js';
import type { Lookup } from '../template.js';
import { isEdit, isRelatedSuggestion } from '../transition.js';

const PLACEHOLDER = /\{([\w.]+)\}/g;

/** The fields that an input's `value` refers to. */
export function placeholdersOf({ value }: Input): string[] {
  return typeof value === 'string' ? Array.from(value.matchAll(PLACEHOLDER), (match) => match[1] ?? '') : [];
}

/** The fields of a row that an action's form shows. */
export function shownFields(action: Action): string[] {
  return action.inputs.flatMap((input) => {
    if (isNeverFilled(input)) return [];
    const placeholders = placeholdersOf(input);
    return placeholders.length === 0 && isEdit(action) ? [input.name] : placeholders;
  });
}

export function isNeverFilled({ type }: Input): boolean {
  return type === 'password' || type === 'file';
}

function scalarOf(given: unknown): Scalar | undefined {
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
  if (typeof value === 'string') return value;
  const one = (entry: unknown): Scalar | undefined =>
    entry instanceof Date && input.type === 'date' ? dayOf(entry) : (scalarOf(entry) ?? chosenIn(input, entry));
  const list = isIterable(value) && !(value instanceof Uint8Array || value instanceof Map) ? [...value] : undefined;
  return list ? list.flatMap((entry) => one(entry) ?? []) : one(value);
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
export function startingValue(action: Action, input: Input, row: unknown, lookup: Lookup): Input['value'] {
  if (isNeverFilled(input)) return undefined;
  if (isEdit(action) && placeholdersOf(input).length === 0) {
    const stored = fieldOf(row, input.name);
    // A replacement stores the default in place of a null, so that is what its form has to show.
    if ((stored !== undefined && stored !== null) || action.action === 'diff') return formValue(input, stored);
  }
  return resolveValue(input, lookup);
}

/** The inputs of an action with their values: those given, else the starting ones. */
export function fillInputs(action: Action, row: unknown, lookup: Lookup, given?: Row): ActionInput[] {
  return action.inputs.map((input) => {
    const isGiven = given !== undefined && Object.hasOwn(given, input.name) && !isNeverFilled(input);
    const value = isGiven ? formValue(input, given[input.name]) : startingValue(action, input, row, lookup);
    return value === input.value ? input : defined({ ...input, value });
  });
}

/** The actions on offer for one row of a collection, each with its URL, its version and its form filled. */
export function actionsOf(document: Pick<RuntimeDocument, 'itemActions'>, item: Item): Action[] {
  const lookup: Lookup = (name) => fieldOf(item.data, name);
  const actions: Action[] = [];
  for (const action of document.itemActions) {
    const href = own(item.actions, action.name);
    if (href === undefined) continue;
    const { template: _, ...rest } = action;
    const inputs = fillInputs(action, item.data, lookup, own(item.values, action.name));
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
