// From stored rows to items: with their lines and their short lists, in a fixed number of queries.

import type { Row } from '../../transitions/model.js';
import { textOf } from '../../transitions/row.js';
import { joinParts } from '../../transitions/template.js';
import { isExact } from '../../transitions/values/read-as-type.js';
import type { Slot } from '../model/slots.js';
import type { Child, Many, Shape, Table } from '../model/table.js';
import type { Caller } from '../options.js';
import type { Condition, Lookup, Query, QueryWithLookups } from '../store.js';
import { boundsOf, mayKnow, notAllowed, passes, scopeOf } from './access.js';
import { among, idOf, keyIn, keyText, valuesIn } from './keys.js';
import { lookupsOf } from './lookups.js';
import { createNotes } from './notes.js';

export type Item = Record<string, unknown>;

/** A list through a join table is part of its row's form up to this length. */
export const SHORT = 50;

const STORED = createNotes<Row>();

/** The item's property that holds the digests of its files. */
export const DIGESTS = '_digests';

/** The row that an item was made of, as its store gave it. */
export function storedOf(item: Row): Row {
  return STORED.get(item) ?? item;
}

/** JSON that would lose a digit, or that is none, is shown as the text that it is. */
export function parsed(text: unknown): unknown {
  if (typeof text !== 'string') return Array.isArray(text) ? text.map(parsed) : text;
  try {
    const numerals = text.replace(/"(?:[^"\\]|\\.)*"/g, '').match(/\d[\d.e+-]{14,}/gi) ?? [];
    return numerals.every(isExact) ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}

/** A list that is stored as JSON text. Any other text is its only entry. */
export function unpacked(text: unknown): unknown {
  if (text === null || text === undefined) return text;
  const list = text === '' ? [] : parsed(text);
  return Array.isArray(list) ? list : [text];
}

/** A value that is none of the options stands for itself. */
function inWordsOf(texts: ReadonlyMap<string, string>, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((entry) => inWordsOf(texts, entry));
  return value === null ? null : (texts.get(textOf(value)) ?? textOf(value));
}

function itemOf({ slots }: Shape, row: Row): Item {
  // V8 is slow to add properties to a spread, but only that copies a column named `__proto__`.
  const item: Item = Object.hasOwn(row, '__proto__') ? { ...row } : Object.assign({}, row);
  for (const { name, column, asText, isPacked, options } of slots) {
    const value = Object.hasOwn(row, column.name) ? row[column.name] : null;
    item[name] = asText ? parsed(value) : isPacked ? unpacked(value) : value;
    if (asText) item[asText] = value;
    if (options) item[options.label] = inWordsOf(options.texts, item[name]);
  }
  STORED.set(item, row);
  return item;
}

export function grouped<T>(entries: readonly T[], keyOf: (entry: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const entry of entries) {
    const group = groups.get(keyOf(entry)) ?? [];
    group.push(entry);
    groups.set(keyOf(entry), group);
  }
  return groups;
}

function ascending(columns: readonly string[]): Query['order'] {
  return columns.map((field) => ({ field, descending: false }));
}

async function addLines(
  child: Child,
  items: readonly Item[],
  transaction: unknown,
  lookups: Lookup[] | undefined,
): Promise<void> {
  const { store, parent, lineKey, name, hidden } = child;
  const where = among(
    parent.columns,
    items.map((item) => valuesIn(storedOf(item), parent.keys)),
  );
  const query: QueryWithLookups = { where, order: ascending(lineKey), lookups };
  const rows = await store.select(query, transaction);
  const groups = grouped(rows, (row) => keyText(row, parent.columns));
  for (const item of items) {
    const own = groups.get(keyText(storedOf(item), parent.keys)) ?? [];
    item[name] = own.map((row) => Object.assign(itemOf(child, row), { [hidden]: idOf(row, lineKey) }));
  }
}

/** Keeps the rows of a join table to those whose other side is within the caller's scope. */
export function joinedFor({ target, theirs, there }: Many, caller: Caller): Condition[] {
  const where = target ? boundsOf(target, caller) : [];
  return target && where.length > 0 ? [{ column: theirs, among: { store: target.store, column: there, where } }] : [];
}

/** One query, and one more for each list that is too long to be read past. A long list is left undefined. */
async function addMany(
  many: Many,
  caller: Caller,
  items: readonly Item[],
  { transaction, isBare }: Asking,
): Promise<void> {
  const { through, ours, theirs, here, there, target, name } = many;
  const most = target ? SHORT : Number.POSITIVE_INFINITY;
  const found = new Map<string, Row[]>();
  for (let open = items.map(storedOf); open.length > 0; ) {
    const limit = target ? open.length * (SHORT + 1) : undefined;
    const where = [
      ...among(
        [ours],
        open.map((row) => valuesIn(row, [here])),
      ),
      ...joinedFor(many, caller),
    ];
    const rows = await through.select({ where, order: ascending([ours, theirs]), limit }, transaction);
    const groups = [...grouped(rows, (row) => keyText(row, [ours]))];
    const isCut = rows.length === limit;
    if (isCut && (groups.at(-1)?.[1].length ?? 0) <= most) groups.pop();
    for (const [key, group] of groups) found.set(key, group);
    const rest = isCut ? open.filter((row) => !found.has(keyText(row, [here]))) : [];
    open = rest.length < open.length ? rest : [];
  }
  const short = [...found.values()].filter((group) => group.length <= most).flat();
  // What is only for a guard is not sent. To ask the other side's guard about it could go round in a circle.
  const isGuarded = !isBare && (target?.options.allow?.read ?? target?.options.allow?.list);
  const known =
    target &&
    isGuarded &&
    (await knownBy(
      target,
      caller,
      there,
      short.map((row) => row[theirs]),
      transaction,
    ));
  for (const item of items) {
    const group = found.get(keyText(storedOf(item), [here])) ?? [];
    if (group.length <= most)
      item[name] = group.map((row) => row[theirs]).filter((id) => !known || known.has(textOf(id)));
  }
}

export interface Asking {
  readonly transaction?: unknown;
  /** Leaves out the lines and the lists. */
  readonly isBare?: boolean;
  /** Nobody will ask for the items' versions. */
  readonly isUnversioned?: boolean;
}

const isFile = ({ column, input }: Slot): boolean => column.type === 'binary' && input !== undefined;

/** A file is sent as its size, which does not tell two uploads apart. */
async function addDigests(
  { store, slots, key, has, options }: Table,
  items: readonly Item[],
  transaction: unknown,
): Promise<void> {
  if (!has.has('edit') || options.version === false || options.versionColumn !== undefined) return;
  const digests = slots.filter(isFile).map(({ column }) => column.name);
  const filled = items.filter((item) => digests.some((name) => storedOf(item)[name]));
  if (filled.length === 0) return;
  const where = among(
    key,
    filled.map((item) => valuesIn(storedOf(item), key)),
  );
  const rows = await store.select({ where, digests }, transaction);
  const byKey = new Map(rows.map((row) => [keyText(row, key), valuesIn(row, digests)]));
  for (const item of filled) item[DIGESTS] = byKey.get(keyText(storedOf(item), key));
}

/** The rows that a query gives within the caller's scope, as items. */
export async function selectItems(
  table: Table,
  caller: Caller,
  query: Query,
  { transaction, isBare, isUnversioned = isBare }: Asking = {},
): Promise<Item[]> {
  const lookupsIn = (shape: Shape): Lookup[] | undefined =>
    transaction || isBare ? undefined : lookupsOf(shape, caller);
  const where = [...query.where, ...boundsOf(table, caller)];
  const rows = await table.store.select(Object.assign({}, query, { where, lookups: lookupsIn(table) }), transaction);
  const items = rows.map((row) => {
    const item = itemOf(table, row);
    if (table.key.length > 0) item.id = idOf(row, table.key);
    return item;
  });
  if (items.length === 0) return items;
  // A guard may look at a row's lines and lists, whoever asks it.
  if (isBare && !table.options.allow?.read) return items;
  if (!isUnversioned && table.slots.some(isFile)) await addDigests(table, items, transaction);
  for (const child of table.children) await addLines(child, items, transaction, lookupsIn(child));
  for (const many of table.many) await addMany(many, caller, items, { transaction, isBare });
  return items;
}

/** The rows that the caller may know of and that have one of these values in a column, by that value as text. */
export async function knownBy(
  table: Table,
  caller: Caller,
  column: string,
  values: readonly unknown[],
  transaction?: unknown,
): Promise<Map<string, Item>> {
  const wanted = [...new Set(values)].filter((value) => value !== null && value !== undefined);
  const items =
    wanted.length === 0
      ? []
      : await selectItems(table, caller, { where: [{ column, values: wanted }] }, { transaction, isBare: true });
  return new Map(
    items.filter((item) => mayKnow(table, caller, item)).map((item) => [textOf(storedOf(item)[column]), item]),
  );
}

/** The item for each id, in order, within the caller's scope. */
export async function itemsWithIds(
  table: Table,
  caller: Caller,
  ids: readonly unknown[],
): Promise<(Item | undefined)[]> {
  const keys = ids.map((id) => keyIn(table.store, table.key, id));
  const asked = keys.filter((key) => key !== undefined);
  const items = asked.length === 0 ? [] : await selectItems(table, caller, { where: among(table.key, asked) });
  const byKey = new Map(items.map((item) => [keyText(storedOf(item), table.key), item]));
  return keys.map((key) => key && byKey.get(joinParts(key)));
}

export async function loadOne(table: Table, caller: Caller, id: unknown): Promise<Item | undefined> {
  const refusal = scopeOf(table, caller) === undefined ? notAllowed(table, caller) : undefined;
  if (refusal?.status === 401) throw refusal;
  const [item] = await itemsWithIds(table, caller, [id]);
  if (item && !passes(table, 'allow', 'read', caller, item)) throw notAllowed(table, caller);
  const { above, under } = table;
  if (item && under && above?.options.allow?.read && !(await loadOne(above, caller, item[under.name])))
    return undefined;
  return item;
}

/** What fills the path of an item. */
export function addressOf({ under }: Table, item: Row): Row {
  return { id: item.id, ...(under && { [under.name]: item[under.name] }) };
}
