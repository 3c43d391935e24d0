// SQLite: one file, for one instance.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { Kysely, SqliteDialect } from 'kysely';
import Sqlite from 'libsql';
import { migrate } from './migrations.js';
import type { Connection, Tables } from './tables.js';

export async function openSqlite(path: string): Promise<Connection> {
  mkdirSync(dirname(path), { recursive: true });
  const database = new Sqlite(path);
  const db = new Kysely<Tables>({ dialect: new SqliteDialect({ database }) });
  try {
    // With "synchronous = full", a write is on the disk before it is acknowledged.
    database.exec(
      'pragma busy_timeout = 5000; pragma journal_mode = wal; pragma synchronous = full; pragma foreign_keys = on',
    );
    // Kysely takes no lock here and starts no transaction, so a crash could leave half a schema.
    database.exec('begin immediate');
    await migrate(db, 'sqlite');
    database.exec('commit');
  } catch (error) {
    if (database.inTransaction) database.exec('rollback');
    database.close();
    throw error;
  }
  return { db, close: () => db.destroy() };
}
