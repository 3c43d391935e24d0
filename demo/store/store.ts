// Opens the database that a URL names. The queries are the same for both kinds.
import { fileURLToPath } from 'node:url';
import { jobStore } from './jobs.js';
import { noteStore } from './notes.js';
import { openPostgres } from './postgres.js';
import { openSqlite } from './sqlite.js';
import type { Connection } from './tables.js';
import { taskStore } from './tasks.js';
import { userStore } from './users.js';

export type Store = Awaited<ReturnType<typeof openStore>>;

export async function connect(url: string): Promise<Connection> {
  if (/^postgres(ql)?:\/\//.test(url)) return openPostgres(url);
  if (url.startsWith('file://')) return openSqlite(fileURLToPath(url));
  if (/^file:./.test(url)) return openSqlite(url.slice('file:'.length));
  throw new Error('It must look like file:data/tasks.db or postgres://user:password@host/database.');
}

export async function openStore(url: string) {
  const { db, changes, close } = await connect(url).catch((cause) => {
    // The URL may hold a password, so it is not repeated.
    throw new Error(`Cannot open the database at DATABASE_URL. ${cause.message || cause.code}`, { cause });
  });
  return { tasks: taskStore(db), notes: noteStore(db), users: userStore(db), jobs: jobStore(db), changes, close };
}
