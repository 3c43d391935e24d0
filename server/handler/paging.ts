// Paging by offset or cursor, and ranges of resources (RFC 9110, section 14, with Jansen's unit).

import type { Sort } from '../../transitions/document.js';
import { checkInput } from '../../transitions/inputs/check.js';
import { completeTransition } from '../../transitions/transition.js';
import { handlerFault, refusal } from '../request/problems.js';
import type { Exchange, Visit } from '../request/stages.js';
import type { Paging, Result } from '../setup/handler-types.js';
import { invalidInput } from './input.js';
import { sortRows, unmarkedCursor } from './sort.js';

export interface PageRequest extends Paging {
  readonly isRange: boolean;
  readonly sort: readonly Sort[];
}

const PARAMETERS = completeTransition({
  name: 'page',
  inputs: [
    { name: '_limit', prompt: '_limit', type: 'integer', min: 1 },
    { name: '_offset', prompt: '_offset', type: 'integer', min: 0 },
    { name: '_cursor', prompt: '_cursor' },
  ],
});

const NOT_ASKED = checkInput(PARAMETERS, {});

/** One range with a start. A server may ignore `Range`, and we do so for any other, and until `If-Range` is met. */
function rangeOf({ headers, method }: Exchange): { first: number; last: number } | undefined {
  if (headers['if-range'] !== undefined || method !== 'GET') return undefined;
  const [, first, last] = /^resources=(\d{1,15})-(\d{0,15})$/i.exec(headers.range?.trim() ?? '') ?? [];
  return first === undefined
    ? undefined
    : { first: Number(first), last: last ? Number(last) : Number.POSITIVE_INFINITY };
}

export function unsatisfiable({ runtime }: Exchange, total: number | undefined): Error {
  return refusal(
    runtime,
    416,
    'range',
    {},
    { headers: total === undefined ? {} : { 'content-range': `resources */${total}` } },
  );
}

/** The part of the collection that the request asks for, if the transition is paged. */
export function requestedPage(exchange: Exchange, visit: Visit, sort: readonly Sort[]): PageRequest | undefined {
  const { paging } = visit.endpoint.action;
  if (paging === undefined) return undefined;
  const { limits, phrases } = exchange.runtime;
  const isAsked = Object.keys(exchange.query).some((name) => /^_(?:limit|offset|cursor)/.test(name));
  const { input, errors } = isAsked ? checkInput(PARAMETERS, exchange.query, { phrases }) : NOT_ASKED;
  if (errors.length > 0) throw invalidInput(exchange, errors);
  const cursor =
    paging !== 'offset' && input._cursor ? unmarkedCursor(exchange, visit, sort, String(input._cursor)) : undefined;
  const hasOffset = paging !== 'cursor' && cursor === undefined;
  const range = hasOffset ? rangeOf(exchange) : undefined;
  if (range && range.last < range.first) throw unsatisfiable(exchange, undefined);
  const limit = Math.min(
    range ? range.last - range.first + 1 : Number(input._limit ?? limits.pageSize),
    limits.maxPageSize,
  );
  const offset = range?.first ?? (hasOffset ? Number(input._offset ?? 0) : 0);
  return {
    limit,
    offset,
    cursor,
    isRange: range !== undefined,
    sort,
    slice: (rows) => ({
      data: sortRows(exchange, visit, sort, rows).slice(offset, offset + limit),
      total: rows.length,
    }),
  };
}

/** The rows that the handler of a paged read gave. */
export function rowsOfPage(visit: Visit, { limit }: Paging, { data }: Result): readonly unknown[] {
  if (Array.isArray(data) && data.length <= limit) return data;
  throw handlerFault(
    visit,
    `is paged, so its data must be an array of at most page.limit (${limit}) rows. For a list in memory, return { ...page.slice(rows) }.`,
  );
}
