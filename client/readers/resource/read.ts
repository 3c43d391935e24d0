// The resources of Geert Jansen's RESTful API design, from any of their three syntaxes.
import type { Row } from '../../../transitions/model.js';
import { defined, isRow, own } from '../../../transitions/row.js';
import { EXTENSION } from '../../../transitions/wstl/keys.js';
import { asNumber, asRow, asRows, asText } from '../../../transitions/wstl/read-transition.js';
import type { ClientDocument } from '../../document.js';
import { absolute } from '../../links/url.js';
import type { Spell } from '../body/syntax.js';
import { documentOf } from '../parts/entity.js';
import { oursIn } from '../parts/fields.js';
import { declaredFormLink, type Link, sortLinks } from '../parts/links.js';
import { objectAt, objectsAt } from '../parts/malformed.js';
import { readForm } from './form.js';

const FORMAT = 'a resource';
const RESERVED = ['_type', 'href', 'link', EXTENSION];
/** What the standard forms do ("Linking to Forms"), until they have been read. Any other is taken for a POST. */
const STANDARD_FORMS = { search: 'read', create: 'append', update: 'replace', delete: 'remove' };

type Suffix = 'json' | 'yaml' | 'xml';

interface Scope {
  readonly base: string;
  readonly formType: string;
  /** A westl service names each link that is a transition, so one without a name is a field's. */
  readonly isOurs: boolean;
}

export function resourceTypes<Each extends Suffix>(suffix: Each): `application/x-${string}+${Each}`[] {
  return ['resource', 'collection', 'form'].map((what) => `application/x-${what}+${suffix}` as const);
}

export function isResource({ _type, href, link, fields }: Row): boolean {
  return typeof _type === 'string' && (href ?? link ?? fields) !== undefined;
}

function linksIn(resource: Row, { base, formType, isOurs }: Scope): Link[] {
  const self = absolute(resource.href, base);
  return (asRows([resource.link].flat()) ?? []).flatMap((link): Link | Link[] => {
    const { rel, href } = link;
    if (typeof rel !== 'string' || typeof href !== 'string') return [];
    const [, what, word] = /^(collection|resource|form)\/(.+)$/s.exec(rel) ?? [];
    const name = asText(link.name) ?? word;
    const said = { rel: word ? [rel, word] : [rel], href, name, title: asText(link.title), ours: oursIn(link) };
    if (what === 'resource' && isOurs && link.name === undefined) return { ...said, ours: { field: word } };
    if (what !== 'form') {
      // The word may be that of a relation, such as `next`, without being that relation.
      const isItem = what === 'resource' && absolute(href, base) === self;
      return { ...said, rel: isItem ? [rel, 'item'] : [rel] };
    }
    const [declared, url] = [declaredFormLink(said, formType, base), absolute(href, base)];
    if (declared || url === undefined) return declared ?? [];
    const ours = { ...said.ours, action: own(STANDARD_FORMS, word ?? '') ?? 'append' };
    return { ...said, ours, formLink: { url, accept: formType } };
  });
}

/** "Relationships": any object with an `href` is a link. Each comes with its dotted name, as in `nics.0.network`. */
function objectLinks(value: unknown, path: string): [path: string, object: Row][] {
  if (typeof value !== 'object' || value === null) return [];
  const inner = Object.entries(value).flatMap(([key, each]) =>
    key === 'link' || key === EXTENSION ? [] : objectLinks(each, path === '' ? key : `${path}.${key}`),
  );
  return path !== '' && isRow(value) && typeof value.href === 'string' ? [[path, value], ...inner] : inner;
}

function readOne(resource: Row, scope: Scope, rows?: readonly ClientDocument[], fallback?: string): ClientDocument {
  const ours = oursIn(resource);
  const reserved = rows ? [...RESERVED, 'items', 'total'] : RESERVED;
  const fields = Object.entries(resource).filter(([key]) => !reserved.includes(key));
  const data = { ...Object.fromEntries(fields), ...asRow(ours.shadowed) };
  const objects = objectLinks(Object.fromEntries(fields), '');
  const fromObjects = objects.map(([field, { href }]): Link => ({ rel: [], href: String(href), ours: { field } }));
  const sorted = sortLinks([...fromObjects, ...linksIn(resource, scope)], scope.base);
  const links = defined({
    ...sorted.links,
    self: absolute(resource.href, scope.base) ?? sorted.links.self ?? fallback,
  });
  const total = asNumber(resource.total);
  const document = documentOf(
    { ...sorted, links, title: ours.title, data, forms: [], embedded: {}, rows, total, ours },
    scope.base,
  );
  if (objects.length === 0) return document;
  const embed = (name: string): ClientDocument[] =>
    objects.flatMap(([path, each]) =>
      path === name || path.replace(/\.\d+$/, '') === name ? readOne(each, scope) : [],
    );
  return { ...document, embed };
}

/** The media type says which of the three it is. Under a plain one, `_type` does. */
export function resourceReader(suffix: Suffix) {
  const [resourceType = '', , formType = ''] = resourceTypes(suffix);
  return (body: unknown, base: string, { type = '', spell }: { type?: string; spell?: Spell } = {}): ClientDocument => {
    const root = Array.isArray(body) ? { items: body } : objectAt(body, '', FORMAT);
    const what = Array.isArray(body) ? 'collection' : (/^application\/x-(\w+)\+/.exec(type)?.[1] ?? root._type);
    if (what === 'form') return readForm(root, base, resourceType, spell);
    const scope = { base, formType, isOurs: EXTENSION in root };
    if (what !== 'collection') return readOne(root, scope);
    if (!('items' in root)) throw new TypeError('This is not a collection: it must be a list, or have one in /items.');
    const rows = objectsAt(root.items, Array.isArray(body) ? '' : '/items', 'a collection');
    return readOne(
      root,
      scope,
      rows.map((row) => readOne(row, scope)),
      base,
    );
  };
}
