// The order of a collection: `_sort`, its cursors, and sorting a list in memory.

import type { Sort } from '../../transitions/document.js';
import { inputError } from '../../transitions/inputs/check.js';
import type { Field, Kind } from '../../transitions/model.js';
import type { Phrases } from '../../transitions/phrases/catalogue.js';
import { fieldOf, textOf } from '../../transitions/row.js';
import { compareDecimals, plainDecimal } from '../../transitions/values/decimal.js';
import { stepsOf } from '../../transitions/values/order.js';
import { readAs } from '../../transitions/values/read-as-type.js';
import { digest } from '../request/guards/versions.js';
import type { Exchange, Visit } from '../request/stages.js';
import { invalidInput } from './input.js';

const UNSORTED: readonly Sort[] = Object.freeze([]);

/** The order that the request asks for. Throws a 422 that lists the fields that work. */
export function requestedSort(exchange: Exchange, { endpoint }: Visit): readonly Sort[] {
  const { sort: fields } = endpoint.action;
  const given = exchange.query._sort;
  if (fields === undefined || given === undefined) return UNSORTED;
  const sort = stepsOf(given);
  const wrong = sort.find(
    ({ field }, index) => !fields.includes(field) || sort.findIndex((each) => each.field === field) < index,
  );
  if (wrong)
    throw invalidInput(exchange, [
      inputError({ name: '_sort' }, 'sort', exchange.runtime.phrases, { field: wrong.field, fields }),
    ]);
  return sort;
}

/** What a cursor starts with under an order, so that it is never used under another. */
function markOf(sort: readonly Sort[]): string {
  return sort.length === 0 ? '' : `~${digest(JSON.stringify(sort)).slice(0, 8)}~`;
}

export function markedCursor(sort: readonly Sort[], cursor: string): string {
  return markOf(sort) + cursor;
}

/** The handler's own cursor. Throws a 422 for one from another order. */
export function unmarkedCursor(exchange: Exchange, { endpoint }: Visit, sort: readonly Sort[], cursor: string): string {
  if (endpoint.action.sort === undefined) return cursor;
  const [mark = ''] = /^~[\w-]{8}~/.exec(cursor) ?? [];
  if (mark !== markOf(sort))
    throw invalidInput(exchange, [inputError({ name: '_cursor' }, 'cursor', exchange.runtime.phrases)]);
  return cursor.slice(mark.length);
}

function collatorOf({ lang }: Phrases): Intl.Collator {
  try {
    return new Intl.Collator(lang);
  } catch {
    return new Intl.Collator('en');
  }
}

/** Numbers, then text, then nothing. A numeral keeps its digits beside its nearest double, to settle a tie. */
interface SortKey {
  readonly rank: 0 | 1 | 2;
  readonly number: number;
  readonly text: string;
}

function sortKey(stored: unknown, type: Field['type']): SortKey {
  if (stored === undefined || stored === null) return { rank: 2, number: 0, text: '' };
  if (typeof stored === 'number' || typeof stored === 'boolean' || stored instanceof Date)
    return { rank: 0, number: Number(stored) || 0, text: '' };
  const text = textOf(stored);
  const isNumeric = typeof stored !== 'string' || type === 'number' || type === 'integer' || type === 'decimal';
  const decimal = isNumeric ? plainDecimal(text) : undefined;
  if (decimal) return { rank: 0, number: Number(decimal), text: decimal };
  const reading = type === 'datetime' ? readAs(type, text) : undefined;
  return reading && 'value' in reading
    ? { rank: 0, number: Date.parse(String(reading.value)), text: '' }
    : { rank: 1, number: 0, text };
}

export function sortRows<T>(exchange: Exchange, visit: Visit, sort: readonly Sort[], rows: readonly T[]): readonly T[] {
  return sort.length === 0
    ? rows
    : orderOf(exchange, visit, sort, rows).flatMap((index) => rows.slice(index, index + 1));
}

/** The rows' indexes in order. Equal rows keep theirs, so that pages neither repeat one nor miss one. */
export function orderOf(
  { runtime }: Exchange,
  { endpoint }: Visit,
  sort: readonly Sort[],
  rows: readonly unknown[],
): number[] {
  return orderBy(sort, rows, endpoint.kind, runtime.memo(runtime.phrases, collatorOf));
}

/** The same outside a request. */
export function orderBy(
  sort: readonly Sort[],
  rows: readonly unknown[],
  kind: Kind | undefined,
  { compare }: Intl.Collator,
): number[] {
  const compareKeys = (a: SortKey, b: SortKey): number =>
    a.rank - b.rank ||
    a.number - b.number ||
    (a.rank === 1 ? compare(a.text, b.text) : a.text && b.text ? compareDecimals(a.text, b.text) : 0);
  const types = sort.map(({ field }) => kind?.fields.find(({ name }) => name === field)?.type);
  const keyed = rows.map((row, index) => ({
    index,
    keys: sort.map(({ field }, at) => sortKey(fieldOf(row, field), types[at])),
  }));
  keyed.sort((a, b) => {
    for (const [at, { descending }] of sort.entries()) {
      const [first, second] = [a.keys[at], b.keys[at]];
      const order = first && second ? compareKeys(first, second) : 0;
      if (order !== 0) return descending ? -order : order;
    }
    return 0;
  });
  return keyed.map(({ index }) => index);
}
