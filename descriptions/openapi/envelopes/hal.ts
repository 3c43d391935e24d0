// HAL and HAL-FORMS, which differ in `_templates` alone.
import { EXTENSION } from '../../../transitions/wstl/keys.js';
import { arrayOf, objectOf, type Schema, TEXT } from '../../notation/json-schema.js';
import type { Rows } from '../components.js';
import { COUNT, type Envelope, INPUT, METHOD, mapOf, rowWithout, URL_TEXT } from './envelope.js';

const RESERVED = ['_links', '_embedded', '_templates', EXTENSION];

const LINK = objectOf({ href: TEXT, templated: { type: 'boolean' }, name: TEXT, title: TEXT }, ['href']);
const LINKS = objectOf({ _links: mapOf({ anyOf: [LINK, arrayOf(LINK)] }) }, ['_links']);

const TEMPLATE = objectOf(
  { title: TEXT, method: METHOD, contentType: TEXT, target: URL_TEXT, properties: arrayOf(INPUT) },
  ['method', 'contentType', 'target', 'properties'],
);

function envelopeWith(controlsOf: (rows: Rows) => Schema[]): Envelope {
  const resource = (rows: Rows): Schema => ({
    allOf: [rowWithout(rows, (name) => RESERVED.includes(name)), ...controlsOf(rows)],
  });
  return {
    resource,
    collection(rows) {
      const _embedded = objectOf({ item: arrayOf(resource(rows)) }, ['item']);
      return { allOf: [objectOf({ total: COUNT, _embedded }, ['_embedded']), ...controlsOf(rows)] };
    },
    empty: { type: 'object', propertyNames: { enum: RESERVED.filter((name) => name !== '_embedded') } },
  };
}

export const hal: Envelope = envelopeWith(({ define }) => [define('hal.links', () => LINKS)]);

export const halForms: Envelope = envelopeWith(({ define }) => [
  define('hal.links', () => LINKS),
  define('hal.templates', () => objectOf({ _templates: mapOf(TEMPLATE) })),
]);
