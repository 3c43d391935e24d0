// `_return`: the page that a person came from. Anybody can write it, so it is only ever a page of the service.

import type { Row } from '../../transitions/model.js';
import { own } from '../../transitions/row.js';
import { encodeReserved, encodeValue, pathOf } from '../../transitions/template.js';
import { placeIn } from './address.js';
import { findRoute } from './route.js';
import type { Addressed } from './stages.js';

export const RETURN = '_return';

/** Longer than this, it would make links and `Location` too long for some proxies. */
const LONGEST = 1500;

/** The service's own URL for a path from the root or a whole URL, if it is one. Nothing is fetched. */
export function ownUrlIn({ origin, base }: Addressed, text: unknown): string | undefined {
  if (typeof text !== 'string' || !/^(?:\/|https?:)/.test(text) || !URL.canParse(text, origin)) return undefined;
  const url = new URL(text, origin);
  const plain = url.origin + url.pathname + url.search;
  const isOurs =
    url.origin === new URL(origin).origin &&
    `${url.origin}${url.pathname}/`.startsWith(`${new URL(base).href.replace(/\/$/, '')}/`);
  // A browser would take "//" for another host.
  return isOurs && !url.pathname.includes('//') ? origin + encodeReserved(plain.slice(url.origin.length)) : undefined;
}

/** Where `_return` leads, in the fields that were sent or else in the query. */
export function wayBack(addressed: Addressed, sent: Row = {}): string | undefined {
  const given = own(sent, RETURN) ?? addressed.query[RETURN];
  const url = given === undefined ? undefined : ownUrlIn(addressed, given);
  if (url === undefined || url.length > LONGEST) return undefined;
  return findRoute(addressed.runtime, placeIn(addressed, url).path || '/') ? url : undefined;
}

/** A URL that remembers the way back to one of ours. */
export function withWayBack({ origin }: Addressed, url: string, back: string | undefined): string {
  if (back === undefined || back.length > LONGEST) return url;
  return url.replace(
    /(?=#|$)/,
    () => `${url.includes('?') ? '&' : '?'}${RETURN}=${encodeValue(back.slice(origin.length))}`,
  );
}

/** The URL where a person signs in, if the service has one. */
export function signInUrl({ runtime, origin, base }: Addressed): string | undefined {
  const { signIn } = runtime.options;
  const endpoint = runtime.table.find(signIn ?? '');
  if (endpoint === undefined) return signIn?.startsWith('/') ? origin + signIn : signIn;
  const url = endpoint.link(base, () => undefined) ?? '';
  return endpoint.action.type === 'safe'
    ? url
    : `${url}${url.includes('?') ? '&' : '?'}_form=${encodeValue(endpoint.action.name)}`;
}

export function isSamePath(a: string, b: string): boolean {
  return pathOf(a).replace(/\/$/, '') === pathOf(b).replace(/\/$/, '');
}

export function isAtSignIn(addressed: Addressed): boolean {
  const url = signInUrl(addressed);
  return url !== undefined && isSamePath(url, addressed.base + addressed.path);
}
