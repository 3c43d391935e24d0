// Puts a database together from its connections and its catalogue. It is loaded once Kysely is known to be there.
import { AsyncLocalStorage } from 'node:async_hooks';
import { Kysely } from 'kysely';
import { localKeys } from '../server/setup/key-store.js';
import type { Problem } from '../transitions/problem.js';
import { postgresCatalogue } from './catalogue/postgres.js';
import { sqliteCatalogue } from './catalogue/sqlite.js';
import type { Run, Table } from './catalogue/table.js';
import { dialectOf, type Kind } from './connections/dialects.js';
import { type DriverOptions, driverOn, type Failure } from './connections/driver.js';
import { codeOf, UnavailableError } from './connections/errors.js';
import { type Timeouts, timeoutsOf } from './connections/timeouts.js';
import type { Database, DatabaseOptions } from './database.js';
import { KEYS_TABLE, storedKeys } from './keys.js';
import { connect } from './opening/connect.js';
import { openingError, type Source } from './opening/source.js';
import { outageOf } from './refusals/outage.js';
import { postgresRefusal } from './refusals/postgres.js';
import { sqliteRefusal } from './refusals/sqlite.js';
import { tableNamed } from './store/names.js';
import { createPlanner } from './store/plans.js';
import { runOn, type Shared, type TableStore, tableStore } from './store/table-store.js';
import type { Engine } from './values/engine.js';
import { postgresEngine } from './values/postgres.js';
import { sqliteEngine } from './values/sqlite.js';

async function survey(kind: Kind, run: Run): Promise<{ tables: Table[]; engine: Engine }> {
  if (kind === 'postgres') return { tables: await postgresCatalogue(run), engine: postgresEngine };
  const [setting] = await run<{ encoding: string }>('select encoding from pragma_encoding');
  return { tables: await sqliteCatalogue(run), engine: sqliteEngine(setting?.encoding ?? 'utf-8') };
}

const logOutage = ({ cause }: Problem): void => console.error(`westl/sql: ${cause}`);

export async function open<Tables>(source: Source, options: DatabaseOptions<Tables>): Promise<Database<Tables>> {
  const { readOnly = false, migrate, onError = logOutage } = options;
  const timeouts = timeoutsOf(options.timeouts);
  const { kind, sessions, notices, plugins = [] } = await connect(source, timeouts);
  const kyselyOn = (limits: Timeouts, driver: DriverOptions): Kysely<unknown> =>
    new Kysely({
      dialect: dialectOf(kind, driverOn(sessions(limits, driver.readOnly), driver)),
      plugins: [...plugins],
    });
  const fail = (error: unknown): never => {
    throw openingError(source, error);
  };
  /** Absent until the database is open. Till then errors are for the programmer, and stay as they are. */
  let catalogue: readonly Table[] | undefined;

  async function explain(failure: Failure): Promise<unknown> {
    const { error } = failure;
    if (catalogue === undefined) return error;
    if (readOnly && error instanceof UnavailableError && /^(25006|SQLITE_READONLY)$/.test(codeOf(error.cause)))
      return new TypeError('Nothing can be written: the database was opened with readOnly.', { cause: error.cause });
    const outage = outageOf(failure);
    if (!outage) return (await (kind === 'sqlite' ? sqliteRefusal : postgresRefusal)(failure, catalogue)) ?? error;
    // A logger that fails must not change what the caller is told.
    (async () => onError(outage))().catch(console.error);
    return outage;
  }

  const kysely = kyselyOn(timeouts, { readOnly, explain });
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= kysely.destroy().finally(notices.close));

  async function prepare(): ReturnType<typeof survey> {
    if (migrate) {
      const migrating = kyselyOn({ ...timeouts, statement: 0 }, { readOnly: false, explain });
      try {
        await runOn(migrating)(`select 1 from ${kind === 'sqlite' ? 'sqlite_master' : 'pg_class'} limit 1`).catch(fail);
        await migrate(migrating as Kysely<Tables>);
      } finally {
        await migrating.destroy();
      }
    }
    return survey(kind, runOn(kysely)).catch(fail);
  }

  const { tables, engine } = await prepare().catch(async (error: unknown) => {
    await close();
    throw error;
  });
  catalogue = tables;

  const current: Shared['current'] =
    source.kind === 'instance' && kind === 'sqlite' ? new AsyncLocalStorage() : undefined;
  const shared: Shared = { kysely, engine, readOnly, planned: createPlanner(), statements: new WeakMap(), current };
  const users = tables.filter(({ ownName }) => ownName !== KEYS_TABLE);
  const listed = users.filter(({ isPartition }) => !isPartition);
  const foreignKeys = listed.flatMap((table) => table.foreignKeys);
  const stores = new Map<Table, TableStore>();
  function storeOf(table: Table): TableStore {
    const incoming = foreignKeys.filter(({ from, to }) => to === table.name && from !== to);
    const store = stores.get(table) ?? tableStore(shared, table, [...table.foreignKeys, ...incoming]);
    stores.set(table, store);
    return store;
  }

  // The seam where the caller's types meet the catalogue.
  return {
    table: (name: string) => storeOf(tableNamed(users, name)),
    tables: listed.map(storeOf),
    keys: readOnly ? localKeys() : storedKeys(kysely, kind),
    changes: { publish: notices.publish, subscribe: notices.subscribe },
    kysely,
    close,
  } as unknown as Database<Tables>;
}
