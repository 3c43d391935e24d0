// A table or a view as a store.
import type { AsyncLocalStorage } from 'node:async_hooks';
import { CompiledQuery, type Kysely, type Transaction } from 'kysely';
import { type Condition, type ForeignKey, type Store, StoreRefusal } from '../../resources/store.js';
import type { Row } from '../../transitions/model.js';
import { own } from '../../transitions/row.js';
import type { Run, Table } from '../catalogue/table.js';
import type { Purpose } from '../connections/session.js';
import { checked } from '../values/checked.js';
import type { Engine } from '../values/engine.js';
import { compiled, type Sql, sql } from '../values/fragment.js';
import { createCounter } from './count.js';
import { mayBeUntouched, unchecked } from './dangling.js';
import type { Planner } from './plans.js';
import { selection } from './select.js';
import { type Statements, statementsOf, subqueriesIn } from './statements.js';

export type TableStore = Store<Row, Transaction<unknown>>;

/** What the stores of one database share. */
export interface Shared {
  readonly kysely: Kysely<unknown>;
  readonly engine: Engine;
  readonly readOnly: boolean;
  readonly planned: Planner;
  /** The SQL of each, for a subquery. */
  readonly statements: WeakMap<object, () => Statements>;
  /** The caller's transaction, where there is only one connection and waiting for it would never end. */
  readonly current?: AsyncLocalStorage<{ transaction?: Transaction<unknown> }>;
}

export function runOn(db: Kysely<unknown>): Run {
  return async <Result>(text: string, parameters: readonly unknown[] = []) =>
    (await db.withoutPlugins().executeQuery<Result>(CompiledQuery.raw(text, [...parameters]))).rows;
}

export function tableStore(shared: Shared, table: Table, foreignKeys: readonly ForeignKey[]): TableStore {
  const { kysely, engine, planned, current } = shared;
  const readOnly = shared.readOnly || table.readOnly;
  const statementsIn = (other: object): Statements | undefined => shared.statements.get(other)?.();
  const selecting = { engine, planned, statementsOf: statementsIn };
  let made: Statements | undefined;
  const statements = (): Statements => (made ??= statementsOf(engine, table, statementsIn));
  let returned: Sql | undefined;
  const counter = createCounter(planned, sql.id(table.schema, table.ownName), table.key.length > 0 && !table.hidesRows);
  /** How best to find some rows of many depends on how rare their values are, unless there are not many. */
  const asPage = (where: readonly Condition[]): Purpose | undefined =>
    counter.isSmall() && subqueriesIn(where).length === 0 ? 'page' : undefined;
  // The row that it would replace may be somebody else's.
  const orAbort = sql.raw(table.replacesRows ? 'or abort' : '');

  /** A transaction of another database or kind of store, which a subquery may hand on, means nothing here. */
  const isOurs = (transaction?: Transaction<unknown>): boolean =>
    Boolean(transaction?.isTransaction) && transaction?.getExecutor().adapter === kysely.getExecutor().adapter;
  const on = (transaction?: Transaction<unknown>): Kysely<unknown> =>
    transaction && isOurs(transaction) ? transaction : (current?.getStore()?.transaction ?? kysely);
  const plain = kysely.withoutPlugins();
  async function execute(statement: Sql, transaction?: Transaction<unknown>, keptFor?: Purpose): Promise<Row[]> {
    const db = on(transaction);
    const query = compiled(statement, engine.numbersValues, keptFor);
    return (await (db === kysely ? plain : db.withoutPlugins()).executeQuery<Row>(query as CompiledQuery<Row>)).rows;
  }
  /** The same conditions, with its values in place of each subquery of a store that is elsewhere. */
  async function localised(conditions: readonly Condition[]): Promise<Condition[]> {
    const all: Condition[] = [];
    for (const condition of conditions) {
      if (!('among' in condition && condition.among)) {
        all.push('any' in condition ? { any: await localised(condition.any) } : condition);
        continue;
      }
      const { column, among } = condition;
      all.push(
        statementsIn(among.store)
          ? { column, among: { ...among, where: await localised(among.where) } }
          : { column, values: (await among.store.select({ where: among.where })).map((row) => own(row, among.column)) },
      );
    }
    return all;
  }

  const whereOf = async (conditions: readonly Condition[]): Promise<Sql> =>
    statements().where(await localised(conditions));

  function checkWritable(transaction: Transaction<unknown>): void {
    if (readOnly) {
      const why = shared.readOnly
        ? 'the database was opened with readOnly'
        : 'it is a view, a virtual table, or not granted';
      throw new TypeError(`"${table.name}" cannot be written: ${why}.`);
    }
    if (!isOurs(transaction))
      throw new TypeError(`"${table.name}" can only be written in a transaction of a store of its own database.`);
  }

  /** Each column's name and parameter. */
  async function assignments(values: Row, transaction: Transaction<unknown>): Promise<[Sql, unknown][]> {
    const pairs: [Sql, unknown][] = [];
    const faults: Record<'required' | 'invalid', string[]> = { required: [], invalid: [] };
    for (const [name, given] of Object.entries(values)) {
      if (given === undefined) continue;
      const column = statements().column(name);
      const value = given === null ? null : checked(column, given);
      const stored =
        value === null || value === undefined ? value : await engine.stored(column, value, runOn(transaction));
      if (stored === undefined || column.shown.generated) faults.invalid.push(name);
      else if (stored === null && table.key.includes(name)) faults.required.push(name);
      pairs.push([sql.id(name), stored]);
    }
    for (const reason of ['invalid', 'required'] as const)
      if (faults[reason].length > 0) throw new StoreRefusal(reason, faults[reason]);
    return pairs;
  }

  const store: TableStore = {
    name: table.name,
    columns: table.columns.map(({ shown }) => shown),
    key: table.key,
    foreignKeys,
    readOnly,

    async select(query, transaction) {
      const local = statements().isLocal(query.where) ? query : { ...query, where: await localised(query.where) };
      const keptFor = query.limit === undefined ? 'key' : asPage(local.where);
      const { statement, rowsOf } = selection(selecting, statements(), local, keptFor !== undefined);
      return rowsOf(await execute(statement, transaction, keptFor));
    },

    count: async (where) =>
      counter.count(where.length > 0 ? await whereOf(where) : undefined, (statement) =>
        execute(statement, undefined, asPage(where)),
      ),

    async insert(values, transaction) {
      checkWritable(transaction);
      const { table: into, column, names, rowOf } = statements();
      const isFilled = (name: string): boolean =>
        Boolean(column(name).shown.hasDefault || column(name).shown.generated);
      const unset = table.key.filter((name) => (own(values, name) ?? null) === null);
      if (!unset.every(isFilled))
        throw new StoreRefusal(
          'required',
          unset.filter((name) => !isFilled(name)),
        );
      const set = Object.entries(values).filter(([name]) => !unset.includes(name));
      const pairs = await assignments(Object.fromEntries(set), transaction);
      const contents =
        pairs.length > 0
          ? sql`(${sql.join(pairs.map(([name]) => name))}) values (${sql.join(pairs.map(([, value]) => value))})`
          : sql`default values`;
      returned ??= statements().selection((each) => engine.selected(each, false));
      const [added] = await execute(sql`insert ${orAbort} into ${into} ${contents} returning ${returned}`, transaction);
      // A trigger or a conflict clause has dropped the row.
      if (added === undefined) throw new StoreRefusal('check');
      const row = rowOf(names.map((name) => added[name]));
      if (table.key.length === 0 || !table.hasTriggers) return row;
      // A trigger may have changed it since.
      const where = table.key.map((name) => ({ column: name, values: [row[name]] }));
      return (await store.select({ where }, transaction))[0] ?? row;
    },

    async update(where, values, transaction) {
      checkWritable(transaction);
      const set = (await assignments(values, transaction)).map(([name, value]) => sql`${name} = ${value}`);
      if (set.length === 0) return;
      const test = await whereOf(where);
      const update = (): Promise<unknown> =>
        execute(sql`update ${orAbort} ${statements().table} set ${sql.join(set)} where ${test}`, transaction);
      await update().catch(async (error: unknown) => {
        const isSuspect =
          engine.checksUntouched &&
          error instanceof StoreRefusal &&
          error.reason === 'in-use' &&
          mayBeUntouched(table, foreignKeys, Object.keys(values));
        if (!isSuspect || !(await unchecked(runOn(transaction), table, update))) throw error;
      });
    },

    async remove(where, transaction) {
      checkWritable(transaction);
      await execute(sql`delete from ${statements().table} where ${await whereOf(where)}`, transaction);
    },

    transaction: (work) =>
      kysely.transaction().execute(async (transaction) => {
        const held: { transaction?: Transaction<unknown> } = { transaction };
        try {
          return await (current ? current.run(held, work, transaction) : work(transaction));
        } finally {
          held.transaction = undefined;
        }
      }),
  };
  shared.statements.set(store, statements);
  return store;
}
