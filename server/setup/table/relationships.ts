// The relationships of a kind, as the table implies them: its fields that link, and the lists below its rows.

import { isFieldName, relationshipName } from '../../../representors/jsonapi/names.js';
import type { RuntimeDocument } from '../../../transitions/document.js';
import type { Field } from '../../../transitions/model.js';
import { own } from '../../../transitions/row.js';
import type { Endpoint, Table } from './endpoints.js';
import { segmentsOf } from './path-tree.js';

export type NamedKind = NonNullable<RuntimeDocument['kind']>;

export interface Relation {
  readonly name: string;
  /** The read that it leads to. */
  readonly endpoint: Endpoint;
  /** The kind of its rows, where that read gives rows of a kind. Only then can they be included. */
  readonly kind: NamedKind | undefined;
  /** `one` and `nested` lead to a row for each value of a field, `search` to a list by that value, `below` to a list under the row. */
  readonly shape: 'one' | 'nested' | 'search' | 'below';
  /** The field that it stands for. That of nested rows is like `lines.product`. */
  readonly field: string | undefined;
  /** Whether the field's values are the ids of those rows. */
  readonly holdsIds: boolean;
  /** What the path of a list has after that of the row. */
  readonly word?: string;
}

export interface KindRelations {
  /** The read that gives one row of the kind. */
  readonly reader: Endpoint | undefined;
  readonly relations: readonly Relation[];
}

export function isList({ action }: Endpoint): boolean {
  return action.paging !== undefined || action.returns === 'collection';
}

function givesRows({ action, kind }: Endpoint): boolean {
  return action.type === 'safe' && kind !== undefined && action.returns !== 'file' && action.href?.[0] === '/';
}

/** A path with its variables' names left out. */
function shapeOf(segments: readonly unknown[] | undefined): string {
  return JSON.stringify(segments ?? null);
}

function isReader(endpoint: Endpoint): boolean {
  const last = segmentsOf(endpoint.template)?.at(-1);
  return givesRows(endpoint) && !isList(endpoint) && typeof last === 'object' && !('rest' in last);
}

function takesId({ template, kind }: Endpoint): boolean {
  const variable = template.pathVariables.at(-1) ?? '';
  return variable === kind?.id || /^id$|Id$|_id$/.test(variable);
}

/** The fields that link, under their whole names without indexes. A kind that holds itself is looked into once. */
function linkingFields(kind: NamedKind, fields: readonly Field[], within: readonly string[]): Field[] {
  return fields.flatMap((field) => {
    const inner = field.kind === undefined || within.includes(field.kind) ? undefined : own(kind.kinds, field.kind);
    const nested = inner ? linkingFields(kind, inner.fields, [...within, field.kind ?? '']) : [];
    return field.link ? field : nested.map((each) => ({ ...each, name: `${field.name}.${each.name}`, multiple: true }));
  });
}

function relationsOf(table: Table, kind: NamedKind, below: readonly Endpoint[]): Relation[] {
  const taken = new Set(kind.fields.flatMap(({ name, list }) => (list ? [] : name.replace(/\..*/s, ''))));
  const claim = (field: string): string => {
    const name = relationshipName(field, (each) => taken.has(each));
    taken.add(name);
    return name;
  };
  const byFields = linkingFields(kind, kind.fields, []).map(({ name: field, link = '', multiple }): Relation => {
    const endpoint = table.named(link);
    const isRow = isReader(endpoint);
    const isSearch = givesRows(endpoint) && isList(endpoint) && !multiple;
    const plain = field.replace(/(?<=.)(?:Id|_id)$/, '').replace(/\.(.)/g, (_, letter: string) => letter.toUpperCase());
    return {
      name: claim(multiple ? `${plain}Id` : field),
      endpoint,
      kind: isRow || isSearch ? endpoint.kind : undefined,
      shape: multiple ? 'nested' : isSearch ? 'search' : 'one',
      field,
      holdsIds: isRow && takesId(endpoint),
    };
  });
  const byLists = below.map((endpoint): Relation => {
    const word = String(segmentsOf(endpoint.template)?.at(-1));
    const field = kind.fields.find(({ list }) => list === endpoint.action.name)?.name;
    const plain = field ?? word;
    const name = isFieldName(plain) && !taken.has(plain) ? plain : claim(plain);
    taken.add(name);
    return { name, endpoint, kind: endpoint.kind, shape: 'below', field, holdsIds: field !== undefined, word };
  });
  return [...byFields, ...byLists];
}

/** Worked out for each kind when it is first asked for. */
export function relationFinder(table: Table): (kind: NamedKind) => KindRelations {
  const readers = new Map<string, Endpoint>();
  const lists = new Map<string, Endpoint[]>();
  const rank = ({ action, isItem }: Endpoint): number => Number(isItem) + Number(action.rel?.includes('item') ?? 0);
  for (const endpoint of table.all) {
    const [name, segments] = [endpoint.kind?.name ?? '', segmentsOf(endpoint.template)];
    const best = readers.get(name);
    if (isReader(endpoint) && (!best || rank(endpoint) > rank(best))) readers.set(name, endpoint);
    const needsInput = endpoint.action.inputs.some(({ required, value }) => required && value === undefined);
    if (!givesRows(endpoint) || !isList(endpoint) || needsInput || typeof segments?.at(-1) !== 'string') continue;
    const above = shapeOf(segments.slice(0, -1));
    const siblings = lists.get(above) ?? [];
    if (!siblings.some(({ handler }) => handler === endpoint.handler)) lists.set(above, [...siblings, endpoint]);
  }
  const found = new Map<string, KindRelations>();
  return (kind) => {
    const reader = readers.get(kind.name);
    const known = found.get(kind.name) ?? {
      reader,
      relations: relationsOf(table, kind, (reader && lists.get(shapeOf(segmentsOf(reader.template)))) ?? []),
    };
    found.set(kind.name, known);
    return known;
  };
}
