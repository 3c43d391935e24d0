// Follows the relationships that `include` names, a level at a time, and keeps each row once.

import { idOf } from '../../../representors/common/identity.js';
import type { Item, RuntimeDocument } from '../../../transitions/document.js';
import type { Row } from '../../../transitions/model.js';
import { listOf, textOf } from '../../../transitions/row.js';
import { lookupIn, pathOf } from '../../../transitions/template.js';
import type { Includes } from '../../request/compound/includes.js';
import { guardContext } from '../../request/guards/admit.js';
import { refuseBypass } from '../../request/guards/host-middleware.js';
import { refusal } from '../../request/problems.js';
import type { Exchange, Visit } from '../../request/stages.js';
import type { Endpoint } from '../../setup/table/endpoints.js';
import { withId } from '../../setup/table/links.js';
import { type NamedKind, type Relation, relationFinder } from '../../setup/table/relationships.js';
import { linkFields } from '../field-links.js';
import { isOnOffer, paramsFor } from '../offers/on-page.js';
import { type DraftItem, draftItems, holdToKind } from '../trim-to-kind.js';
import { type Fetched, fetchAll, type Given } from './related-rows.js';
import { linksOf, listUrl, type Member, memberOf, relate } from './relationships.js';

/** The URLs that are read side by side. After each such batch the limit on rows is looked at. */
const BATCH = 100;

/** The rows of one document so far, by kind and id. */
export interface Gathered {
  readonly members: Map<NamedKind, Map<string, Member>>;
  readonly primary: ReadonlySet<Member>;
  readonly read: Map<string, { members: Member[]; next: string | undefined } | undefined>;
}

export function idOfItem(kind: NamedKind, { data, self }: Item): string | undefined {
  return idOf({ kind }, data) ?? (self && pathOf(self));
}

export function readerOf({ runtime }: Exchange, kind: NamedKind): Endpoint | undefined {
  return runtime.memo(runtime.table, relationFinder)(kind).reader;
}

/** A row of a list has its own URL as it would on that list's page: if the handler offers it and the guards agree. */
function urlInList(exchange: Exchange, kind: NamedKind, { visit, result }: Given, row: object): string | undefined {
  const endpoint = readerOf(exchange, kind);
  if (endpoint === undefined || !result.actions?.includes(endpoint.action.name)) return undefined;
  const lookup = withId(lookupIn(row, visit.params), kind);
  const href = endpoint.link(exchange.base, lookup);
  const context = href && guardContext(exchange, { endpoint, params: paramsFor(endpoint, lookup), item: row });
  return context && isOnOffer(endpoint, context) ? href : undefined;
}

export function itemsOf(exchange: Exchange, kind: NamedKind, given: Given & { readonly href?: string }): DraftItem[] {
  const items = draftItems(exchange, kind, given.rows);
  if (exchange.runtime.options.checkResponses) holdToKind(given.visit, items);
  for (const [index, item] of items.entries())
    item.self = Array.isArray(given.result.data)
      ? urlInList(exchange, kind, given, given.rows[index] ?? {})
      : given.href;
  return items;
}

/** Makes members of the rows that are new. */
async function gather(exchange: Exchange, kind: NamedKind, all: readonly Fetched[], gathered: Gathered): Promise<void> {
  const known = gathered.members.get(kind) ?? new Map<string, Member>();
  gathered.members.set(kind, known);
  const reader = readerOf(exchange, kind);
  const fresh: { member: Member; item: DraftItem; row: Row; params: Visit['params'] }[] = [];
  for (const fetched of all) {
    const isHome = Array.isArray(fetched.result.data) || fetched.visit.endpoint.handler === reader?.handler;
    const members = itemsOf(exchange, kind, fetched).flatMap((item, index) => {
      const id = idOfItem(kind, item);
      if (id === undefined) return [];
      const member = known.get(id) ?? memberOf(item, isHome ? item.self : undefined);
      if (!known.has(id)) fresh.push({ member, item, row: fetched.rows[index] ?? {}, params: fetched.visit.params });
      known.set(id, member);
      return member;
    });
    gathered.read.set(fetched.href, { members, next: fetched.next });
  }
  const limit = exchange.runtime.limits.included;
  const count = [...gathered.members.values()].reduce((sum, { size }) => sum + size, 0);
  if (count - gathered.primary.size > limit) throw refusal(exchange.runtime, 400, 'jsonapi-included', { limit });
  const [first] = all;
  if (first === undefined) return;
  const [rows, items] = [fresh.map(({ row }) => row), fresh.map(({ item }) => item)];
  await linkFields(exchange, first.visit, kind, rows, items, (index) => fresh[index]?.params);
  await relate(
    exchange,
    kind,
    fresh.map(({ member }) => member),
  );
}

/** Where a row's related rows are read. Ids that a field holds go to their kind's reader, which takes many at once. */
function sourceOf(exchange: Exchange, relation: Relation, { item, home, relationships }: Member): [Endpoint, string[]] {
  const { endpoint, kind, shape, name } = relation;
  if (shape !== 'below') return [endpoint, linksOf(relation, item)];
  const [ids, reader] = [relationships[name]?.ids, kind && readerOf(exchange, kind)];
  if (ids !== undefined && reader?.template.pathVariables.length === 1)
    return [reader, listOf(ids).flatMap((id) => reader.link(exchange.base, () => textOf(id)) ?? [])];
  return [endpoint, home === undefined ? [] : [listUrl(relation, home)]];
}

/** Reads one relationship of some rows, tells them what was found, and gives that. */
export async function follow(
  exchange: Exchange,
  relation: Relation,
  members: readonly Member[],
  gathered: Gathered,
): Promise<Member[]> {
  const { kind, name, shape, field } = relation;
  if (kind === undefined) return [];
  const sources = members.map((member) => sourceOf(exchange, relation, member));
  for (const endpoint of new Set(sources.map(([each]) => each))) {
    const hrefs = new Set(sources.flatMap(([each, own]) => (each === endpoint ? own : [])));
    const unread = [...hrefs].filter((href) => !gathered.read.has(href));
    refuseBypass(exchange, 'GET', unread);
    for (const href of unread) gathered.read.set(href, undefined);
    // Rows are as many as their URLs, so only lists need to be watched.
    const size =
      endpoint === relation.endpoint && shape !== 'one' && shape !== 'nested'
        ? BATCH
        : exchange.runtime.limits.included + 1;
    for (let start = 0; start < unread.length; start += size)
      await gather(exchange, kind, await fetchAll(exchange, endpoint, unread.slice(start, start + size)), gathered);
  }
  const reached = members.flatMap(({ relationships, home }, index) => {
    const [endpoint, hrefs = []] = sources[index] ?? [];
    const reads = hrefs.flatMap((href) => gathered.read.get(href) ?? []);
    const found = [...new Set(reads.flatMap((read) => read.members))];
    const ids = found.flatMap(({ item }) => idOfItem(kind, item) ?? []);
    const before = relationships[name];
    const isListed = endpoint === relation.endpoint && (shape === 'below' || shape === 'search');
    if (isListed && reads.length > 0) {
      const self = home && `${home}/relationships/${name}`;
      relationships[name] = { kind: kind.name, self, related: hrefs[0], field, ids, next: reads[0]?.next };
    } else if (before && ids.length > 0) {
      // What was read says what its id is. A field may spell that otherwise, or hold something else.
      const held = listOf(before.ids).map(textOf);
      const isKept = shape !== 'one' && ids.every((id) => held.includes(id));
      relationships[name] = { ...before, ids: isKept ? held : shape === 'one' ? ids[0] : ids };
    }
    return found;
  });
  return [...new Set(reached)];
}

export async function include(
  exchange: Exchange,
  includes: Includes,
  members: readonly Member[],
  gathered: Gathered,
): Promise<void> {
  for (const [relation, below] of includes)
    await include(exchange, below, await follow(exchange, relation, members, gathered), gathered);
}

export function startWith(kind: NamedKind, primary: readonly Member[]): Gathered {
  const byId = primary.flatMap((member) => {
    const id = idOfItem(kind, member.item);
    return id === undefined ? [] : [[id, member] as const];
  });
  return { members: new Map([[kind, new Map(byId)]]), primary: new Set(primary), read: new Map() };
}

export function asItem({ item, relationships }: Member): Item {
  return Object.keys(relationships).length > 0 ? { ...item, relationships } : item;
}

export function includedIn({ members, primary }: Gathered): NonNullable<RuntimeDocument['included']> {
  return [...members].map(([kind, known]) => ({
    kind,
    items: [...known.values()].filter((member) => !primary.has(member)).map(asItem),
  }));
}
