// Working out which resource a row is: the values of its URI template's variables.
import type { Row } from '../../../transitions/model.js';
import { isScalar, own } from '../../../transitions/row.js';
import { encodeValue, pathOf } from '../../../transitions/template.js';

/** Encoded path segments, by variable. */
export type Known = ReadonlyMap<string, string>;

const VARIABLE = /\{([\w.]+)\}/g;
const isSegment = (text: string): boolean => text !== '' && !/^(?:\.|%2e){1,2}$/i.test(text);

/** The values that make a template give the end of this URL's path. Its host is never taken over. */
export function matchUrl(href: string, url: unknown): Known | undefined {
  if (typeof url !== 'string' || !URL.canParse(url, 'http://host/')) return undefined;
  const segmentsOf = (path: string): string[] => path.split('/').filter(Boolean);
  const wanted = segmentsOf(pathOf(href));
  const given = segmentsOf(new URL(url, 'http://host/').pathname).slice(-wanted.length);
  const known = new Map<string, string>();
  for (const [index, pattern] of wanted.entries()) {
    const [, before = pattern, name, after = ''] = /^([^{]*)\{([\w.]+)\}([^{]*)$/.exec(pattern) ?? [];
    const segment = given[index] ?? '';
    if (name === undefined ? segment !== pattern : !(segment.startsWith(before) && segment.endsWith(after)))
      return undefined;
    if (name !== undefined) known.set(name, segment.slice(before.length, segment.length - after.length));
  }
  return [...known.values()].every(isSegment) ? known : undefined;
}

/** From the row's own URL if it has one; else from its fields, and from the resource around it. */
export function variablesFor(href: string, row: Row, outer: Known): Known {
  const matched = ['url', 'href', 'self'].map((key) => matchUrl(href, own(row, key))).find(Boolean);
  if (matched) return matched;
  const names = Array.from(pathOf(href).matchAll(VARIABLE), ([, name = '']) => name);
  const entries = names.flatMap((name): [string, string][] => {
    // The last variable names the row itself, so a parent's value of the same name would name some other row.
    const isLast = name === names.at(-1);
    const value = isLast ? (own(row, name) ?? own(row, 'id')) : outer.has(name) ? undefined : own(row, name);
    const segment = isScalar(value) ? encodeValue(String(value)) : isLast ? '' : (outer.get(name) ?? '');
    return isSegment(segment) ? [[name, segment]] : [];
  });
  return new Map(entries);
}

export function fillKnown(href: string, known: Known): string {
  return href.replace(VARIABLE, (expression, name: string) => known.get(name)?.replaceAll("'", '%27') ?? expression);
}
