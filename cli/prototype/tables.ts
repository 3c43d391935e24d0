// The rows of a prototype, and which of a design's sample rows start in which table.
import { memoryStore } from '../../resources/memory-store.js';
import type { Store } from '../../resources/store.js';
import type { Design, Kind, Row } from '../../transitions/model.js';
import { fieldOf, isRow, nest, own, textOf, toJson } from '../../transitions/row.js';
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
  /** The highest number that has been an id, so that none is given twice. */
  readonly ids: { last: number };
  readonly withKeys: KeyGiver;
  /** Holds each row whole, under a number of its own: a design's rows nest, and their ids may repeat or change. */
  readonly store: Store<{ readonly id?: number; readonly json: string }>;
  /** Its rows as they were when it was read, and the number of each in the store. */
  readonly rows: readonly Row[];
  readonly numbers: ReadonlyMap<Row, unknown>;
}

/** A table whose first rows are still being gathered. */
type Draft = Omit<Table, 'store' | 'numbers' | 'rows'> & { readonly rows: Row[] };

export type Tables = ReadonlyMap<string, Table>;

function emptyTable(name: string, places: readonly Place[], { kinds }: Design): Draft {
  const kind = own(kinds, name);
  const inputs = places.flatMap((place) => (place.table === name && !isRead(place) && place.transition.inputs) || []);
  const fields = new Set([...(kind?.fields ?? []), ...inputs].map((field) => field.name));
  for (const [path] of leavesOf(inputs)) fields.add(path);
  return { kind, id: kind?.id ?? 'id', fields, rows: [], ids: { last: 0 }, withKeys: keyGiver(inputs, kind, kinds) };
}

/** Uses up a row's id. */
export function noteId({ id: name, ids }: Pick<Table, 'id' | 'ids'>, row: Row): void {
  const id = Number(fieldOf(row, name));
  if (Number.isInteger(id) && id < 2 ** 52) ids.last = Math.max(ids.last, id);
}

/** The table with the rows that its store has now. */
export async function readTable(table: Table): Promise<Table> {
  const kept = await table.store.select({ where: [] });
  const numbers = new Map(kept.map(({ id, json }): [Row, unknown] => [JSON.parse(json), id]));
  return { ...table, rows: [...numbers.keys()], numbers };
}

/** The row, with a new id if it has none. The id is of the type that the table's others have. */
export function withId(table: Omit<Table, 'store' | 'numbers'>, row: Row): Row {
  if (textOf(fieldOf(row, table.id)) !== '') return row;
  const type = table.kind?.fields.find(({ name }) => name === table.id)?.type;
  const isText = type ? type !== 'integer' && type !== 'number' : typeof fieldOf(table.rows[0], table.id) === 'string';
  const id = table.ids.last + 1;
  return withFields({ ...nest([[table.id, id]]), ...row }, [[table.id, isText ? String(id) : id]]);
}

/** The table that a row names with "kind", or else the one that knows most of its fields. */
function tableFor(
  row: Row,
  tables: ReadonlyMap<string, Draft>,
  candidates: readonly Draft[],
): [Draft | undefined, Row] {
  const { kind, ...rest } = row;
  const named = typeof kind === 'string' ? tables.get(kind) : undefined;
  if (named && !candidates.some(({ fields }) => fields.has('kind'))) return [named, rest];
  const keys = Object.entries(row).flatMap(([key, value]) => [
    key,
    ...Object.keys(isRow(value) ? value : {}).map((child) => `${key}.${child}`),
  ]);
  const score = ({ fields }: Draft): number => keys.filter((key) => key !== 'id' && fields.has(key)).length;
  return [candidates.toSorted((a, b) => score(b) - score(a))[0], row];
}

function stored(draft: Draft): Table {
  const { rows, fields } = draft;
  for (const row of rows) {
    for (const key of Object.keys(row)) fields.add(key);
    noteId(draft, row);
  }
  for (const [index, given] of draft.withKeys(rows).entries()) {
    const row = withId(draft, given);
    noteId(draft, row);
    rows[index] = row;
  }
  return { ...draft, store: memoryStore(rows.map((row) => ({ json: toJson(row) }))), rows: [], numbers: new Map() };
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
  return new Map(Array.from(tables, ([name, draft]) => [name, stored(draft)]));
}
