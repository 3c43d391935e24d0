// A query of a store as one statement: its rows, and the values that they look up in other tables.
import type { Condition, Lookup, Query } from '../../resources/store.js';
import type { Row } from '../../transitions/model.js';
import type { Engine, Operand } from '../values/engine.js';
import { type Sql, sql } from '../values/fragment.js';
import { NO_LIMIT, type Statements } from './statements.js';

/** What it takes to run one. */
export interface Selecting {
  readonly engine: Engine;
  /** Undefined for a store that is not of this database. */
  statementsOf(store: object): Statements | undefined;
  whereOf(of: Statements, conditions: readonly Condition[]): Promise<Sql>;
  execute(statement: Sql, keepsPlan: boolean): Promise<Row[]>;
}

interface Joined {
  readonly lookup: Lookup;
  readonly column: Operand;
  /** The foreign key as the page selects it, and the subquery that takes it from there. */
  readonly key: Sql;
  readonly value: Sql;
}

async function joined(selecting: Selecting, own: Statements, lookups: readonly Lookup[]): Promise<Joined[]> {
  const { engine, statementsOf, whereOf } = selecting;
  const all: Joined[] = [];
  for (const lookup of lookups) {
    const other = statementsOf(lookup.store);
    const by = own.column(lookup.by);
    if (other === undefined || !engine.joins(by, other.column(lookup.key))) continue;
    const [column, name] = [other.column(lookup.column), `k${all.length}`];
    const value = sql`(select ${engine.selected(column, false)} from ${other.table}
      where ${other.column(lookup.key).ref} = ${sql.id('westl page', name)} and ${await whereOf(other, lookup.where)} limit 1)`;
    all.push({ lookup, column, key: sql`${by.ref} as ${sql.id(name)}`, value });
  }
  return all;
}

export async function select(selecting: Selecting, own: Statements, query: Query): Promise<Row[]> {
  const { engine, whereOf, execute } = selecting;
  const joins = query.lookups && !query.lock ? await joined(selecting, own, query.lookups) : [];
  const names = [...own.names, ...joins.map((_, at) => `l${at}`)];
  let statement = own.select(
    query,
    await whereOf(own, query.where),
    joins.map(({ key }) => key),
  );
  // Outside the page, so that nothing is looked up for the rows that it passes over. Both databases keep its order.
  // The limit keeps SQLite from merging this into the packing, which would look each value up twice.
  if (joins.length > 0) {
    const values = joins.map(({ value }, at) => sql`${value} as ${sql.id(`l${at}`)}`);
    statement = sql`select ${sql.raw(own.names.join())}, ${sql.join(values)} from (${statement}) as "westl page"
      limit ${sql.lit(NO_LIMIT)}`;
  }
  const packed = query.bytes || query.digests ? undefined : engine.packing?.packed(names, statement);
  // How best to find the first rows of many depends on how rare their values are.
  const given = await execute(packed ?? statement, query.limit === undefined);
  const cells =
    (packed && engine.packing?.unpacked(given[0]?.packed)) ?? given.map((row) => names.map((name) => row[name]));
  return cells.map((selected) => {
    const row = own.rowOf(selected, query);
    for (const [at, { lookup, column }] of joins.entries()) {
      const value = selected[own.names.length + at] ?? null;
      if (value !== null) lookup.found(row[lookup.by], engine.given(column, value, false));
    }
    return row;
  });
}
