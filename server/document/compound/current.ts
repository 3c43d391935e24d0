// One row and its relationships as they are now, for the requests that are about those alone.

import type { Relationship } from '../../../transitions/document.js';
import { ownUrl, placeIn } from '../../request/address.js';
import { findRoute } from '../../request/route.js';
import type { Exchange, Visit } from '../../request/stages.js';
import type { NamedKind, Relation } from '../../setup/table/relationships.js';
import { linkFields } from '../field-links.js';
import { homeOf } from './document.js';
import { follow, itemsOf, startWith } from './include.js';
import { fetchAll, type Given } from './related-rows.js';
import { type Member, memberOf, relate } from './relationships.js';

export async function rowIn(exchange: Exchange, kind: NamedKind, given: Given): Promise<Member | undefined> {
  const home = homeOf(exchange, kind, given.visit);
  const [item] = Array.isArray(given.result.data) ? [] : itemsOf(exchange, kind, { ...given, href: home });
  if (item === undefined) return undefined;
  await linkFields(exchange, given.visit, kind, given.rows, [item]);
  const member = memberOf(item, home);
  await relate(exchange, kind, [member]);
  return member;
}

/** The row at a write's own URL, as its caller may read it. */
export async function currentRow(exchange: Exchange, { endpoint, params }: Visit): Promise<Member | undefined> {
  const href = endpoint.link(exchange.base, (name) => params[name]) ?? ownUrl(exchange);
  const reader = findRoute(exchange.runtime, placeIn(exchange, href).path)?.route.methods.get('GET');
  const [fetched] = reader?.kind ? await fetchAll(exchange, reader, [href]) : [];
  return fetched && reader?.kind && rowIn(exchange, reader.kind, fetched);
}

/** All the ids of a relationship, read if the row does not hold them. Undefined if they cannot be told. */
export async function currentIds(exchange: Exchange, relation: Relation, row: Member): Promise<Relationship['ids']> {
  if (relation.kind && row.relationships[relation.name]?.ids === undefined)
    await follow(exchange, relation, [row], startWith(relation.kind, []));
  const { ids, next } = row.relationships[relation.name] ?? {};
  return next === undefined ? ids : undefined;
}
