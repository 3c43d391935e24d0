// Opens the database that a URL names, and brings it up to date. The queries are the same for both kinds.
import { appendFileSync, existsSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Database, type DatabaseOptions, openDatabase } from 'westl/sql';
import { healthCheck } from './health.js';
import { jobStore } from './jobs.js';
import { migrate } from './migrations.js';
import { noteStore } from './notes.js';
import type { Tables } from './tables.js';
import { taskStore } from './tasks.js';
import { userStore } from './users.js';

export type Store = Awaited<ReturnType<typeof openStore>>;
type Options = Pick<DatabaseOptions, 'timeouts' | 'onError'>;

export async function connect(url: string, options?: Options): Promise<Database<Tables>> {
  if (!/^(postgres(ql)?:\/\/|file:.)/.test(url))
    throw new Error('It must look like file:data/tasks.db or postgres://user:password@host/database.');
  const engine = url.startsWith('file:') ? 'sqlite' : 'postgres';
  const path = url.startsWith('file://') ? fileURLToPath(url) : url.slice('file:'.length);
  // `openDatabase` makes no file.
  if (engine === 'sqlite' && path !== ':memory:' && !existsSync(path)) {
    mkdirSync(dirname(path), { recursive: true });
    appendFileSync(path, '');
  }
  return openDatabase<Tables>(url, { ...options, migrate: (db) => migrate(db, engine) });
}

export async function openStore(url: string, options?: Options) {
  const db = await connect(url, options).catch((cause) => {
    // The URL may hold a password, so it is not repeated.
    throw new Error(`Cannot open the database at DATABASE_URL. ${cause.message}`, { cause });
  });
  return {
    ...db,
    tasks: taskStore(db.kysely),
    notes: noteStore(db.kysely),
    users: userStore(db.kysely),
    jobs: jobStore(db.kysely),
    checkHealth: healthCheck(db.kysely),
  };
}
