// A person's place in a list goes along with them, in `_return`, to a row's page and its forms.

import type { Action, Item, RuntimeDocument } from '../../transitions/document.js';
import { hasTarget } from '../../transitions/transition.js';
import { ownUrl } from '../request/address.js';
import { type Exchange, isBrowser } from '../request/stages.js';
import { isAtSignIn, RETURN, wayBack, withWayBack } from '../request/way-back.js';

/** The page that this one's writes lead back to: a list that has a search, an order or a page, or where they came from. */
function placeFor(exchange: Exchange, { collection }: RuntimeDocument): string | undefined {
  if (!collection) return wayBack(exchange);
  const url = ownUrl(exchange, [RETURN, '_format', '_lang']);
  return url.includes('?') ? url : undefined;
}

export function keepingPlace(exchange: Exchange, document: RuntimeDocument): RuntimeDocument {
  const place = exchange.search !== '' && isBrowser(exchange) ? placeFor(exchange, document) : undefined;
  if (place === undefined) return document;
  const mark = withWayBack(exchange, '', place).slice(1);
  const marked = (url: string): string =>
    mark !== '' && url.startsWith(`${exchange.base}/`) && !url.includes('#')
      ? `${url}${url.includes('?') ? '&' : '?'}${mark}`
      : url;
  const writes = new Set(document.itemActions.flatMap(({ name, type }) => (type === 'unsafe' ? name : [])));
  const markedItem = (item: Item): Item => ({
    ...item,
    self: item.self && marked(item.self),
    actions: Object.fromEntries(
      Object.entries(item.actions).map(([name, url]) => [
        name,
        writes.has(name) || url === item.self ? marked(url) : url,
      ]),
    ),
  });
  const isMarked = (action: Action): boolean =>
    action.type === 'unsafe' && (!hasTarget(action, 'menu') || isAtSignIn(exchange));
  return {
    ...document,
    links: document.collection || isAtSignIn(exchange) ? document.links : { ...document.links, up: place },
    actions: document.actions.map((action) =>
      action.href && isMarked(action) ? { ...action, href: marked(action.href) } : action,
    ),
    items: document.collection ? document.items.map(markedItem) : document.items,
  };
}
