// The resource objects of HAL (draft-kelly-json-hal, section 4), on which HAL-FORMS builds too.
import type { Action, Item, RuntimeDocument } from '../../transitions/document.js';
import type { Row } from '../../transitions/model.js';
import { own } from '../../transitions/row.js';
import { EXTENSION } from '../../transitions/wstl/keys.js';
import { ifAny, listingOf, partFields } from './extension.js';
import { fieldLinks, pageLinks, queryTemplate, relationsFrom, resourceOf, selfActionOf } from './links.js';

/** What sets HAL and HAL-FORMS apart. `item` is absent for an action of the page. */
export interface Dialect {
  readonly base: string | undefined;
  isLink(action: Action): boolean;
  extension(action: Action, item?: Item): Row | undefined;
}

type Links = Record<string, Row | Row[]>;

/** Readers of HAL-FORMS look for `_templates` in plain HAL as well. */
export function isReserved(name: string): boolean {
  return name === '_links' || name === '_embedded' || name === '_templates' || name === EXTENSION;
}

// A relation is registered or a URI, so none is a key of Object.prototype.
function add(links: Links, relations: readonly string[], link: Row): void {
  for (const relation of relations) {
    const present = links[relation];
    links[relation] = present === undefined ? link : [present, link].flat();
  }
}

export function isSearch({ type, inputs }: Action): boolean {
  return type === 'safe' && inputs.length > 0;
}

function linkOf(action: Action, href: string, extension: Row | undefined): Row {
  const { name, prompt: title } = action;
  return isSearch(action)
    ? { href: queryTemplate(href, action), templated: true, name, title, [EXTENSION]: extension }
    : { href, name, title, [EXTENSION]: extension };
}

function addFieldLinks(links: Links, document: RuntimeDocument, item: Item | undefined, { base }: Dialect): void {
  for (const { field, href, relation, title } of fieldLinks(document, item, base))
    add(links, [relation], { href, name: field, title, [EXTENSION]: { field } });
}

/** One row of a collection. */
export function rowResource(document: RuntimeDocument, item: Item, dialect: Dialect): Row {
  const selfAction = selfActionOf(document);
  const isNamed = item.self !== undefined && selfAction && own(item.actions, selfAction.name) === item.self;
  const links: Links = item.self === undefined || isNamed ? {} : { self: { href: item.self } };
  for (const action of document.itemActions) {
    const href = own(item.actions, action.name);
    if (href === undefined || !dialect.isLink(action)) continue;
    const relations = relationsFrom(action, dialect.base, isNamed && action === selfAction ? 'this' : 'other');
    add(links, relations, linkOf(action, href, dialect.extension(action, item)));
  }
  addFieldLinks(links, document, item, dialect);
  const { fields, shadowed } = partFields(item.data, isReserved);
  return { ...fields, _links: links, [EXTENSION]: ifAny({ shadowed }) };
}

/** Adds the actions of a page to its links. Only one of them all may have the relation `self`. */
export function addActionLinks(links: Links, actions: readonly Action[], dialect: Dialect, hasSelf: boolean): Links {
  for (const action of actions) {
    if (!dialect.isLink(action)) continue;
    const { href, template, name, prompt } = action;
    const relations = relationsFrom(action, dialect.base, hasSelf || links.self ? 'other' : 'none');
    const extension = dialect.extension(action);
    if (href !== undefined) add(links, relations, linkOf(action, href, extension));
    else if (template !== undefined)
      add(links, relations, { href: template, templated: true, name, title: prompt, [EXTENSION]: extension });
  }
  return links;
}

/** The page without the rows of its collection. `more` joins its `x-westl`. */
export function pageResource(document: RuntimeDocument, dialect: Dialect, more?: Row): Row {
  const { title, content, progress, form, total, collection } = document;
  const item = resourceOf(document);
  const links: Links = {};
  for (const [relation, href] of pageLinks(document))
    links[relation] = relation === 'self' ? { href, title } : { href };
  addActionLinks(links, document.actions, dialect, links.self !== undefined);
  addFieldLinks(links, document, item, dialect);
  const { fields, shadowed } = partFields(item?.data ?? (collection ? { total } : {}), isReserved);
  const untold = document.links.self === undefined ? title : undefined;
  return {
    ...fields,
    _links: links,
    [EXTENSION]: ifAny({ title: untold, content, progress, form, ...listingOf(document), shadowed, ...more }),
  };
}
