// Paging by offset or cursor, and ranges of resources (RFC 9110, section 14, with Jansen's unit).
import { checkInput } from '../transitions/check-input.js';
import type { RuntimeDocument } from '../transitions/document.js';
import { completeTransition } from '../transitions/transition.js';
import { ownUrl } from './address.js';
import { handlerFault } from './call.js';
import type { Exchange, HeaderValues, Visit } from './exchange.js';
import type { CheckedResult, Paging } from './handlers.js';
import { invalidInput } from './input.js';
import { refusal } from './refusal.js';

export interface PageRequest extends Paging {
  readonly isRange: boolean;
}

const PARAMETERS = completeTransition({
  name: 'page',
  inputs: [
    { name: '_limit', prompt: '_limit', type: 'integer', min: 1 },
    { name: '_offset', prompt: '_offset', type: 'integer', min: 0 },
    { name: '_cursor', prompt: '_cursor' },
  ],
});

/** One range with a start. A server may ignore `Range`, and we do so for any other, and under `If-Range`. */
function rangeOf({ headers, method }: Exchange): { first: number; last: number } | undefined {
  if (headers['if-range'] !== undefined || method !== 'GET') return undefined;
  const [, first, last] = /^resources=(\d{1,15})-(\d{0,15})$/i.exec(headers.range?.trim() ?? '') ?? [];
  return first === undefined
    ? undefined
    : { first: Number(first), last: last ? Number(last) : Number.POSITIVE_INFINITY };
}

function unsatisfiable({ runtime }: Exchange, total: number | undefined): Error {
  return refusal(
    runtime,
    416,
    'range',
    {},
    { headers: total === undefined ? {} : { 'content-range': `resources */${total}` } },
  );
}

/** The part of the collection that the request asks for, if the transition is paged. */
export function requestedPage(exchange: Exchange, { endpoint }: Visit): PageRequest | undefined {
  const { paging } = endpoint.action;
  if (paging === undefined) return undefined;
  const { limits, phrases } = exchange.runtime;
  const { input, errors } = checkInput(PARAMETERS, exchange.query, { phrases });
  if (errors.length > 0) throw invalidInput(exchange, errors);
  const cursor = paging !== 'offset' && input._cursor ? String(input._cursor) : undefined;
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
    slice: (rows) => ({ data: rows.slice(offset, offset + limit), total: rows.length }),
  };
}

function neighbours(
  exchange: Exchange,
  visit: Visit,
  page: PageRequest,
  result: CheckedResult,
  count: number,
): RuntimeDocument['links'] {
  const { limit, offset, cursor, isRange } = page;
  // A range's size came in a header, so the links have to carry it.
  const at = (position: Readonly<Record<string, string | number>>): string =>
    isRange
      ? ownUrl(exchange, ['_offset', '_cursor', '_limit'], { _limit: limit, ...position })
      : ownUrl(exchange, ['_offset', '_cursor'], position);
  const first = offset > 0 || cursor !== undefined ? at({}) : undefined;
  if (visit.endpoint.action.paging !== 'offset') {
    return {
      first,
      prev: result.prev ? at({ _cursor: result.prev }) : undefined,
      next: result.next ? at({ _cursor: result.next }) : undefined,
    };
  }
  const hasMore = result.total === undefined ? count === limit : count > 0 && offset + count < result.total;
  const before = Math.min(offset, result.total ?? offset) - limit;
  return {
    first,
    prev: offset > 0 ? at(before > 0 ? { _offset: before } : {}) : undefined,
    next: hasMore ? at({ _offset: offset + count }) : undefined,
  };
}

/** The links, headers and status of the page that the handler gave. */
export function describePage(
  exchange: Exchange,
  visit: Visit,
  page: PageRequest,
  result: CheckedResult,
): { links: RuntimeDocument['links']; headers: HeaderValues; status: number } {
  if (!Array.isArray(result.data) || result.data.length > page.limit) {
    throw handlerFault(
      visit,
      `is paged, so its data must be an array of at most page.limit (${page.limit}) rows. For a list in memory, return { ...page.slice(rows) }.`,
    );
  }
  const count = result.data.length;
  if (page.isRange && count === 0) throw unsatisfiable(exchange, result.total);
  const links = neighbours(exchange, visit, page, result, count);
  const headers: HeaderValues = visit.endpoint.action.paging === 'cursor' ? {} : { 'accept-ranges': 'resources' };
  if (page.isRange)
    headers['content-range'] = `resources ${page.offset}-${page.offset + count - 1}/${result.total ?? '*'}`;
  return { links, headers, status: page.isRange ? 206 : 200 };
}
