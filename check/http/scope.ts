// Which URLs lie below which: the fence around a run, and around each row that it makes.
import { isWithin, trimmedPath } from '../../client/links/scope.js';

export { isWithin };

/** One spelling for a resource's URL. The library's own parameters, such as `_format`, do not name another. */
export function resourceOf(url: string): string {
  const parsed = new URL(url);
  const query = new URLSearchParams([...parsed.searchParams].filter(([name]) => !/^_(?:format|method)$/.test(name)));
  return parsed.origin + trimmedPath(parsed) + (query.size > 0 ? `?${query}` : '');
}

export function isSameResource(a: string, b: string): boolean {
  return resourceOf(a) === resourceOf(b);
}

/** Whether a URL is a row's own or lies below it. A row that is named by a query has nothing below it. */
export function belongsTo(url: string, row: string): boolean {
  return isSameResource(url, row) || (!resourceOf(row).includes('?') && isWithin(url, row));
}

/** A URL's path without its ids, which is alike for resources of one kind. */
export function shapeOf(url: string): string {
  return URL.canParse(url) ? new URL(url).pathname.replace(/[^/]*\d[^/]*/g, '*') : '';
}

export function withoutFragment(url: string): string {
  return url.replace(/#.*/s, '');
}
