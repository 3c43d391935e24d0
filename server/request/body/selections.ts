// Siren gives a field's options as `value: [{ value, selected }]`, and clients send that back if nobody touched it.
import type { Input, Row } from '../../../transitions/model.js';
import { isRow, isScalar } from '../../../transitions/row.js';

function selectionOf(sent: unknown): unknown {
  // Our options all say whether they are selected. Any other list of objects is left to be refused.
  const isOption = (entry: unknown): boolean =>
    isRow(entry) && isScalar(entry.value) && typeof entry.selected === 'boolean';
  if (!Array.isArray(sent) || sent.length === 0 || !sent.every(isOption)) return sent;
  const selected = sent.filter((entry) => entry.selected === true).map((entry) => entry.value);
  return selected.length > 0 ? selected : undefined;
}

/** Reads each such list as its selected values. Only a group takes objects, so nothing valid changes its meaning. */
export function withSelections(values: Row, inputs: readonly Input[]): Row {
  const isGroup = (name: string): boolean => inputs.some((input) => input.inputs && input.name === name);
  return Object.fromEntries(
    Object.entries(values).map(([name, sent]) => [name, isGroup(name) ? sent : selectionOf(sent)]),
  );
}
