// Collection+JSON, in which a row is a list of named values.
import { isRow } from '../../../transitions/row.js';
import { arrayOf, objectOf, type Schema, TEXT } from '../../notation/json-schema.js';
import { fieldsSchema } from '../../notation/kind-schema.js';
import type { Rows } from '../components.js';
import { type Envelope, INPUT, URL_TEXT } from './envelope.js';

const LINKS = arrayOf(objectOf({ rel: TEXT, href: URL_TEXT, name: TEXT, prompt: TEXT }, ['rel', 'href']));
const TEMPLATE = objectOf({ data: arrayOf(INPUT) }, ['data']);
const QUERY = objectOf({ rel: TEXT, href: URL_TEXT, name: TEXT, data: arrayOf(INPUT) }, ['rel', 'href', 'data']);
const VERSION = { const: '1.0' };

/** A list is under `array` and an object under `object`, since `value` can be neither. */
function datumOf(name: string, schema: Schema): Schema {
  const isNestedRow = schema.$ref || schema.anyOf;
  const types = isNestedRow ? ['object'] : [schema.type ?? []].flat();
  const key = types.includes('array') ? 'array' : types.includes('object') ? 'object' : 'value';
  const value = key === 'value' ? {} : { value: { type: 'null' } };
  return objectOf({ name: { const: name }, prompt: TEXT, ...value, [key]: schema }, ['name']);
}

function dataOf(rows: Rows): Schema {
  const { properties, required } = fieldsSchema(rows.kind?.fields ?? [], rows);
  const data = Object.entries(isRow(properties) ? properties : {}).map(([name, schema]) =>
    datumOf(name, Object(schema)),
  );
  if (data.length === 0) return arrayOf(INPUT);
  const present = [required ?? []].flat().map((name) => ({ contains: objectOf({ name: { const: name } }) }));
  return { ...arrayOf({ anyOf: data }), ...(present.length > 0 && { allOf: present }) };
}

function documentOf(rows: Rows, bounds: Schema): Schema {
  const links = rows.define('cj.links', () => LINKS);
  const item = rows.define(`${rows.name}.item.cj`, () =>
    objectOf({ href: URL_TEXT, data: dataOf(rows), links }, ['data']),
  );
  const items = { ...arrayOf(item), ...bounds };
  const collection = objectOf(
    { version: VERSION, href: URL_TEXT, links, items, queries: arrayOf(QUERY), template: TEMPLATE },
    ['version', 'href', 'links', 'items'],
  );
  return objectOf({ collection }, ['collection']);
}

const ERROR = objectOf({ title: TEXT, code: TEXT, message: TEXT }, ['title', 'code']);

export const cj: Envelope = {
  collection: (rows) => documentOf(rows, {}),
  resource: (rows) => documentOf(rows, { minItems: rows.kind ? 1 : 0, maxItems: 1 }),
  empty: objectOf({ collection: objectOf({ items: { type: 'array', maxItems: 0 } }) }),
  problem: objectOf({ collection: objectOf({ version: VERSION, error: ERROR }, ['version', 'error']) }, ['collection']),
  request: () => objectOf({ template: TEMPLATE }, ['template']),
};
