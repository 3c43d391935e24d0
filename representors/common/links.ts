// The links of a page and of a row, before any format has spelt them.

import { type Action, type Item, LINK_RELATIONS, type RuntimeDocument } from '../../transitions/document.js';
import type { Design, Field, Kind } from '../../transitions/model.js';
import { fieldOf, own, textOf } from '../../transitions/row.js';
import { encodeValue } from '../../transitions/template.js';
import { isAboutItself, relationsOf, relationUri } from './relations.js';

export interface FieldLink {
  readonly field: string;
  readonly href: string;
  readonly relation: string;
  readonly title: string | undefined;
}

/** The library's own links, as relation and URL. */
export function pageLinks({ links }: RuntimeDocument): [relation: string, href: string][] {
  const found: [string, string][] = [];
  for (const relation of LINK_RELATIONS) {
    const href = links[relation];
    if (href !== undefined) found.push([relation, href]);
  }
  return found;
}

/** The one resource that a page is about, if there is one. */
export function resourceOf({ collection, items }: RuntimeDocument): Item | undefined {
  return collection ? undefined : items[0];
}

/** The field of a whole name such as `lines.0.track`, and the row that has it. */
function fieldAt(
  kind: Kind | undefined,
  kinds: Design['kinds'],
  row: unknown,
  name: string,
): { field?: Field; row: unknown } {
  const field = kind?.fields.find((each) => each.name === name || (each.kind && name.startsWith(`${each.name}.`)));
  if (field?.kind === undefined) return { field, row };
  let value = fieldOf(row, field.name);
  const steps = name.slice(field.name.length + 1).split('.');
  while (Array.isArray(value)) value = value[Number(steps.shift())];
  return fieldAt(own(kinds, field.kind), kinds, value, steps.join('.'));
}

/** A row's links from its fields. The relation of each stands for the transition that it leads to. */
export function fieldLinks({ kind }: RuntimeDocument, item: Item | undefined, base: string | undefined): FieldLink[] {
  if (item?.links === undefined) return [];
  return Object.entries(item.links).map(([name, href]) => {
    const { field: { link, text } = {}, row } = fieldAt(kind, kind?.kinds, item.data, name);
    const title = text === undefined ? undefined : textOf(fieldOf(row, text)) || undefined;
    return { field: name, href, relation: link === undefined ? 'related' : relationUri(link, base), title };
  });
}

/** The item action that gives a row its own URL. */
export function selfActionOf({ itemActions }: Pick<RuntimeDocument, 'itemActions'>): Action | undefined {
  return itemActions.find(({ type, rel, inputs }) => type === 'safe' && inputs.length === 0 && rel?.includes('item'));
}

/** The relations of an action, seen from a resource. A resource has one `self`, and what is its `item` is that. */
export function relationsFrom(action: Action, base: string | undefined, self: 'this' | 'other' | 'none'): string[] {
  const relations = relationsOf(action, base);
  if (self === 'none') return relations;
  if (self === 'this') return ['self', ...relations.filter((word) => word !== 'item' && word !== 'self')];
  return [...new Set(relations.map((word) => (isAboutItself(word, action) ? relationUri(action.name, base) : word)))];
}

/** Whether a plain GET of its URL is a complete request. */
export function isFollowable({ type, inputs }: Action): boolean {
  return type === 'safe' && !inputs.some(({ required, value }) => required && value === undefined);
}

/** A URL with more in its query. `more` is given the character that joins it on. */
export function extendQuery(href: string, more: (joint: '?' | '&') => string): string {
  const hash = href.indexOf('#');
  const [url, fragment] = hash === -1 ? [href, ''] : [href.slice(0, hash), href.slice(hash)];
  return url + more(url.includes('?') ? '&' : '?') + fragment;
}

/** The URL of a read with its inputs as the variables of a template (RFC 6570, section 3.2.8). */
export function queryTemplate(href: string, { inputs }: Action): string {
  // Section 2.3: a variable's name holds letters, digits, "_", inner dots and percent-escapes.
  const variable = (name: string): string =>
    encodeValue(name).replace(/[~-]|^\.|\.$|\.(?=\.)/g, (c) => `%${c.charCodeAt(0).toString(16).toUpperCase()}`);
  const template = extendQuery(href, (joint) => `{${joint}${inputs.map(({ name }) => variable(name)).join(',')}}`);
  return template.replaceAll("'", '%27');
}
