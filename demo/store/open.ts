// Opens each kind of database, and brings it up to date.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { Kysely } from 'kysely';
import { postgresDialect } from './connections/postgres.js';
import { postgresNotices } from './connections/postgres-notices.js';
import { sqliteDialect } from './connections/sqlite.js';
import type { Timeouts } from './connections/timeouts.js';
import { migrate } from './migrations.js';
import type { Connection, Tables } from './tables.js';

/** One file, for one instance. */
export async function openSqlite(path: string, timeouts: Timeouts): Promise<Connection> {
  mkdirSync(dirname(path), { recursive: true });
  const db = new Kysely<Tables>({ dialect: sqliteDialect(path, timeouts) });
  try {
    await migrate(db, 'sqlite');
  } catch (error) {
    await db.destroy();
    throw error;
  }
  return { db, close: () => db.destroy() };
}

/** Any number of instances on one database. */
export async function openPostgres(url: string, timeouts: Timeouts): Promise<Connection> {
  // A migration may take as long as it needs.
  const migrating = new Kysely<Tables>({ dialect: postgresDialect(url, { ...timeouts, statement: 0 }) });
  await migrate(migrating, 'postgres').finally(() => migrating.destroy());

  const db = new Kysely<Tables>({ dialect: postgresDialect(url, timeouts) });
  const changes = postgresNotices(url, 'tasks_changed', timeouts);
  return {
    db,
    changes,
    async close() {
      await Promise.all([changes.close(), db.destroy()]);
    },
  };
}
