// The lines that were sent for a list of objects, and the stored line that each of them stands for.

import type { ActionInput } from '../document.js';
import type { Row } from '../model.js';
import { fieldOf, isRow, isScalar, listOf, own, textOf } from '../row.js';
import { entriesOf, isEmpty, isSameValue, spelling } from './check-one.js';
import { addValue, byIndex, byInput } from './field-names.js';
import { formValue } from './fill.js';

export interface SentLine {
  /** As it was sent. It names the line's errors. */
  readonly index: string;
  /** Its values by input name. Undefined if it is no object. */
  readonly sent: Row | undefined;
  readonly stored?: Row;
}

function rowOrNot(value: unknown): Row | undefined {
  return isRow(value) && !(value instanceof Blob) ? value : undefined;
}

/** An array, or fields whose names start with an index. Undefined for anything else. */
function splitLines(value: unknown): { index: string; sent: Row | undefined }[] | undefined {
  if (Array.isArray(value)) return value.map((line, index) => ({ index: String(index), sent: rowOrNot(line) }));
  const fields = rowOrNot(value);
  if (fields === undefined || Object.keys(fields).length === 0) return undefined;
  const lines = new Map<string, Map<string, unknown> | undefined>();
  for (const [key, entry] of Object.entries(fields)) {
    const [, index, name] = /^(\d{1,100})(?:\.(.+))?$/s.exec(key) ?? [];
    if (index === undefined) return undefined;
    const members = name === undefined ? rowOrNot(entry) : { [name]: entry };
    const line = members && (lines.has(index) ? lines.get(index) : new Map<string, unknown>());
    if (line) for (const [member, each] of Object.entries(members)) addValue(line, member, each);
    lines.set(index, line);
  }
  return [...lines]
    .sort(([a], [b]) => byIndex(a, b))
    .map(([index, line]) => ({ index, sent: line && Object.fromEntries(line) }));
}

/** The input that tells stored lines apart: the first that is hidden, or a read-only `id`, and differs in each. */
export function keyOf({ inputs = [] }: ActionInput, stored: readonly Row[]): ActionInput | undefined {
  return inputs.find((input) => {
    if (input.type !== 'hidden' && !(input.readOnly && input.name === 'id')) return false;
    const keys = stored.map((line) => textOf(formValue(input, fieldOf(line, input.name))));
    return input.value === undefined && !keys.includes('') && new Set(keys).size === keys.length;
  });
}

/**
 * The lines in their order, each with the stored one that it is. A key says which. Without one, a form's index does,
 * since a page keeps each line's own; in an array, where lines move up, only having the same values does.
 */
export function linesOf(group: ActionInput, value: unknown, stored: readonly Row[]): SentLine[] | undefined {
  const inputs = group.inputs ?? [];
  const key = keyOf(group, stored);
  const keyText = (line: Row): string => (key ? textOf(formValue(key, fieldOf(line, key.name))) : '');
  const byKey = new Map(key ? stored.map((line) => [keyText(line), line]) : []);
  const free = new Set(stored);
  // Each line is spelt once, since every sent one may be compared with every stored one.
  const spell = (read: (name: string) => unknown): string[] =>
    inputs.map((input) => (input.inputs ? '' : spelling(input, read(input.name))));
  const isByValue = !key && Array.isArray(value);
  const spelt = new Map(isByValue ? stored.map((line) => [line, spell((name) => fieldOf(line, name))]) : []);
  const sameAs = (sent: Row): ((line: Row) => boolean) => {
    const given = [...spell((name) => own(sent, name)).entries()].filter(
      ([at]) => own(sent, inputs[at]?.name ?? '') !== undefined,
    );
    return (line) => given.every(([at, text]) => spelt.get(line)?.[at] === text);
  };
  return splitLines(value)?.map(({ index, sent: raw }) => {
    const sent = raw && byInput(inputs, raw);
    if (sent === undefined) return { index, sent };
    let line = key ? byKey.get(keyText(sent)) : stored[Number(index)];
    const isSame = isByValue && sameAs(sent);
    if (isSame && !(line && free.has(line) && isSame(line))) line = [...free].find(isSame);
    return { index, sent, stored: line && free.delete(line) ? line : undefined };
  });
}

/** Whether nothing was typed into some inputs: each is blank or, if `orDefault`, as a new line has it. */
export function isBlank(inputs: readonly ActionInput[], sent: Row, orDefault: boolean): boolean {
  return inputs.every((input) => {
    const value = own(sent, input.name);
    if (value === undefined || value === null) return true;
    if (input.inputs) {
      const lines = input.multiple ? splitLines(value) : [{ sent: rowOrNot(value) }];
      return (
        lines?.every(
          (line) => line.sent && isBlank(input.inputs ?? [], byInput(input.inputs ?? [], line.sent), orDefault),
        ) ?? false
      );
    }
    const entries = entriesOf(input, value, true).filter((entry) => entry !== '');
    if (entries.length === 0) return true;
    const start =
      (orDefault ? input.value : undefined) ?? (input.type === 'boolean' && !input.multiple ? false : undefined);
    return entries.every(isScalar) && isSameValue(input, entries, start);
  });
}

/** A spare line that was left as it was is no line. Nor is a stored one that was emptied. */
export function isSpare({ inputs = [] }: ActionInput, { sent, stored }: SentLine): boolean {
  if (sent === undefined) return false;
  if (stored === undefined) return isBlank(inputs, sent, true);
  const typed = inputs.filter(({ type, readOnly }) => type !== 'hidden' && !readOnly);
  const wasBlank = typed.every(
    (input) => isEmpty(formValue(input, fieldOf(stored, input.name))) || input.type === 'boolean',
  );
  return !wasBlank && isBlank(typed, sent, false);
}

export function storedLines(group: ActionInput, row: unknown): Row[] {
  return listOf(fieldOf(row, group.name)).filter(isRow);
}

/** Each input that holds a value, at any depth, with what was sent for it. */
export function sentLeaves(inputs: readonly ActionInput[], sent: Row): [input: ActionInput, sent: unknown][] {
  const given = byInput(inputs, sent);
  return inputs.flatMap((input): [ActionInput, unknown][] => {
    const value = own(given, input.name);
    if (input.inputs === undefined) return [[input, value]];
    const lines = input.multiple ? (splitLines(value) ?? []) : [{ sent: rowOrNot(value) }];
    return lines.flatMap((line) => sentLeaves(input.inputs ?? [], line.sent ?? {}));
  });
}
