// The text of a statement, written once for each shape that its query has. Only its values are new each time.
import { Sql } from '../values/fragment.js';

/** What varies from one query to the next. Its text is part of the shape, and its values are not. */
export type Piece = Sql | null | undefined;

/** `write` has to give the same for the same `shape` and the same texts, and must not look at the pieces' values. */
export type Planner = (shape: string, pieces: readonly Piece[], write: (pieces: readonly Piece[]) => Sql) => Sql;

/** Stands for one of the pieces' values while a statement is written. */
class Hole {
  constructor(readonly at: number) {}
}

/** Of one database. The oldest goes first. */
const MOST_KEPT = 500;

export function createPlanner(): Planner {
  const kept = new Map<string, Sql>();
  return (shape, pieces, write) => {
    let key = shape;
    const values: unknown[] = [];
    for (const piece of pieces) {
      key += piece ? ` ${piece.text.length} ${piece.text}` : ` ${piece}`;
      for (const value of piece?.values ?? []) values.push(value);
    }
    let plan = kept.get(key);
    if (plan === undefined) {
      let count = 0;
      plan = write(
        pieces.map(
          (piece) =>
            piece &&
            new Sql(
              piece.text,
              piece.values.map(() => new Hole(count++)),
            ),
        ),
      );
      kept.set(key, plan);
      if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value ?? '');
    }
    return plan.withValues(plan.values.map((value) => (value instanceof Hole ? values[value.at] : value)));
  };
}
