// Kysely's dialects, on a driver of ours.
import {
  type Dialect,
  type Driver,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';

export type Kind = 'sqlite' | 'postgres';

/** Kysely's own would migrate with no lock and no transaction, so a crash could leave half a schema. */
class TransactionalAdapter extends SqliteAdapter {
  override get supportsTransactionalDdl(): boolean {
    return true;
  }
}

export function dialectOf(kind: Kind, driver: Driver): Dialect {
  const [Adapter, Introspector, Compiler] =
    kind === 'sqlite'
      ? ([TransactionalAdapter, SqliteIntrospector, SqliteQueryCompiler] as const)
      : ([PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler] as const);
  return {
    createDriver: () => driver,
    createAdapter: () => new Adapter(),
    createIntrospector: (db) => new Introspector(db),
    createQueryCompiler: () => new Compiler(),
  };
}
