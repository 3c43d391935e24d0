// A store that keeps its rows in this process.

import { hash, randomUUID } from 'node:crypto';
import type { Row } from '../transitions/model.js';
import { defined, isRow, isScalar, own, textOf, toJson } from '../transitions/row.js';
import { compareDecimals, plainDecimal } from '../transitions/values/decimal.js';
import { type Column, type Condition, type Query, type Store, StoreRefusal } from './store.js';

/** What `memoryStore` cannot tell from its rows. */
export interface MemoryOptions {
  /** The column or the columns that identify a row. `id` when absent. */
  readonly key?: string | readonly string[];
  /** The columns that hold the key of a row of another store. */
  readonly references?: Readonly<Record<string, Store<object>>>;
}

/** A transaction's own rows, by store and key, until it commits. Null is a row that it has removed. */
type Changes = Map<Map<string, Row>, Map<string, Row | null>>;

function typeOf(values: readonly unknown[]): Column['type'] {
  const all = (test: (value: unknown) => boolean): boolean => values.length > 0 && values.every(test);
  if (all(Number.isInteger)) return 'integer';
  if (all((value) => typeof value === 'number')) return 'number';
  if (all((value) => typeof value === 'boolean')) return 'boolean';
  if (all((value) => value instanceof Uint8Array)) return 'binary';
  if (all((value) => value instanceof Date)) return 'datetime';
  return values.some((value) => typeof value === 'object') ? 'json' : 'text';
}

function columnsIn(rows: readonly Row[], key: readonly string[], references: readonly string[]): Column[] {
  return [...new Set([...key, ...rows.flatMap(Object.keys), ...references])].map((name) => {
    const values = rows.map((row) => own(row, name)).filter((value) => value !== undefined && value !== null);
    const multiple = values.length > 0 && values.every((value) => Array.isArray(value) && value.every(isScalar));
    const isOwnKey = key.length === 1 && key[0] === name && !references.includes(name);
    const type =
      values.length === 0 && (isOwnKey || references.includes(name))
        ? 'integer'
        : typeOf(multiple ? values.flat() : values);
    // A price that happens to be whole in every row is no integer.
    const isWhole = key.includes(name) || references.includes(name);
    return defined({
      name,
      type: type === 'integer' && !isWhole ? 'number' : type,
      multiple: multiple || undefined,
      required: key.includes(name) || undefined,
      hasDefault: isOwnKey || undefined,
    });
  });
}

function isNumeral(value: unknown): boolean {
  return Number.isFinite(value) || (typeof value === 'string' && Boolean(plainDecimal(value)));
}

/** Negative, zero or positive. Nulls are last. */
function compare(a: unknown, b: unknown, type: Column['type'] | undefined): number {
  if (a === null || a === undefined || b === null || b === undefined)
    return Number((a ?? null) === null) - Number((b ?? null) === null);
  const isNumeric = type !== 'text' || typeof a === 'number' || typeof b === 'number';
  if (isNumeric && isNumeral(a) && isNumeral(b))
    return compareDecimals(plainDecimal(String(a)) ?? '0', plainDecimal(String(b)) ?? '0');
  return textOf(a).localeCompare(textOf(b), 'en') || Number(textOf(a) > textOf(b)) - Number(textOf(a) < textOf(b));
}

/** A value as a key: `7` and `'7'` are one, as they are in a URL. */
function keyText(value: unknown): string {
  return JSON.stringify(value === null || value === undefined ? null : textOf(value));
}

/**
 * Keeps rows in memory, for tests and prototypes. Its columns follow from the rows, and it takes others too. A new row
 * with no key gets the next number, or a UUID if the keys are text.
 * @example defineResource({ name: 'note', store: memoryStore([{ id: 1, title: 'Milk' }]), fields: ['title'] });
 */
export function memoryStore<Stored extends object = Row>(
  rows: readonly Stored[] = [],
  options: MemoryOptions = {},
): Store<Stored> {
  const name = randomUUID();
  const key = [options.key ?? 'id'].flat();
  const given = rows.map((row): Row => ({ ...row }) as Row);
  const columns = columnsIn(given, key, Object.keys(options.references ?? {}));
  const types = new Map(columns.map((column) => [column.name, column.type]));
  const stored = new Map<string, Row>();
  let last = given.reduce((most, row) => Math.max(most, Number(row[key[0] ?? '']) || 0), 0);
  let turn: Promise<unknown> = Promise.resolve();

  const idOf = (row: Row): string => key.map((column) => keyText(row[column])).join();
  const withKey = (row: Row): Row => {
    const [column = ''] = key;
    if (key.length > 1 || (row[column] ?? null) !== null) return row;
    return { ...row, [column]: types.get(column) === 'integer' ? ++last : randomUUID() };
  };
  const asStored = (row: Row): Row =>
    Object.fromEntries(
      Object.entries(row).map(([column, value]) => [
        column,
        types.get(column) === 'json' && value !== null ? toJson(value) : value instanceof Date ? textOf(value) : value,
      ]),
    );
  for (const row of given.map(withKey)) {
    if (stored.has(idOf(row)))
      throw new TypeError(
        `memoryStore: two rows have the ${key.join(' and ')} ${idOf(row)}. Give each its own, or name another key.`,
      );
    stored.set(idOf(row), asStored(row));
  }

  const changesIn = (transaction: unknown): Map<string, Row | null> => {
    if (!(transaction instanceof Map))
      throw new TypeError('A store in memory can only be written in a transaction of a store in memory.');
    const changes: Changes = transaction;
    changes.set(stored, changes.get(stored) ?? new Map());
    return changes.get(stored) ?? new Map();
  };
  const visible = (transaction: unknown): Map<string, Row | null> =>
    transaction instanceof Map ? new Map([...stored, ...changesIn(transaction)]) : stored;

  const testOf = async (condition: Condition, transaction: unknown): Promise<(row: Row) => boolean> => {
    if ('any' in condition) {
      const tests = await Promise.all(condition.any.map((each) => testOf(each, transaction)));
      return (row) => tests.some((test) => test(row));
    }
    if ('text' in condition) {
      const wanted = condition.text.normalize('NFC').toLowerCase();
      const holds = (text: string): boolean => (condition.whole ? text === wanted : text.includes(wanted));
      return (row) => condition.columns.some((column) => holds(textOf(row[column]).normalize('NFC').toLowerCase()));
    }
    const { column } = condition;
    const type = types.get(column);
    if (condition.values)
      return (row) =>
        (row[column] ?? null) !== null && condition.values.some((value) => compare(row[column], value, type) === 0);
    if (condition.among) {
      const { store, column: other, where } = condition.among;
      const found = new Set((await store.select({ where }, transaction)).map((row) => keyText(row[other])));
      return (row) => (row[column] ?? null) !== null && found.has(keyText(row[column]));
    }
    const { from, to } = condition;
    const isNumeric = type === 'integer' || type === 'number';
    if (isNumeric && [from, to].some((bound) => bound !== undefined && !isNumeral(bound))) return () => false;
    return ({ [column]: value }) =>
      (value ?? null) !== null &&
      (from === undefined || compare(value, from, type) >= 0) &&
      (to === undefined || compare(value, to, type) <= 0);
  };
  const matching = async (where: readonly Condition[], transaction: unknown): Promise<Row[]> => {
    const tests = await Promise.all(where.map((condition) => testOf(condition, transaction)));
    return [...visible(transaction).values()].filter(isRow).filter((row) => tests.every((test) => test(row)));
  };
  /** Refuses a key that is missing or taken. */
  const checkKey = (row: Row, transaction: unknown): void => {
    const lacking = key.filter((column) => (row[column] ?? null) === null);
    if (lacking.length > 0) throw new StoreRefusal('required', lacking);
    const changes = changesIn(transaction);
    if (changes.has(idOf(row)) ? changes.get(idOf(row)) : stored.has(idOf(row))) throw new StoreRefusal('unique', key);
    last = Math.max(last, Number(row[key[0] ?? '']) || 0);
  };
  /** A copy, with every column. The seam where the rows' own type comes back. */
  const handedOut = (row: Row, { bytes = [], digests = [] }: Partial<Query> = {}): Stored =>
    Object.fromEntries([
      ...columns.map((column) => [column.name, null]),
      ...Object.entries(row).map(([column, value]) => [
        column,
        value instanceof Uint8Array && !bytes.includes(column)
          ? digests.includes(column)
            ? hash('sha256', value)
            : value.length
          : structuredClone(value),
      ]),
    ]) as Stored;

  return {
    name,
    columns,
    key,
    isOpen: true,
    foreignKeys: Object.entries(options.references ?? {}).map(([column, to]) => ({
      from: name,
      columns: [column],
      to: to.name,
      keys: to.key,
    })),
    async select(
      { where, order = [], after, offset = 0, limit = Number.POSITIVE_INFINITY, bytes, digests },
      transaction,
    ) {
      const valuesOf = (row: Row): unknown[] => order.map(({ field }) => row[field]);
      const inOrder = (a: readonly unknown[], b: readonly unknown[]): number =>
        order.reduce(
          (verdict, { field, descending }, at) =>
            verdict || compare(a[at], b[at], types.get(field)) * (descending ? -1 : 1),
          0,
        );
      const found = (await matching(where, transaction)).filter(
        (row) => after === undefined || inOrder(valuesOf(row), after) > 0,
      );
      return found
        .sort((a, b) => inOrder(valuesOf(a), valuesOf(b)))
        .slice(offset, offset + limit)
        .map((row) => handedOut(row, { bytes, digests }));
    },
    count: async (where) => (await matching(where, undefined)).length,
    async insert(values, transaction) {
      const row = withKey(values);
      checkKey(row, transaction);
      changesIn(transaction).set(idOf(row), row);
      return handedOut(row);
    },
    async update(where, values, transaction) {
      for (const row of await matching(where, transaction)) {
        const changed = { ...row, ...defined(values) };
        if (idOf(changed) !== idOf(row)) {
          checkKey(changed, transaction);
          changesIn(transaction).set(idOf(row), null);
        }
        changesIn(transaction).set(idOf(changed), changed);
      }
    },
    async remove(where, transaction) {
      for (const row of await matching(where, transaction)) changesIn(transaction).set(idOf(row), null);
    },
    transaction(work) {
      // One after another, which is all the locking that there is to do.
      const done = turn.then(async () => {
        const changes: Changes = new Map();
        const result = await work(changes);
        for (const [table, changed] of changes) {
          for (const [id, row] of changed) {
            if (row) table.set(id, row);
            else table.delete(id);
          }
        }
        return result;
      });
      turn = done.catch(() => undefined);
      return done;
    },
  };
}
