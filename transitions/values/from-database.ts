// From a value as a driver or an ORM gives it to the value that is sent, which every format can write.

import type { Field } from '../model.js';
import { dayOf, fieldOf, isRow, isScalar, jsonValue } from '../row.js';
import { storedDecimal } from './decimal.js';
import { isExact, readAs } from './read-as-type.js';

const NUMERAL = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const RFC_3339 = /T\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)$/;

/** Deeper than any row. A `toJSON` that makes fresh objects can hide a cycle from any other test. */
const MAX_DEPTH = 256;

function unsendable(path: readonly string[], why: string, cause?: unknown): TypeError {
  const name = path.length > 8 ? `${path.slice(0, 8).join('.')}.…` : path.join('.');
  return new TypeError(`The field "${name}" cannot be sent: ${why}`, { cause });
}

const CYCLE = 'it leads back to a row that holds it. Name the parts to send in a kind, as in { name: "owner.name" }.';

function plainObject(value: object, path: string[], above: object[]): unknown {
  if (value instanceof Date) return value;
  if (value instanceof Promise) {
    value.catch(() => undefined);
    throw unsendable(path, 'it is a promise. Await it in the handler.');
  }
  if (above.includes(value) || above.length > MAX_DEPTH) throw unsendable(path, CYCLE);
  let json: unknown;
  try {
    json = jsonValue(value);
  } catch (cause) {
    throw unsendable(path, cause instanceof RangeError ? CYCLE : 'its toJSON failed.', cause);
  }
  if (typeof json !== 'object' || json === null || json instanceof Date) return plain(json, path, above);
  above.push(value);
  let copy: Record<string, unknown> | undefined;
  for (const [key, entry] of Object.entries(json)) {
    path.push(key);
    const sent = plain(entry, path, above);
    path.pop();
    if (sent === entry) continue;
    copy ??= Array.isArray(json) ? Object.assign([...json]) : { ...json };
    Object.defineProperty(copy, key, { value: sent, enumerable: true, writable: true, configurable: true });
  }
  above.pop();
  return copy ?? json;
}

function plain(value: unknown, path: string[], above: object[]): unknown {
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value))) return String(value);
  return typeof value === 'object' && value !== null ? plainObject(value, path, above) : value;
}

/** Whether a value goes into JSON as it is. Most do, so this is asked first. */
export function isPlain(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'boolean' || value === null || Number.isFinite(value);
}

/** A value as JSON can hold it, at any depth. Only a `Date` stays an object. `name` is for the error; a row has none. */
export function plainValue(value: unknown, name?: string): unknown {
  return plain(value, name === undefined ? [] : [name], []);
}

/** Drivers give counts and big numbers as text. It becomes a number where that loses no digit. */
export function numberIn(value: unknown): unknown {
  if (typeof value !== 'string' || !NUMERAL.test(value)) return value;
  return isExact(value) && Math.abs(Number(value)) <= Number.MAX_SAFE_INTEGER ? Number(value) : value;
}

/** Whether a text holds a number that JSON's own would round. */
export function isLongNumeral(value: unknown): value is string {
  return typeof value === 'string' && NUMERAL.test(value) && numberIn(value) === value;
}

export function isTimestamp(text: string): boolean {
  return RFC_3339.test(text);
}

function timestampIn(value: unknown): unknown {
  if (typeof value !== 'string' || isTimestamp(value)) return value;
  const reading = readAs('datetime', value);
  return 'value' in reading ? reading.value : value;
}

/** What stands for a row where another refers to it. */
export function idIn(row: unknown): unknown {
  const id = jsonValue(fieldOf(row, 'id') ?? fieldOf(row, '_id'));
  return isScalar(id) ? id : typeof id === 'bigint' ? String(id) : undefined;
}

/**
 * A field's value in its declared type. Where a single value is declared and an ORM has put a whole row, it is that
 * row's id, and `onObject` is told if there is none.
 */
export function typedValue(given: unknown, field: Field, onObject: (field: Field) => void): unknown {
  const { type = 'json', name } = field;
  if (type === 'json') return isPlain(given) ? given : plainValue(given, name);
  let value = given;
  if (value instanceof Date) return type === 'date' ? dayOf(value) || null : value;
  if (!isPlain(value)) {
    value = value instanceof Promise ? plainValue(value, name) : jsonValue(value);
    if (Array.isArray(value)) return value.map((entry) => typedValue(entry, field, onObject) ?? null);
    if (isRow(value)) value = idIn(given) ?? onObject(field);
    value = plainValue(value, name);
  }
  if (type === 'number' || type === 'integer') return numberIn(value);
  if (type === 'decimal') return storedDecimal(value, field);
  // SQLite and MySQL have no other booleans.
  if (type === 'boolean') return value === 0 || value === '0' ? false : value === 1 || value === '1' ? true : value;
  return type === 'datetime' ? timestampIn(value) : value;
}
