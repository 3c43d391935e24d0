import { sql } from 'kysely';
import { beforeAll, expect, test } from 'vitest';
import { onBothDatabases } from '../support/databases.js';
import { untidy } from '../support/untidy.js';

const UNDO = new Error('Undo');
const by = (column, ...values) => [{ column, values }];

onBothDatabases(({ kind, create, reopen }) => {
  let db;
  beforeAll(async () => {
    const source = await create(untidy[kind]);
    const settings = encodeURIComponent('-c DateStyle=German -c TimeZone=Asia/Kolkata -c bytea_output=escape');
    db = await reopen(kind === 'postgres' ? `${source}?options=${settings}` : source);
  });
  const rows = (name, where = []) => db.table(name).select({ where });
  const column = (table, name) => db.table(table).columns.find((each) => each.name === name);
  const write = (work) => db.table('Order').transaction(work);
  const add = (name, values) => write((transaction) => db.table(name).insert(values, transaction));
  /** Gives what `work` does, and keeps none of it. */
  async function trying(work) {
    let result;
    await write(async (transaction) => {
      result = await work(transaction);
      throw UNDO;
    }).catch((error) => error === UNDO || Promise.reject(error));
    return result;
  }
  const tryAdding = (name, values) => trying((transaction) => db.table(name).insert(values, transaction));

  test('columns have their types and rules', () => {
    expect(db.table('Order').columns).toMatchObject([
      { name: 'Order ID', type: 'integer', required: true, hasDefault: true },
      { name: 'select', type: 'text', required: true, value: "it's" },
      { name: 'a.b', maxLength: 5 },
      { name: 'say "hi"', type: 'integer' },
      { name: '_hidden' },
      { options: ['new', 'paid', 'on hold'], value: 'new' },
      { type: 'decimal', scale: 2, min: '-999999.99', max: '999999.99' },
      { generated: true },
      { type: 'boolean', value: false },
      { type: 'datetime' },
      { type: 'date' },
      { type: 'json' },
      { type: 'binary' },
    ]);
    expect(db.table('order lines').key).toEqual(['order', 'no.']);
    expect(db.table('Order').foreignKeys).toEqual([
      { from: 'order lines', columns: ['order'], to: 'Order', keys: ['Order ID'], onRemove: 'cascade' },
    ]);
    expect(db.table('teams').foreignKeys.map(({ from, to }) => `${from} ${to}`)).toEqual([
      'teams people',
      'people teams',
    ]);
    expect(db.table('open orders')).toMatchObject({ key: [], readOnly: true });
  });

  test('values are given with every digit', async () => {
    expect((await rows('Order'))[0]).toMatchObject({
      price: '1.50',
      doubled: '3.00',
      urgent: true,
      placed: kind === 'sqlite' ? '2027-03-04 05:06:07' : '2027-03-04T05:06:07Z',
      due: '2027-03-04',
      details: '{"n": 12345678901234567890}',
      scan: 3,
    });
    expect(await rows('big', by('id', '9007199254740993'))).toEqual([
      { id: '9007199254740993', amount: '9223372036854775807', ratio: 1e300 },
    ]);
    expect(await rows('digests', by('id', 'C0FFEE'))).toEqual([{ id: 'c0ffee', parent: '00ff' }]);
    expect(Object.entries((await rows('log'))[0]).slice(2)).toEqual([
      ['__proto__', 'p'],
      ['constructor', 'c'],
    ]);
    expect(await rows('codes', by('code', 7))).toEqual([]);
  });

  test('every row is found by its key, and reached by a cursor on every column', async () => {
    for (const store of db.tables.filter(({ key }) => key.length > 0)) {
      for (const { name } of store.columns) {
        const order = [...new Set([name, ...store.key])].map((field) => ({ field }));
        const all = await store.select({ where: [], order });
        for (const [at, row] of all.entries()) {
          const after = JSON.parse(JSON.stringify(order.map(({ field }) => row[field])));
          expect(await store.select({ where: [], order, after, limit: 9 }), `${store.name} ${name}`).toEqual(
            all.slice(at + 1),
          );
          expect(await store.select({ where: store.key.flatMap((key) => by(key, row[key])) })).toEqual([row]);
        }
      }
    }
  });

  test('no value fails a read of any column', async () => {
    const values = [
      '',
      'x\0',
      '\ud800',
      '1e400',
      '1e-60',
      '2027-02-30',
      '0000-01-01',
      '99999-02-30',
      -1.5,
      true,
      ['x'],
      [[1], 2],
      {},
    ];
    for (const store of db.tables) {
      for (const { name } of store.columns) {
        const where = [
          { column: name, values },
          ...values.map((from) => ({ column: name, from })),
          { columns: [name], text: 'É' },
        ];
        expect(await store.select({ where, order: [{ field: name }], after: ['x'], limit: 1 })).toEqual([]);
      }
    }
  });

  test('a new row has its defaults, and what was written', async () => {
    const values = {
      price: '2.5',
      placed: '2027-06-01T12:00:00.25+02:00',
      due: '2027-06-01',
      details: '[1.0]',
      scan: Buffer.of(1),
      urgent: true,
    };
    expect(await tryAdding('Order', values)).toMatchObject({
      ...values,
      select: "it's",
      price: '2.50',
      doubled: '5.00',
      placed: kind === 'sqlite' ? '2027-06-01 10:00:00.25' : '2027-06-01T10:00:00.25Z',
      scan: 1,
    });
    expect(await tryAdding('Order', {})).toMatchObject({ status: 'new' });
    expect(await tryAdding('digests', { id: 'AB', parent: '00ff' })).toEqual({ id: 'ab', parent: '00ff' });
    expect(await tryAdding('log', { line: 'No key' })).toMatchObject({ line: 'No key', at: null });
  });

  test.each([
    ['Order', { 'a.b': 'Éa' }, 'unique', ['a.b']],
    ['Order', { select: null }, 'required', ['select']],
    ['Order', { 'say "hi"': -1 }, 'check', ['say "hi"']],
    ['Order', { status: 'lost' }, 'check', ['status']],
    ['Order', { price: '1.005', 'a.b': 'longer' }, 'invalid', ['price', 'a.b']],
    ['Order', { price: 1e6, due: '2027-02-30', details: '{' }, 'invalid', ['price', 'due', 'details']],
    ['Order', { doubled: 1 }, 'invalid', ['doubled']],
    ['order lines', { order: 1, 'no.': 1 }, 'unique', ['order', 'no.']],
    ['order lines', { order: 1, 'no.': 3, quantity: 100 }, 'check', ['no.', 'quantity']],
    ['codes', { code: 'new', label: 'SLASH' }, 'unique', ['label']],
    ['codes', { label: 'No key' }, 'required', ['code']],
    ['big', { id: '9223372036854775808' }, 'invalid', ['id']],
    ['tagged', { person: 1, code: 'none' }, 'missing', ['code']],
    ['people', { name: 'Deferred', boss: 1, team: 9 }, 'missing', ['team']],
  ])('%s refuses %j', async (name, values, reason, columns) => {
    const refusal = await add(name, values).catch((error) => error);
    expect([refusal.name, refusal.reason, refusal.columns?.toSorted()]).toEqual([
      'StoreRefusal',
      reason,
      columns.toSorted(),
    ]);
  });

  test('a row that is in use stays, whether that shows at once or on commit', async () => {
    for (const name of ['people', 'teams'])
      await expect(write((transaction) => db.table(name).remove(by('id', 1), transaction))).rejects.toMatchObject({
        reason: 'in-use',
        columns: ['id'],
      });
    const moved = write((transaction) => db.table('people').update(by('id', 1), { id: 9 }, transaction));
    await expect(moved).rejects.toMatchObject({ reason: 'in-use' });
  });

  test('a hook’s own write is refused alike', async () => {
    const hook = write((transaction) => transaction.updateTable('people').set({ boss: 9 }).execute());
    await expect(hook).rejects.toMatchObject({ reason: 'missing', columns: ['boss'] });
    await expect(sql`insert into TAGGED values (9, '007')`.execute(db.kysely)).rejects.toMatchObject({
      reason: 'missing',
      columns: ['person'],
    });
    expect(await rows('people')).toMatchObject([{ boss: null }, { boss: 1 }]);
  });

  if (kind === 'sqlite') {
    test('loose values are given as they are stored', async () => {
      expect(await rows('loose')).toEqual([
        { id: 1, n: 'many', t: 'a\0b', anything: 7, flag: 'yes', shape: 'POINT(1 2)' },
        { id: 2, n: 1.5, t: 'A\ufffd', anything: '7', flag: 2, shape: null },
        { id: 3, n: 3, t: Buffer.of(1, 2), anything: 1.5, flag: true, shape: null },
      ]);
      expect(column('loose', 'shape').type).toBe('unknown');
      expect(await rows('loose', [{ column: 'n', from: 2 }])).toMatchObject([{ id: 3 }]);
      expect(await rows('loose', [{ columns: ['t'], text: 'B' }])).toMatchObject([{ id: 1 }]);
      expect(await rows('loose', by('anything', '7'))).toHaveLength(2);
      expect(await tryAdding('loose', { t: 'x\0y' })).toMatchObject({ t: 'x\0y' });
    });

    test('what a REAL or an affinity would change is refused', async () => {
      await expect(add('big', { id: 1, amount: '0.12345678901234567891' })).rejects.toMatchObject({
        columns: ['amount'],
      });
      await expect(add('devices', { id: '007' })).rejects.toMatchObject({ reason: 'invalid', columns: ['id'] });
      await expect(sql`insert into pairs values ('y', 'z', 1)`.execute(db.kysely)).rejects.toMatchObject({
        reason: 'invalid',
        columns: ['b'],
      });
    });

    test('times are filtered as instants, and written as their column spells them', async () => {
      const within = await rows('times', [
        { column: 'mixed', from: '2027-03-04T10:30:00Z', to: '2027-03-04T12:00:00+01:00' },
      ]);
      expect(within.map(({ id }) => id)).toEqual([2, 3]);
      const time = '2027-03-04T12:00:00+01:00';
      const [row, stored] = await trying(async (transaction) => [
        await db.table('times').insert({ id: 9, iso: time, seconds: time, millis: time, julian: time }, transaction),
        await sql`select iso, seconds, millis, datetime(julian) as julian from times where id = 9`.execute(transaction),
      ]);
      expect(stored.rows).toEqual([
        { iso: '2027-03-04T11:00:00.000Z', seconds: 1804158000, millis: 1804158000000, julian: '2027-03-04 11:00:00' },
      ]);
      for (const name of ['iso', 'seconds', 'millis', 'julian']) expect(Date.parse(row[name])).toBe(Date.parse(time));
    });

    test('a virtual table is listed, and its shadows and a broken view are not', async () => {
      expect(db.tables.map(({ name }) => name).filter((name) => /notes|broken/.test(name))).toEqual(['notes']);
      expect(await rows('notes')).toEqual([{ title: 'Milk', body: 'Two litres' }]);
      expect(db.table('pairs').key).toEqual(['b', 'a']);
    });
  } else {
    test('enums, domains, arrays and unknown types are described', () => {
      expect(db.table('typed').columns).toMatchObject([
        { generated: true, max: '9223372036854775807' },
        { options: ['sad', 'fine', 'on top'], value: 'fine' },
        { options: ['sad', 'fine', 'on top'] },
        { scale: 1, max: '999.9', description: 'Of the whole.' },
        { options: ['S', 'M', 'XL'], maxLength: 2, value: 'M' },
        { min: -32_768 },
        { scale: 0, max: '99900' },
        ...['text', 'text', 'integer', 'datetime'].map((type) => ({ type, multiple: true })),
        ...['datetime', 'text', 'text', 'number', 'json', 'unknown', 'unknown'].map((type) => ({ type })),
      ]);
    });

    test('their values are given and taken whatever the session’s settings', async () => {
      const [first, second] = await rows('typed');
      expect(first).toMatchObject({
        tags: ['a,b', null, 'c"d'],
        grid: [
          [1, 2],
          [3, 4],
        ],
        moments: ['2027-03-04T04:06:07Z'],
        at: '2027-03-04T04:06:07.123456Z',
        padded: 'ab  ',
        ratio: 0.1,
        data: '{"a": 1.10}',
        address: '10.0.0.1',
        spot: '(1,2)',
      });
      expect(second).toMatchObject({ tags: [], at: 'infinity', ratio: 'NaN', data: 'null', spot: null });
      const { id, grid, ...values } = first;
      expect(await tryAdding('typed', values)).toMatchObject(values);
    });

    test.each([
      [{ share: 101 }, 'check'],
      [{ mood: 'odd' }, 'invalid'],
      [{ small: 40_000 }, 'invalid'],
      [{ hundreds: 150 }, 'invalid'],
      [{ tags: ['a\0'] }, 'invalid'],
      [{ data: '"\\u0000"' }, 'invalid'],
    ])('%j is refused on its column', async (values, reason) => {
      await expect(add('typed', values)).rejects.toMatchObject({ reason, columns: Object.keys(values) });
    });

    test('a schema is part of a name, and partitions are one table', async () => {
      expect(await rows('sales.order')).toEqual([{ id: 1, person: 2 }]);
      expect(db.table('public.people')).toBe(db.table('people'));
      expect(db.tables.map(({ name }) => name).filter((name) => name.startsWith('events'))).toEqual(['events']);
      await expect(add('events', { id: 1, day: '2027-03-04' })).rejects.toMatchObject({
        reason: 'unique',
        columns: ['id', 'day'],
      });
    });
  }
});
