// HAL. `hal/model.ts` says what is sent; a server's collections are joined here from parts, into the same JSON.

import { type Item, LINK_RELATIONS, type RuntimeDocument } from '../transitions/document.js';
import { toJson } from '../transitions/row.js';
import { EXTENSION } from '../transitions/wstl/keys.js';
import { listingOf } from './common/extension.js';
import { addActionLinks, type Dialect, isReserved, isSearch, rowResource } from './common/hal-resource.js';
import { both, hasCleanUrls, joined, membersOf, membersWriter, quoted } from './common/json-text.js';
import { pageLinks, relationsFrom, selfActionOf } from './common/links.js';
import { type OnOffer, perOffer } from './common/per-offer.js';
import { dialectOf, halOf } from './hal/model.js';
import type { Representor } from './representor.js';

/** Writes a row that has one link for each relation and no other. It gives undefined for any other row. */
function rowWriter(offer: OnOffer, dialect: Dialect): (item: Item) => string | undefined {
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
  return (item) => {
    const { actions, self, values, versions } = item;
    const fields = item.links || self !== (selfAction && actions[selfAction.name]) ? undefined : fieldsOf(item.data);
    if (!fields) return undefined;
    let json = `{${fields}`;
    let open = -1;
    for (const { action, number, end, first, after } of parts) {
      const href = actions[action.name];
      if (typeof href !== 'string') continue;
      json = json + (open === -1 ? first : after[open]) + href;
      open = number;
      if (!values && !versions) continue;
      json += both(end, membersOf({ [EXTENSION]: dialect.extension(action, item) }));
      open = parts.length;
    }
    return json + (open === -1 ? ',"_links":{}}' : closings[open]);
  };
}

const partsOf = perOffer((offer, { base }) => {
  const dialect = dialectOf(offer, base);
  const links = addActionLinks({}, offer.actions, dialect, true);
  return {
    dialect,
    // An action that shares a relation with one of the page's own links makes a list with it.
    links: LINK_RELATIONS.some((relation) => relation in links) ? undefined : membersOf(links),
    itemActions: membersOf({ itemActions: dialect.itemActions }),
    row: rowWriter(offer, dialect),
  };
});

function collectionJson(document: RuntimeDocument, parts: ReturnType<typeof partsOf>): string | undefined {
  const { title, content, progress, form, total } = document;
  if (parts.links === undefined || document.links.self === undefined) return undefined;
  let links = '';
  for (const [relation, href] of pageLinks(document)) {
    const titled = relation === 'self' && title !== undefined ? `,"title":${quoted(title)}` : '';
    links = both(links, `"${relation}":{"href":"${href}"${titled}}`);
  }
  let rows = '';
  for (const item of document.items)
    rows = both(rows, parts.row(item) ?? toJson(rowResource(document, item, parts.dialect)));
  const extension = both(membersOf({ content, progress, form, ...listingOf(document) }), parts.itemActions);
  const head = both(membersOf({ total }), `"_links":{${both(links, parts.links)}}`);
  return joined('{', both(head, extension && `"${EXTENSION}":{${extension}}`), ',"_embedded":{"item":[', rows, ']}}');
}

export const hal: Representor = {
  name: 'hal',
  mediaTypes: ['application/hal+json', 'application/vnd.hal+json'],
  render: (document, context) =>
    (document.collection && hasCleanUrls(context) && collectionJson(document, partsOf(document, context))) ||
    toJson(halOf(document, context.base)),
};
