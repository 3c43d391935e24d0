// HAL. `hal/model.ts` says what is sent; a server's collections are joined here from parts, into the same JSON.

import { type Item, LINK_RELATIONS, type RuntimeDocument } from '../transitions/document.js';
import { fieldOf, own, textOf, toJson } from '../transitions/row.js';
import { EXTENSION } from '../transitions/wstl/keys.js';
import { listingOf } from './common/extension.js';
import { addActionLinks, type Dialect, isReserved, isSearch, rowResource } from './common/hal-resource.js';
import { both, hasCleanUrls, joined, joinedInBatches, membersOf, membersWriter, quoted } from './common/json-text.js';
import { pageLinks, relationsFrom, selfActionOf } from './common/links.js';
import { type OnOffer, perOffer } from './common/per-offer.js';
import { relationUri } from './common/relations.js';
import { dialectOf, halOf } from './hal/model.js';
import type { RenderContext, Representor } from './representor.js';

/** Gives the links of a row's fields, each after a comma, or undefined if two of the row's links share a relation. */
type FieldWriter = (item: Item) => string | undefined;

function fieldWriter({ kind, itemActions }: RuntimeDocument, base: string | undefined): FieldWriter {
  const linking = (kind?.fields ?? []).filter(({ link }) => link !== undefined);
  const taken = itemActions.flatMap((action) => relationsFrom(action, base, 'other'));
  const parts = new Map(
    linking.flatMap(({ name, link = '', text }) => {
      const relation = relationUri(link, base);
      if (taken.includes(relation) || linking.some((other) => other.link === link && other.name !== name)) return [];
      const [start, named] = [`,${quoted(relation)}:{"href":"`, `","name":${quoted(name)}`];
      return [[name, { text, start, named, end: `,"${EXTENSION}":{"field":${quoted(name)}}}` }] as const];
    }),
  );
  return ({ links, data }) => {
    let json = '';
    for (const name in links) {
      const part = parts.get(name);
      if (part === undefined) return undefined;
      const title = part.text === undefined ? '' : textOf(fieldOf(data, part.text));
      json = json + part.start + links[name] + part.named + (title && `,"title":${quoted(title)}`) + part.end;
    }
    return json;
  };
}

/** Writes a row that has one link for each relation and no other. It gives undefined for any other row. */
function rowWriter(offer: OnOffer, dialect: Dialect): (item: Item, fieldLinks: FieldWriter) => string | undefined {
  const selfAction = selfActionOf(offer);
  const links = offer.itemActions.flatMap((action) =>
    relationsFrom(action, dialect.base, action === selfAction ? 'this' : 'other').map((relation) => ({
      action,
      start: `${quoted(relation)}:{"href":"`,
      end: `",${membersOf({ name: action.name, title: action.prompt })}`,
    })),
  );
  if (new Set(links.map(({ start }) => start)).size < links.length || offer.itemActions.some(isSearch))
    return () => undefined;
  // All that stands between two URLs is one string. `ends` has what a link still lacks; the last is for a whole one.
  const ends = [...links.map(({ end }) => end), ''];
  const closings = ends.map((end) => joined(end, '}}}'));
  const parts = links.map(({ action, start, end }, number) => ({
    action,
    number,
    end,
    first: joined(',"_links":{', start),
    after: ends.map((earlier) => joined(earlier, '},', start)),
  }));
  const fieldsOf = membersWriter({ isTaken: isReserved });
  return (item, fieldLinks) => {
    const { actions, self, values, versions } = item;
    const linked = item.links === undefined ? '' : fieldLinks(item);
    const isPlain = linked !== undefined && self === (selfAction && actions[selfAction.name]);
    const fields = isPlain ? fieldsOf(item.data) : undefined;
    if (!fields) return undefined;
    let json = `{${fields}`;
    let open = -1;
    for (const { action, number, end, first, after } of parts) {
      const href = actions[action.name];
      if (typeof href !== 'string') continue;
      json = json + (open === -1 ? first : after[open]) + href;
      open = number;
      if (!values && !versions) continue;
      const version = own(versions, action.name);
      if (values) json += both(end, membersOf({ [EXTENSION]: dialect.extension(action, item) }));
      else if (version === undefined) continue;
      else json = `${json}${end},"${EXTENSION}":{"version":${quoted(version)}}`;
      open = parts.length;
    }
    if (linked) return open === -1 ? undefined : `${json}${ends[open]}}${linked}}}`;
    return json + (open === -1 ? ',"_links":{}}' : closings[open]);
  };
}

/** The links of some of a page's actions: their relations, and those with their links as the members of an object. */
const linksOf = perOffer((offer, { base }) => {
  const links = addActionLinks({}, offer.actions, dialectOf(offer, base), true);
  return { relations: Object.keys(links), members: membersOf(links) };
});

const rowPartsOf = perOffer((offer, { base }) => {
  const dialect = dialectOf(offer, base);
  return { dialect, itemActions: membersOf({ itemActions: dialect.itemActions }), row: rowWriter(offer, dialect) };
});

/** A filled search is a new action each time, so the rest of a menu is kept one action at a time. */
function pageMembers({ actions, related }: OnOffer, context: RenderContext): string | undefined {
  const each = actions.map((action) => linksOf({ actions: [action], itemActions: [], related }, context));
  const taken = new Set<string>();
  let [members, count] = ['', 0];
  for (const links of each) {
    for (const relation of links.relations) taken.add(relation);
    count += links.relations.length;
    members = both(members, links.members);
  }
  // An action that shares a relation with another, or with one of the page's own links, makes a list with it.
  if (LINK_RELATIONS.some((relation) => taken.has(relation))) return undefined;
  return taken.size < count ? linksOf({ actions, itemActions: [], related }, context).members : members;
}

function collectionJson(document: RuntimeDocument, context: RenderContext): string | undefined {
  const { title, content, progress, form, total, itemActions, related } = document;
  const offered = pageMembers(document, context);
  if (offered === undefined || document.links.self === undefined) return undefined;
  const parts = rowPartsOf({ actions: [], itemActions, related }, context);
  let links = '';
  for (const [relation, href] of pageLinks(document)) {
    const titled = relation === 'self' && title !== undefined ? `,"title":${quoted(title)}` : '';
    links = both(links, `"${relation}":{"href":"${href}"${titled}}`);
  }
  let writer: FieldWriter | undefined;
  const fieldLinks: FieldWriter = (item) => {
    writer ??= fieldWriter(document, parts.dialect.base);
    return writer(item);
  };
  const rows = joinedInBatches(
    document.items,
    (item, index) =>
      (index > 0 ? ',' : '') + (parts.row(item, fieldLinks) ?? toJson(rowResource(document, item, parts.dialect))),
  );
  const extension = both(membersOf({ content, progress, form, ...listingOf(document) }), parts.itemActions);
  const head = both(membersOf({ total }), `"_links":{${both(links, offered)}}`);
  return joined('{', both(head, extension && `"${EXTENSION}":{${extension}}`), ',"_embedded":{"item":[', rows, ']}}');
}

export const hal: Representor = {
  name: 'hal',
  writes: 'links',
  mediaTypes: ['application/hal+json', 'application/vnd.hal+json'],
  render: (document, context) =>
    (document.collection && hasCleanUrls(context) && collectionJson(document, context)) ||
    toJson(halOf(document, context.base)),
};
