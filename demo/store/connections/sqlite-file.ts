// The one connection to a SQLite file, which is opened anew after a failure.
import { statSync } from 'node:fs';
import Sqlite from 'libsql';
import { UnavailableError } from './errors.js';
import type { Timeouts } from './timeouts.js';

export interface SqliteFile {
  connection(): Sqlite.Database;
  /** Throws if the file has been removed or replaced. SQLite would go on committing to the one that has no name. */
  checkInPlace(): void;
  /** Rolls back, and gives up the connection. */
  discard(): void;
}

export function sqliteFile(path: string, { lock }: Timeouts): SqliteFile {
  const isInMemory = path === ':memory:';
  const inodeNow = () => statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;
  let inode: bigint | undefined;
  let current: Sqlite.Database | undefined;

  function checkInPlace(): void {
    if (inode !== undefined && inode !== inodeNow())
      throw new UnavailableError('The database file was removed or replaced while it was open. Restart the program.');
  }

  function open(): Sqlite.Database {
    checkInPlace();
    let database: Sqlite.Database | undefined;
    try {
      database = new Sqlite(path);
      // With "synchronous = full", a write is on the disk before it is acknowledged.
      database.exec(
        `pragma busy_timeout = ${lock}; pragma journal_mode = wal; pragma synchronous = full; pragma foreign_keys = on`,
      );
      if (!isInMemory) inode ??= inodeNow();
      return database;
    } catch (error) {
      database?.close();
      throw new UnavailableError(error);
    }
  }

  return {
    connection: () => (current ??= open()),
    checkInPlace,
    discard() {
      const database = current;
      // A database in memory would go with its connection.
      if (!isInMemory) current = undefined;
      try {
        // libsql really closes only once its statements have been collected, and would hold the write lock until then.
        if (database?.inTransaction) database.exec('rollback');
      } catch {
        // The error that led here is the one to report, and this connection will commit nothing.
      }
      if (!isInMemory) database?.close();
    },
  };
}
