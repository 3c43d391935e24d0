// What the two drivers' errors mean.
import { type Problem, problem } from 'westl';

const DUPLICATE = ['SQLITE_CONSTRAINT_UNIQUE', '23505'];
const DANGLING = ['SQLITE_CONSTRAINT_FOREIGNKEY', '23503'];
/** The network's codes, then PostgreSQL's (connection, resources, shutdown, deadlock), then SQLite's. */
const OUTAGE = /^(ECONN|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH|08|53|57P|40P01|SQLITE_BUSY)/;
/** pg gives these no code. */
const LOST_CONNECTION =
  /^(Connection terminated|Client has encountered a connection error|Query read timeout|timeout exceeded)/;

const codeOf = (error: unknown) => (error instanceof Error && 'code' in error ? String(error.code) : '');

export function isDuplicate(error: unknown): boolean {
  return DUPLICATE.includes(codeOf(error));
}

/** The answer to a failure that is no fault of the code. Any other stays a 500. */
export function problemOf(error: unknown): Problem | undefined {
  if (DANGLING.includes(codeOf(error))) return problem(409, 'Somebody has just removed what this refers to.');
  if (OUTAGE.test(codeOf(error)) || (error instanceof Error && LOST_CONNECTION.test(error.message)))
    return problem(503, 'The database is not answering. Try again shortly.', { headers: { 'Retry-After': '2' } });
  return undefined;
}
