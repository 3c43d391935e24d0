// Keys: as conditions for a store, as text to match rows by, and as the `id` of an item.

import type { Row } from '../../transitions/model.js';
import { textOf } from '../../transitions/row.js';
import { joinParts, splitParts } from '../../transitions/template.js';
import { numberIn } from '../../transitions/values/from-database.js';
import type { Column, Condition, Store } from '../store.js';

export function valuesIn(row: Row, columns: readonly string[]): unknown[] {
  return columns.map((column) => row[column] ?? null);
}

export function keyText(row: Row, columns: readonly string[]): string {
  return joinParts(valuesIn(row, columns));
}

/** A single value stays what it is. Undefined if a part is null, as SQLite allows. */
export function idOf(row: Row, columns: readonly string[]): unknown {
  if (columns.length === 1) return row[columns[0] ?? ''] ?? undefined;
  const values = valuesIn(row, columns);
  return values.includes(null) || values.length === 0 ? undefined : joinParts(values);
}

/** Matches the rows that have one of these keys and, if a key has several columns, perhaps a few more. */
export function among(columns: readonly string[], keys: readonly (readonly unknown[])[]): Condition[] {
  return columns.map((column, at) => ({ column, values: [...new Set(keys.map((key) => key[at]))] }));
}

export function sameKey(row: Row, columns: readonly string[], as: readonly string[] = columns): Condition[] {
  return among(as, [valuesIn(row, columns)]);
}

/** A URL, a hidden input and a select have only text. */
export function inTypeOf({ type }: Pick<Column, 'type'>, value: unknown): unknown {
  if (typeof value !== 'string') return type === 'text' && typeof value === 'number' ? String(value) : value;
  if (type === 'boolean' && (value === 'true' || value === 'false')) return value === 'true';
  const number = type === 'integer' || type === 'number' ? numberIn(value) : value;
  return String(number) === value ? number : value;
}

/** The key that an `id` names. A client that fills a template encodes the commas of a composite one too. */
export function keyIn(store: Store, columns: readonly string[], id: unknown): unknown[] | undefined {
  const given: unknown[] = Array.isArray(id) ? id : [id];
  const parts = columns.length > 1 && given.length === 1 ? splitParts(textOf(given[0])) : given;
  if (parts?.length !== columns.length) return undefined;
  return parts.map((part, at) =>
    inTypeOf(store.columns.find(({ name }) => name === columns[at]) ?? { type: 'text' }, part),
  );
}
