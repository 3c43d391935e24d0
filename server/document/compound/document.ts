// A page as a compound format has it: with its rows' relationships, what they include, and links in the caller's words.

import type { RuntimeDocument } from '../../../transitions/document.js';
import { lookupIn } from '../../../transitions/template.js';
import { ownUrl } from '../../request/address.js';
import { relationsOf } from '../../request/compound/includes.js';
import type { CompoundQuery } from '../../request/compound/query.js';
import type { Addressed, Exchange, Visit } from '../../request/stages.js';
import type { Paging } from '../../setup/handler-types.js';
import type { NamedKind } from '../../setup/table/relationships.js';
import { asItem, include, includedIn, readerOf, startWith } from './include.js';
import { type Member, memberOf, relate } from './relationships.js';

/** The URL of the row that a visit is about, if it is a visit to its kind's reader. */
export function homeOf(exchange: Exchange, kind: NamedKind, { endpoint, params }: Visit): string | undefined {
  const isReader = readerOf(exchange, kind)?.handler === endpoint.handler;
  return isReader ? endpoint.link(exchange.base, lookupIn(params, undefined)) : undefined;
}

/** The rows as a document's, with whatever the query includes. */
export async function compoundOf(
  exchange: Exchange,
  kind: NamedKind,
  members: readonly Member[],
  query: CompoundQuery | undefined,
): Promise<Pick<RuntimeDocument, 'items' | 'included' | 'fieldsets'>> {
  const gathered = query?.includes && startWith(kind, members);
  if (gathered && query.includes) await include(exchange, query.includes, members, gathered);
  return { items: members.map(asItem), included: gathered && includedIn(gathered), fieldsets: query?.fieldsets };
}

export async function withRelationships(
  exchange: Exchange,
  visit: Visit,
  document: RuntimeDocument,
  query: CompoundQuery | undefined,
): Promise<RuntimeDocument> {
  const { kind, collection, items } = document;
  if (kind === undefined || relationsOf(exchange.runtime, kind).length === 0)
    return query ? { ...document, included: query.includes && [], fieldsets: query.fieldsets } : document;
  const reader = readerOf(exchange, kind)?.action.name ?? '';
  const members = items.map((item) =>
    memberOf(item, collection ? item.actions[reader] : homeOf(exchange, kind, visit)),
  );
  await relate(exchange, kind, members);
  return { ...document, ...(await compoundOf(exchange, kind, members, query)) };
}

const POSITIONS = [
  '_offset',
  '_cursor',
  ...['offset', 'number', 'cursor', 'after', 'before'].map((name) => `page[${name}]`),
];

/** The page's own links with the query as it was sent. Its neighbours count pages the way that the caller does. */
export function inTheirWords(
  sent: Addressed,
  { endpoint }: Visit,
  { sentAs }: CompoundQuery,
  page: Paging | undefined,
  links: RuntimeDocument['links'],
): RuntimeDocument['links'] {
  const counted = sentAs.get('_offset') ?? (sentAs.get('_limit') === 'page[size]' ? 'page[number]' : 'page[offset]');
  const at = (name: string, value: string | number): string => ownUrl(sent, POSITIONS, { [encodeURI(name)]: value });
  const atOffset = (offset: number): string =>
    counted === 'page[number]' && page && offset % page.limit === 0
      ? at(counted, offset / page.limit + 1)
      : at('page[offset]', offset);
  const respelt = (href: string | undefined, step: number): string | undefined => {
    if (href === undefined || page === undefined) return undefined;
    const ours = new URL(href).searchParams;
    const cursor = ours.get('_cursor');
    if (cursor === null) return atOffset(Number(ours.get('_offset')));
    const counts = sentAs.has('_offset') && page.cursor === undefined && endpoint.action.paging === 'both';
    return counts ? atOffset(Math.max(0, page.offset + step)) : at('page[cursor]', cursor);
  };
  const limit = page?.limit ?? 0;
  const [prev, next] = [respelt(links.prev, -limit), respelt(links.next, limit)];
  return { ...links, self: ownUrl(sent), first: links.first && ownUrl(sent, POSITIONS), prev, next };
}
