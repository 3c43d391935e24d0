// What the input of a write changes in a row, and in the objects and lines inside it.
import type { Action, ActionInput } from '../../transitions/document.js';
import { linesOf, storedLines } from '../../transitions/inputs/lines.js';
import type { Row, Verb } from '../../transitions/model.js';
import { fieldOf, isRow } from '../../transitions/row.js';
import { type Fields, withFields } from './fields.js';
import { lineKey } from './line-keys.js';

/** A line that was there keeps its key, and the fields that the form lacks. A new one brings no key of its own. */
function changedLines(group: ActionInput, value: unknown, before: readonly Row[]): Row[] {
  const key = lineKey(group);
  const inputs = (group.inputs ?? []).filter((input) => input !== key);
  return (linesOf(group, value, before) ?? []).map(({ sent = {}, stored = {} }) =>
    withFields(stored, changesOf({ action: 'replace', inputs }, sent, stored)),
  );
}

function changedGroup(action: Verb, group: ActionInput, value: unknown, row: Row | undefined): unknown {
  const before = storedLines(group, row);
  if (Array.isArray(value)) return changedLines(group, value, before);
  if (!isRow(value)) return undefined;
  return withFields(before[0] ?? {}, changesOf({ action, inputs: group.inputs ?? [] }, value, before[0]));
}

/** Of a file only the name is kept, and of a password nothing, since pages would show it. */
export function changesOf({ action, inputs }: Pick<Action, 'action' | 'inputs'>, sent: Row, row?: Row): Fields {
  const stored = (value: unknown): unknown => (value instanceof File ? value.name : value);
  return inputs.flatMap((input): Fields => {
    const { name, type } = input;
    const value = fieldOf(sent, name);
    const isUntouched = value === undefined && (type === 'file' || action !== 'replace');
    if (type === 'password' || isUntouched) return [];
    if (input.inputs) return [[name, changedGroup(action, input, value, row)]];
    return [[name, Array.isArray(value) ? value.map(stored) : (stored(value) ?? undefined)]];
  });
}
