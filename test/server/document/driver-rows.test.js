// Rows as drivers and ORMs really give them.
import Decimal from 'decimal.js';
import knex from 'knex';
import Database from 'libsql';
import mongoose from 'mongoose';
import pg from 'pg';
import supertest from 'supertest';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { createService } from 'westl';
import { withFormats } from '../../../representors/formats.js';
import { echoService } from '../../support/echo.js';
import { startPostgres } from '../../support/postgres.js';

function serve(result, types) {
  const errors = [];
  const fields = Object.entries(types ?? {}).map(([name, type]) => ({
    name,
    type: type?.replace('[]', ''),
    multiple: type?.endsWith('[]'),
  }));
  const service = createService({
    transitions: [{ name: 'list', href: '/', kind: types && 'row' }],
    kinds: types && { row: { fields } },
    checkResponses: true,
    onError: (error) => errors.push(error.message),
  }).on('list', () => result);
  const get = (format) =>
    supertest(service.handler())
      .get(`/?_format=${format}`)
      .buffer()
      .parse((stream, done) => {
        const chunks = [];
        stream.on('data', (chunk) => chunks.push(chunk)).on('end', () => done(null, Buffer.concat(chunks).toString()));
      });
  return { get, errors };
}

/** Every format gives for these rows what it gives for the plain ones. */
async function expectSentAs(data, types, plain) {
  const [given, expected] = [serve({ data }, types), serve({ data: plain }, types)];
  expect(JSON.parse((await given.get('json')).body), given.errors.join()).toEqual(plain);
  for (const { name } of withFormats()) {
    const [one, other] = await Promise.all(
      [given, expected].map(async ({ get }) => (await get(name)).body.replaceAll(/127\.0\.0\.1:\d+/g, '')),
    );
    expect(one, name).toBe(other);
  }
  expect(given.errors).toEqual([]);
}

function inZone(zone) {
  vi.stubEnv('TZ', zone);
  onTestFinished(vi.unstubAllEnvs);
}

describe('PostgreSQL', () => {
  let postgres;
  let url;
  beforeAll(async () => {
    postgres = await startPostgres();
    url = await postgres.createDatabase();
  });
  afterAll(() => postgres?.close());

  const QUERY = `select count(*) as count, 9007199254740993::int8 as big, 12.50::numeric as price,
    12345678901234567890.12 as wide, '{1,2}'::int8[] as ids, '\\x00ff'::bytea as bytes, 'NaN'::float8 as ratio,
    '2027-03-04 09:30+00'::timestamptz as at, '2027-03-04 09:30:00.123456+00'::text as fine,
    '{2027-03-04,1850-06-01,0099-01-01,9999-12-31,2018-11-04,12345-06-07}'::date[] as days`;
  const TYPES = {
    count: 'integer',
    big: 'integer',
    price: 'number',
    wide: 'number',
    ids: 'integer[]',
    bytes: 'text',
    ratio: undefined,
    at: 'datetime',
    fine: 'datetime',
    days: 'date[]',
  };
  const PLAIN = {
    count: 1,
    big: '9007199254740993',
    price: 12.5,
    wide: '12345678901234567890.12',
    ids: [1, 2],
    bytes: 'AP8=',
    ratio: 'NaN',
    at: '2027-03-04T09:30:00.000Z',
    fine: '2027-03-04T09:30:00.123456Z',
    days: ['2027-03-04', '1850-06-01', '0099-01-01', '9999-12-31', '2018-11-04', '+012345-06-07'],
  };

  test.each(['UTC', 'Europe/Amsterdam', 'America/Sao_Paulo', 'Asia/Kolkata', 'Pacific/Kiritimati'])(
    'pg in %s',
    async (zone) => {
      inZone(zone);
      const client = new pg.Client(url);
      await client.connect();
      const { rows } = await client.query(QUERY).finally(() => client.end());
      await expectSentAs(rows, TYPES, [PLAIN]);
    },
  );

  test('Knex: a builder that nobody awaited, and its count', async () => {
    const db = knex({ client: 'pg', connection: url });
    onTestFinished(() => db.destroy());
    const numbers = () => db.fromRaw('generate_series(1::int8, 2) as id');
    const [{ count }] = await numbers().count();
    const { body } = await serve({ data: numbers().select(), total: count }, { id: 'integer' }).get('hal');
    expect(JSON.parse(body)).toMatchObject({ total: 2, _embedded: { item: [{ id: 1 }, { id: 2 }] } });
    const { get, errors } = serve({ data: [], total: await numbers().count() });
    await get('json');
    expect(errors).toEqual(['The handler of "list" gave [{"count":"2"}] as its total, which must be a number.']);
  });
});

test.each([false, true])('libsql, with safe integers %s', async (isSafe) => {
  const statement = new Database(':memory:').prepare(
    `select 7 as id, 1 as done, x'00ff' as bytes, '2027-03-04 09:30:00' as at`,
  );
  const types = { id: 'integer', done: 'boolean', bytes: undefined, at: 'datetime' };
  await expectSentAs(statement.safeIntegers(isSafe).all(), types, [
    { id: 7, done: true, bytes: 'AP8=', at: '2027-03-04T09:30:00.000Z' },
  ]);
});

test.each(['UTC', 'America/Los_Angeles'])('Mongoose in %s, hydrated and lean', async (zone) => {
  inZone(zone);
  const { Schema } = mongoose;
  const schema = new Schema(
    { price: Schema.Types.Decimal128, views: BigInt, tags: [String], names: { type: Map, of: String }, day: Date },
    { versionKey: false },
  );
  const _id = '65f000000000000000000001';
  const values = { _id, price: '1.10', views: 5n, tags: ['a'], names: { en: 'Milk' }, day: '1850-06-01' };
  const document = new (new mongoose.Mongoose().model('Row', schema))(values);
  const types = { _id: 'text', price: 'number', views: 'integer', tags: 'text[]', names: 'json', day: 'date' };
  const lean = { ...document.toObject(), views: mongoose.mongo.Long.fromNumber(5) };
  for (const row of [document, lean]) await expectSentAs([row], types, [{ ...values, price: 1.1, views: 5 }]);
  const { body } = await serve({ data: document }).get('json');
  expect(JSON.parse(body)).toEqual({ ...values, views: '5', day: '1850-06-01T00:00:00.000Z' });
});

test('decimal.js, bigints and byte arrays, as Prisma gives them', async () => {
  const row = {
    price: new Decimal('0.10'),
    tiny: new Decimal('1e-7'),
    wide: new Decimal('1234567890.1234567891'),
    id: 2n ** 63n,
    bytes: Uint8Array.of(0, 255),
  };
  const plain = { price: 0.1, tiny: 1e-7, wide: '1234567890.1234567891', id: '9223372036854775808', bytes: 'AP8=' };
  await expectSentAs([row], { price: 'number', tiny: 'number', wide: 'number', id: 'integer', bytes: undefined }, [
    plain,
  ]);
  await expectSentAs([row], undefined, [{ ...plain, price: '0.1', tiny: '1e-7' }]);
});

test('collections that are not arrays, as the data and at any depth', async () => {
  const row = { tags: new Set(['a']), deep: { sizes: Float32Array.of(1.5), byName: new Map([['a', new Set([1n])]]) } };
  await expectSentAs(new Set([row]), undefined, [{ tags: ['a'], deep: { sizes: [1.5], byName: { a: ['1'] } } }]);
});

test('rows that refer to each other are sent as far as the kind names, and else the field is named', async () => {
  const owner = { id: 2, name: 'Bo', tasks: [] };
  owner.tasks.push({ id: 1, owner });
  await expectSentAs(owner.tasks, { 'owner.name': 'text' }, [{ owner: { name: 'Bo' } }]);
  for (const types of [undefined, { owner: 'json' }]) {
    const { get, errors } = serve({ data: owner.tasks }, types);
    expect((await get('html')).status).toBe(500);
    expect(errors).toEqual([
      expect.stringMatching(/^The field "owner\.tasks\.0(\.owner)?" cannot be sent: it leads back/),
    ]);
  }
});

test('a relation that was not awaited, and an object where text was declared, are named', async () => {
  const lazy = serve({ data: [{ owner: Promise.resolve({}) }] });
  await lazy.get('json');
  expect(lazy.errors).toEqual(['The field "owner" cannot be sent: it is a promise. Await it in the handler.']);
  const odd = serve({ data: [{ owner: { hash: 'x' } }, { owner: { hash: 'y' } }] }, { owner: 'text' });
  expect((await odd.get('json')).body).toBe('[{},{}]');
  expect(odd.errors).toEqual([expect.stringContaining('The text field "owner" holds an object')]);
});

test.each([
  [Buffer.from('a'), /gave a Buffer\. A handler returns \{ data, actions \}/],
  [new Response('a'), /gave a Response\. A handler returns \{ data, actions \}/],
  [{ data: new Blob(['a']) }, /gave a Blob as its data/],
  [{ data: new Map() }, /gave a Map as its data\. Spread/],
  [[{ id: 1 }], /such as \{ data, actions \}, not an array/],
  ['<p>', /not a string/],
  [undefined, /not nothing/],
])('a handler that gives %o is told what to return', async (given, message) => {
  const { get, errors } = serve(given);
  expect((await get('json')).status).toBe(500);
  expect(errors).toEqual([expect.stringMatching(message)]);
});

test('a dotted name reaches into a Map, as Mongoose has them', async () => {
  const row = { names: new Map([['en', 'Milk']]) };
  await expectSentAs([row], { 'names.en': 'text', 'names.size': 'text' }, [{ names: { en: 'Milk' } }]);
});

test.each([5n, new mongoose.Types.ObjectId()])('a list with keys like %o is asked for no other text', async (id) => {
  const asked = [];
  const find = ({ values }) => {
    asked.push(...values);
    return [{ id }];
  };
  const { request } = echoService(
    { inputs: [{ name: 'a', type: 'select', suggest: { related: 'rows', value: 'id', text: 'id' } }] },
    { options: { related: { rows: { search: () => [{ id }], find } } } },
  );
  for (const a of ['abc', '1.5', '9223372036854775808']) await request.post('/things').send({ a }).expect(422);
  await request
    .post('/things')
    .send({ a: String(id) })
    .expect(200);
  expect(asked).toEqual([String(id)]);
});
