import { METHODS } from '../../../transitions/transition.js';
import { EXTENSION } from '../../../transitions/wstl/keys.js';
import { arrayOf, objectOf, type Schema, TEXT } from '../../notation/json-schema.js';
import type { Rows } from '../components.js';
import { COUNT, type Envelope, INPUT, mapOf, OBJECT, rowWithout, URL_TEXT } from './envelope.js';

const ACTION = objectOf(
  {
    name: TEXT,
    type: { enum: ['safe', 'unsafe'] },
    action: { enum: Object.keys(METHODS) },
    prompt: TEXT,
    target: TEXT,
    href: URL_TEXT,
    rel: arrayOf(TEXT),
    inputs: arrayOf(INPUT),
    [EXTENSION]: objectOf({ template: TEXT, version: TEXT }),
  },
  ['name', 'type', 'action'],
);

const CONTROLS = objectOf({
  [EXTENSION]: objectOf({ actions: mapOf(URL_TEXT), links: mapOf(URL_TEXT), versions: mapOf(TEXT) }),
});

function documentOf(rows: Rows, isSingle: boolean): Schema {
  const row = { allOf: [rowWithout(rows, (name) => name === EXTENSION), rows.define('wstl.controls', () => CONTROLS)] };
  const wstl = objectOf(
    {
      title: TEXT,
      content: objectOf({ type: TEXT, text: TEXT }, ['type', 'text']),
      actions: arrayOf(rows.define('wstl.action', () => ACTION)),
      data: { ...arrayOf(row), ...(isSingle && { minItems: rows.kind ? 1 : 0, maxItems: 1 }) },
      related: mapOf(arrayOf(OBJECT)),
      [EXTENSION]: objectOf({ single: { const: isSingle }, total: COUNT }, isSingle ? ['single'] : []),
    },
    ['actions', 'data', ...(isSingle ? [EXTENSION] : [])],
  );
  return objectOf({ wstl }, ['wstl']);
}

export const wstl: Envelope = {
  collection: (rows) => documentOf(rows, false),
  resource: (rows) => documentOf(rows, true),
  empty: objectOf({ wstl: objectOf({ data: { type: 'array', maxItems: 0 } }) }),
};
