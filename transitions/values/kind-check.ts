// Holds a row against its kind: for `checkResponses` on the server, and for `westl check`.

import type { Design, Field, Kind } from '../model.js';
import { dimensionsOf, fieldOf, isRow, nestedRows, own, toJson } from '../row.js';
import { atScale, plainDecimal } from './decimal.js';
import { isLongNumeral, isTimestamp } from './from-database.js';
import { readAs } from './read-as-type.js';

function fits({ type, scale }: Field, value: unknown): boolean {
  if (type === undefined || type === 'json') return true;
  if (value instanceof Date) return (type === 'datetime' || type === 'date') && !Number.isNaN(value.getTime());
  if (type === 'number') return Number.isFinite(value) || isLongNumeral(value);
  if (type === 'integer') return Number.isInteger(value) || (isLongNumeral(value) && /^-?\d+$/.test(value));
  if (type === 'boolean') return typeof value === 'boolean';
  if (typeof value !== 'string') return false;
  if (type === 'text' || type === 'textarea') return true;
  if (type === 'decimal') return plainDecimal(value) === value && atScale(value, scale) === value;
  if (type === 'url') return URL.canParse(value);
  // A stored day may lie outside the years that an input takes. 2000 stands in for them, being a leap year.
  const text = type === 'email' ? value : value.replace(/^(?:[+-]\d{6}|0000)(?=-)/, '2000');
  if (type === 'datetime') return isTimestamp(text) && 'value' in readAs(type, text.replace(/\.\d+/, ''));
  return text === text.trim() && 'value' in readAs(type, text);
}

/** What is wrong with a value that should be `depth` arrays round the field's type or kind. */
function valueMismatches(field: Field, name: string, value: unknown, depth: number, kinds: Design['kinds']): string[] {
  if (depth > 1 && Array.isArray(value))
    return value.flatMap((entry, index) => valueMismatches(field, `${name}.${index}`, entry, depth - 1, kinds));
  const inner = own(kinds, field.kind ?? '');
  const isOne = (entry: unknown): boolean => (inner ? isRow(entry) : fits(field, entry));
  if (depth > 0 ? Array.isArray(value) && value.every(isOne) : isOne(value))
    return inner ? nestedRows(name, value).flatMap(([at, each]) => kindMismatches(inner, each, kinds, `${at}.`)) : [];
  const lists = depth > 0 ? `an array of ${'arrays of '.repeat(depth - 1)}` : '';
  const digits = field.scale === undefined ? '' : ` with a scale of ${field.scale}`;
  const expected = `${lists}${field.kind ?? field.type ?? 'json'}${digits}`;
  return [`the field "${name}" should be ${expected}, but is ${toJson(value ?? null).slice(0, 80)}`];
}

/** A sentence for each field of a row that differs from its declaration. `kinds` are those of nested rows. */
export function kindMismatches(kind: Kind, row: unknown, kinds?: Design['kinds'], prefix = ''): string[] {
  return kind.fields.flatMap((field) => {
    const [name, value] = [prefix + field.name, fieldOf(row, field.name)];
    if (value !== undefined && value !== null) return valueMismatches(field, name, value, dimensionsOf(field), kinds);
    return field.required ? [`the field "${name}" is required, but is ${value === null ? 'null' : 'missing'}`] : [];
  });
}
