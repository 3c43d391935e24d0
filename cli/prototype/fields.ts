// Changed copies of rows.
import type { Row } from '../../transitions/model.js';
import { defined, fieldOf, isRow, nest } from '../../transitions/row.js';

/** Values by dotted name. Undefined takes a field away. */
export type Fields = readonly (readonly [string, unknown])[];

export function withFields(row: Row, fields: Fields): Row {
  const cleared = fields.filter(([name, value]) => value !== undefined || fieldOf(row, name) !== undefined);
  return defined(nest([...Object.entries(row), ...cleared]));
}

/** A field's value with its object, or each of its lines, changed. */
export function mapRows(value: unknown, change: (row: Row) => Row): unknown {
  if (Array.isArray(value)) return value.map((entry) => mapRows(entry, change));
  return isRow(value) ? change(value) : value;
}
