// A connection to a SQLite file, which is opened anew after a failure.
import { statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type Sqlite from 'libsql';
import { UnavailableError } from '../errors.js';
import type { Timeouts } from '../timeouts.js';

/** A file, and how to open it. The package comes along because it is loaded on use. */
export interface Place {
  readonly Sqlite: typeof Sqlite;
  readonly path: string;
  readonly timeouts: Timeouts;
  readonly readOnly: boolean;
}

export interface SqliteFile {
  connection(): Sqlite.Database;
  /** Runs a prepared statement, which is kept for next time if it ends well. */
  withKept<Result>(text: string, run: (statement: Sqlite.Statement) => Result): Result;
  /** Throws if the file has been removed or replaced. SQLite would go on committing to the one that has no name. */
  checkInPlace(): void;
  /** Rolls back, and gives up the connection. */
  discard(): void;
}

/** The prepared statements that a connection keeps. The one that was used longest ago goes first. */
const MOST_KEPT = 300;

export function sqliteFile({ Sqlite, path, timeouts, readOnly }: Place): SqliteFile {
  const inodeNow = () => statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;
  let inode: bigint | undefined;
  let current: Sqlite.Database | undefined;
  const kept = new Map<string, Sqlite.Statement>();
  const connection = (): Sqlite.Database => (current ??= open());

  function checkInPlace(): void {
    if (inode !== undefined && inode !== inodeNow())
      throw new UnavailableError('The database file was removed or replaced while it was open. Restart the program.');
  }

  function open(): Sqlite.Database {
    checkInPlace();
    let database: Sqlite.Database | undefined;
    try {
      database = new Sqlite(`${pathToFileURL(path)}?mode=${readOnly ? 'ro' : 'rw'}`);
      // With "synchronous = extra", a write is on the disk before it is acknowledged. The journal's mode is left as it
      // is, and outside WAL a transaction that spilled its cache would lock out the connection that reads.
      database.exec(
        `pragma busy_timeout = ${timeouts.lock}; pragma cache_spill = off; pragma synchronous = extra; pragma foreign_keys = on`,
      );
      inode ??= inodeNow();
      return database;
    } catch (error) {
      database?.close();
      throw new UnavailableError(error);
    }
  }

  return {
    connection,
    withKept(text, run) {
      const statement = kept.get(text) ?? connection().prepare(text);
      kept.delete(text);
      const result = run(statement);
      kept.set(text, statement);
      if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value ?? '');
      return result;
    },
    checkInPlace,
    discard() {
      const database = current;
      current = undefined;
      kept.clear();
      try {
        // libsql really closes only once its statements have been collected, and would hold the write lock until then.
        if (database?.inTransaction) database.exec('rollback');
      } catch {
        // The error that led here is the one to report, and this connection will commit nothing.
      }
      database?.close();
    },
  };
}
