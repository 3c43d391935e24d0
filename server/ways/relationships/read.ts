// A GET of a relationship, or of the rows that it leads to.

import type { RuntimeDocument } from '../../../transitions/document.js';
import type { Answer } from '../../answer/answer.js';
import { seeOther } from '../../answer/redirect.js';
import { represent } from '../../answer/represent.js';
import { currentIds, rowIn } from '../../document/compound/current.js';
import { compoundOf, inTheirWords } from '../../document/compound/document.js';
import { follow, idOfItem, itemsOf, startWith } from '../../document/compound/include.js';
import { runRead, targetAt } from '../../document/compound/related-rows.js';
import { linksOf, listUrl, type Member } from '../../document/compound/relationships.js';
import { describePage } from '../../document/page-links.js';
import { ownUrl, placeIn } from '../../request/address.js';
import { parseQuery } from '../../request/body/urlencoded.js';
import { compoundQuery, inTheirNames } from '../../request/compound/query.js';
import type { RoutedRelationship } from '../../request/compound/route.js';
import { admit, checkState, guardContext, notAllowed } from '../../request/guards/admit.js';
import { refuseBypass } from '../../request/guards/host-middleware.js';
import { taggedVersion } from '../../request/guards/versions.js';
import { refusal } from '../../request/problems.js';
import { targetOf } from '../../request/route.js';
import type { Exchange, Visit } from '../../request/stages.js';
import type { NamedKind, Relation } from '../../setup/table/relationships.js';

const BARE = { actions: [], itemActions: [], collection: false, items: [], related: {} };

function rowUrl({ base, path }: Exchange, { isOwn }: RoutedRelationship): string {
  return base + path.replace(isOwn ? /\/relationships\/[^/]+\/?$/ : /\/[^/]+\/?$/, '');
}

/** The row that has the relationship, as a GET of it would give it. */
export async function readOwner(
  exchange: Exchange,
  routed: RoutedRelationship,
): Promise<{ visit: Visit; row: Member }> {
  refuseBypass(exchange, 'GET', [rowUrl(exchange, routed)]);
  const visit = await admit(exchange, targetOf(exchange, routed.reader, routed.row.values));
  checkState(exchange, visit);
  const plain = { ...exchange, query: {}, search: '' };
  const given = await runRead(plain, visit);
  const row = given && (await rowIn(plain, routed.kind, given));
  if (row === undefined) throw refusal(exchange.runtime, 404, 'not-found');
  return { visit, row };
}

/** A page of the ids in a list, which is searched, sorted and paged as the list itself is. */
async function pageOfIds(sent: Exchange, relation: Relation, kind: NamedKind, href: string): Promise<RuntimeDocument> {
  refuseBypass(sent, 'GET', [href]);
  const target = targetAt(sent, relation.endpoint, href);
  if (target === undefined) throw refusal(sent.runtime, 404, 'not-found');
  const visit = await admit(sent, target);
  checkState(sent, visit);
  const query = compoundQuery(sent, visit.endpoint);
  if (query?.includes) throw refusal(sent.runtime, 400, 'reserved-query', { name: 'include' });
  const asked = { ...sent, ...query?.ours };
  const exchange = { ...asked, query: { ...asked.query, ...parseQuery(sent.runtime, placeIn(sent, href).search) } };
  const given = await inTheirNames(query?.sentAs, () => runRead(exchange, visit));
  if (given === undefined) throw refusal(sent.runtime, 404, 'not-found');
  const links = {
    self: ownUrl(sent),
    ...(given.page && describePage(exchange, visit, given.page, given.result).links),
  };
  const ids = itemsOf(exchange, kind, given).flatMap((item) => idOfItem(kind, item) ?? []);
  return {
    ...BARE,
    links: query ? inTheirWords(sent, visit, query, given.page, links) : links,
    total: given.result.total,
    relationship: { kind: kind.name, ids, related: href },
  };
}

/** The relation's read, without what only a list of its own can do. */
function plainQuery(exchange: Exchange, { endpoint }: Relation): ReturnType<typeof compoundQuery> {
  const action = { ...endpoint.action, inputs: [], sort: undefined, paging: undefined };
  return compoundQuery(exchange, { ...endpoint, action, checked: action });
}

async function linkage(exchange: Exchange, relation: Relation, kind: NamedKind, row: Member): Promise<RuntimeDocument> {
  if (plainQuery(exchange, relation)?.includes)
    throw refusal(exchange.runtime, 400, 'reserved-query', { name: 'include' });
  const ids = await currentIds(exchange, relation, row);
  if (ids === undefined) throw notAllowed(exchange);
  const { related } = row.relationships[relation.name] ?? {};
  return { ...BARE, links: { self: ownUrl(exchange) }, relationship: { kind: kind.name, ids, related } };
}

async function relatedRows(
  exchange: Exchange,
  relation: Relation,
  kind: NamedKind,
  row: Member,
): Promise<RuntimeDocument> {
  const query = plainQuery(exchange, relation);
  const members = await follow(exchange, relation, [row], startWith(kind, []));
  const collection = relation.shape !== 'one';
  if (!collection && members.length === 0 && row.relationships[relation.name]?.ids !== null)
    throw refusal(exchange.runtime, 404, 'not-found');
  return {
    ...BARE,
    links: { self: ownUrl(exchange) },
    kind,
    collection,
    ...(await compoundOf(exchange, kind, members, query)),
  };
}

export async function readRelationship(exchange: Exchange, routed: RoutedRelationship): Promise<Answer> {
  const { relation, isOwn } = routed;
  const { shape, name, kind = routed.kind } = relation;
  const { visit, row } = await readOwner(exchange, routed);
  // The lists of a row are below its own URL, and not below another that shows it, as `/me` may.
  if (shape === 'below' && row.home === undefined && row.relationships[name]?.ids === undefined)
    throw refusal(exchange.runtime, 404, 'not-found');
  const list =
    shape === 'below'
      ? row.home && listUrl(relation, row.home)
      : shape === 'search'
        ? linksOf(relation, row.item)[0]
        : undefined;
  if (list !== undefined && !isOwn) {
    const joint = exchange.search === '' ? '' : list.includes('?') ? '&' : '?';
    return seeOther({ ...exchange, query: {} }, list + joint + placeIn(exchange, ownUrl(exchange)).search, {});
  }
  const isHeld = row.relationships[name]?.ids !== undefined && !/(?:^|&)(?:page|sort|filter)/.test(exchange.search);
  const document =
    list !== undefined && !isHeld
      ? await pageOfIds(exchange, relation, kind, list)
      : await (isOwn ? linkage : relatedRows)(exchange, relation, kind, row);
  // A relationship is part of its row, so its ETag serves a write of either.
  const version = isOwn ? taggedVersion(visit.endpoint.versions, guardContext(exchange, visit)) : undefined;
  return represent(exchange, visit, document, version);
}
