// Reads the rows at some of the service's URLs for a compound document: under each one's own guards, handler and kind.

import type { Row } from '../../../transitions/model.js';
import { Problem } from '../../../transitions/problem.js';
import { callHandler } from '../../handler/call.js';
import { readInput } from '../../handler/input.js';
import { isOutcome } from '../../handler/outcome.js';
import { type PageRequest, requestedPage } from '../../handler/paging.js';
import { asResult } from '../../handler/result.js';
import { requestedSort } from '../../handler/sort.js';
import { placeIn } from '../../request/address.js';
import { parseQuery } from '../../request/body/urlencoded.js';
import { servesCompound } from '../../request/format.js';
import { guardContext, isSignedIn } from '../../request/guards/admit.js';
import { narrowed } from '../../request/guards/omit.js';
import { keepsRules } from '../../request/guards/params.js';
import { findRoute, targetOf } from '../../request/route.js';
import type { Exchange, Target, Visit } from '../../request/stages.js';
import type { Result } from '../../setup/handler-types.js';
import type { Endpoint } from '../../setup/table/endpoints.js';
import { isOnOffer, loadAllOffered } from '../offers/on-page.js';
import { describePage } from '../page-links.js';
import { rowsOf } from '../resolve.js';

/** What a read's handler gave. */
export interface Given {
  readonly visit: Visit;
  readonly result: Result;
  readonly rows: readonly Row[];
  readonly page: PageRequest | undefined;
}

/** What a URL gave, with the URL of its next page if it has one. */
export interface Fetched extends Given {
  readonly href: string;
  readonly next: string | undefined;
}

/** Runs a read that the caller has been admitted to. Undefined if it redirects. */
export async function runRead(exchange: Exchange, visit: Visit): Promise<Given | undefined> {
  const input = await readInput(exchange, { ...visit, sent: exchange.query, matches: {} }, true);
  const sort = requestedSort(exchange, visit);
  const page = requestedPage({ ...exchange, headers: {} }, visit, sort);
  const given = await callHandler(exchange, visit, input, { page, sort });
  if (isOutcome(given)) return undefined;
  const result = asResult(visit, given);
  return { visit, result, rows: rowsOf(exchange, visit, result.data), page };
}

/** Undefined where another transition's path takes the URL, as `/users/new` may, and for a read of other formats. */
export function targetAt(exchange: Exchange, endpoint: Endpoint, href: string): Target | undefined {
  if (!servesCompound(exchange.runtime, endpoint)) return undefined;
  const routed = findRoute(exchange.runtime, placeIn(exchange, href).path);
  const isOwn = routed?.route.methods.get('GET')?.handler === endpoint.handler;
  const target = routed && isOwn && !routed.values.join().includes('\0') && targetOf(exchange, endpoint, routed.values);
  return target && keepsRules(exchange.runtime, target) ? target : undefined;
}

/** Those of the URLs that the caller may read. `loadMany` finds them all at once. */
export async function admitted(
  exchange: Exchange,
  endpoint: Endpoint,
  hrefs: readonly string[],
): Promise<Map<string, Visit>> {
  if (endpoint.needsUser && !isSignedIn(exchange)) return new Map();
  const targets = hrefs.flatMap((href) => {
    const target = targetAt(exchange, endpoint, href);
    return target ? { href, params: target.params } : [];
  });
  const { load } = endpoint.guards;
  const items = load
    ? await loadAllOffered(
        exchange,
        endpoint,
        targets.map(({ params }) => params),
      )
    : [];
  const visits = targets.flatMap(({ href, params }, index): [string, Visit][] => {
    const visit = { endpoint, params, item: items[index] };
    if (load && visit.item === undefined) return [];
    const context = guardContext(exchange, visit);
    return isOnOffer(endpoint, context) ? [[href, { ...visit, endpoint: narrowed(endpoint, [context]) }]] : [];
  });
  return new Map(visits);
}

/**
 * A list gives as long a first page as there can be. The handlers are called side by side, so that one which gathers
 * the calls of a moment into one query costs the same for any number of URLs.
 */
export async function fetchAll(exchange: Exchange, endpoint: Endpoint, hrefs: readonly string[]): Promise<Fetched[]> {
  const { runtime } = exchange;
  const reads = [...(await admitted(exchange, endpoint, hrefs))].map(async ([href, visit]) => {
    const place = placeIn(exchange, href);
    const limit = endpoint.action.paging ? `_limit=${runtime.limits.maxPageSize}` : '';
    const search = [place.search, limit].filter((part) => part !== '').join('&');
    const there = { ...exchange, path: place.path, search, query: parseQuery(runtime, search) };
    try {
      const given = await runRead(there, visit);
      const next = given?.page && describePage(there, visit, given.page, given.result).links.next;
      return given ? [{ ...given, href, next }] : [];
    } catch (error) {
      if (error instanceof Problem && error.status < 500) return [];
      throw error;
    }
  });
  return (await Promise.all(reads)).flat();
}
