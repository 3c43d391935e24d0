// The resources of Geert Jansen's RESTful API design, as data. JSON, YAML and XML are three spellings of this.
import { type Action, type Item, idField, plainUrlOf, type RuntimeDocument } from '../../transitions/document.js';
import type { Row } from '../../transitions/model.js';
import { isRow, jsonValue } from '../../transitions/row.js';
import { methodOf } from '../../transitions/transition.js';
import { EXTENSION } from '../../transitions/wstl/keys.js';
import { requireObject } from '../common/body.js';
import { abilitiesOf, ifAny, listingOf, partFields } from '../common/extension.js';
import { formActionOf, formUrl, isSamePath, type Offer, pageOffers, rowOffers } from '../common/form-links.js';
import { asMarkupName, idOf, nameOfRows } from '../common/identity.js';
import { fieldLinks, isFollowable, pageLinks, resourceOf } from '../common/links.js';
import type { ReadContext, RenderContext, Representor } from '../representor.js';
import { formResource } from './form.js';

/** A resource's type and its attributes. Each spelling has its own place for the type. */
export interface Resource {
  readonly type: string;
  readonly attributes: Row;
}

export interface Page extends Resource {
  /** The rows of a collection, made one at a time so that no spelling holds them all twice. */
  readonly items?: Iterable<Resource>;
}

/** The name that "Linking to Forms" has for an action at a collection's or a resource's own URL. */
function standardForm({ action }: Action, isCollection: boolean): string | undefined {
  if (isCollection) return action === 'read' ? 'search' : action === 'append' ? 'create' : undefined;
  return action === 'remove' ? 'delete' : action === 'replace' || action === 'diff' ? 'update' : undefined;
}

function leadsToCollection({ returns, paging, rel, inputs }: Action): boolean {
  if (returns !== undefined) return returns === 'collection';
  return paging !== undefined || inputs.length > 0 || (rel?.includes('collection') ?? false);
}

function offerLinks(offers: readonly Offer[], self: string | undefined, isCollection: boolean, base?: string): Row[] {
  const links: Row[] = [];
  const taken = new Set<string>();
  for (const offer of offers) {
    const { action, href } = offer;
    const { name, prompt: title } = action;
    if (isFollowable(action))
      links.push({
        rel: `${leadsToCollection(action) ? 'collection' : 'resource'}/${name}`,
        href,
        name,
        title,
        [EXTENSION]: abilitiesOf(action),
      });
    if (action.type === 'safe' && action.inputs.length === 0) continue;
    const standard = isSamePath(href, self) ? standardForm(action, isCollection) : undefined;
    const form = standard === undefined || taken.has(standard) ? name : standard;
    taken.add(form);
    links.push({
      rel: `form/${form}`,
      href: formUrl(offer, base),
      name,
      title,
      [EXTENSION]: { method: methodOf(action), target: href, version: offer.version, ...abilitiesOf(action) },
    });
  }
  return links;
}

/** "Application Data" and "REST Metadata" keep these names, and all that start with "_", from a row's own fields. */
function isReserved(name: string): boolean {
  return name.startsWith('_') || name === 'id' || name === 'href' || name === 'link' || name === EXTENSION;
}

/** His readers take any object with an `href` for a link, which is wrong of one whose `href` is no URL to GET. */
function hasFalseLink(given: unknown): boolean {
  const value = jsonValue(given);
  if (!isRow(value)) return Array.isArray(value) && value.some(hasFalseLink);
  const href = jsonValue(value.href);
  const isUrl = typeof href === 'string' && /^(?:https?:\/)?\/\S*$/i.test(href) && URL.canParse(href, 'http://host');
  return (href !== undefined && !isUrl) || Object.values(value).some(hasFalseLink);
}

function rowAttributes(document: RuntimeDocument, item: Item, links: readonly Row[], more?: Row): Row {
  const id = idOf(document, item.data);
  const { id: _, ...others } = item.data;
  const { fields, shadowed } = partFields(
    id !== undefined && idField(document) === 'id' ? others : item.data,
    (name, value) => isReserved(name) || hasFalseLink(value),
  );
  const fromFields = fieldLinks(document, item, undefined).map(({ field, href, title }) => ({
    rel: `resource/${field}`,
    href,
    title,
  }));
  return { id, href: item.self, ...fields, link: [...links, ...fromFields], [EXTENSION]: ifAny({ ...more, shadowed }) };
}

function* itemsOf(document: RuntimeDocument, type: string, base: string | undefined): Iterable<Resource> {
  for (const item of document.items) {
    const links = offerLinks(rowOffers(document, item), item.self, false, base);
    yield { type, attributes: rowAttributes(document, item, links) };
  }
}

export function pageOf(document: RuntimeDocument, { base }: RenderContext): Page {
  const { title, content, progress, total, collection } = document;
  const href = document.links.self;
  const type = asMarkupName(nameOfRows(document, base));
  const form = formActionOf(document);
  if (form) return { type: 'form', attributes: formResource(document, form, type) };
  const link = [
    ...pageLinks(document).flatMap(([rel, url]) => (rel === 'self' ? [] : [{ rel, href: url }])),
    ...offerLinks(pageOffers(document), plainUrlOf(document), collection, base),
  ];
  const more = { title, content, progress, ...listingOf(document) };
  if (collection) {
    const attributes = { href, total, link, [EXTENSION]: ifAny(more) };
    return { type: 'collection', attributes, items: itemsOf(document, type, base) };
  }
  const item = resourceOf(document) ?? { data: {}, actions: {} };
  return { type, attributes: rowAttributes(document, { ...item, self: item.self ?? href }, link, more) };
}

/** The media types of one spelling. Whichever of the three is asked for, a document is labelled as what it is. */
export function mediaTypesIn(suffix: string): Pick<Representor, 'mediaTypes' | 'mediaTypeOf'> {
  const typeFor = (what: string): string => `application/x-${what}+${suffix}`;
  return {
    mediaTypes: ['resource', 'collection', 'form'].map(typeFor),
    mediaTypeOf: (document) =>
      typeFor(formActionOf(document) ? 'form' : document.collection ? 'collection' : 'resource'),
  };
}

/** The values in a resource that was sent. A field that had to move aside on the way out comes back from there. */
export function valuesOf(resource: unknown, context: ReadContext): Row {
  const { [EXTENSION]: extension, ...values } = requireObject(resource, context);
  return isRow(extension) && isRow(extension.shadowed) ? { ...values, ...extension.shadowed } : values;
}
