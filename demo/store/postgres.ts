// PostgreSQL: any number of instances on one database.
import { Kysely, PostgresDialect, sql } from 'kysely';
import pg from 'pg';
import { listenForChanges } from './listen.js';
import { migrate } from './migrations.js';
import type { Connection, Database, Tables } from './tables.js';

function connect(config: pg.PoolConfig): Database {
  const pool = new pg.Pool(config);
  // A lost connection fails its query and is replaced. Left unheard, its error event would end the process.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  return new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });
}

export async function openPostgres(url: string): Promise<Connection> {
  const patient = { connectionString: url, connectionTimeoutMillis: 5000, keepAlive: true };
  const migrating = connect(patient);
  await migrate(migrating, 'postgres').finally(() => migrating.destroy());

  // A migration may take as long as it needs, but no request waits for ever on a database that has gone silent.
  const config = { ...patient, query_timeout: 10_000 };
  const db = connect(config);
  const { subscribe, stop } = listenForChanges(config, 'tasks_changed');
  return {
    db,
    changes: { subscribe, publish: () => sql`notify tasks_changed`.execute(db) },
    async close() {
      await stop();
      await db.destroy();
    },
  };
}
