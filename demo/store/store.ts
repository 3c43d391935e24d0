// Opens the database that a URL names, and brings it up to date. The queries are the same for both kinds.
import { appendFileSync, existsSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Database, type DatabaseOptions, openDatabase } from 'westl/sql';
import { migrate } from './migrations.js';
import type { Tables } from './tables.js';

export async function connect(url: string, options?: DatabaseOptions<Tables>): Promise<Database<Tables>> {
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
