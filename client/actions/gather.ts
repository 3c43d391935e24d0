// Sorts what a caller gave into a form's inputs, at any depth, and finds the names that belong to none.

import type { ActionInput } from '../../transitions/document.js';
import { byIndex, NOT_AN_OBJECT, sentValue, withDots } from '../../transitions/inputs/field-names.js';
import { formValue, inputsOfLine } from '../../transitions/inputs/fill.js';
import type { Row } from '../../transitions/model.js';
import { didYouMean } from '../../transitions/phrases/did-you-mean.js';
import type { InputError } from '../../transitions/problem.js';
import { fieldOf, isRow, listOf, toJson } from '../../transitions/row.js';

type Entry = readonly [name: string, value: unknown];

export interface Gathered {
  /** By input name. A group has an object, or an array of them. */
  readonly values: ReadonlyMap<string, unknown>;
  /** What an open form takes besides its inputs. */
  readonly others: readonly Entry[];
  readonly errors: readonly InputError[];
  /** The caller's name for each line, by its place in `values`: gaps close, but errors keep the index that was given. */
  readonly lineNames: ReadonlyMap<string, string>;
}

interface Scope {
  /** What comes before a name, as the caller wrote it and in the result. */
  readonly sent: string;
  readonly path: string;
  /** The stored objects whose own fields may be passed back here. */
  readonly stored: readonly Row[];
  readonly isEdit: boolean;
  readonly errors: InputError[];
  readonly lineNames: Map<string, string>;
}

/** An object of values by name, and not one that is itself a value. */
export function isFields(value: unknown): value is Row {
  return isRow(value) && !(value instanceof Blob || value instanceof Date || Symbol.iterator in value);
}

/** The entries of an input that no declared name covers, by their dotted names. */
function undeclared(sent: Row, names: readonly string[], prefix = ''): Entry[] {
  return Object.entries(sent).flatMap(([key, value]): Entry[] => {
    const name = prefix + key;
    if (value === undefined || names.includes(name)) return [];
    if (!names.some((other) => other.startsWith(`${name}.`))) return [[name, value]];
    return isRow(value) ? undeclared(value, names, `${name}.`) : [];
  });
}

/** Programs hold dates, big numbers and decimals as objects, where forms have text. */
function spelt(input: ActionInput, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((entry) => spelt(input, entry));
  // An invalid date has no spelling, and must not pass for a blank.
  if (value instanceof Date && Number.isNaN(value.getTime())) return value;
  const isDecimal = input.type === 'decimal' && isFields(value);
  return value instanceof Date || typeof value === 'bigint' || isDecimal ? (formValue(input, value) ?? value) : value;
}

function refuseStrays(others: readonly Entry[], inputs: readonly ActionInput[], scope: Scope): void {
  const names = inputs.map(({ name }) => name);
  for (const [name, value] of others) {
    const text = toJson(value);
    if (scope.stored.some((row) => fieldOf(row, name) !== undefined && toJson(fieldOf(row, name)) === text)) continue;
    const detail = `There is no such input. ${didYouMean(name, names)}`;
    scope.errors.push({ name: scope.sent + name, code: 'unknown', detail });
  }
}

/** One object of a group. `parts` are fields that were named one by one, and go over those of `whole`. */
function objectOf(
  group: ActionInput,
  whole: unknown,
  parts: readonly Entry[],
  held: Row | undefined,
  scope: Scope,
): unknown {
  if (!isFields(whole)) return NOT_AN_OBJECT;
  const inputs = inputsOfLine(group, held);
  const [values, others] = sort(inputs, { ...whole, ...Object.fromEntries(parts) }, scope);
  refuseStrays(others, inputs, scope);
  return Object.fromEntries(values);
}

/** A list as it was given or else as the form holds it, with the lines that `parts` name changed, added or removed. */
function linesOf(group: ActionInput, whole: unknown, parts: readonly Entry[], scope: Scope): unknown {
  const refuse = (name: string, code: string, detail: string): void => void scope.errors.push({ name, code, detail });
  const start = whole === undefined ? (group.rows ?? []) : (whole ?? []);
  if (!Array.isArray(start)) return NOT_AN_OBJECT;
  if (whole === undefined && group.rows === undefined && scope.isEdit) {
    const detail = 'The form does not hold the stored lines, so single ones cannot be changed. Give the whole list.';
    refuse(scope.sent.slice(0, -1), 'list', detail);
  }
  const lines = new Map(Array.from(start, (line: unknown, index) => [String(index), { line, fields: [] as Entry[] }]));
  const removed = new Set<string>();
  for (const [key, value] of parts) {
    const [, index, name] = /^0*(\d+)(?:\.(.+))?$/s.exec(key) ?? [];
    if (index === undefined) {
      refuse(scope.sent + key, 'unknown', `A line has an index, as in ${scope.sent}0.${key.replace(/^\./, '')}.`);
      continue;
    }
    const entry = lines.get(index) ?? { line: {}, fields: [] };
    lines.set(index, entry);
    if (name !== undefined) entry.fields.push([name, value]);
    else if (value === null) removed.add(index);
    else entry.line = value;
  }
  const kept = [...lines].filter(([index, { fields }]) => !removed.has(index) || fields.length > 0);
  return kept
    .sort(([a], [b]) => byIndex(a, b))
    .map(([index, { line, fields }], position) => {
      const [sent, path] = [scope.sent + index, scope.path + position];
      scope.lineNames.set(path, sent);
      const inside = { ...scope, sent: `${sent}.`, path: `${path}.`, isEdit: false };
      return objectOf(group, removed.has(index) ? {} : line, fields, undefined, inside);
    });
}

function groupOf(group: ActionInput, given: unknown, parts: readonly Entry[], outer: Scope): unknown {
  const { name, multiple, rows } = group;
  // A blank is how a form or a command line says that there is nothing.
  const whole = given === '' ? (multiple ? [] : null) : given;
  if ((whole === undefined || whole === null) && parts.length === 0) return whole;
  const stored = outer.stored.flatMap((row) => listOf(fieldOf(row, name)).filter(isRow));
  const scope = { ...outer, stored, sent: `${outer.sent}${name}.`, path: `${outer.path}${name}.` };
  return multiple ? linesOf(group, whole, parts, scope) : objectOf(group, whole ?? {}, parts, rows?.[0], scope);
}

function sort(inputs: readonly ActionInput[], sent: Row, scope: Scope): [Map<string, unknown>, others: Entry[]] {
  const names = inputs.map(({ name }) => name);
  const loose = new Map(undeclared(sent, names));
  const values = new Map<string, unknown>();
  for (const input of inputs) {
    const given = sentValue(sent, input.name);
    const parts = [...(input.inputs ? loose : [])].flatMap(([key, value]): Entry[] =>
      withDots(key).startsWith(`${input.name}.`) && loose.delete(key)
        ? [[withDots(key).slice(input.name.length + 1), value]]
        : [],
    );
    const value = input.inputs ? groupOf(input, given, parts, scope) : spelt(input, given);
    if (value !== undefined) values.set(input.name, value);
  }
  return [values, [...loose]];
}

/** `row` is the resource that the form belongs to. Its own fields may be passed back, as in `{ ...data, title }`. */
export function gather(
  form: { readonly inputs: readonly ActionInput[]; readonly isEdit: boolean; readonly open?: boolean },
  sent: Row,
  row: Row,
): Gathered {
  const scope: Scope = { sent: '', path: '', stored: [row], isEdit: form.isEdit, errors: [], lineNames: new Map() };
  const [values, others] = sort(form.inputs, sent, scope);
  if (!form.open) refuseStrays(others, form.inputs, scope);
  return { values, others: form.open ? others : [], errors: scope.errors, lineNames: scope.lineNames };
}

/** A field's name with the indexes that the caller gave its lines. */
export function asGiven({ lineNames }: Gathered, name: string): string {
  for (let end = name.length; end > 0; end = name.lastIndexOf('.', end - 1)) {
    const line = lineNames.get(name.slice(0, end));
    if (line !== undefined) return line + name.slice(end);
  }
  return name;
}
