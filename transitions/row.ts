// Reading and writing the fields of rows by dotted name, without ever touching Object.prototype.
import type { Field, Row, Scalar } from './model.js';

export function isRow(value: unknown): value is Row {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isScalar(value: unknown): value is Scalar {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
}

/** An entry of a record whose keys come from outside, where `constructor` must not find the prototype's. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record !== undefined && Object.hasOwn(record, key) ? record[key] : undefined;
}

/** A field of a row. Getters and the entries of a `Map` count, so the models of an ORM work; methods do not. */
export function fieldOf(row: unknown, name: string): unknown {
  if (!isRow(row)) return undefined;
  const value: unknown = row instanceof Map ? row.get(name) : row[name];
  if (value !== undefined) {
    if (typeof value === 'function') return undefined;
    return name === '__proto__' ? own(row, name) : value;
  }
  const dot = name.indexOf('.');
  return dot === -1 ? undefined : fieldOf(fieldOf(row, name.slice(0, dot)), name.slice(dot + 1));
}

/** Turns `{ 'a.b': 1 }` into `{ a: { b: 1 } }`. */
export function nest(flat: Iterable<readonly [string, unknown]>): Record<string, unknown> {
  const root: Record<string, unknown> = {};
  for (const [name, value] of flat) {
    const path = name.split('.');
    if (path.includes('__proto__')) continue;
    let parent = root;
    for (const key of path.slice(0, -1)) {
      const existing = own(parent, key);
      const child = isRow(existing) ? { ...existing } : {};
      parent[key] = child;
      parent = child;
    }
    parent[path.at(-1) ?? name] = value;
  }
  return root;
}

function bytesIn(value: object): Buffer | undefined {
  if (value instanceof ArrayBuffer) return Buffer.from(value);
  return value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.byteLength) : undefined;
}

/** MongoDB's numbers, whose own JSON is their inner parts. */
const BSON_NUMBERS: readonly unknown[] = ['Decimal128', 'Long'];

function collectionValue(value: unknown): unknown {
  if (!isRow(value)) return value;
  if (value instanceof Map) return Object.fromEntries(Array.from(value, ([key, entry]) => [textOf(key), entry]));
  return isIterable(value) ? [...value] : value;
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value && !(value instanceof String);
}

/**
 * What an object stands for in JSON, one level deep: a date, a decimal or a database's id is text, bytes are base64,
 * any collection is an array, and a model is its fields.
 */
export function jsonValue(value: unknown): unknown {
  if (!isRow(value)) return value;
  const bytes = bytesIn(value);
  if (bytes) return bytes.toString('base64');
  if (BSON_NUMBERS.includes(value._bsontype) && value.toString !== Object.prototype.toString) return String(value);
  const json = collectionValue(typeof value.toJSON === 'function' ? value.toJSON() : value);
  // An object that keeps all its state private would be `{}`, but may know its own text.
  const hasText = typeof value.toString === 'function' && value.toString !== Object.prototype.toString;
  return json === value && hasText && Object.keys(value).length === 0 ? String(value) : json;
}

/** The day of a `Date`. Some drivers give a stored day as midnight in UTC, others as midnight where they run. */
export function dayOf(date: Date): string {
  const day = new Date(date);
  // By the calendar, since the offset of a zone in an earlier century is not a whole number of minutes.
  if (new Date(date).setHours(0, 0, 0, 0) === date.getTime())
    day.setUTCFullYear(date.getFullYear(), date.getMonth(), date.getDate());
  return textOf(day).replace(/T.*/, '');
}

/** Any value as the text that a person would read. */
export function textOf(given: unknown): string {
  if (typeof given === 'string') return given;
  if (typeof given === 'number') return String(given);
  const value = jsonValue(given);
  if (value === undefined || value === null) return '';
  if (Array.isArray(value)) return value.map(textOf).join(', ');
  return typeof value === 'object' ? toJson(value) : String(value);
}

/** `JSON.stringify` that keeps a bigint, which drivers give for large ids, as a string of digits. */
export function toJson(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch {
    return JSON.stringify(value, (_key, entry) => (typeof entry === 'bigint' ? String(entry) : entry));
  }
}

/** The same object without its undefined entries. */
export function defined<T extends object>(object: T): T {
  // Built up, since an object that has had a key deleted is slow ever after.
  let copy: Partial<T> = {};
  for (const key of Object.keys(object) as (keyof T & string)[]) {
    const value = object[key];
    if (value === undefined) continue;
    // Assigned, that one would set the prototype.
    if (key === '__proto__') copy = { ...copy, [key]: value };
    else copy[key] = value;
  }
  return copy as T;
}

/** The entries of any collection, or a lone value as one. */
export function listOf(value: unknown): unknown[] {
  if (value === undefined || value === null) return [];
  return isIterable(value) && !(value instanceof Uint8Array || value instanceof Map) ? [...value] : [value];
}

export const MOST_DIMENSIONS = 32;

/** How many arrays are round a field's values. A design may be anybody's, so a number that cannot be counts as none. */
export function dimensionsOf({ multiple, dimensions = 1 }: Pick<Field, 'multiple' | 'dimensions'>): number {
  if (!multiple) return 0;
  return Number.isInteger(dimensions) && dimensions >= 1 && dimensions <= MOST_DIMENSIONS ? dimensions : 1;
}

/** The rows that a field holds, each with its whole name: `lines.0` in a list, `seats.0.1` in lists, or the field's own. */
export function nestedRows(name: string, value: unknown): [name: string, row: Row][] {
  if (isRow(value) && !isIterable(value)) return [[name, value]];
  return listOf(value).flatMap((row, index): [string, Row][] => {
    if (isIterable(row) && Array.isArray(jsonValue(row))) return nestedRows(`${name}.${index}`, row);
    return isRow(row) ? [[`${name}.${index}`, row]] : [];
  });
}
