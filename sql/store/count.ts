// Counting a table's rows without ever reading many, and what that tells of its size.
import type { Row } from '../../transitions/model.js';
import { allOf } from '../values/engine.js';
import { type Sql, sql } from '../values/fragment.js';
import type { Planner } from './plans.js';

/** Counting stops here. A table that has more is then known to be large for a while, and counted only in small parts. */
const MOST_COUNTED = 10_000;
const MOST_COUNTED_IF_LARGE = 1000;
const KNOWN_FOR_MS = 60_000;

export interface Counter {
  /** It had so few rows a moment ago that no way of reading it can be slow. */
  isSmall(): boolean;
  /** Undefined where there are too many. With no `test`, all rows count. */
  count(test: Sql | undefined, run: (statement: Sql) => Promise<Row[]>): Promise<number | undefined>;
}

/** `isPlain` is false for a view and under row-level security, where a few rows may be picked from very many. */
export function createCounter(planned: Planner, table: Sql, isPlain: boolean): Counter {
  let [largeUntil, smallUntil, measuredUntil] = [0, 0, 0];
  const isSmall = (): boolean => performance.now() < smallUntil;
  const upTo = (most: number, test: Sql): Sql =>
    sql`select count(*) from (select 1 as one from ${table} where ${test} limit ${sql.lit(most + 1)}) as counted`;

  return {
    isSmall,
    async count(test, run) {
      const now = performance.now();
      const isLarge = now < largeUntil;
      if (isLarge && test === undefined) return undefined;
      const most = isLarge ? MOST_COUNTED_IF_LARGE : MOST_COUNTED;
      const isUnbounded = isSmall();
      const measures = isPlain && !isLarge && now >= measuredUntil;
      if (measures) measuredUntil = now + KNOWN_FOR_MS;
      const write = ([given]: readonly (Sql | null | undefined)[]): Sql => {
        const where = given ?? allOf([]);
        const total = isUnbounded ? sql`select count(*) from ${table} where ${where}` : upTo(most, where);
        return sql`select (${total}) as total${measures ? sql`, (${upTo(MOST_COUNTED, allOf([]))}) as size` : sql``}`;
      };
      const [row] = await run(planned(`count ${isUnbounded || most} ${measures} ${table.text}`, [test], write));
      const total = Number(row?.total);
      if (measures && Number(row?.size) <= MOST_COUNTED) smallUntil = measuredUntil;
      if (total > MOST_COUNTED) [largeUntil, smallUntil] = [performance.now() + KNOWN_FOR_MS, 0];
      return total > most ? undefined : total;
    },
  };
}
