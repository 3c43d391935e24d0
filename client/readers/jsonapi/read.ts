// JSON:API: resource objects with their relationships, and the resources that are included with them.
import type { Row } from '../../../transitions/model.js';
import { defined, fieldOf, isRow, isScalar } from '../../../transitions/row.js';
import { pathOf } from '../../../transitions/template.js';
import { asNumber, asRow, asRows, asText, entriesWhere } from '../../../transitions/wstl/read-transition.js';
import type { ClientAction, ClientDocument, ClientItem } from '../../document.js';
import { absolute, withAbsoluteBulk, withAbsoluteSearches } from '../../links/url.js';
import { documentOf } from '../parts/entity.js';
import { declaredAction, type Link, sortLinks } from '../parts/links.js';
import { objectAt, objectsAt } from '../parts/malformed.js';
import { fromMethod } from '../parts/method.js';
import { collectionOffers, identifiersIn, relationshipsOf, resourceOffers } from './offers.js';

const FORMAT = 'JSON:API';
/** The specification leaves the total to `meta`, and these are the names that servers give it there. */
const TOTALS = ['total', 'totalCount', 'total_count', 'total-count', 'record_count', 'page.total', 'pagination.count'];

interface Scope {
  readonly base: string;
  /** A westl service lists what it offers, where others leave that to the specification. */
  readonly isOurs: boolean;
  /** Every resource of the document, by type and id. */
  readonly resources: ReadonlyMap<string, Row>;
}

export function isJsonApi({ jsonapi, data }: Row): boolean {
  const [first] = asRows([data].flat()) ?? [];
  return isRow(jsonapi) || (typeof first?.type === 'string' && isRow(first.attributes));
}

const keyOf = ({ type, id, lid }: Row): string => JSON.stringify([type, String(id ?? lid)]);
const hrefOf = (link: unknown): string | undefined => asText(asRow(link)?.href ?? link);

function linksIn(links: unknown): Link[] {
  return Object.entries(asRow(links) ?? {}).flatMap(([relation, link]) => {
    const href = hrefOf(link);
    return href === undefined ? [] : [{ rel: [relation], href, title: asText(asRow(link)?.title), ours: {} }];
  });
}

function selfOf(resource: Row | undefined, base: string): string | undefined {
  return absolute(hrefOf(asRow(resource?.links)?.self), base);
}

/** The id, the attributes, and the ids that each relationship names. */
function dataOf(resource: Row, { base, isOurs }: Scope): Row {
  const { id, attributes, meta } = resource;
  const isMadeUp = isOurs && (id === pathOf(selfOf(resource, base) ?? '') || /^https?:\/\/.*#\d+$/.test(String(id)));
  const linked = relationshipsOf(resource).flatMap(([name, { data }]) => {
    const ids = identifiersIn(data).map((each) => each.id);
    return isOurs || data === undefined ? [] : [[name, Array.isArray(data) ? ids : (ids[0] ?? null)]];
  });
  return {
    ...(isScalar(id) && !isMadeUp && { id }),
    ...asRow(attributes),
    ...Object.fromEntries(linked),
    ...(isOurs && asRow(asRow(meta)?.shadowed)),
  };
}

/** Where each relationship leads: by its own link, or else by that of the one resource that it names. */
function relatedLinks(resource: Row, { base, resources }: Scope): Record<string, string> | undefined {
  const links = relationshipsOf(resource).flatMap(([name, { links: own, data, meta }]) => {
    const target = isRow(data) ? resources.get(keyOf(data)) : undefined;
    const href = absolute(hrefOf(asRow(own)?.related), base) ?? selfOf(target, base);
    return href === undefined ? [] : [[asText(asRow(meta)?.field) ?? name, href] as const];
  });
  return links.length > 0 ? Object.fromEntries(links) : undefined;
}

/** Resources may name each other in a circle, so each is read only when it is asked for. */
function includedWith(resource: Row, scope: Scope): ClientDocument['embed'] {
  const relationships = relationshipsOf(resource);
  if (relationships.length === 0) return undefined;
  return (wanted) => {
    const [, relationship] =
      relationships.find(([name]) => name === wanted) ??
      relationships.find(([, { meta }]) => asRow(meta)?.field === wanted) ??
      [];
    return identifiersIn(relationship?.data).flatMap((identifier) => {
      const found = scope.resources.get(keyOf(identifier));
      return found ? readResource(found, scope) : [];
    });
  };
}

/** `fallback` is its URL if it gives none, and `page` the links, forms and `meta` of a document that is about it. */
function readResource(
  resource: Row,
  scope: Scope,
  fallback?: string,
  page: { links?: Link[]; forms?: ClientAction[]; ours?: Row } = {},
): ClientDocument {
  const { links = [], forms = [], ours = {} } = page;
  const sorted = sortLinks([...links, ...linksIn(resource.links).filter(({ rel }) => rel[0] !== 'self')], scope.base);
  const own = selfOf(resource, scope.base);
  const self = (scope.isOurs ? sorted.links.self : undefined) ?? own ?? fallback;
  const data = dataOf(resource, scope);
  const document = documentOf(
    {
      ...sorted,
      links: defined({ ...sorted.links, self }),
      fields: relatedLinks(resource, scope),
      title: ours.title,
      data,
      forms: scope.isOurs ? forms : [...forms, ...resourceOffers(resource, data, self)],
      embedded: {},
      rows: undefined,
      ours,
    },
    scope.base,
  );
  return defined({ ...document, embed: includedWith(resource, scope) });
}

function declaredActions(list: unknown, base: string): ClientAction[] {
  return (asRows(list) ?? []).flatMap(({ name, method, href, ...said }) => {
    if (typeof name !== 'string') return [];
    const action = withAbsoluteBulk(declaredAction(name, fromMethod(method), said), base);
    return defined({ ...action, href: absolute(href, base), inputs: withAbsoluteSearches(action.inputs, base) });
  });
}

/** A row of a westl service, which names its actions as in WeSTL. */
function declaredItem(resource: Row, scope: Scope): ClientItem {
  const meta = asRow(resource.meta) ?? {};
  return defined({
    data: dataOf(resource, scope),
    self: selfOf(resource, scope.base),
    actions: entriesWhere(meta.actions, (href) => absolute(href, scope.base)) ?? {},
    links: relatedLinks(resource, scope),
    values: entriesWhere(meta.values, asRow),
    versions: entriesWhere(meta.versions, asText),
    embed: includedWith(resource, scope),
  });
}

/** The recommended URL of a resource, where its collection is at one that ends in its type. */
function recommendedUrl({ type, id }: Row, collection: string): string | undefined {
  const path = pathOf(collection).replace(/\/$/, '');
  const isUsable = isScalar(id) && !/^\.{0,2}$/.test(String(id)) && path.endsWith(`/${type}`);
  return isUsable ? `${path}/${encodeURIComponent(String(id).toWellFormed())}` : undefined;
}

export function readJsonApi(body: unknown, base: string): ClientDocument {
  const root = objectAt(body, '', FORMAT);
  const meta = asRow(root.meta) ?? {};
  const isCollection = Array.isArray(root.data);
  const primary = isCollection
    ? objectsAt(root.data, '/data', FORMAT)
    : [root.data ?? []].flat().map((data) => objectAt(data, '/data', FORMAT));
  const all = [...objectsAt(root.included, '/included', FORMAT), ...primary];
  const listed = asRows([meta.actions, meta.itemActions].flat()) ?? [];
  const isOurs =
    listed.some(({ name, method }) => name && method) || (isRow(root.jsonapi) && typeof meta.title === 'string');
  // An identifier among the primary data is the included resource that it names.
  const whole = all.filter(
    (resource) => 'attributes' in resource || 'relationships' in resource || 'links' in resource,
  );
  const scope = { base, isOurs, resources: new Map(whole.map((resource) => [keyOf(resource), resource])) };
  const resources = isOurs ? primary : primary.map((each) => scope.resources.get(keyOf(each)) ?? each);

  const ours = isOurs ? meta : {};
  const links = [...linksIn(root.links), ...linksIn(ours.links)];
  const forms = declaredActions(ours.actions, base);
  const [first] = resources;
  if (first && !isCollection) {
    // The answer to a POST is about the new resource, and comes from its collection's URL.
    const here = absolute(hrefOf(asRow(root.links)?.self), base) ?? base;
    const url = recommendedUrl(first, here) ?? pathOf(here);
    return readResource(first, scope, url, { links, forms, ours });
  }
  const sorted = sortLinks(links, base);
  const self = sorted.links.self ?? base;
  const rows = isOurs ? [] : resources.map((each) => readResource(each, scope, recommendedUrl(each, self)));
  const page = documentOf(
    {
      ...sorted,
      title: ours.title,
      data: isOurs ? {} : meta,
      forms: isCollection && !isOurs ? collectionOffers(resources, self) : forms,
      embedded: {},
      rows: isCollection ? rows : undefined,
      total: TOTALS.map((name) => asNumber(fieldOf(meta, name))).find((total) => total !== undefined),
      ours,
    },
    base,
  );
  if (!(isOurs && isCollection)) return page;
  const items = resources.map((each) => declaredItem(each, scope));
  return { ...page, itemActions: declaredActions(meta.itemActions, base), items };
}
