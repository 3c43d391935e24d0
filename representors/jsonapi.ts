// JSON:API. `jsonapi/model.ts` says what is sent; a server's collections are joined here from parts, into the same JSON.
import { type Item, idField, type RuntimeDocument } from '../transitions/document.js';
import { isScalar, toJson } from '../transitions/row.js';
import { typeNameOf } from './common/identity.js';
import { both, hasCleanUrls, joined, membersOf, membersWriter, quoted } from './common/json-text.js';
import { perOffer } from './common/per-offer.js';
import { errorsOf } from './jsonapi/errors.js';
import { idMaker, JSONAPI, jsonApiOf, offerMeta, pageMembers, resourceObject } from './jsonapi/model.js';
import { acceptsParameters, isFieldName, reservesQuery } from './jsonapi/names.js';
import { readResource } from './jsonapi/read.js';
import { relationshipsOf } from './jsonapi/relationships.js';
import type { RenderContext, Representor } from './representor.js';

const partsOf = perOffer((offer) => ({
  meta: membersOf(offerMeta(offer)),
  attributesOf: membersWriter({ leaveOut: 'id', isTaken: (name) => !isFieldName(name) }),
  actionsOf: membersWriter({ isClean: true }),
}));

/** Writes a row that has its own id, its own URL and actions. It gives undefined for any other. */
function rowWriter(
  document: RuntimeDocument,
  type: string,
  { attributesOf, actionsOf }: ReturnType<typeof partsOf>,
): (item: Item, id: string) => string | undefined {
  const start = joined('{"type":', quoted(type), ',"id":');
  const isIdentity = idField(document) === 'id';
  return (item, id) => {
    const { data, self, values, versions } = item;
    if (self === undefined || !isIdentity || !isScalar(data.id) || String(data.id) !== id) return undefined;
    const [attributes, actions] = [attributesOf(data), actionsOf(item.actions)];
    if (attributes === undefined || !actions) return undefined;
    const relationships = relationshipsOf(document, item);
    if (relationships && Object.keys(relationships).some((name) => Object.hasOwn(data, name))) return undefined;
    const related = relationships ? `},"relationships":${toJson(relationships).slice(0, -1)}` : '';
    const end = values || versions ? `},${membersOf({ values, versions })}}}` : '}}}';
    return `${start}${quoted(id)},"attributes":{${attributes}${related}},"links":{"self":"${self}"},"meta":{"actions":{${actions}${end}`;
  };
}

function collectionJson(document: RuntimeDocument, context: RenderContext): string {
  const [parts, type, nextId] = [partsOf(document, context), typeNameOf(document, context.base), idMaker(document)];
  const row = rowWriter(document, type, parts);
  let [rows, index] = ['', 0];
  for (const item of document.items) {
    const id = nextId(item, index++);
    rows = both(rows, row(item, id) ?? toJson(resourceObject(document, item, type, id)));
  }
  const page = pageMembers(document);
  const meta = both(membersOf(page.meta), parts.meta);
  const head = both(membersOf({ jsonapi: JSONAPI, links: page.links }), meta && `"meta":{${meta}}`);
  return joined('{', head, ',"data":[', rows, ']}');
}

export const jsonapi: Representor = {
  name: 'jsonapi',
  writes: 'links',
  mediaTypes: ['application/vnd.api+json'],
  acceptsParameters,
  reservesQuery,
  compound: true,
  render: (document, context) =>
    document.collection && !document.included && !document.fieldsets && hasCleanUrls(context)
      ? collectionJson(document, context)
      : toJson(jsonApiOf(document, context.base)),
  renderProblem: (document, context) => toJson({ jsonapi: JSONAPI, errors: errorsOf(document, context) }),
  read: readResource,
};
