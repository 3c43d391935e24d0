// The SQL of one table. Every value is a bound parameter, and every name comes from the catalogue.
import { hash } from 'node:crypto';
import type { Condition, Query, Subquery } from '../../resources/store.js';
import type { Row } from '../../transitions/model.js';
import type { Table } from '../catalogue/table.js';
import { allOf, anyOf, type Engine, type Operand } from '../values/engine.js';
import { type Sql, sql } from '../values/fragment.js';
import { unknownName } from './names.js';
import { orderBy, positionsOf, type Step, stretchesOf } from './order.js';
import type { Piece } from './plans.js';

export interface Statements {
  readonly table: Sql;
  column(name: string): Operand;
  /** Whether all the subqueries of these conditions are of this database, as `where` needs them to be. */
  isLocal(conditions: readonly Condition[]): boolean;
  where(conditions: readonly Condition[]): Sql;
  offset(query: Query): Sql | undefined;
  /** Where the query's cursor stands. */
  positions(query: Query): Piece[];
  select(query: Query, chosen: Sql, where: Sql, offset: Sql | undefined, after: readonly Piece[] | undefined): Sql;
  /** What to select for whole rows, and the row that comes of it. `usual` selects a column that is no file. */
  selection(usual: (column: Operand) => Sql, query?: Query): Sql;
  /** What that calls the columns. */
  readonly names: readonly string[];
  rowOf(selected: readonly unknown[], query?: Query): Row;
}

/** SQLite takes an offset only after a limit. */
const NO_LIMIT = Number.MAX_SAFE_INTEGER;

const whole = (count: number): number => Math.min(Math.max(Math.trunc(count) || 0, 0), NO_LIMIT);

/** Those that these conditions have themselves, without the ones within those. */
export function subqueriesIn(conditions: readonly Condition[]): Subquery[] {
  const all: Subquery[] = [];
  for (const each of conditions) {
    if ('any' in each) all.push(...subqueriesIn(each.any));
    else if ('among' in each && each.among) all.push(each.among);
  }
  return all;
}

/** `otherOf` gives those of another store, if that is of this database. */
export function statementsOf(
  engine: Engine,
  described: Table,
  otherOf: (store: object) => Statements | undefined,
): Statements {
  const table = sql.id(described.schema, described.ownName);
  const columns = described.columns.map(
    (each): Operand => ({ ...each, table: described, ref: sql.id(described.ownName, each.shown.name) }),
  );
  const byName = new Map(columns.map((each) => [each.shown.name, each]));
  const isBytes = ({ shown }: Operand, bytes: readonly string[] = []): boolean =>
    shown.type === 'binary' && bytes.includes(shown.name);

  function column(name: string): Operand {
    const found = byName.get(name);
    if (found) return found;
    throw unknownName(`The table "${described.name}"`, 'column', name, [...byName.keys()]);
  }

  // By number, since a name may be one that an object cannot have.
  const names = columns.map((_, at) => `c${at}`);
  const selection: Statements['selection'] = (usual, query) =>
    sql.join(
      columns.map((each, at) => {
        const asFile = isBytes(each, query?.digests)
          ? engine.digested(each)
          : isBytes(each, query?.bytes) && engine.selected(each, true);
        return sql`${asFile || usual(each)} as ${sql.id(`c${at}`)}`;
      }),
    );
  // A copy of this has every name as its own, even `__proto__`.
  const blank = Object.fromEntries(columns.map(({ shown }) => [shown.name, null]));

  function given(of: Operand, value: unknown, query?: Query): unknown {
    if (!isBytes(of, query?.digests)) return engine.given(of, value, isBytes(of, query?.bytes));
    return typeof value === 'string' ? value : hash('sha256', engine.given(of, value, true) as Uint8Array);
  }

  /** The key settles ties, and runs the way that the last step does, as it would in an index. */
  function stepsOf({ order = [], limit }: Query): Step[] {
    const steps = order.map(({ field, descending }) => ({ column: column(field), descending: Boolean(descending) }));
    const isSettled = steps.length === 0 && (engine.scansSteadily || limit === undefined);
    const settling = described.key.length > 0 || isSettled ? described.key.map(column) : columns;
    const descending = steps.at(-1)?.descending ?? false;
    const rest = settling.filter((each) => !steps.some((step) => step.column === each));
    return [...steps, ...rest.map((each) => ({ column: each, descending }))];
  }

  function where(conditions: readonly Condition[]): Sql {
    const tests: Sql[] = [];
    for (const condition of conditions) {
      if ('any' in condition) {
        tests.push(anyOf(condition.any.map((each) => where([each]))));
        continue;
      }
      if ('text' in condition) {
        const { text, whole: isWhole = false } = condition;
        tests.push(anyOf(condition.columns.map((name) => engine.holds(column(name), text.toWellFormed(), isWhole))));
        continue;
      }
      const operand = column(condition.column);
      if (condition.values) {
        const values = condition.values.filter((value) => (value ?? null) !== null);
        tests.push(engine.equals(operand, values));
        continue;
      }
      if (condition.among) {
        const { store, column: name, where: within } = condition.among;
        const other = otherOf(store);
        if (other === undefined) throw new TypeError(`"${store.name}" is not a table of this database.`);
        const [theirs, { collation }] = [other.column(name), operand];
        // PostgreSQL will not choose between two.
        const collated = sql.raw(
          collation && theirs.collation && collation !== theirs.collation ? `collate ${collation}` : '',
        );
        tests.push(sql`${engine.sorted(operand)} in (select ${engine.sorted(theirs)} ${collated}
            from ${other.table} where ${other.where(within)})`);
        continue;
      }
      const { from, to } = condition;
      tests.push(sql`${engine.sorted(operand)} is not null`);
      if (from !== undefined) tests.push(engine.bounded(operand, '>=', from));
      if (to !== undefined) tests.push(engine.bounded(operand, '<=', to));
    }
    return allOf(tests);
  }

  return {
    table,
    column,
    selection,

    names,

    rowOf(selected, query) {
      const row: Record<string, unknown> = { ...blank };
      const hasFiles = query?.bytes !== undefined || query?.digests !== undefined;
      let at = 0;
      for (const each of columns) {
        const value = selected[at++] ?? null;
        if (value !== null)
          row[each.shown.name] = hasFiles ? given(each, value, query) : engine.given(each, value, false);
      }
      return row;
    },

    isLocal: (conditions) => subqueriesIn(conditions).every(({ store, where }) => otherOf(store)?.isLocal(where)),

    where,

    offset: ({ offset = 0 }) => (offset > 0 ? sql`${whole(offset)}` : undefined),

    positions: (query) =>
      query.after ? positionsOf(engine, stepsOf(query), query.after.slice(0, query.order?.length ?? 0)) : [],

    select(query, chosen, where, offset, after) {
      const { limit = NO_LIMIT, lock } = query;
      const steps = stepsOf(query);
      const stretches = stretchesOf(engine, steps, after);
      const rows = (what: Sql, test: Sql, sorting: Sql): Sql =>
        sql`select ${what} from ${table} where ${where} and ${test} ${sorting}`;
      const page = sql`limit ${sql.lit(whole(limit))}${offset ? sql` offset ${offset}` : sql``}`;
      const [first] = stretches;
      if (stretches.length < 2 || lock || limit === NO_LIMIT || offset) {
        const test = after ? anyOf(stretches.map((stretch) => stretch.where)) : allOf([]);
        const sorting = first && stretches.length === 1 ? first.order : orderBy(engine, steps);
        return sql`${rows(chosen, test, sorting)} ${page} ${lock && !described.readOnly ? engine.lock(lock === 'removal') : sql``}`;
      }
      // Both databases read the parts of a union in turn, and stop when they have enough.
      const all = sql.join(columns.map(({ ref }) => ref));
      const parts = stretches.map(
        (stretch) =>
          sql`select * from (${rows(all, stretch.where, stretch.order)} limit ${sql.lit(whole(limit))}) as part`,
      );
      return sql`select ${chosen}
        from (${sql.join(parts, sql` union all `)} ${page}) as ${sql.id(described.ownName)}`;
    },
  };
}
