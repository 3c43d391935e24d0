// What a caller is told when the database fails through no fault of the statement.
import { type Problem, problem } from '../../transitions/problem.js';
import type { Failure } from '../connections/driver.js';
import { UnavailableError, UnknownOutcomeError } from '../connections/errors.js';

export function outageOf({ error: cause, isWriting }: Failure): Problem | undefined {
  if (cause instanceof UnavailableError) {
    // A browser reads a page straight after a write that succeeded, and must not take this for the write's failure.
    const advice = isWriting ? 'Nothing was saved. Try again shortly.' : 'Reload shortly.';
    return problem(503, `The database is unavailable. ${advice}`, { headers: { 'Retry-After': '2' }, cause });
  }
  // Not 502, 503 or 504, which clients and proxies answer by sending the request again.
  if (cause instanceof UnknownOutcomeError)
    return problem(500, 'The change may or may not have been saved. Do not send it again before you have looked.', {
      title: 'Outcome unknown',
      extensions: { outcome: 'unknown' },
      cause,
    });
  return undefined;
}
