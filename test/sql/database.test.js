// Opening a database, its keys and notices, and its outages.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { CamelCasePlugin, Kysely, PostgresDialect, SqliteDialect, sql } from 'kysely';
import Sqlite from 'libsql';
import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openDatabase } from 'westl/sql';
import { onBothDatabases } from '../support/databases.js';

const NOTES = `create table notes (id integer primary key, the_title text unique); insert into notes values (1, 'Milk')`;
const failureOf = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );
const add = (notes, row) => notes.transaction((transaction) => notes.insert(row, transaction));

test.each([
  [undefined, /no database\. Is a variable such as DATABASE_URL unset\?/],
  ['no/such.db', /no SQLite file at ".*no.such\.db"\. Check the path/],
  ['.', /is not a file/],
  ['mysql://ann:hunter2@localhost/shop', /cannot open a mysql: URL/],
  ['postgres://ann:12/hunter2@localhost/shop', /malformed.*percent-encoded/],
  ['postgres://ann:hunter2@localhost:port/shop', /malformed/],
  ['ann:hunter2@localhost/shop', /neither a file nor a URL/],
  ['host=localhost password=hunter2', /neither a file nor a URL/],
])('%s gets one line, without the password', async (source, line) => {
  const error = await failureOf(openDatabase(source));
  expect(error.message).toMatch(line);
  expect(error.message).not.toContain('\n');
  expect(inspect(error)).not.toContain('hunter2');
});

test(':memory: has the tables that migrate makes', async () => {
  const db = await openDatabase(':memory:', {
    migrate: (kysely) => sql`create table notes (id integer primary key)`.execute(kysely),
  });
  onTestFinished(db.close);
  expect(await add(db.table('notes'), {})).toEqual({ id: 1 });
  await expect(openDatabase(':memory:', { timeouts: { lok: 1 } })).rejects.toThrow('There is no timeout "lok"');
});

onBothDatabases(({ kind, create, open, reopen, server }) => {
  test('a wrong table or column is named, with the nearest', async () => {
    const db = await open(NOTES);
    expect(() => db.table('note')).toThrow('The database has no table "note". Did you mean "notes"?');
    await expect(db.table('notes').select({ where: [], order: [{ field: 'title' }] })).rejects.toThrow(
      /no column "title"/,
    );
  });

  test('a transaction of another database writes to neither', async () => {
    const [here, there] = [(await open(NOTES)).table('notes'), (await open(NOTES)).table('notes')];
    await expect(there.transaction((transaction) => here.insert({ id: 2 }, transaction))).rejects.toThrow(
      'its own database',
    );
  });

  test('readOnly holds for the connection too', async () => {
    const db = await open(NOTES, { readOnly: true });
    expect(db.table('notes').readOnly).toBe(true);
    await expect(add(db.table('notes'), { id: 2 })).rejects.toThrow('opened with readOnly');
    await expect(db.kysely.deleteFrom('notes').execute()).rejects.toThrow('opened with readOnly');
    expect([await db.keys.add('k', 'v', 9), await db.table('notes').count([])]).toEqual([undefined, 1]);
  });

  test('of instances that race for a key one wins, and its table is made only then', async () => {
    const source = await create(NOTES);
    const instances = await Promise.all([1, 2, 3].map(() => reopen(source)));
    expect((await instances[0].kysely.introspection.getTables()).map(({ name }) => name)).toEqual(['notes']);
    const answers = await Promise.all([...instances, ...instances].map(({ keys }, at) => keys.add('k', `${at}`, 60)));
    expect(answers.filter((answer) => answer !== `${answers.indexOf(undefined)}`)).toEqual([undefined]);

    const { keys } = instances[0];
    await keys.set('k', 'over', -1);
    expect([await keys.add('k', 'new', 60), await keys.add('k', 'later', 60)]).toEqual([undefined, 'new']);
    await keys.delete('k');
    await keys.set('old', 'over', -1);
    const later = await reopen(source);
    expect(await later.keys.add('k', 'again', 60)).toBeUndefined();
    const kept = await later.kysely.selectFrom('westl_keys').selectAll().execute();
    expect(kept).toEqual([{ key: 'k', value: 'again', expires: expect.anything() }]);
    expect(later.tables.map(({ name }) => name)).toEqual(['notes']);
  });

  test('a large table has no total, and a small part of it has', async () => {
    const db = await open(`create table numbers as with recursive up (n) as
      (select 1 union all select n + 1 from up where n < 10001) select n from up`);
    const numbers = db.table('numbers');
    expect([await numbers.count([]), await numbers.count([]), await numbers.count([{ column: 'n', to: 9 }])]).toEqual([
      undefined,
      undefined,
      9,
    ]);
  });

  test('a Kysely instance is borrowed, with its plugins for its own queries only', async () => {
    const source = await create(NOTES);
    const dialect =
      kind === 'sqlite'
        ? new SqliteDialect({ database: new Sqlite(source) })
        : new PostgresDialect({ pool: new pg.Pool({ connectionString: source }) });
    const given = new Kysely({ dialect, plugins: [new CamelCasePlugin()] });
    onTestFinished(() => given.destroy());
    const db = await openDatabase(given, { timeouts: { beat: 10 } });
    const notes = db.table('notes');
    await notes.transaction(async (transaction) => {
      expect(await notes.insert({ id: 2, the_title: 'Tea' }, transaction)).toEqual({ id: 2, the_title: 'Tea' });
      expect(await notes.select({ where: [], limit: 1 })).toHaveLength(1);
    });
    await expect(add(notes, { id: 3, the_title: 'Tea' })).rejects.toMatchObject({
      reason: 'unique',
      columns: ['the_title'],
    });
    expect(await db.kysely.selectFrom('notes').select('theTitle').execute()).toHaveLength(2);
    expect(await db.keys.add('k', 'v', 9)).toBeUndefined();
    const heard = vi.fn();
    db.changes.subscribe(heard);
    if (kind === 'postgres') {
      await expect.poll(() => heard.mock.calls.length, { timeout: 30_000 }).toBeGreaterThan(0);
      heard.mockClear();
      await add((await reopen(source)).table('notes'), { id: 4 });
    } else db.changes.publish();
    await expect.poll(() => heard.mock.calls.length, { timeout: 30_000 }).toBeGreaterThan(0);
    await db.close();
    expect(await given.selectFrom('notes').selectAll().execute()).not.toEqual([]);
  });

  async function expectOutage(db, onError) {
    const attempts = [
      () => add(db.table('notes'), { id: 2 }),
      () => db.keys.add('k', 'v', 9),
      () => db.kysely.deleteFrom('notes').execute(),
    ];
    for (const attempt of attempts) {
      const error = await failureOf(attempt());
      expect(error).toMatchObject({
        name: 'Problem',
        status: 503,
        options: { headers: { 'Retry-After': '2' } },
        cause: expect.any(Error),
      });
      expect(error.detail).toMatch(/^The database is unavailable\. (Nothing was saved\. Try again|Reload) shortly\.$/);
      expect(onError).toHaveBeenLastCalledWith(error);
    }
  }

  if (kind === 'sqlite') {
    test('a file is opened by any spelling, and not a byte of it changes', async () => {
      const odd = `${await create()} #1?%41.db`;
      const bytes = readFileSync(await create(NOTES));
      writeFileSync(odd, bytes);
      for (const source of [odd, `sqlite:${odd}`, `sqlite://${odd}`, `file:${odd}`, pathToFileURL(odd).href])
        expect(await (await reopen(source)).table('notes').count([])).toBe(1);
      expect(readFileSync(odd).equals(bytes)).toBe(true);
      await failureOf(openDatabase(`${odd}x`));
      expect(existsSync(`${odd}x`)).toBe(false);
      writeFileSync(`${odd}.sql`, NOTES.repeat(9));
      await expect(openDatabase(`${odd}.sql`)).rejects.toThrow('It is not a SQLite database');
    });

    test('another’s lock is a 503', async () => {
      const [source, onError] = [await create(NOTES), vi.fn()];
      const db = await reopen(source, { timeouts: { lock: 20 }, onError });
      const other = await reopen(source, { timeouts: { idleTransaction: 60_000 } });
      await other.table('notes').transaction(() => expectOutage(db, onError));
    });

    test('a database in UTF-16 is read', async () => {
      const db = await open(`pragma encoding = 'UTF-16le'; ${NOTES}`);
      expect(await db.table('notes').select({ where: [] })).toEqual([{ id: 1, the_title: 'Milk' }]);
    });
  } else {
    test('a wrong password or database is named, and the password is not', async () => {
      const url = await create();
      const { password } = new URL(url);
      const errors = [
        await failureOf(openDatabase(url.replace(password, 'hunter2'))),
        await failureOf(openDatabase(`${url}x`)),
      ];
      expect(errors[0].message).toMatch(/^Cannot open postgres:\/\/postgres@127.*: The user or the password is wrong/);
      expect(errors[1].message).toMatch(/x: The server has no database of that name/);
      expect(inspect(errors)).not.toMatch(new RegExp(`hunter2|${password}`));
    });

    test('a notice reaches another instance', async () => {
      const url = await create();
      const [first, second, heard] = [await reopen(url), await reopen(url), vi.fn()];
      second.changes.subscribe(heard);
      await expect.poll(() => heard.mock.calls.length, { timeout: 30_000 }).toBe(1);
      first.changes.publish();
      await expect.poll(() => heard.mock.calls.length, { timeout: 30_000 }).toBe(2);
    });

    test('a server that is down is a 503, until it is back', async () => {
      const [url, onError] = [await create(NOTES), vi.fn()];
      const db = await reopen(url, { onError });
      await server().stop();
      await expectOutage(db, onError);
      await expect(openDatabase(url)).rejects.toThrow('Nothing answers there');
      await server().start();
      expect(await db.keys.add('k', 'v', 9)).toBeUndefined();
    });
  }
});
