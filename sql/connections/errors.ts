// The two ways in which a database fails through no fault of the statement. Any other error is the driver's own.

/** libsql has no names for SQLite's newer codes. Their last byte is that of the family. */
const FAMILIES: Readonly<Record<number, string>> = {
  5: 'BUSY',
  8: 'READONLY',
  10: 'IOERR',
  14: 'CANTOPEN',
  19: 'CONSTRAINT',
};

export function codeOf(error: unknown): string {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  const family = FAMILIES[Number(/^UNKNOWN_SQLITE_ERROR_(\d+)$/.exec(code)?.[1]) % 256];
  return family ? `SQLITE_${family}_OTHER` : code;
}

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
