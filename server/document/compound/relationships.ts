// Gives rows their relationships, as far as the rows themselves tell them.

import type { Item, Relationship } from '../../../transitions/document.js';
import { pathOfField } from '../../../transitions/inputs/field-names.js';
import type { Row } from '../../../transitions/model.js';
import { fieldOf, isRow, listOf, textOf } from '../../../transitions/row.js';
import { encodeValue, pathOf } from '../../../transitions/template.js';
import { idIn } from '../../../transitions/values/from-database.js';
import { relationsOf } from '../../request/compound/includes.js';
import { servesCompound } from '../../request/format.js';
import { report } from '../../request/problems.js';
import type { Exchange } from '../../request/stages.js';
import type { NamedKind, Relation } from '../../setup/table/relationships.js';
import { admitted } from './related-rows.js';

/** A row of a compound document, while its relationships are filled in. */
export interface Member {
  readonly item: Item;
  /** Its URL as its kind's reader has it, if the caller was offered that. */
  readonly home: string | undefined;
  readonly relationships: Record<string, Relationship>;
}

/** The values of a field, through any lists on the way. */
function valuesAt(data: unknown, path: readonly string[]): unknown[] {
  if (path.length === 0) return listOf(data);
  return listOf(data).flatMap((row) => valuesAt(fieldOf(row, path[0] ?? ''), path.slice(1)));
}

function idsOf({ field, shape, holdsIds }: Relation, data: Row): Relationship['ids'] {
  if (field === undefined || shape === 'search') return undefined;
  const held = fieldOf(data, shape === 'nested' ? (field.split('.')[0] ?? '') : field);
  if (held === undefined) return undefined;
  const ids = valuesAt(data, field.split('.'))
    .flatMap((value) => (isRow(value) ? idIn(value) : value) ?? [])
    .map(textOf);
  if (held === null && shape === 'one') return null;
  if (!holdsIds) return undefined;
  return shape === 'one' ? ids[0] : [...new Set(ids)];
}

/** The URLs that a row's field, or that field of its nested rows, links to. */
export function linksOf({ field, shape }: Relation, { links = {} }: Item): string[] {
  return Object.entries(links).flatMap(([name, href]) =>
    (shape === 'nested' ? pathOfField(name) : name) === field ? href : [],
  );
}

export function listUrl({ word = '' }: Relation, home: string): string {
  return `${home}/${encodeValue(word)}`;
}

/** Where asking the guards would cost a `load` for each row, only a row alone is linked to its lists. */
async function openLists(exchange: Exchange, relation: Relation, homes: readonly string[]): Promise<Set<string>> {
  const { isGuarded, guards } = relation.endpoint;
  const hrefs = homes.map((home) => listUrl(relation, home));
  if (!servesCompound(exchange.runtime, relation.endpoint)) return new Set();
  if (!isGuarded) return new Set(hrefs);
  if (guards.load && !guards.loadMany && hrefs.length > 1) return new Set();
  try {
    return new Set((await admitted(exchange, relation.endpoint, hrefs)).keys());
  } catch (error) {
    // Neither the caller nor the row's handler has asked for that list.
    report(exchange, error);
    return new Set();
  }
}

export function memberOf(item: Item, home: string | undefined): Member {
  return { item, home: home && pathOf(home), relationships: {} };
}

export async function relate(exchange: Exchange, kind: NamedKind, members: readonly Member[]): Promise<void> {
  const homes = members.flatMap(({ home }) => home ?? []);
  for (const relation of relationsOf(exchange.runtime, kind)) {
    const { name, shape, field } = relation;
    const open = shape === 'below' ? await openLists(exchange, relation, homes) : undefined;
    for (const { item, home, relationships } of members) {
      const ids = relation.kind && idsOf(relation, item.data);
      const links = linksOf(relation, item);
      const list = home === undefined ? undefined : listUrl(relation, home);
      const related = open ? (open.has(list ?? '') ? list : undefined) : shape === 'nested' ? undefined : links[0];
      if (ids === undefined && related === undefined && links.length === 0) continue;
      const self = relation.kind && home !== undefined ? `${home}/relationships/${name}` : undefined;
      relationships[name] = { kind: relation.kind?.name, ids, self, related, field };
    }
  }
}
