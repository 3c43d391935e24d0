// Jansen's resources in JSON, where the type is the attribute `_type`.
import type { Row } from '../transitions/model.js';
import { toJson } from '../transitions/row.js';
import type { Representor } from './representor.js';
import { mediaTypesIn, pageOf, type Resource, valuesOf } from './resource/model.js';

function objectOf({ type, attributes }: Resource): Row {
  return { _type: type, ...attributes };
}

export const resource: Representor = {
  name: 'resource',
  writes: 'links',
  ...mediaTypesIn('json'),
  render(document, context) {
    const page = pageOf(document, context);
    return toJson(page.items ? { ...objectOf(page), items: Array.from(page.items, objectOf) } : objectOf(page));
  },
  read: (text, context) => valuesOf(context.parseJson(text), context),
};
