import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Sqlite from 'libsql';
import { afterAll, beforeAll, describe } from 'vitest';
import { openDatabase } from 'westl/sql';
import { query, startPostgres } from './postgres.js';

/**
 * Within a `describe`, gives `create(script)`, which makes a database and gives its path or URL, and
 * `open(script, options)`, which opens it too. All are closed and removed after the last test.
 */
export function databasesOf(kind) {
  const opened = [];
  let [folder, server, files] = [undefined, undefined, 0];
  beforeAll(async () => {
    if (kind === 'postgres') server = await startPostgres();
    else folder = mkdtempSync(join(tmpdir(), 'westl-sql-'));
  });
  afterAll(async () => {
    await Promise.all(opened.map((db) => db.close()));
    await server?.close();
    if (folder) rmSync(folder, { recursive: true, force: true });
  });

  async function create(script = 'select 1') {
    if (kind === 'postgres') {
      const url = await server.createDatabase();
      await query(url, script);
      return url;
    }
    const path = join(folder, `${++files}.db`);
    const file = new Sqlite(path);
    file.exec(`pragma synchronous = off; pragma foreign_keys = off; ${script}`);
    file.close();
    return path;
  }
  async function reopen(source, options) {
    const db = await openDatabase(source, options);
    opened.push(db);
    return db;
  }
  return {
    kind,
    create,
    reopen,
    open: async (script, options) => reopen(await create(script), options),
    server: () => server,
  };
}

/** Declares tests once for SQLite and once for PostgreSQL. `declare` gets what `databasesOf` gives. */
export function onBothDatabases(declare) {
  describe.each(['sqlite', 'postgres'])('on %s', (kind) => declare(databasesOf(kind)));
}
