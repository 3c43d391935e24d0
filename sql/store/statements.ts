// The SQL of one table. Every value is a bound parameter, and every name comes from the catalogue.
import { hash } from 'node:crypto';
import type { Condition, Query, Subquery } from '../../resources/store.js';
import type { Row } from '../../transitions/model.js';
import type { Table } from '../catalogue/table.js';
import { allOf, anyOf, type Engine, type Operand } from '../values/engine.js';
import { type Sql, sql } from '../values/fragment.js';
import { unknownName } from './names.js';
import { orderBy, type Step, stretchesOf } from './order.js';

export interface Statements {
  readonly table: Sql;
  column(name: string): Operand;
  /** `among` gives the SQL of a subquery, or its values if its store is elsewhere. */
  where(conditions: readonly Condition[], among: (subquery: Subquery) => Promise<Sql | unknown[]>): Promise<Sql>;
  /** `more` is selected besides. */
  select(query: Query, where: Sql, more: readonly Sql[]): Sql;
  /** What to select for whole rows, and the row that comes of it. */
  selection(query?: Query): Sql;
  /** What that calls the columns. */
  readonly names: readonly string[];
  rowOf(selected: readonly unknown[], query?: Query): Row;
}

/** SQLite takes an offset only after a limit. */
export const NO_LIMIT = Number.MAX_SAFE_INTEGER;

const whole = (count: number): number => Math.min(Math.max(Math.trunc(count) || 0, 0), NO_LIMIT);

export function statementsOf(engine: Engine, described: Table): Statements {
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
  const selectionOf = (query?: Query): Sql =>
    sql.join(
      columns.map(
        (each, at) =>
          sql`${isBytes(each, query?.digests) ? engine.digested(each) : engine.selected(each, isBytes(each, query?.bytes))} as ${sql.id(`c${at}`)}`,
      ),
    );

  // A copy of this has every name as its own, even `__proto__`.
  const blank = Object.fromEntries(columns.map(({ shown }) => [shown.name, null]));
  const usual = selectionOf();
  const selection = (query?: Query): Sql => (query?.bytes || query?.digests ? selectionOf(query) : usual);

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

  return {
    table,
    column,
    selection,

    names,

    rowOf(selected, query) {
      const row: Record<string, unknown> = { ...blank };
      for (const [at, each] of columns.entries()) {
        const value = selected[at] ?? null;
        if (value !== null) row[each.shown.name] = given(each, value, query);
      }
      return row;
    },

    async where(conditions, among) {
      const tests: Sql[] = [];
      for (const condition of conditions) {
        if ('text' in condition) {
          const { text, whole: isWhole = false } = condition;
          tests.push(anyOf(condition.columns.map((name) => engine.holds(column(name), text.toWellFormed(), isWhole))));
          continue;
        }
        const operand = column(condition.column);
        if (condition.values || condition.among) {
          const found = condition.values ? [...condition.values] : await among(condition.among);
          tests.push(
            Array.isArray(found)
              ? engine.equals(
                  operand,
                  found.filter((value) => (value ?? null) !== null),
                )
              : sql`${engine.sorted(operand)} in (${found})`,
          );
          continue;
        }
        const { from, to } = condition;
        tests.push(sql`${engine.sorted(operand)} is not null`);
        if (from !== undefined) tests.push(engine.bounded(operand, '>=', from));
        if (to !== undefined) tests.push(engine.bounded(operand, '<=', to));
      }
      return allOf(tests);
    },

    select(query, where, more) {
      const { order = [], offset = 0, limit = NO_LIMIT, lock } = query;
      const after = query.after?.slice(0, order.length);
      const steps = stepsOf(query);
      const stretches = stretchesOf(engine, steps, after);
      const rows = (what: Sql, test: Sql, sorting: Sql): Sql =>
        sql`select ${what} from ${table} where ${where} and ${test} ${sorting}`;
      const page = sql`limit ${sql.lit(whole(limit))}${offset > 0 ? sql` offset ${whole(offset)}` : sql``}`;
      const chosen = sql.join([selection(query), ...more]);
      const [first] = stretches;
      if (stretches.length < 2 || lock || limit === NO_LIMIT || offset > 0) {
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
