// What the database's errors mean to a caller.
import { type Problem, problem } from 'westl';
import { codeOf, UnavailableError, UnknownOutcomeError } from './connections/errors.js';

const DUPLICATE = ['SQLITE_CONSTRAINT_UNIQUE', '23505'];
const DANGLING = ['SQLITE_CONSTRAINT_FOREIGNKEY', '23503'];

export function isDuplicate(error: unknown): boolean {
  return DUPLICATE.includes(codeOf(error));
}

/** The answer to a failure that is no fault of the code. Any other stays a plain 500. */
export function problemOf(error: unknown, method?: string): Problem | undefined {
  if (DANGLING.includes(codeOf(error))) return problem(409, 'Somebody has just removed what this refers to.');
  if (error instanceof UnavailableError) {
    // A browser reads a page straight after a write that succeeded, and must not take this for the write's failure.
    const advice = method === 'GET' || method === 'HEAD' ? 'Reload shortly.' : 'Nothing was saved. Try again shortly.';
    return problem(503, `The database is unavailable. ${advice}`, { headers: { 'Retry-After': '2' } });
  }
  // Not 502, 503 or 504, which clients and proxies answer by sending the request again.
  if (error instanceof UnknownOutcomeError)
    return problem(500, 'The change may or may not have been saved. Do not send it again before you have looked.', {
      title: 'Outcome unknown',
      extensions: { outcome: 'unknown' },
    });
  return undefined;
}
