// Kysely's dialect for SQLite, on a connection that is safe to write through.
import { type Dialect, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely';
import { driverOn } from './driver.js';
import { sqliteFile } from './sqlite-file.js';
import { sqliteSession } from './sqlite-session.js';
import type { Timeouts } from './timeouts.js';
import { createTurns } from './turns.js';

/** Kysely's own would migrate with no lock and no transaction, so a crash could leave half a schema. */
class TransactionalAdapter extends SqliteAdapter {
  override get supportsTransactionalDdl(): boolean {
    return true;
  }
}

export function sqliteDialect(path: string, timeouts: Timeouts): Dialect {
  return {
    createDriver() {
      const [file, takeTurn] = [sqliteFile(path, timeouts), createTurns()];
      return driverOn({
        acquire: async () => sqliteSession(file, takeTurn, timeouts),
        async close() {
          const endTurn = await takeTurn();
          file.discard();
          endTurn();
        },
      });
    },
    createAdapter: () => new TransactionalAdapter(),
    createIntrospector: (db) => new SqliteIntrospector(db),
    createQueryCompiler: () => new SqliteQueryCompiler(),
  };
}
