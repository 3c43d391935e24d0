// The URLs that a page may hold. A document can be anybody's, so every one of them passes through here.
import { encodeValue } from '../../transitions/template.js';
import { LINK_SCHEMES } from '../../views/prose.js';

export type Pair = readonly [name: string, value: string];

/** Reads the scheme as a browser does, which skips tabs, line breaks and leading spaces. */
function hasScheme(url: string, schemes: readonly string[]): boolean {
  const base = 'http://relative.invalid';
  return URL.canParse(url, base) && schemes.includes(new URL(url, base).protocol.slice(0, -1));
}

/** A URL as a page links to it: root-relative at our own origin, and undefined if it is missing or could run code. */
export function linkUrl(url: string | undefined, origin: string): string | undefined {
  if (!url) return undefined;
  if (origin !== '' && url[origin.length] === '/' && url.slice(0, origin.length) === origin) {
    // A browser would take "//x" and "/\x" for another host, and it skips control characters.
    const next = url[origin.length + 1] ?? 'a';
    return next === '/' || next === '\\' || next < ' ' ? url : url.slice(origin.length);
  }
  return hasScheme(url, LINK_SCHEMES) ? url : undefined;
}

/** As `linkUrl`, for where a form is sent. */
export function formUrl(url: string | undefined, origin: string): string | undefined {
  const link = linkUrl(url, origin);
  return link === undefined || link[0] === '/' || hasScheme(link, ['http', 'https']) ? link : undefined;
}

/** A URL's parts: what is before its query, the query without "?", and the fragment with "#". */
export function splitUrl(url: string): { path: string; query: string; fragment: string } {
  const [, path = '', query = '', fragment = ''] = /^([^?#]*)(?:\?([^#]*))?(.*)$/s.exec(url) ?? [];
  return { path, query, fragment };
}

/** A URL with these parameters in place of any of the same names. */
export function withQuery(url: string, pairs: readonly Pair[]): string {
  const { path, query, fragment } = splitUrl(url);
  const isKept = (entry: string): boolean => !pairs.some(([name]) => new URLSearchParams(entry).has(name));
  const kept = query === '' ? [] : query.split('&').filter(isKept);
  const all = [...kept, ...pairs.map(([name, value]) => `${encodeValue(name)}=${encodeValue(value)}`)];
  return path + (all.length > 0 ? `?${all.join('&')}` : '') + fragment;
}
