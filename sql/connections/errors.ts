// The two ways in which a database fails through no fault of the statement. Any other error is the driver's own.

export const codeOf = (error: unknown): string => (error instanceof Error && 'code' in error ? String(error.code) : '');

/** Node's error for a host with several addresses has a code and no message. */
const reasonOf = (cause: unknown): string => (cause instanceof Error ? cause.message || codeOf(cause) : String(cause));

/** The database is down, silent, busy, full or read-only. Nothing was stored, so it is safe to try again. */
export class UnavailableError extends Error {
  override readonly name = 'UnavailableError';

  constructor(cause: unknown) {
    super(reasonOf(cause), { cause });
  }
}

/** A commit was sent, and there is no telling whether it took effect. Trying again could do the work twice. */
export class UnknownOutcomeError extends Error {
  override readonly name = 'UnknownOutcomeError';

  constructor(cause: unknown) {
    super(`The outcome of a commit is unknown: ${reasonOf(cause)}`, { cause });
  }
}
