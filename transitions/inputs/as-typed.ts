// What was sent, as values for the same form again. Nothing is checked, so that a person finds what they typed.

import type { ActionInput, Draft } from '../document.js';
import type { Row } from '../model.js';
import { defined, fieldOf, isRow, own } from '../row.js';
import { byInput, NOT_AN_OBJECT } from './field-names.js';
import { isSpare, linesOf, type SentLine, storedLines } from './lines.js';

/** What a button asks of a form that it does not save. */
export interface Redraw {
  readonly add?: string;
  readonly remove?: string;
}

export interface Typed {
  /** By input name. A group has an object, or an array of them. */
  readonly values: Row;
  readonly indexes: Draft['indexes'];
}

function typedValue({ type, multiple }: ActionInput, sent: unknown): unknown {
  if (!Array.isArray(sent)) return typeof sent === 'symbol' ? '' : sent;
  // A checkbox comes after its hidden "false", and a list after its hidden blank.
  return type === 'boolean' && !multiple
    ? sent.at(-1)
    : sent.filter((entry) => entry !== '' && typeof entry !== 'symbol');
}

/** `stored` is the row that the form edits. Its lines keep their indexes, and no new line takes one of theirs. */
export function asTyped(
  inputs: readonly ActionInput[],
  sent: Row,
  stored?: unknown,
  { add, remove }: Redraw = {},
): Typed {
  const indexes = new Map<string, string[]>();

  const linesIn = (group: ActionInput, value: unknown, row: unknown, name: string): Row[] | undefined => {
    const held = storedLines(group, row);
    const all = linesOf(group, value, held);
    if (all === undefined) return undefined;
    const lines = all.filter(({ index }) => `${name}.${index}` !== remove);
    const isNeeded = (line: SentLine): boolean => name === add || line.stored !== undefined || !isSpare(group, line);
    const kept = lines.slice(0, lines.findLastIndex(isNeeded) + 1);
    const after = BigInt(all.findLast((line) => !lines.includes(line) || kept.includes(line))?.index ?? -1) + 1n;
    indexes.set(name, [...kept.map(({ index }) => index), String(after > held.length ? after : held.length)]);
    return kept.map((line) => inside(group, line.sent ?? {}, line.stored, `${name}.${line.index}.`));
  };

  /** What cannot be typed is as it is stored. */
  const inside = ({ inputs: inner = [] }: ActionInput, fields: Row, row: unknown, prefix: string): Row => {
    const fixed = inner.filter(({ readOnly }) => readOnly).map(({ name }) => [name, fieldOf(row, name)]);
    return { ...Object.fromEntries(fixed), ...valuesOf(inner, fields, row, prefix) };
  };

  const valuesOf = (level: readonly ActionInput[], fields: Row, row: unknown, prefix: string): Row => {
    const given = byInput(level, fields);
    const entries = level.map((input) => {
      const [name, value] = [prefix + input.name, own(given, input.name)];
      if (input.readOnly || value === undefined || value === NOT_AN_OBJECT) return [input.name, undefined];
      if (input.inputs === undefined) return [input.name, typedValue(input, value)];
      if (input.multiple) return [input.name, linesIn(input, value, row, name)];
      return [input.name, isRow(value) ? inside(input, value, storedLines(input, row)[0], `${name}.`) : undefined];
    });
    return defined(Object.fromEntries(entries));
  };

  const values = valuesOf(inputs, sent, stored, '');
  return { values, indexes: Object.fromEntries(indexes) };
}
