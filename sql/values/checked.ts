// Whether a column can hold a value, asked before the database is: it would round some, and not say where others failed.
import type { Column } from '../../resources/store.js';
import { isScalar, toJson } from '../../transitions/row.js';
import { atScale, compareDecimals, plainDecimal } from '../../transitions/values/decimal.js';
import type { TableColumn } from '../catalogue/table.js';
import { instantOf, isoOf } from './instant.js';

const isSimple = (value: unknown): boolean => isScalar(value) || typeof value === 'bigint';

/** In plain digits. */
export function numeralOf(value: unknown): string | undefined {
  return (isSimple(value) && plainDecimal(String(value))) || undefined;
}

export function booleanOf(value: unknown): boolean | undefined {
  return isSimple(value) && /^(true|1|false|0)$/.test(String(value)) ? /^[t1]/.test(String(value)) : undefined;
}

export function bytesOfHex(value: unknown): Uint8Array | undefined {
  if (value instanceof Uint8Array) return value;
  return typeof value === 'string' && /^([0-9a-f]{2})*$/i.test(value) ? Buffer.from(value, 'hex') : undefined;
}

function jsonOf(value: unknown): string | undefined {
  if (typeof value !== 'string') return toJson(value);
  try {
    JSON.parse(value);
    return value;
  } catch {
    return undefined;
  }
}

/** A value in the one spelling of its column's type, whatever the column's size. Undefined if it is not of that type. */
export function typed({ shown: { type, pattern }, isHex }: TableColumn, value: unknown): unknown {
  if (isHex) return bytesOfHex(value);
  if (type === 'binary') return value instanceof Uint8Array ? value : undefined;
  if (type === 'json') return jsonOf(value);
  if (type === 'boolean') return booleanOf(value);
  if (type === 'decimal') return numeralOf(value);
  if (type === 'integer') return atScale(numeralOf(value) ?? '0.1', 0);
  if (type === 'number') return numeralOf(value) && Number.isFinite(Number(value)) ? Number(value) : undefined;
  if (type === 'date' || type === 'datetime') {
    const instant = instantOf(value);
    if (instant === undefined) return undefined;
    return type === 'datetime' ? isoOf(instant) : isoOf(instant).slice(0, 10);
  }
  if (!isSimple(value)) return undefined;
  const text = String(value);
  return text.isWellFormed() && (!pattern || new RegExp(`^(?:${pattern})$`).test(text)) ? text : undefined;
}

export function isWithin({ min, max }: Column, digits: string): boolean {
  if (min !== undefined && compareDecimals(digits, String(min)) < 0) return false;
  return max === undefined || compareDecimals(digits, String(max)) <= 0;
}

function checkedEntry(column: TableColumn, given: unknown): unknown {
  const { shown, zeros } = column;
  const value = typed(column, given);
  if (typeof value !== 'string') return value;
  if (shown.type === 'integer' || shown.type === 'decimal') {
    const digits = atScale(value, shown.scale);
    const isKept = digits !== undefined && (!zeros || BigInt(digits) % 10n ** BigInt(zeros) === 0n);
    return isKept && isWithin(shown, digits) ? digits : undefined;
  }
  const { maxLength = value.length } = shown;
  return value.length <= maxLength || [...value].length <= maxLength ? value : undefined;
}

/** A value that is not null, as `typed` spells it. Undefined if the column cannot hold it as it is. */
export function checked(column: TableColumn, value: unknown): unknown {
  if (!column.shown.multiple) return checkedEntry(column, value);
  const entries = Array.isArray(value)
    ? value.map((entry) => (entry === null ? null : checkedEntry(column, entry)))
    : [undefined];
  return entries.includes(undefined) ? undefined : entries;
}
