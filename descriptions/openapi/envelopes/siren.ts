import type { Row } from '../../../transitions/model.js';
import { arrayOf, objectOf, type Schema, TEXT } from '../../notation/json-schema.js';
import type { Rows } from '../components.js';
import { COUNT, type Envelope, INPUT, METHOD, URL_TEXT } from './envelope.js';

const LINK = objectOf({ rel: arrayOf(TEXT), href: URL_TEXT, class: arrayOf(TEXT), title: TEXT }, ['rel', 'href']);

const ACTION = objectOf(
  { name: TEXT, title: TEXT, method: METHOD, href: URL_TEXT, type: TEXT, fields: arrayOf(INPUT) },
  ['name', 'method', 'href', 'type', 'fields'],
);

function entityOf({ define }: Rows, members: Row, required: readonly string[]): Schema {
  const [actions, links] = [define('siren.action', () => ACTION), define('siren.link', () => LINK)].map(arrayOf);
  return objectOf({ class: arrayOf(TEXT), title: TEXT, ...members, actions, links }, [...required, 'actions', 'links']);
}

export const siren: Envelope = {
  resource: (rows) => entityOf(rows, { properties: rows.schema }, rows.kind ? ['properties'] : []),
  collection(rows) {
    const row = entityOf(rows, { rel: arrayOf(TEXT), properties: rows.schema }, ['rel', 'properties']);
    return entityOf(rows, { properties: objectOf({ total: COUNT }), entities: arrayOf(row) }, ['entities']);
  },
  empty: objectOf({ properties: false, entities: false }),
  request: (values) => values,
};
