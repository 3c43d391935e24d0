// HAL (draft-kelly-json-hal): links by relation, with CURIEs and templates, and embedded resources.
import { actionsOf } from '../../transitions/inputs/fill.js';
import type { Row } from '../../transitions/model.js';
import { defined, fieldOf, isRow, own } from '../../transitions/row.js';
import { EXTENSION } from '../../transitions/wstl/keys.js';
import { asNumber, asRow, asRows, asText } from '../../transitions/wstl/read-transition.js';
import type { ClientAction, ClientDocument } from '../document.js';
import { hasRelation, underRelation } from '../links/relation.js';
import { documentOf } from './parts/entity.js';
import { oursIn } from './parts/fields.js';
import { declaredAction, type Link, sortLinks } from './parts/links.js';

/** Reads the forms of one resource, whose own URL is `self`. */
export type FormReader = (resource: Row, self: string | undefined) => ClientAction[];

interface Scope {
  readonly base: string;
  readonly formsOf: FormReader;
  /** The URI template of each CURIE prefix. */
  readonly curies: ReadonlyMap<string, string>;
  /** The forms that a westl service lists once for all its rows. */
  readonly itemActions: readonly ClientAction[];
}

const RESERVED = ['_links', '_embedded', '_templates', EXTENSION];

const listOf = (value: unknown): Row[] => asRows([value].flat()) ?? [];

export function isHal(body: Row): boolean {
  return [body._links, body._embedded].some((member) =>
    Object.values(asRow(member) ?? {})
      .flat()
      .some(isRow),
  );
}

/** A relation as it is written and, if it is a CURIE, as the URI that it stands for (section 8.2). */
function spellings(relation: string, { curies }: Scope): string[] {
  const [, prefix = '', reference = ''] = /^([^:]+):(.*)$/s.exec(relation) ?? [];
  const uri = curies.get(prefix)?.replace(/\{\+?rel\}/, () => reference);
  return uri === undefined ? [relation] : [relation, uri];
}

function linksIn(resource: Row, scope: Scope): Link[] {
  return Object.entries(asRow(resource._links) ?? {}).flatMap(([relation, links]) =>
    listOf(relation === 'curies' ? [] : links).flatMap((link) => {
      const { href, templated, name, title } = link;
      if (typeof href !== 'string') return [];
      return {
        rel: spellings(relation, scope),
        href,
        templated: templated === true,
        name: asText(name),
        title: asText(title),
        ours: oursIn(link),
      };
    }),
  );
}

/** A row's link with the form that its page lists under the same name. */
function withListedForm(link: Link, data: Row, { itemActions }: Scope): Link {
  const { name = '', href, ours } = link;
  if (itemActions.length === 0 || ours.field !== undefined) return link;
  const item = { data, actions: { [name]: href }, values: { [name]: asRow(ours.values) ?? {} } };
  const [form] = actionsOf({ itemActions }, item);
  if (form === undefined) return link;
  const { action, inputs, constraints, rel, sort, export: all, returns, bulk, once, formats } = form;
  const abilities = { sort, export: all, returns, bulk, once, formats };
  return {
    ...link,
    ours: defined({ ...abilities, ...ours, action: action === 'read' ? undefined : action, inputs, constraints, rel }),
  };
}

function readResource(resource: Row, outer: Scope, fallback?: string): ClientDocument {
  const ours = oursIn(resource);
  const declared = listOf(asRow(resource._links)?.curies).map(
    ({ name, href }) => [String(name), String(href)] as const,
  );
  const scope = { ...outer, curies: new Map([...outer.curies, ...declared]) };
  const fields = Object.entries(resource).filter(([key]) => !RESERVED.includes(key));
  const data = { ...Object.fromEntries(fields), ...asRow(ours.shadowed) };
  const links = linksIn(resource, scope).map((link) => withListedForm(link, data, scope));
  const sorted = sortLinks(links, scope.base);

  const itemActions = listOf(ours.itemActions).map((form) => declaredAction(String(form.name), {}, form));
  const inner = asRow(resource._embedded) ?? {};
  const embedded = Object.fromEntries(
    Object.entries(inner).flatMap(([relation, value]) => {
      // Some servers embed plain values, which are then rows as they would be in plain JSON.
      const entries = [value]
        .flat()
        .filter((each) => each !== null && each !== undefined)
        .map((each): Row => (isRow(each) ? each : { value: each }));
      const documents = entries.map((each) => readResource(each, { ...scope, itemActions }));
      return spellings(relation, scope).map((spelling) => [spelling, documents] as const);
    }),
  );
  // HAL has no word for a collection. One list of embedded resources, or the relation "item", makes one.
  const lists = Object.keys(inner).filter((relation) => Array.isArray(inner[relation]));
  const rows = underRelation(embedded, 'item') ?? (lists.length === 1 ? own(embedded, lists[0] ?? '') : undefined);
  const title = ours.title ?? links.find((link) => hasRelation(link, 'self') && link.name === undefined)?.title;
  const forms = scope.formsOf(resource, sorted.links.self ?? fallback);
  const document = documentOf({ ...sorted, title, data, forms, embedded, rows, ours }, scope.base);
  return rows
    ? defined({ ...document, total: document.total ?? asNumber(fieldOf(data, 'page.totalElements')) })
    : document;
}

export function readHal(body: unknown, url: string, formsOf: FormReader): ClientDocument {
  if (!isRow(body)) throw new TypeError('This is not a HAL document: its root must be an object.');
  return readResource(body, { base: url, formsOf, curies: new Map(), itemActions: [] }, url);
}
