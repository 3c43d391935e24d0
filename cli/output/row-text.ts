// The fields of a row as text, with the rows that are nested in it.
import type { Field, Kind, Row } from '../../transitions/model.js';
import { fieldOf, isRow, own, textOf } from '../../transitions/row.js';
import { counted, oneLine } from './print.js';
import { listing, table, wrap } from './table.js';

type Kinds = Readonly<Record<string, Kind>> | undefined;

const INDENT = '  ';
/** Deeper rows are shown as JSON, where indenting would leave no room. */
const DEEPEST = 6;

/** Those of the kind, or else whatever the rows have. */
export function fieldsOf(kind: Kind | undefined, rows: readonly Row[]): readonly Field[] {
  return kind?.fields ?? [...new Set(rows.flatMap((row) => Object.keys(row)))].map((name) => ({ name }));
}

function shownValue(row: Row, { name, text }: Field): unknown {
  return (text === undefined ? undefined : fieldOf(row, text)) ?? fieldOf(row, name);
}

/** The rows that a field holds. None if it holds anything else, or is declared as mere JSON. */
function rowsIn(row: Row, field: Field): readonly Row[] {
  const entries = [shownValue(row, field)].flat();
  return field.type !== 'json' && entries.every(isRow) && entries.some((entry) => Object.keys(entry).length > 0)
    ? entries
    : [];
}

function nestedFields(field: Field, rows: readonly Row[], kinds: Kinds): Field[] {
  return fieldsOf(own(kinds, field.kind ?? ''), rows).filter(({ show }) => show !== 'never');
}

/** A field on one line. A list of rows is counted, and one row gives its title or its values. */
export function cellOf(row: Row, field: Field, kinds: Kinds): string {
  const [value, rows] = [shownValue(row, field), rowsIn(row, field)];
  if (rows.length === 0) return textOf(value);
  if (Array.isArray(value)) return counted(rows.length, 'row');
  const title = own(kinds, field.kind ?? '')?.title;
  const parts = title === undefined ? nestedFields(field, rows, kinds) : [{ name: title }];
  return parts
    .map((part) => textOf(shownValue(rows[0] ?? {}, part)))
    .filter(Boolean)
    .join(', ');
}

/** A list is a table under the indexes that name its lines. Lines that hold lists, or do not fit, come one by one. */
function listLines(
  rows: readonly Row[],
  fields: readonly Field[],
  kinds: Kinds,
  room: number,
  depth: number,
): string[] {
  const headings = ['#', ...fields.map(({ prompt, name }) => prompt ?? name)];
  const cells = rows.map((row, index) => [String(index), ...fields.map((field) => cellOf(row, field, kinds))]);
  const { lines, dropped } = table([headings, ...cells], room);
  if (dropped.length === 0 && !rows.some((row) => fields.some((field) => rowsIn(row, field).length > 0))) return lines;
  return rows.flatMap((row, index) => [
    `#${index}`,
    ...fieldLines(row, fields, kinds, room - INDENT.length, depth).map((line) => INDENT + line),
  ]);
}

/** Each field beside its name, and nested rows below theirs. */
export function fieldLines(row: Row, fields: readonly Field[], kinds: Kinds, room: number, depth = 0): string[] {
  const labelOf = ({ prompt, name }: Field): string => prompt ?? name;
  const nested = depth < DEEPEST ? fields.filter((field) => rowsIn(row, field).length > 0) : [];
  const pairs = fields
    .filter((field) => !nested.includes(field))
    .flatMap((field) =>
      textOf(shownValue(row, field))
        .split(/\r?\n/)
        .map((line, index) => [index === 0 ? labelOf(field) : '', line]),
    );
  const blocks = nested.flatMap((field) => {
    const rows = rowsIn(row, field);
    const [inner, left] = [nestedFields(field, rows, kinds), room - INDENT.length];
    const lines = Array.isArray(shownValue(row, field))
      ? listLines(rows, inner, kinds, left, depth + 1)
      : fieldLines(rows[0] ?? {}, inner, kinds, left, depth + 1);
    return [...wrap(oneLine(labelOf(field)), room), ...lines.map((line) => INDENT + line)];
  });
  return [...listing(pairs, room).flat(), ...blocks];
}
