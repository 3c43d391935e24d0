// A page or a row as an agent gets it.
import { randomBytes } from 'node:crypto';
import { dataOf } from '../../client/actions/offer.js';
import type { ClientDocument } from '../../client/document.js';
import { isWithin } from '../../client/links/scope.js';
import type { Row } from '../../transitions/model.js';
import { defined } from '../../transitions/row.js';
import { spellOrder } from '../../transitions/values/order.js';
import { shownUrl, spellAddress } from '../service/address.js';
import type { Connection } from '../service/connection.js';
import { type Here, offersOf, unlessNoPage } from '../service/place.js';
import { formsOf, type Offer, versionsOf } from './offers.js';
import { tableOf } from './rows.js';

const UNSHOWN_LINKS = ['self', 'service-desc', 'service-doc'];

function unlessEmpty(row: Row): Row | undefined {
  return Object.keys(row).length > 0 ? row : undefined;
}

export function linksOf({ collection, items, links }: ClientDocument): Readonly<Record<string, string | undefined>> {
  const all = Object.entries({ ...(!collection && items[0]?.links), ...links });
  return Object.fromEntries(all.filter(([relation]) => !UNSHOWN_LINKS.includes(relation)));
}

/** The resources inside this one that are not its rows. A CURIE lists the same ones under two names. */
function embeddedIn(connection: Connection, { embedded = {}, items }: ClientDocument): Row | undefined {
  const seen = new Set(items.map(({ document }) => document));
  const entries = Object.entries(embedded).flatMap(([relation, documents]) => {
    const shown = documents
      .filter((inner) => !seen.has(inner) && seen.add(inner))
      .map((inner) =>
        defined({
          url: shownUrl(connection, inner.links.self),
          data: dataOf(inner),
          items: inner.collection ? inner.items.map(({ data }) => data) : undefined,
          embedded: embeddedIn(connection, inner),
        }),
      );
    return shown.length > 0 ? [[relation, shown] as const] : [];
  });
  return unlessEmpty(Object.fromEntries(entries));
}

/** What a write from this result has to name. */
export function versionAndKey(own: readonly Offer[], all: readonly Offer[] = own): Row {
  const takesKey = all.some(([, { once, type }]) => once && type !== 'safe');
  return defined({ version: versionsOf(own), key: takesKey ? randomBytes(12).toString('hex') : undefined });
}

export function pageResult(connection: Connection, here: Here): Row {
  const { document, address } = here;
  const { title, content, progress, total, sort, links } = document;
  const offers = offersOf(connection, here).map((action): Offer => [here, action]);
  const list = document.collection ? tableOf(connection, here) : undefined;
  const urls = Object.entries(linksOf(document)).map(([relation, url]) => [
    relation,
    shownUrl(connection, unlessNoPage(here, url)),
  ]);
  const isElsewhere =
    address && address.row === undefined && links.self !== undefined && !isWithin(links.self, connection.scope);
  return defined({
    url: address && spellAddress(connection, address),
    note: isElsewhere
      ? `This page's own link is not below ${connection.scope}, and such links are left out. Whoever set these tools up has to give the service's public URL.`
      : undefined,
    title,
    content: content?.text,
    progress,
    data: unlessEmpty(dataOf(document)),
    embedded: embeddedIn(connection, document),
    total,
    sort: sort?.fields,
    sortedBy: spellOrder(sort?.by ?? []) || undefined,
    ...list?.table,
    links: unlessEmpty(defined(Object.fromEntries(urls))),
    offers: formsOf(offers),
    ...versionAndKey(offers, [...offers, ...(list?.offers ?? [])]),
  });
}
