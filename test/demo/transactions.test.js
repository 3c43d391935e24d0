// What a transaction promises on either database, whatever its caller does.
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { connect } from '../../demo/store/store.js';
import { onBothDatabases, runDemo } from './instances.js';
import { addTask, open } from './walker.js';
import { ADDED, health } from './writes.js';

async function databaseAt(url, timeouts) {
  const { kysely: db, close } = await connect(url, { timeouts, onError() {} });
  onTestFinished(close);
  return db;
}

const add = (db, title) => db.insertInto('tasks').values({ title, foldedTitle: title }).execute();
const added = async (db) => (await sql.raw(ADDED).execute(db)).rows.map(({ title }) => title);

onBothDatabases((newDatabase) => {
  test('a transaction whose caller swallows the error that ended it does not pass for committed', async () => {
    const url = await newDatabase();
    const ending = url.startsWith('file:') ? sql`insert or rollback into users (id) values (1)` : sql`select 1 / 0`;
    await (await databaseAt(url)).connection().execute(async (db) => {
      const careless = db.transaction().execute(async (trx) => {
        await add(trx, 'Before');
        await ending.execute(trx).catch(() => {});
        await add(trx, 'After').catch(() => {});
      });
      await expect(careless).rejects.toThrow(/aborted|refused a write/);
      await add(db, 'Next');
    });
    expect(await added(await databaseAt(url))).toEqual(['Next']);
  });

  test('a commit that a deferred constraint refuses gives that error, and spoils no later write', async () => {
    const url = await newDatabase();
    const db = await databaseAt(url);
    await sql`create table pins (task integer references tasks (id) deferrable initially deferred)`.execute(db);
    await expect(sql`insert into pins values (99)`.execute(db)).rejects.toMatchObject({ reason: 'missing' });
    await add(db, 'Next');
    expect(await added(await databaseAt(url))).toEqual(['Next']);
  });

  test('an abandoned transaction gives up its locks, and cannot commit afterwards', async () => {
    const db = await databaseAt(await newDatabase(), { idleTransaction: 500 });
    const abandoned = await db.startTransaction().execute();
    await add(abandoned, 'Abandoned');
    await add(db, 'Next');
    await expect(abandoned.commit().execute()).rejects.toMatchObject({ status: 503 });
    await abandoned.rollback().execute();
    expect(await added(db)).toEqual(['Next']);
  });

  test('health checks change nothing that can be seen', async () => {
    const root = await runDemo({ DATABASE_URL: await newDatabase() });
    expect(await Promise.all([health(root), health(root), health(root)])).toEqual([200, 200, 200]);
    expect((await open(root)).row).toEqual({ open: 4, completed: 2, archived: 0 });
    expect((await addTask(root, { title: 'Next' })).row.id).toBe(7);
  });
});

test('a database in memory outlives a failed statement', async () => {
  const db = await databaseAt('file::memory:');
  await expect(sql`insert into nowhere values (1)`.execute(db)).rejects.toThrow('no such table');
  await add(db, 'Next');
  expect(await added(db)).toEqual(['Next']);
});
