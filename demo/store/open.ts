// Opens each kind of database, and brings it up to date.
import { closeSync, existsSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { sql } from 'kysely';
import { type Database, type DatabaseOptions, openDatabase } from 'westl/sql';
import { migrate } from './migrations.js';
import type { Tables } from './tables.js';

export type Options = Pick<DatabaseOptions, 'timeouts' | 'onError'>;

/** One file, for one instance. */
export function openSqlite(path: string, options: Options): Promise<Database<Tables>> {
  if (path !== ':memory:' && !existsSync(path)) {
    mkdirSync(dirname(path), { recursive: true });
    closeSync(openSync(path, 'a'));
  }
  return openDatabase<Tables>(`file:${path}`, {
    ...options,
    async migrate(db) {
      await sql`pragma journal_mode = wal`.execute(db);
      await migrate(db, 'sqlite');
    },
  });
}

/** Any number of instances on one database. */
export function openPostgres(url: string, options: Options): Promise<Database<Tables>> {
  return openDatabase<Tables>(url, { ...options, migrate: (db) => migrate(db, 'postgres') });
}
