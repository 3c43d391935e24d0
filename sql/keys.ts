// Idempotency keys in a table of the database. Its layout is a stored format: see `docs/reference/stores.md`.
import { type Kysely, sql } from 'kysely';
import type { KeyStore } from '../server/setup/key-store.js';
import type { Kind } from './connections/dialects.js';

export const KEYS_TABLE = 'westl_keys';

interface Tables {
  [KEYS_TABLE]: { key: string; value: string; expires: number };
}

const SWEEP_EVERY_MS = 60_000;
const SWEPT_AT_ONCE = 1000;

async function createTable(db: Kysely<Tables>, kind: Kind): Promise<void> {
  // Asked first, since a role that may use the table need not be allowed to make one.
  const asked =
    kind === 'sqlite'
      ? sql`select 1 from sqlite_master where name = ${KEYS_TABLE}`
      : sql`select 1 where to_regclass(${KEYS_TABLE}) is not null`;
  if ((await asked.execute(db)).rows.length > 0) return;
  await db.transaction().execute(async (transaction) => {
    // PostgreSQL's "if not exists" fails when two say it at once.
    if (kind === 'postgres') await sql`select pg_advisory_xact_lock(hashtext(${KEYS_TABLE}))`.execute(transaction);
    await sql`create table if not exists westl_keys (key text not null primary key, value text not null, expires bigint not null)`.execute(
      transaction,
    );
    await sql`create index if not exists westl_keys_expires on westl_keys (expires)`.execute(transaction);
  });
}

export function storedKeys(kysely: Kysely<unknown>, kind: Kind): KeyStore {
  const db = kysely.withoutPlugins() as Kysely<Tables>;
  let made: Promise<void> | undefined;
  let nextSweep = 0;

  const ready = (): Promise<void> =>
    (made ??= createTable(db, kind).catch((error: unknown) => {
      made = undefined;
      throw error;
    }));

  async function sweep(now: number): Promise<void> {
    if (now < nextSweep) return;
    nextSweep = now + SWEEP_EVERY_MS;
    const expired = db.selectFrom(KEYS_TABLE).select('key').where('expires', '<=', now).limit(SWEPT_AT_ONCE);
    const { numDeletedRows } = await db
      .deleteFrom(KEYS_TABLE)
      .where('key', 'in', kind === 'postgres' ? expired.forUpdate().skipLocked() : expired)
      .executeTakeFirst();
    if (numDeletedRows >= SWEPT_AT_ONCE) nextSweep = 0;
  }

  /** Gives whether it stored the value, which it does unless the key has one that outlasts `replacing`. */
  async function put(key: string, value: string, seconds: number, replacing: number): Promise<boolean> {
    const expires = Math.min(Math.round(Date.now() + seconds * 1000), Number.MAX_SAFE_INTEGER);
    const stored = await db
      .insertInto(KEYS_TABLE)
      .values({ key, value, expires })
      .onConflict((conflict) =>
        conflict.column('key').doUpdateSet({ value, expires }).where('westl_keys.expires', '<=', replacing),
      )
      .returning('key')
      .execute();
    return stored.length > 0;
  }

  return {
    async add(key, value, seconds) {
      await ready();
      await sweep(Date.now());
      while (!(await put(key, value, seconds, Date.now()))) {
        const known = await db.selectFrom(KEYS_TABLE).select('value').where('key', '=', key).executeTakeFirst();
        if (known) return known.value;
      }
      return undefined;
    },
    async set(key, value, seconds) {
      await ready();
      await put(key, value, seconds, Number.MAX_SAFE_INTEGER);
    },
    async delete(key) {
      await ready();
      await db.deleteFrom(KEYS_TABLE).where('key', '=', key).execute();
    },
  };
}
