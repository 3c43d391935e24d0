// A row's relationships as JSON:API writes them.
import type { Item, Relationship, RuntimeDocument } from '../../transitions/document.js';
import { pathOfField } from '../../transitions/inputs/field-names.js';
import type { Row } from '../../transitions/model.js';
import { ifAny } from '../common/extension.js';
import { asTypeName } from '../common/identity.js';
import { type FieldLink, fieldLinks } from '../common/links.js';
import { relationshipName } from './names.js';

export function linkageOf({ kind = '', ids }: Relationship): Row | Row[] | null | undefined {
  if (ids === undefined || ids === null) return ids;
  const type = asTypeName(kind);
  return typeof ids === 'string' ? { type, id: ids } : ids.map((id) => ({ type, id }));
}

/** With no server to say more, each field that links is a relationship with that link alone. */
function fromLinks({ data }: Item, links: readonly FieldLink[]): Record<string, Relationship> {
  const relationships: Record<string, Relationship> = {};
  const isTaken = (name: string): boolean => Object.hasOwn(data, name) || Object.hasOwn(relationships, name);
  for (const { field, href } of links) relationships[relationshipName(field, isTaken)] = { related: href, field };
  return relationships;
}

export function relationshipsOf(
  document: RuntimeDocument,
  item: Item,
  isWanted?: (name: string) => boolean,
): Row | undefined {
  if (item.links === undefined && item.relationships === undefined) return undefined;
  const links = fieldLinks(document, item, undefined);
  const all = Object.entries(item.relationships ?? fromLinks(item, links));
  const entries = all.flatMap(([name, relationship]) => {
    if (isWanted && !isWanted(name)) return [];
    const { self, related, next, field } = relationship;
    const nested = links.filter((link) => link.field !== field && pathOfField(link.field) === field);
    const meta = ifAny({
      field,
      title: links.find((link) => link.field === field)?.title,
      links: ifAny(Object.fromEntries(nested.map((link) => [link.field, link.href]))),
    });
    return [[name, { links: ifAny({ self, related, next }), data: linkageOf(relationship), meta }]];
  });
  return ifAny(Object.fromEntries(entries));
}
