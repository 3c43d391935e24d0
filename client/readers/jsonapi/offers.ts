// What JSON:API lets a client do with no form to say so ("Fetching Data", "Creating, Updating and Deleting Resources").
import type { Row } from '../../../transitions/model.js';
import { defined, isRow, isScalar, listOf, nest, textOf, toJson } from '../../../transitions/row.js';
import { pathOf } from '../../../transitions/template.js';
import { asRow, asRows, asText } from '../../../transitions/wstl/read-transition.js';
import type { ClientAction, ClientInput } from '../../document.js';
import { invalidInput } from '../../error.js';
import { startingFrom } from '../parts/fields.js';
import { fromMethod } from '../parts/method.js';

export const JSONAPI_TYPE = 'application/vnd.api+json';

export function relationshipsOf({ relationships }: Row): [name: string, relationship: Row][] {
  return Object.entries(asRow(relationships) ?? {}).filter((entry): entry is [string, Row] => isRow(entry[1]));
}

export function identifiersIn(linkage: unknown): Row[] {
  return asRows([linkage].flat()) ?? [];
}

function isIdentifier(value: unknown): value is Row {
  return isRow(value) && typeof value.type === 'string' && isScalar(value.id) && Object.keys(value).length === 2;
}

/** The fields that some resources have, and the linkage that they show for each relationship. */
function fieldsOf(resources: readonly Row[]): { attributes: Set<string>; linkages: Map<string, unknown[]> } {
  const linkages = new Map<string, unknown[]>();
  for (const [name, { data }] of resources.flatMap(relationshipsOf)) {
    if (!linkages.has(name)) linkages.set(name, []);
    linkages.get(name)?.push(data);
  }
  return { attributes: new Set(resources.flatMap(({ attributes }) => Object.keys(asRow(attributes) ?? {}))), linkages };
}

/** An id alone will do where the page shows the type that goes with it. */
function linkageOf(action: string, name: string, value: unknown, shown: readonly unknown[]): unknown {
  const known = shown.flatMap(identifiersIn);
  const types = new Set(known.map(({ type }) => type));
  const identifiers = listOf(value).map((entry) => {
    if (isIdentifier(entry)) return { type: entry.type, id: String(entry.id) };
    const named = new Set(known.filter(({ id }) => String(id) === entry).map(({ type }) => type));
    const [type, other] = named.size > 0 ? named : types;
    if (isScalar(entry) && type !== undefined && other === undefined) return { type, id: String(entry) };
    const detail = 'The page does not show its type. Give it as { "type": …, "id": … }.';
    throw invalidInput(action, [{ name, code: 'type', detail }]);
  });
  return Array.isArray(value) || shown.some(Array.isArray) ? identifiers : (identifiers[0] ?? null);
}

/** A write that takes any field. `resources` show which there are, and `identity` is the `type` and the `id`. */
function write(name: string, method: string, href: string, resources: readonly Row[], identity: Row): ClientAction {
  const { attributes, linkages } = fieldsOf(resources);
  const bodyOf = (values: ReadonlyMap<string, unknown>): string => {
    const { type, id, ...fields } = nest(values);
    const isRelationship = ([key, value]: [string, unknown]): boolean =>
      linkages.has(key) || (!attributes.has(key) && listOf(value).length > 0 && listOf(value).every(isIdentifier));
    const entries = Object.entries(fields);
    const related = entries
      .filter(isRelationship)
      .map(([key, value]) => [key, { data: linkageOf(name, key, value, linkages.get(key) ?? []) }]);
    const given = { type: type ?? identity.type, id: id === undefined ? undefined : textOf(id) };
    const data = {
      ...(method === 'POST' ? given : identity),
      attributes: Object.fromEntries(entries.filter((entry) => !isRelationship(entry))),
      relationships: related.length > 0 ? Object.fromEntries(related) : undefined,
    };
    return toJson({ data });
  };
  const inputs = [...attributes, ...linkages.keys()].map((key): ClientInput => ({ name: key, untyped: true }));
  return { name, ...fromMethod(method), href, inputs, open: true, encoding: JSONAPI_TYPE, bodyOf };
}

export function resourceOffers(resource: Row, data: Row, self: string | undefined): ClientAction[] {
  const { type, id } = resource;
  // A bare identifier stands in a relationship, whose URL is not its own.
  const isWhole = 'attributes' in resource || 'relationships' in resource;
  if (self === undefined || typeof type !== 'string' || !isScalar(id) || !isWhole) return [];
  const update = write('update', 'PATCH', self, [resource], { type, id: String(id) });
  return [
    { ...update, inputs: update.inputs.map((input) => startingFrom(data, input)) },
    { name: 'delete', ...fromMethod('DELETE'), href: self, inputs: [] },
  ];
}

/** `{ page: { size: 5 }, include: ['a', 'b'] }` is `page[size]=5&include=a,b`. */
function parametersOf([name, value]: [string, unknown]): [string, string][] {
  if (!isRow(value) || value instanceof Date) return [[name, listOf(value).map(textOf).join(',')]];
  return Object.entries(defined(value)).flatMap(([key, each]) => parametersOf([`${name}[${key}]`, each]));
}

const asQuery: ClientAction['prepare'] = (values, usual) => usual(new Map([...values].flatMap(parametersOf)));

export function collectionOffers(resources: readonly Row[], self: string): ClientAction[] {
  const href = pathOf(self);
  const search: ClientAction = { name: 'search', ...fromMethod('GET'), href, inputs: [], open: true, prepare: asQuery };
  // At a relationship's own URL a POST takes identifiers, and makes no resource.
  if (/\/relationships\/[^/]+\/?$/.test(href)) return [search];
  const type = asText(resources[0]?.type) ?? /([^/]*)\/?$/.exec(href)?.[1];
  return [search, write('create', 'POST', href, resources, defined({ type }))];
}
