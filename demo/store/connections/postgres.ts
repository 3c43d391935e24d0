// Kysely's dialect for PostgreSQL, on connections that are safe to write through.
import { type Dialect, PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from 'kysely';
import { driverOn } from './driver.js';
import { createPool } from './postgres-pool.js';
import { postgresSession } from './postgres-session.js';
import type { Timeouts } from './timeouts.js';

export function postgresDialect(url: string, timeouts: Timeouts): Dialect {
  return {
    createDriver() {
      const { borrow, close } = createPool(url, timeouts);
      return driverOn({ acquire: async () => postgresSession(url, await borrow(), timeouts), close });
    },
    createAdapter: () => new PostgresAdapter(),
    createIntrospector: (db) => new PostgresIntrospector(db),
    createQueryCompiler: () => new PostgresQueryCompiler(),
  };
}
