// The order of a query, and the rows that come after a cursor as stretches that an index can find.

import { allOf, type Engine, type Operand } from '../values/engine.js';
import { type Sql, sql } from '../values/fragment.js';
import type { Piece } from './plans.js';

export interface Step {
  readonly column: Operand;
  readonly descending: boolean;
}

/** Rows that are next to each other in the order. */
export interface Stretch {
  readonly where: Sql;
  readonly order: Sql;
}

/** `isFilled` says that the first column has no nulls in these rows. */
export function orderBy(engine: Engine, steps: readonly Step[], isFilled = false): Sql {
  const terms = steps.map(({ column, descending }, at) => {
    const nulls = column.nullable && !(isFilled && at === 0) ? ` nulls ${descending ? 'first' : 'last'}` : '';
    return sql`${engine.sorted(column)} ${sql.raw(`${descending ? 'desc' : 'asc'}${nulls}`)}`;
  });
  return terms.length > 0 ? sql`order by ${sql.join(terms)}` : sql``;
}

/** A cursor's values as SQL. One that is undefined could not be in its column. */
export function positionsOf(engine: Engine, steps: readonly Step[], after: readonly unknown[]): Piece[] {
  const columns = steps.slice(0, after.length).map(({ column }) => column);
  return columns.map((column, at) => {
    const value = after[at] ?? null;
    const position = value === null ? null : engine.position(column, value);
    const { key, schema, ownName } = column.table;
    if (!position || typeof value !== 'string' || !value.includes('\ufffd') || key.length === 0) return position;
    // Text that was not valid in its encoding has lost bytes, and only its row knows them.
    const isRow = columns.flatMap((each, index) =>
      key.includes(each.shown.name) ? engine.equals(each, [after[index]]) : [],
    );
    if (isRow.length < key.length) return position;
    return sql`coalesce((select ${engine.sorted(column)} from ${sql.id(schema, ownName)} where ${allOf(isRow)}), ${position})`;
  });
}

/**
 * All the rows, or those after a cursor, in order. One condition with `or` in it would be read from the start of an
 * index, so each way to come later is a stretch of its own: the same up to some step, and then greater, or null.
 */
export function stretchesOf(engine: Engine, steps: readonly Step[], after: readonly Piece[] | undefined): Stretch[] {
  const positions = after ?? [];
  if (positions.includes(undefined)) return [];

  function from(at: number, same: readonly Sql[]): Stretch[] {
    const step = steps[at];
    if (step === undefined) return after ? [] : [{ where: allOf(same), order: sql`` }];
    if (after && at >= positions.length) return [];
    const { column, descending } = step;
    const sorted = engine.sorted(column);
    const stretch = (test: Sql, first: number, isFilled: boolean): Stretch => ({
      where: allOf([...same, test]),
      order: orderBy(engine, steps.slice(startOfOrder(first)), isFilled && startOfOrder(first) === first),
    });
    const nulls = column.nullable ? [stretch(sql`${sorted} is null`, at + 1, false)] : [];
    const filled = [stretch(column.nullable ? sql`${sorted} is not null` : allOf([]), at, true)];
    if (!after) return descending ? [...nulls, ...filled] : [...filled, ...nulls];

    const position = positions[at];
    if (!position) return [...from(at + 1, [...same, sql`${sorted} is null`]), ...(descending ? filled : [])];
    let end = at + 1;
    while (engine.seeksByRow && positions[end] && steps[end]?.descending === descending && !steps[end]?.column.nullable)
      end++;
    const left = sql.join(steps.slice(at, end).map((each) => engine.sorted(each.column)));
    const right = sql.join(positions.slice(at, end));
    return [
      ...from(end, [...same, sql`(${left}) = (${right})`]),
      stretch(sql`(${left}) ${sql.raw(descending ? '<' : '>')} (${right})`, at, true),
      ...(descending ? [] : nulls),
    ];
  }

  /** The steps before `first` are constant, but PostgreSQL uses an index that begins with a null one only if it is named. */
  function startOfOrder(first: number): number {
    const names = steps.slice(0, first + 1).map(({ column }) => column.shown.name);
    const isIndexed = steps[0]?.column.table.indexes?.some((index) => names.every((name, at) => index[at] === name));
    return isIndexed && steps[first]?.descending === steps[0]?.descending ? 0 : first;
  }

  return from(0, []);
}
