// The connections for each kind of source.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Kysely, type KyselyPlugin, PostgresAdapter, SqliteAdapter } from 'kysely';
import { localChanges } from '../../server/setup/changes.js';
import { borrowedSessions, polledNotices } from '../connections/borrowed.js';
import type { Kind } from '../connections/dialects.js';
import { postgresNotices } from '../connections/postgres/notices.js';
import { postgresSessions } from '../connections/postgres/sessions.js';
import type { Notices, Sessions } from '../connections/session.js';
import { sqliteSessions } from '../connections/sqlite/sessions.js';
import type { Timeouts } from '../connections/timeouts.js';
import { loadLibsql, loadPg } from './peers.js';
import type { Source } from './source.js';

export interface Connections {
  readonly kind: Kind;
  sessions(timeouts: Timeouts, readOnly: boolean): Sessions;
  /** Closed last. */
  readonly notices: Notices;
  readonly plugins?: readonly KyselyPlugin[];
}

const localNotices = (close = (): void => {}): Notices => ({ ...localChanges(), close: async () => close() });

/** SQLite's own database in memory has one connection, so nothing could be read while a transaction is open. */
function scratchFile(): { path: string; remove(): void } {
  const folder = mkdtempSync(join(tmpdir(), 'westl-memory-'));
  const path = join(folder, 'memory.db');
  writeFileSync(path, '');
  function remove(): void {
    process.off('exit', remove);
    try {
      rmSync(folder, { recursive: true, force: true });
    } catch {
      // Windows keeps a file that libsql has not yet let go of.
    }
  }
  process.on('exit', remove);
  return { path, remove };
}

function kindOf(kysely: Kysely<unknown>): Kind {
  const { adapter } = kysely.getExecutor();
  // By name too, for an instance that came from another copy of Kysely.
  if (adapter instanceof PostgresAdapter || adapter.constructor.name === 'PostgresAdapter') return 'postgres';
  if (adapter instanceof SqliteAdapter || adapter.constructor.name === 'SqliteAdapter') return 'sqlite';
  throw new TypeError(
    `westl/sql works with SQLite and PostgreSQL, and this Kysely instance has a ${adapter.constructor.name}.`,
  );
}

export async function connect(source: Source, timeouts: Timeouts): Promise<Connections> {
  if (source.kind === 'url') {
    const server = { pg: await loadPg(), url: source.url, timeouts, readOnly: false };
    return {
      kind: 'postgres',
      sessions: (limits, readOnly) => postgresSessions({ ...server, timeouts: limits, readOnly }),
      notices: postgresNotices(server),
    };
  }
  if (source.kind === 'file') {
    const Sqlite = await loadLibsql();
    const { path, remove } = source.path === undefined ? scratchFile() : { path: source.path, remove: undefined };
    return {
      kind: 'sqlite',
      sessions: (limits, readOnly) => sqliteSessions({ Sqlite, path, timeouts: limits, readOnly }),
      notices: localNotices(remove),
    };
  }
  const kind = kindOf(source.kysely);
  return {
    kind,
    sessions: (_, readOnly) => borrowedSessions(source.kysely, kind, readOnly),
    notices: kind === 'postgres' ? polledNotices(source.kysely, timeouts.beat) : localNotices(),
    plugins: source.kysely.getExecutor().plugins,
  };
}
