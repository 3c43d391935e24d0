// A pooler lends one session to many programs, so whatever is set on it is set for them too.
import { sql } from 'kysely';
import { describe, expect, test } from 'vitest';
import { databasesOf } from '../support/databases.js';
import { query } from '../support/postgres.js';
import { startRelay } from '../support/relay.js';

describe('behind a pooler', () => {
  const { create, reopen } = databasesOf('postgres');
  const NOTES = `create table note (id integer primary key);
    do $$ begin execute format('alter database %I set synchronous_commit = off', current_database()); end $$`;
  const SETTINGS = sql`select current_setting('statement_timeout') as statement,
    current_setting('synchronous_commit') as commits, current_setting('default_transaction_read_only') as reading`;
  const settingsOn = async (db) => (await SETTINGS.execute(db)).rows[0];
  const UNTOUCHED = { statement: '0', commits: 'off', reading: 'off' };

  async function through(options) {
    const url = await create(NOTES);
    const relay = await startRelay(url, { asPooler: true });
    return { url, relay, db: await reopen(relay.url, options) };
  }

  test('a transaction has our settings, and its session keeps none of them', async () => {
    const { db, url } = await through({ readOnly: true });
    const ours = { statement: '10s', commits: 'on', reading: 'on' };
    const seen = await db.kysely
      .connection()
      .execute(async (one) => [await one.transaction().execute(settingsOn), await settingsOn(one)]);
    expect([...seen, await settingsOn(db.kysely)]).toEqual([ours, UNTOUCHED, UNTOUCHED]);
    expect(await settingsOn((await reopen(url, { readOnly: true })).kysely)).toEqual(ours);
  });

  test('readOnly still refuses a write', async () => {
    const { db, url } = await through({ readOnly: true });
    await expect(db.kysely.insertInto('note').values({ id: 1 }).execute()).rejects.toThrow();
    expect(await query(url, 'select id from note')).toEqual([]);
  });

  test('a transaction that loses its connection while it is set up stores nothing, and the next one works', async () => {
    const { db, url, relay } = await through();
    const add = (id) => db.kysely.insertInto('note').values({ id }).execute();
    void relay.at(/set_config/, 'answer', (link) => link.cut());
    await expect(add(1)).rejects.toMatchObject({ status: 503 });
    await add(2);
    expect(await query(url, 'select id from note')).toEqual([{ id: 2 }]);
  });
});
