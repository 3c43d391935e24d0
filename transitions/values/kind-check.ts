// Holds a row against its kind: for `checkResponses` on the server, and for `westl check`.

import type { Field, Kind } from '../model.js';
import { fieldOf, toJson } from '../row.js';
import { isLongNumeral, isTimestamp } from './from-database.js';
import { readAs } from './read-as-type.js';

function fits(type: Field['type'], value: unknown): boolean {
  if (type === undefined || type === 'json') return true;
  if (value instanceof Date) return (type === 'datetime' || type === 'date') && !Number.isNaN(value.getTime());
  if (type === 'number') return Number.isFinite(value) || isLongNumeral(value);
  if (type === 'integer') return Number.isInteger(value) || (isLongNumeral(value) && /^-?\d+$/.test(value));
  if (type === 'boolean') return typeof value === 'boolean';
  if (typeof value !== 'string') return false;
  if (type === 'text' || type === 'textarea') return true;
  if (type === 'url') return URL.canParse(value);
  // A stored day may lie outside the years that an input takes. 2000 stands in for them, being a leap year.
  const text = type === 'email' ? value : value.replace(/^(?:[+-]\d{6}|0000)(?=-)/, '2000');
  if (type === 'datetime') return isTimestamp(text) && 'value' in readAs(type, text.replace(/\.\d+/, ''));
  return text === text.trim() && 'value' in readAs(type, text);
}

/** A sentence for each field of a row that differs from its declaration. */
export function kindMismatches(kind: Kind, row: unknown): string[] {
  return kind.fields.flatMap(({ name, type, multiple, required }) => {
    const value = fieldOf(row, name);
    if (value === undefined || value === null)
      return required ? [`the field "${name}" is required, but is ${value === null ? 'null' : 'missing'}`] : [];
    const isRight = multiple ? Array.isArray(value) && value.every((entry) => fits(type, entry)) : fits(type, value);
    return isRight
      ? []
      : [
          `the field "${name}" should be ${multiple ? 'an array of ' : ''}${type ?? 'json'}, but is ${toJson(value).slice(0, 80)}`,
        ];
  });
}
