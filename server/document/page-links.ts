// The neighbours of the page that a paged read gave, and the range that it is.

import type { RuntimeDocument } from '../../transitions/document.js';
import { type PageRequest, rowsOfPage, unsatisfiable } from '../handler/paging.js';
import { markedCursor } from '../handler/sort.js';
import { ownUrl } from '../request/address.js';
import type { Exchange, Visit } from '../request/stages.js';
import type { Result } from '../setup/handler-types.js';

function neighbours(
  exchange: Exchange,
  visit: Visit,
  page: PageRequest,
  result: Result,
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
      prev: result.prev ? at({ _cursor: markedCursor(page.sort, result.prev) }) : undefined,
      next: result.next ? at({ _cursor: markedCursor(page.sort, result.next) }) : undefined,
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
  result: Result,
): { links: RuntimeDocument['links']; headers: Record<string, string>; status: number } {
  const count = rowsOfPage(visit, page, result).length;
  if (page.isRange && count === 0) throw unsatisfiable(exchange, result.total);
  const links = neighbours(exchange, visit, page, result, count);
  const headers: Record<string, string> =
    visit.endpoint.action.paging === 'cursor' ? {} : { 'accept-ranges': 'resources' };
  if (page.isRange)
    headers['content-range'] = `resources ${page.offset}-${page.offset + count - 1}/${result.total ?? '*'}`;
  return { links, headers, status: page.isRange ? 206 : 200 };
}
