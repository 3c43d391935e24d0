import { arrayOf, objectOf, type Schema, TEXT } from '../../notation/json-schema.js';
import type { Rows } from '../components.js';
import { COUNT, type Envelope, INPUT, METHOD, mapOf, rowWithout, typeOf, URL_TEXT } from './envelope.js';

const ACTIONS = arrayOf(
  objectOf({ name: TEXT, method: METHOD, href: URL_TEXT, prompt: TEXT, inputs: arrayOf(INPUT) }, ['name', 'method']),
);
const META = objectOf({ title: TEXT, total: COUNT, actions: ACTIONS, itemActions: ACTIONS });

const IDENTIFIER = objectOf({ type: TEXT, id: TEXT }, ['type', 'id']);
const RELATIONSHIP = objectOf({
  links: mapOf(URL_TEXT),
  data: { anyOf: [IDENTIFIER, arrayOf(IDENTIFIER), { type: 'null' }] },
});

/** A field cannot be called `type` or `id`, nor anything that is not a member name. */
const isTaken = (name: string): boolean => /^(?:type|id)$|[^-\w]|^[-_]|[-_]$/.test(name);

function resourceOf(rows: Rows): Schema {
  const isListed = (name: string): boolean =>
    rows.kind?.fields.some((field) => field.name === name && field.list) ?? false;
  return rows.define(`${rows.name}.item.jsonapi`, () =>
    objectOf(
      {
        type: typeOf(rows),
        id: TEXT,
        attributes: rowWithout(rows, (name) => isTaken(name) || isListed(name)),
        relationships: mapOf(rows.define('jsonapi.relationship', () => RELATIONSHIP)),
        links: objectOf({ self: URL_TEXT }),
        meta: objectOf({ actions: mapOf(URL_TEXT), versions: mapOf(TEXT) }),
      },
      ['type', 'id', 'attributes'],
    ),
  );
}

function documentOf({ define }: Rows, data: Schema): Schema {
  return objectOf({ data, links: mapOf(URL_TEXT), meta: define('jsonapi.meta', () => META) }, ['data']);
}

const ERROR = objectOf(
  { status: TEXT, title: TEXT, detail: TEXT, code: TEXT, source: objectOf({ pointer: TEXT, parameter: TEXT }) },
  ['status', 'title'],
);

export const jsonapi: Envelope = {
  collection: (rows) => documentOf(rows, arrayOf(resourceOf(rows))),
  resource: (rows) => documentOf(rows, rows.kind ? resourceOf(rows) : { anyOf: [resourceOf(rows), { type: 'null' }] }),
  empty: objectOf({ data: { type: 'null' } }),
  problem: objectOf({ errors: { ...arrayOf(ERROR), minItems: 1 } }, ['errors']),
  request: (attributes, rows) =>
    objectOf({ data: objectOf({ type: typeOf(rows), id: TEXT, attributes }, ['type', 'attributes']) }, ['data']),
};
