// What makes a store quick must change no value: rows packed as JSON, labels looked up, and prepared statements.
import fc from 'fast-check';
import { Kysely, SqliteDialect, sql } from 'kysely';
import Sqlite from 'libsql';
import { describe, expect, test } from 'vitest';
import { databasesOf, onBothDatabases } from '../support/databases.js';

const byKey = [{ field: 'id', descending: false }];
const preparedIn = async ({ kysely }) =>
  (await sql`select statement from pg_prepared_statements`.execute(kysely)).rows.map(({ statement }) => statement);

describe('on SQLite', () => {
  const { open, create, reopen } = databasesOf('sqlite');

  test('every real comes back bit for bit', async () => {
    const edges = [0.1 + 0.2, 5e-324, 2.2250738585072014e-308, Number.MAX_VALUE, 2 ** 63, -1e21, 1 / 3];
    const reals = [
      ...edges,
      ...fc.sample(fc.noBias(fc.double({ noNaN: true, noDefaultInfinity: true })), { seed: 7, numRuns: 5000 }),
    ];
    const db = await open('create table sample (id integer primary key, value real)');
    const rows = reals.map((value) => ({ value }));
    await db.kysely.insertInto('sample').values(rows).execute();
    await sql`insert into sample (value) values (9e999), (-9e999)`.execute(db.kysely);
    const stored = await db.table('sample').select({ where: [], order: byKey });
    expect(stored.map(({ value }) => value)).toEqual([...reals.map((value) => value + 0), 'Infinity', '-Infinity']);
  });

  test('a row is the same whether it is packed or not', async () => {
    const values = [
      "'r1'",
      "'t'",
      "'i5'",
      "'a' || char(0) || 'b'",
      "cast(x'61ff22' as text)",
      'char(65279)',
      "x'00ff'",
      '9007199254740993',
      "json('[1]')",
      "'12.5'",
      '1.5',
      'null',
    ];
    const db = await open(`create table odd (id integer primary key, loose, price decimal(8, 2), "__proto__" text);
      insert into odd (loose, price, "__proto__") values ${values.map((value) => `(${value}, ${value}, ${value})`)}`);
    const odd = db.table('odd');
    const packed = await odd.select({ where: [], order: byKey });
    expect(packed).toEqual(await odd.select({ where: [], order: byKey, bytes: [] }));
    expect(packed.slice(0, 6).map(({ loose }) => loose)).toEqual(['r1', 't', 'i5', 'a\0b', 'a\uFFFD"', '\uFEFF']);
  });

  test('a table may be wider than a function is', async () => {
    const names = Array.from({ length: 200 }, (_, at) => `c${at}`);
    const db = await open(
      `create table wide (id integer primary key, ${names}); insert into wide (c199) values ('last')`,
    );
    expect(await db.table('wide').select({ where: [] })).toMatchObject([{ id: 1, c0: null, c199: 'last' }]);
  });

  test('a new row is given as a temporary trigger has left it', async () => {
    const database = new Sqlite(await create('create table word (id integer primary key, text text)'));
    database.exec('create temp trigger shout after insert on main.word begin update word set text = upper(text); end');
    const word = (await reopen(new Kysely({ dialect: new SqliteDialect({ database }) }))).table('word');
    const added = await word.transaction((transaction) => word.insert({ text: 'hey' }, transaction));
    expect(added).toEqual({ id: 1, text: 'HEY' });
  });
});

onBothDatabases(({ open, kind }) => {
  test('queries of one shape share a statement, and each keeps its own values', async () => {
    const db = await open(`create table pair (id integer primary key, a integer, b integer);
      insert into pair values (1, 1, 2), (2, 2, 1), (3, 1, null), (4, 2, 2), (5, 1, 1), (6, 1, 3)`);
    const idsOf = async (query) => (await db.table('pair').select(query)).map(({ id }) => id);
    const order = [{ field: 'b', descending: false }, ...byKey];
    const page = (a, more) => idsOf({ where: [{ column: 'a', values: [a] }], order, limit: 3, ...more });
    expect([await page(1), await page(2)]).toEqual([
      [5, 1, 6],
      [2, 4],
    ]);
    expect([await page(1, { offset: 1 }), await page(1, { offset: 3 })]).toEqual([[1, 6, 3], [3]]);
    expect([await page(1, { after: [1, 5] }), await page(2, { after: [1, 2] })]).toEqual([[1, 6, 3], [4]]);
    expect([await page(1, { after: [null, 2] }), await page(1, { after: [null, 3] })]).toEqual([[3], []]);
    expect([await page(1, { limit: 1 }), await page(1, { order: byKey })]).toEqual([[5], [1, 3, 5]]);
    expect([await page(1, { after: [] }), await page(1, { after: null })]).toEqual([[], [5, 1, 6]]);
    const counts = [1, 2].map((a) => db.table('pair').count([{ column: 'a', values: [a] }]));
    expect(await Promise.all(counts)).toEqual([4, 2]);
  });

  test('a new row is given as its trigger has left it', async () => {
    const change = `update word set text = upper(text) where id = new.id`;
    const trigger =
      kind === 'sqlite'
        ? `create trigger shout after insert on WORD begin ${change}; end`
        : `create function shout() returns trigger language plpgsql as 'begin ${change}; return null; end';
           create trigger shout after insert on word for each row execute function shout()`;
    const word = (await open(`create table word (id integer primary key, text text); ${trigger}`)).table('word');
    const added = await word.transaction((transaction) => word.insert({ id: 1, text: 'hey' }, transaction));
    expect(added).toEqual({ id: 1, text: 'HEY' });
  });

  const PEOPLE = `create table person (id integer primary key, name text, team text, boss_id integer references person);
    insert into person values (1, 'Ann', 'a', null), (2, 'Bob', 'b', 1), (3, null, 'a', 2), (4, 'Di', 'a', 3), (5, 'Ed', 'a', 4)`;

  test('a lookup gives the values of rows within its conditions, also in its own table', async () => {
    const person = (await open(PEOPLE)).table('person');
    const found = [];
    const where = [{ column: 'team', values: ['a'] }];
    const lookups = [
      { by: 'boss_id', store: person, key: 'id', column: 'name', where, found: (...pair) => found.push(pair) },
    ];
    const query = { where: [], order: [{ field: 'name', descending: true }], after: [null], limit: 4 };
    expect(await person.select({ ...query, lookups })).toEqual(await person.select(query));
    expect(found).toEqual([
      [4, 'Di'],
      [1, 'Ann'],
    ]);
  });

  test('a store that wraps another is not looked past', async () => {
    const person = (await open(PEOPLE)).table('person');
    const found = [];
    const lookup = {
      by: 'boss_id',
      store: { ...person },
      key: 'id',
      column: 'name',
      where: [],
      found: (by) => found.push(by),
    };
    expect([(await person.select({ where: [], lookups: [lookup] })).length, found]).toEqual([5, []]);
  });

  test('a statement that is kept sees later rows, and outlives a change of its table', async () => {
    const db = await open(PEOPLE);
    const nameOf = async (id) =>
      (await db.table('person').select({ where: [{ column: 'id', values: [id] }] }))[0]?.name;
    expect([await nameOf(1), await nameOf(6)]).toEqual(['Ann', undefined]);
    await sql`alter table person add column age integer`.execute(db.kysely);
    await db.kysely.insertInto('person').values({ id: 6, name: 'Flo' }).execute();
    expect(await nameOf(6)).toBe('Flo');
  });

  test.runIf(kind === 'postgres')('a read goes through when a pooler has lost its statement', async () => {
    const db = await open(
      `${PEOPLE}; create function forget() returns void language plpgsql as 'begin deallocate all; end'`,
    );
    const read = () => db.table('person').select({ where: [{ column: 'id', values: [1] }] });
    const prepared = async () => (await preparedIn(db)).length;
    await read();
    expect(await prepared()).toBe(1);
    await sql`select forget()`.execute(db.kysely);
    expect([await read(), await read(), await prepared()]).toMatchObject([[{ name: 'Ann' }], [{ name: 'Ann' }], 0]);
  });

  const numbers = (first, last) =>
    `with recursive numbers (n) as (select ${first} union all select n + 1 from numbers where n < ${last})`;
  const staff = (first, last) => `${numbers(first, last)} insert into staff
    select n, 'name ' || n, n * 7 % 5, case when n % 4 > 0 then 1 + n * 13 % 40 end from numbers`;
  const staffOf = (size, more = '') =>
    open(
      `create table staff (id integer primary key, name text, team integer, boss_id integer); ${staff(1, size)}; ${more}`,
    );
  const inTeam = (team) => [{ column: 'team', values: [team] }];

  test('a table that was small is counted rightly as it grows, and not at all once it is large', async () => {
    const db = await staffOf(100);
    const counts = async () => [await db.table('staff').count([]), await db.table('staff').count(inTeam(0))];
    const grow = (first, last) => sql.raw(staff(first, last)).execute(db.kysely);
    expect(await counts()).toEqual([100, 20]);
    await grow(101, 10_000);
    expect(await counts()).toEqual([10_000, 2000]);
    await grow(10_001, 10_005);
    expect(await counts()).toEqual([undefined, undefined]);
    expect(await db.table('staff').count([{ column: 'id', to: 1000 }])).toBe(1000);
  });

  test('a page of a small table has the same rows and labels, in the same order, however they are looked up', async () => {
    const db = await staffOf(60);
    const store = db.table('staff');
    // A key can be in a table and in its heir, which no constraint prevents.
    if (kind === 'postgres')
      await sql`create table heir () inherits (staff); insert into heir values (14, 'name 14', 9, null)`.execute(
        db.kysely,
      );
    const order = [{ field: 'team', descending: true }, ...byKey];
    const teams = [{ column: 'team', values: [0, 1, 2, 3, 4] }];
    const pages = async () => {
      const all = [];
      for (const more of [{}, { offset: 7 }, { after: [3, 24] }]) {
        const [anyone, ofTeam] = [new Map(), new Map()];
        const lookup = (where, titles) => ({
          by: 'boss_id',
          store,
          key: 'id',
          column: 'name',
          where,
          found: (by, title) => titles.set(by, title),
        });
        const lookups = [lookup([], anyone), lookup(inTeam(3), ofTeam)];
        all.push({ rows: await store.select({ where: teams, order, limit: 30, ...more, lookups }), anyone, ofTeam });
      }
      return all;
    };
    const beforeCounting = await pages();
    await store.count(teams);
    expect(await pages()).toEqual(beforeCounting);
    const [{ rows, anyone, ofTeam }] = beforeCounting;
    expect([rows.length, anyone.get(14), ofTeam.get(14), anyone.get(27), ofTeam.get(27)]).toEqual([
      30,
      'name 14',
      'name 14',
      'name 27',
      undefined,
    ]);
    if (kind === 'postgres')
      expect((await preparedIn(db)).filter((text) => text.includes('left join'))).toHaveLength(3);
  });

  test.runIf(kind === 'postgres').each([
    [10_000, 'disable', 2],
    [10_001, 'disable', 0],
    [100, 'enable', 0],
  ])(
    'a page of a table of %d rows with "%s row level security", and its count, keep %d plans',
    async (size, security, plans) => {
      const db = await staffOf(size, `alter table staff ${security} row level security`);
      for (const team of [1, 2]) {
        await db.table('staff').select({ where: inTeam(team), limit: 26 });
        await db.table('staff').count(inTeam(team));
      }
      expect(await preparedIn(db)).toHaveLength(plans);
    },
  );

  test.runIf(kind === 'postgres')('any number of different pages leave room for a read by key', async () => {
    const db = await staffOf(10);
    await db.table('staff').count(inTeam(1));
    for (let limit = 1; limit <= 320; limit++) await db.table('staff').select({ where: inTeam(1), limit });
    expect(await preparedIn(db)).toHaveLength(100);
    await db.table('staff').select({ where: [{ column: 'id', values: [1] }] });
    expect(await preparedIn(db)).toHaveLength(101);
  });
});
