// The rows of a prototype, and which of a design's sample rows start in which table.
import type { Design, Kind, Row } from '../../transitions/model.js';
import { fieldOf, isRow, nest, own, textOf } from '../../transitions/row.js';
import { leavesOf } from '../../transitions/transition.js';
import { withFields } from './fields.js';
import { type KeyGiver, keyGiver } from './line-keys.js';
import { isRead, type Place } from './places.js';

export interface Table {
  readonly kind: Kind | undefined;
  /** The field that identifies a row. */
  readonly id: string;
  /** The fields that its rows are known to have. */
  readonly fields: Set<string>;
  rows: Row[];
  /** The highest number that has been an id, so that none is given twice. */
  lastId: number;
  readonly withKeys: KeyGiver;
}

export type Tables = ReadonlyMap<string, Table>;

function emptyTable(name: string, places: readonly Place[], { kinds }: Design): Table {
  const kind = own(kinds, name);
  const inputs = places.flatMap((place) => (place.table === name && !isRead(place) && place.transition.inputs) || []);
  const fields = new Set([...(kind?.fields ?? []), ...inputs].map((field) => field.name));
  for (const [path] of leavesOf(inputs)) fields.add(path);
  return { kind, id: kind?.id ?? 'id', fields, rows: [], lastId: 0, withKeys: keyGiver(inputs, kind, kinds) };
}

function noteId(table: Table, row: Row): void {
  const id = Number(fieldOf(row, table.id));
  if (Number.isInteger(id) && id < 2 ** 52) table.lastId = Math.max(table.lastId, id);
}

/** Puts a row at a place in its table, or at the end. Only now is its id used up. */
export function store(table: Table, row: Row, index = table.rows.length): void {
  noteId(table, row);
  table.rows[index] = row;
}

/** The row, with a new id if it has none. The id is of the type that the table's others have. */
export function withId(table: Table, row: Row): Row {
  if (textOf(fieldOf(row, table.id)) !== '') return row;
  const type = table.kind?.fields.find(({ name }) => name === table.id)?.type;
  const isText = type ? type !== 'integer' && type !== 'number' : typeof fieldOf(table.rows[0], table.id) === 'string';
  const id = table.lastId + 1;
  return withFields({ ...nest([[table.id, id]]), ...row }, [[table.id, isText ? String(id) : id]]);
}

/** The table that a row names with "kind", or else the one that knows most of its fields. */
function tableFor(row: Row, tables: Tables, candidates: readonly Table[]): [Table | undefined, Row] {
  const { kind, ...rest } = row;
  const named = typeof kind === 'string' ? tables.get(kind) : undefined;
  if (named && !candidates.some(({ fields }) => fields.has('kind'))) return [named, rest];
  const keys = Object.entries(row).flatMap(([key, value]) => [
    key,
    ...Object.keys(isRow(value) ? value : {}).map((child) => `${key}.${child}`),
  ]);
  const score = ({ fields }: Table): number => keys.filter((key) => key !== 'id' && fields.has(key)).length;
  return [candidates.toSorted((a, b) => score(b) - score(a))[0], row];
}

/** Only tables that hold rows. A read of any other is a plain page. */
export function startTables(places: readonly Place[], design: Design): Tables {
  const all = new Map(places.map(({ table }) => [table, emptyTable(table, places, design)]));
  const holdsRows = (place: Place): boolean =>
    Boolean(place.transition.kind || place.transition.returns || place.transition.paging) ||
    place.isOnRow ||
    !isRead(place);
  const fallback = design.data?.length ? [places.find(({ path }) => path !== '') ?? places[0]] : [];
  const names = (places.some(holdsRows) ? places.filter(holdsRows) : fallback).map((place) => place?.table);
  const tables = new Map([...all].filter(([name]) => names.includes(name)));

  for (const [name, table] of tables) for (const row of own(design.related, name) ?? []) table.rows.push(row);
  for (const given of design.data ?? []) {
    const [table, row] = tableFor(given, tables, [...tables.values()]);
    table?.rows.push(row);
  }
  for (const table of tables.values()) {
    for (const row of table.rows) {
      for (const key of Object.keys(row)) table.fields.add(key);
      noteId(table, row);
    }
    for (const [index, row] of table.withKeys(table.rows).entries()) store(table, withId(table, row), index);
  }
  return tables;
}
