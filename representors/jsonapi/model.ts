// JSON:API as plain data. It has no forms and no link names of a service's own, so what is on offer is in `meta`.
import { type Action, type Item, idField, type RuntimeDocument } from '../../transitions/document.js';
import type { Row } from '../../transitions/model.js';
import { own } from '../../transitions/row.js';
import { pathOf } from '../../transitions/template.js';
import { methodOf } from '../../transitions/transition.js';
import { abilitiesOf, describeInput, ifAny, listingOf } from '../common/extension.js';
import { type OptionsOf, optionsIn } from '../common/fields.js';
import { idOf, typeNameOf } from '../common/identity.js';
import type { OnOffer } from '../common/per-offer.js';
import { isFieldName, namedLike, namesKind } from './names.js';
import { linkageOf, relationshipsOf } from './relationships.js';

export const JSONAPI = { version: '1.1' };

function actionOf(action: Action, optionsOf: OptionsOf): Row {
  const { name, prompt, rel, href, inputs, constraints, version } = action;
  const described = inputs.length > 0 ? inputs.map((input) => describeInput(input, optionsOf)) : undefined;
  return {
    name,
    method: methodOf(action),
    href,
    prompt,
    rel,
    inputs: described,
    constraints,
    version,
    ...abilitiesOf(action),
  };
}

/** Gives each row of one document its id, of which no two may be the same. */
export function idMaker(document: RuntimeDocument): (item: Item, index: number) => string {
  const ids = new Set<string>();
  return ({ data, self }, index) => {
    let id = idOf(document, data) ?? (self && pathOf(self));
    if (!id || ids.has(id)) id = `${document.links.self ?? ''}#${index + 1}`;
    if (document.collection) ids.add(id);
    return id;
  };
}

/** The test of a sparse fieldset, if the type has one. */
function wantedOf({ fieldsets = {}, kind }: RuntimeDocument, type: string): ((name: string) => boolean) | undefined {
  const sets = Object.entries(fieldsets).filter(([sent]) => (kind ? sent === kind.name : namesKind(sent, type)));
  const names = sets.flatMap(([, each]) => each).map((name) => ({ name }));
  if (sets.length === 0) return undefined;
  return (name) => (kind ? names.some((each) => each.name === name) : namedLike(names, name) !== undefined);
}

export function resourceObject(document: RuntimeDocument, item: Item, type: string, id: string): Row {
  const { data, self, actions, values, versions } = item;
  const isWanted = document.fieldsets && wantedOf(document, type);
  const relationships = relationshipsOf(document, item, isWanted);
  const isIdentity = idField(document) === 'id' && id === idOf(document, data);
  const attributes: Record<string, unknown> = {};
  let shadowed: Row | undefined;
  for (const name of Object.keys(data)) {
    const value = data[name];
    if (isWanted && !isWanted(name)) continue;
    if (isFieldName(name) && own(item.relationships, name) === undefined) attributes[name] = value;
    else if (value !== undefined && !(name === 'id' && isIdentity)) shadowed = { ...shadowed, [name]: value };
  }
  return {
    type,
    id,
    attributes,
    relationships,
    links: self === undefined ? undefined : { self },
    meta: ifAny({ actions: ifAny(actions), values, versions, shadowed }),
  };
}

/** The members of `meta` that say what is on offer. */
export function offerMeta(offer: OnOffer): Row {
  const optionsOf = optionsIn(offer);
  const described = (actions: readonly Action[]): Row[] | undefined =>
    actions.length > 0 ? actions.map((action) => actionOf(action, optionsOf)) : undefined;
  return { actions: described(offer.actions), itemActions: described(offer.itemActions) };
}

/** The page's `links`, and the rest of its `meta`. */
export function pageMembers(document: RuntimeDocument): {
  links: Row | undefined;
  meta: Row;
} {
  const { title, content, progress, total, form, links } = document;
  const { self, first, prev, next, ...others } = links;
  return {
    links: ifAny({ self, first, prev, next }),
    meta: { title, content, progress, total, form, ...listingOf(document), links: ifAny(others) },
  };
}

function includedOf(document: RuntimeDocument): Row[] | undefined {
  return document.included?.flatMap(({ kind, items }) => {
    const part = { ...document, kind, items, collection: true };
    const [type, nextId] = [typeNameOf(part, undefined), idMaker(part)];
    return items.map((item, index) => resourceObject(part, item, type, nextId(item, index)));
  });
}

export function jsonApiOf(document: RuntimeDocument, base: string | undefined): Row {
  const { links, meta } = pageMembers(document);
  const { relationship } = document;
  if (relationship)
    return {
      jsonapi: JSONAPI,
      links: { ...links, related: relationship.related },
      meta: ifAny(meta),
      data: linkageOf(relationship),
    };
  const [type, nextId] = [typeNameOf(document, base), idMaker(document)];
  const resources = document.items.map((item, index) => resourceObject(document, item, type, nextId(item, index)));
  const data = document.collection ? resources : (resources[0] ?? null);
  return {
    jsonapi: JSONAPI,
    links,
    meta: ifAny({ ...meta, ...offerMeta(document) }),
    data,
    included: includedOf(document),
  };
}
