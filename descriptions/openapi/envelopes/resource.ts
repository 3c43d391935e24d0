// Jansen's resources in JSON and in YAML.

import type { Row } from '../../../transitions/model.js';
import { EXTENSION } from '../../../transitions/wstl/keys.js';
import { arrayOf, objectOf, type Schema, TEXT } from '../../notation/json-schema.js';
import type { Rows } from '../components.js';
import { COUNT, type Envelope, rowWithout, typeOf, URL_TEXT } from './envelope.js';

const RESERVED = ['id', 'href', 'link', EXTENSION];
const LINKS = arrayOf(objectOf({ rel: TEXT, href: URL_TEXT, name: TEXT, title: TEXT }, ['rel', 'href']));

/** `typed` gives the members that say what type an object has. */
function envelopeWith(typed: (type: Schema) => Row): Envelope {
  const objectWith = ({ define }: Rows, type: Schema, members: Row, required: readonly string[] = []): Schema => {
    const link = define('resource.links', () => LINKS);
    const mandatory = [...Object.keys(typed(type)), 'link', ...required];
    return objectOf({ ...typed(type), href: URL_TEXT, link, ...members }, mandatory);
  };
  const resource = (rows: Rows): Schema => {
    const fields = rowWithout(rows, (name) => name.startsWith('_') || RESERVED.includes(name));
    return { allOf: [objectWith(rows, typeOf(rows), { id: TEXT }), fields] };
  };
  return {
    resource,
    collection: (rows) =>
      objectWith(rows, { const: 'collection' }, { total: COUNT, items: arrayOf(resource(rows)) }, ['items']),
    empty: { type: 'object', propertyNames: { enum: ['_type', 'href', 'link', EXTENSION] } },
    request: (values) => values,
  };
}

export const resource: Envelope = envelopeWith((_type) => ({ _type }));

/** In YAML the type is a tag, which JSON Schema does not see. */
export const resourceYaml: Envelope = envelopeWith(() => ({}));
