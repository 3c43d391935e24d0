// Opens the database that a URL names. The queries are the same for both kinds.
import { fileURLToPath } from 'node:url';
import type { Database } from 'westl/sql';
import { healthCheck } from './health.js';
import { jobStore } from './jobs.js';
import { noteStore } from './notes.js';
import { type Options, openPostgres, openSqlite } from './open.js';
import type { Tables } from './tables.js';
import { taskStore } from './tasks.js';
import { userStore } from './users.js';

export type Store = Awaited<ReturnType<typeof openStore>>;

export async function connect(url: string, options: Options = {}): Promise<Database<Tables>> {
  if (/^postgres(ql)?:\/\//.test(url)) return openPostgres(url, options);
  if (url.startsWith('file://')) return openSqlite(fileURLToPath(url), options);
  if (/^file:./.test(url)) return openSqlite(url.slice('file:'.length), options);
  throw new Error('It must look like file:data/tasks.db or postgres://user:password@host/database.');
}

export async function openStore(url: string, options?: Options) {
  const {
    kysely: db,
    changes,
    close,
  } = await connect(url, options).catch((cause) => {
    // The URL may hold a password, so it is not repeated.
    throw new Error(`Cannot open the database at DATABASE_URL. ${cause.message}`, { cause });
  });
  return {
    tasks: taskStore(db),
    notes: noteStore(db),
    users: userStore(db),
    jobs: jobStore(db),
    checkHealth: healthCheck(db),
    changes,
    close,
  };
}
