// What differs between the databases when a store reads, compares and writes values.

import type { Run, Table, TableColumn } from '../catalogue/table.js';
import { type Sql, sql } from './fragment.js';

/** A column, with the SQL that names it. */
export interface Operand extends TableColumn {
  readonly table: Table;
  readonly ref: Sql;
}

export interface Engine {
  /** It finds a place in an index by `(a, b) > (1, 2)`, where the other does by `a = 1 and b > 2`. */
  readonly seeksByRow: boolean;
  /** What ends a `select` that locks its rows. */
  lock(isRemoval: boolean): Sql;
  /** It may refuse an update for a foreign key that the update leaves alone. */
  readonly checksUntouched: boolean;
  /** With no `order by`, rows come in the same order each time. */
  readonly scansSteadily: boolean;
  /** What to select, and how to make the store's value of that. */
  selected(column: Operand, asBytes: boolean): Sql;
  given(column: Operand, selected: unknown, asBytes: boolean): unknown;
  /** What to select for a digest of a binary column: that as text, or else the bytes to make one of. */
  digested(column: Operand): Sql;
  /** Gives all the rows of a query in one value, where the driver is slow to hand over many. */
  readonly packing?: {
    readonly mostColumns: number;
    /** In place of the engine's own `selected`. */
    selected(column: Operand): Sql;
    packed(cells: readonly Sql[]): Sql;
    /** For each row, what `given` takes, in the order of the cells. */
    unpacked(answer: readonly Readonly<Record<string, unknown>>[]): unknown[][];
  };
  /** Values are bound as `$1`, not as `?`. */
  readonly numbersValues: boolean;
  /** Whether `=` between a foreign key and its target is sure to work, and to use the target's index. */
  joins(column: Operand, target: Operand): boolean;
  /** It reads a small table from its start for each subquery that asks it, and only once for a join. */
  readonly prefersJoins: boolean;
  /** What to order by. */
  sorted(column: Operand): Sql;
  /** A value that the store gave, to compare with `sorted`. Undefined if it cannot be one. */
  position(column: Operand, value: unknown): Sql | undefined;
  equals(column: Operand, values: readonly unknown[]): Sql;
  bounded(column: Operand, operator: '>=' | '<=', bound: unknown): Sql;
  holds(column: Operand, text: string, isWhole: boolean): Sql;
  /** The parameter that writes a value which has passed `checked`. Undefined if the column would not keep it. */
  stored(column: Operand, value: unknown, run: Run): Promise<unknown>;
}

export const NOTHING: Sql = sql`(1 = 0)`;

export function anyOf(tests: readonly Sql[]): Sql {
  return tests.length > 0 ? sql`(${sql.join(tests, sql` or `)})` : NOTHING;
}

export function allOf(tests: readonly Sql[]): Sql {
  return tests.length > 0 ? sql`(${sql.join(tests, sql` and `)})` : sql`(1 = 1)`;
}
