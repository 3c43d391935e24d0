// `westl/sql`: stores, idempotency keys and change notices on SQLite and PostgreSQL.
import type { Kysely } from 'kysely';
import type { AnyTables, Database, DatabaseOptions } from './database.js';
import { loadKysely } from './opening/peers.js';
import { sourceOf } from './opening/source.js';

export type { Timeouts } from './connections/timeouts.js';
export type { Database, DatabaseOptions } from './database.js';

const DRIVERS = { file: ['libsql'], url: ['pg'], instance: [] } as const;

/**
 * Opens a SQLite file, a `postgres://` URL or a Kysely instance, and reads its catalogue.
 * @example const db = await openDatabase(process.env.DATABASE_URL);
 */
export async function openDatabase<Tables = AnyTables>(
  source: string | URL | Kysely<Tables> | undefined,
  options: DatabaseOptions<Tables> = {},
): Promise<Database<Tables>> {
  const found = sourceOf(source);
  await loadKysely(DRIVERS[found.kind]);
  const { open } = await import('./open.js');
  return open(found, options);
}
