// What the database's refusals mean to a caller. Its outages are problems already.
import { type Problem, problem, StoreRefusal } from 'westl';

export function isDuplicate(error: unknown): boolean {
  return error instanceof StoreRefusal && error.reason === 'unique';
}

/** The answer to a failure that is no fault of the code. Any other stays a plain 500. */
export function problemOf(error: unknown): Problem | undefined {
  const isDangling = error instanceof StoreRefusal && error.reason === 'missing';
  return isDangling ? problem(409, 'Somebody has just removed what this refers to.') : undefined;
}
