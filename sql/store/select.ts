// A query of a store as one statement: its rows, and the values that they look up in other tables.
import type { Lookup, QueryWithLookups } from '../../resources/store.js';
import type { Row } from '../../transitions/model.js';
import { allOf, type Engine, type Operand } from '../values/engine.js';
import { type Sql, sql } from '../values/fragment.js';
import type { Piece, Planner } from './plans.js';
import type { Statements } from './statements.js';

/** What it takes to run one. */
export interface Selecting {
  readonly engine: Engine;
  readonly planned: Planner;
  /** Undefined for a store that is not of this database. */
  statementsOf(store: object): Statements | undefined;
}

interface Joined {
  readonly lookup: Lookup;
  readonly other: Statements;
  readonly column: Operand;
}

/** The lookups that this database can do. */
function joinsOf(
  { engine, statementsOf }: Selecting,
  own: Statements,
  { lookups = [], lock }: QueryWithLookups,
): Joined[] {
  const joins: Joined[] = [];
  for (const lookup of lock ? [] : lookups) {
    const other = statementsOf(lookup.store);
    if (other?.isLocal(lookup.where) && engine.joins(own.column(lookup.by), other.column(lookup.key)))
      joins.push({ lookup, other, column: other.column(lookup.column) });
  }
  return joins;
}

/** For fewer rows than this, subqueries are done before a join has begun. */
const MANY = 10;

function asksForMany({ limit, where }: QueryWithLookups): boolean {
  if (limit !== undefined) return limit >= MANY;
  return where.some((condition) => 'values' in condition && (condition.values?.length ?? 0) >= MANY);
}

/** A statement, and how to make the store's rows of what it gives. The query's subqueries are all of this database. */
export function selection(
  selecting: Selecting,
  own: Statements,
  query: QueryWithLookups,
  keepsPlan: boolean,
): { statement: Sql; rowsOf(given: readonly Row[]): Row[] } {
  const { engine, planned } = selecting;
  const { order, limit, lock, bytes, digests, after } = query;
  const joins = joinsOf(selecting, own, query);
  // A join takes longer to plan, and under conditions of its own it could be planned to read all the rows that meet them.
  const mayJoin = engine.prefersJoins && keepsPlan && asksForMany(query);
  const isJoined = ({ lookup }: Joined): boolean => mayJoin && lookup.where.length === 0;
  const width = own.names.length + joins.length;
  const packing = bytes || digests || width > (engine.packing?.mostColumns ?? 0) ? undefined : engine.packing;
  const selected = (column: Operand): Sql => packing?.selected(column) ?? engine.selected(column, false);

  function write([where, offset, ...rest]: readonly Piece[]): Sql {
    const keys = joins.map(({ lookup }, at) => sql`${own.column(lookup.by).ref} as ${sql.id(`k${at}`)}`);
    const chosen = sql.join([own.selection(selected, query), ...keys]);
    const page = own.select(query, chosen, where ?? allOf([]), offset ?? undefined, after && rest.slice(joins.length));
    if (joins.length === 0 && !packing) return page;
    // Outside the page, so that nothing is looked up for the rows that it passes over. Both databases keep its order.
    const joined: Sql[] = [];
    const values = joins.map((join, at) => {
      const { lookup, other, column } = join;
      const [key, by, name] = [other.column(lookup.key).ref, sql.id('westl page', `k${at}`), sql.id(`westl ${at}`)];
      if (!isJoined(join))
        return sql`(select ${selected(column)} from ${other.table} where ${key} = ${by} and ${rest[at]} limit 1)`;
      joined.push(sql`left join (select ${key} as k, ${selected(column)} as v from ${other.table}) as ${name}
        on ${name}.k = ${by}`);
      return sql`${name}.v`;
    });
    const cells = own.names.map((name) => sql.id(name));
    const outer =
      packing?.packed([...cells, ...values]) ??
      sql.join([...cells, ...values.map((value, at) => sql`${value} as ${sql.id(`l${at}`)}`)]);
    if (joined.length === 0) return sql`select ${outer} from (${page}) as "westl page"`;
    // A join may reorder the rows, and repeat one whose key is in a table and in its heir.
    return sql`select distinct on (n) ${outer} from (select *, row_number() over () as n from (${page}) as page) as "westl page"
      ${sql.join(joined, sql` `)} order by n`;
  }

  function rowsOf(given: readonly Row[]): Row[] {
    const names = packing ? [] : [...own.names, ...joins.map((_, at) => `l${at}`)];
    return (packing?.unpacked(given) ?? given.map((row) => names.map((name) => row[name]))).map((cells) => {
      const row = own.rowOf(cells, query);
      let at = own.names.length;
      for (const { lookup, column } of joins) {
        const value = cells[at++] ?? null;
        if (value !== null) lookup.found(row[lookup.by], engine.given(column, value, false));
      }
      return row;
    });
  }

  const lookups = joins.map(({ lookup, other }) => [lookup.by, other.table.text, lookup.key, lookup.column]);
  const shape = JSON.stringify([
    own.table.text,
    order,
    String(limit),
    lock,
    bytes,
    digests,
    Boolean(after),
    lookups,
    mayJoin,
  ]);
  const pieces = [
    own.where(query.where),
    own.offset(query),
    ...joins.map(({ lookup, other }) => other.where(lookup.where)),
    ...own.positions(query),
  ];
  return { statement: planned(shape, pieces, write), rowsOf };
}
