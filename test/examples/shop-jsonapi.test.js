// Three other people's JSON:API clients, as they come, against the shop.
import { JSONAPISource } from '@orbit/jsonapi';
import { RecordKeyMap, RecordSchema } from '@orbit/records';
import Devour from 'devour-client';
import { Jsona } from 'jsona';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { db } from '../../examples/shop/database.js';
import { service } from '../../examples/shop/service.js';
import { start } from '../support/listen.js';

const TYPE = 'application/vnd.api+json';
const authorization = `Basic ${btoa('sam:sam-secret')}`;
const LINES = [
  { product_id: 1, quantity: 3 },
  { product_id: 2, quantity: 1 },
];

let server;
beforeAll(async () => {
  server = await start(service.handler());
});
afterAll(async () => {
  await server.close();
  await db.close();
});

const stored = (id) => db.kysely.selectFrom('orders').selectAll().where('id', '=', Number(id)).executeTakeFirst();
const names = (rows) => rows.map((row) => row.name ?? row.attributes.name);
const DEAREST = ['Sencha, 500 g', 'Rooibos, 500 g'];
const SECOND_PAGE = ['Assam, 500 g', 'Ceylon, 100 g'];

describe('devour-client', () => {
  let api;
  beforeAll(() => {
    api = new Devour({ apiUrl: server.url, logger: false });
    api.headers.Authorization = authorization;
    api.define('product', { name: '', price: '' });
    api.define('customer', { name: '', city: '', orders: { jsonApi: 'hasMany', type: 'orders' } });
    api.define('order', {
      status: '',
      total: '',
      lines: [],
      customer: { jsonApi: 'hasOne', type: 'customer' },
      linesProduct: { jsonApi: 'hasMany', type: 'products' },
    });
  });

  test('lists, pages, sorts and filters', async () => {
    const list = async (model, params) => (await api.findAll(model, params)).data;
    expect(await list('product')).toHaveLength(25);
    expect(names(await list('product', { page: { number: 2, size: 2 } }))).toEqual(SECOND_PAGE);
    expect(names(await list('product', { page: { offset: 2, limit: 2 } }))).toEqual(SECOND_PAGE);
    expect(names(await list('product', { sort: '-price', page: { size: 2 } }))).toEqual(DEAREST);
    expect(names(await list('product', { filter: { q: 'assam 250' } }))).toEqual(['Assam, 250 g']);
    const open = await list('order', { filter: { status: 'open', customer: [2, 3] } });
    expect(open.map(({ id }) => id)).toEqual(['90', '89', '87', '86', '84', '83', '81', '80']);
  });

  test('includes, with sparse fields', async () => {
    const { data } = await api.find('order', 1, { include: 'customer,linesProduct', fields: { products: 'name' } });
    expect(data.customer).toMatchObject({ id: '1', name: 'Alice', city: 'Oslo' });
    expect(names(data.linesProduct)).toEqual(['Darjeeling, 250 g', 'Keemun, 100 g']);
    expect(data.linesProduct[0].price).toBeUndefined();
    expect((await api.find('customer', 2, { include: 'orders' })).data.orders).toHaveLength(30);
    expect(
      (
        await api
          .one('customer', 2)
          .all('order')
          .get({ page: { size: 3 } })
      ).data,
    ).toHaveLength(3);
  });

  test('creates, edits, relates and removes', async () => {
    const { data: made } = await api.create('order', { customer: { id: '2' }, lines: LINES }, { include: 'customer' });
    expect(made).toMatchObject({ total: '21.60', customer: { name: 'Bob' } });
    const lines = [{ ...made.lines[0], quantity: 1 }, made.lines[1]];
    expect((await api.update('order', { ...made, lines })).data.total).toBe('13.80');
    await api.update('order', { id: made.id, customer: { id: '3' } });
    expect(await stored(made.id)).toMatchObject({ customer_id: 3 });
    await api.one('order', made.id).relationships('customer').patch({ id: '1' });
    expect((await api.one('order', made.id).relationships('customer').get()).data).toMatchObject({ id: '1' });
    await expect(api.update('order', { id: made.id, customer: { id: '99' } })).rejects.toHaveProperty('customer');
    await api.destroy('order', made.id);
    expect(await stored(made.id)).toBeUndefined();
  });
});

describe('jsona', () => {
  const jsona = new Jsona();
  async function call(path, method = 'GET', stuff = undefined) {
    const response = await fetch(new URL(path, server.url), {
      method,
      headers: { authorization, accept: TYPE, 'content-type': TYPE },
      body: stuff && JSON.stringify(jsona.serialize({ stuff })),
    });
    expect(response.status, path).toBeLessThan(300);
    const body = response.status === 204 ? undefined : await response.json();
    return { links: body?.links, model: body && jsona.deserialize(body) };
  }

  test('lists, pages, sorts and filters', async () => {
    const first = await call('/products?page[limit]=2');
    expect(names((await call(first.links.next)).model)).toEqual(SECOND_PAGE);
    expect(names((await call('/products?sort=-price&page[limit]=2')).model)).toEqual(DEAREST);
    const { model } = await call('/orders?filter[status]=open&filter[customer]=1&include=customer');
    expect(model.map(({ id, customer }) => `${id} ${customer.name}`)).toEqual([
      '88 Alice',
      '85 Alice',
      '82 Alice',
      '79 Alice',
    ]);
  });

  test('creates, edits what it has read, relates and removes', async () => {
    const customer = { type: 'customer', id: '2' };
    const { model: made } = await call('/orders', 'POST', {
      type: 'order',
      lines: LINES,
      customer,
      relationshipNames: ['customer'],
    });
    const path = `/orders/${made.id}`;
    const { model: read } = await call(`${path}?include=customer,lines.product`);
    expect([read.customer.name, ...names(read.linesProduct)]).toEqual(['Bob', 'Assam, 100 g', 'Assam, 250 g']);
    // The whole model goes back, with the customer both as an attribute and as a relationship.
    await call(path, 'PATCH', { ...read, customer: { type: 'customer', id: '3' } });
    expect(await stored(made.id)).toMatchObject({ customer_id: 3 });
    await call(path, 'PATCH', { ...(await call(path)).model, customer_id: 1 });
    expect(await stored(made.id)).toMatchObject({ customer_id: 1 });
    await call(path, 'DELETE');
    expect(await stored(made.id)).toBeUndefined();
  });
});

describe('Orbit', () => {
  const keys = { remoteId: {} };
  const text = { type: 'string' };
  const schema = new RecordSchema({
    models: {
      product: { keys, attributes: { name: text, price: text } },
      customer: { keys, attributes: { name: text }, relationships: { orders: { kind: 'hasMany', type: 'order' } } },
      order: {
        keys,
        attributes: { status: text, total: text, lines: { type: 'array' } },
        relationships: {
          customer: { kind: 'hasOne', type: 'customer' },
          linesProduct: { kind: 'hasMany', type: 'product' },
        },
      },
    },
  });
  const keyMap = new RecordKeyMap();
  let remote;
  beforeAll(() => {
    remote = new JSONAPISource({
      schema,
      keyMap,
      host: server.url,
      defaultFetchSettings: { headers: { authorization } },
    });
  });
  const customerNamed = async (name) =>
    (await remote.query((q) => q.findRecords('customer'))).find(({ attributes }) => attributes.name === name);

  test('lists, pages, sorts, filters and includes', async () => {
    expect(names(await remote.query((q) => q.findRecords('product').page({ offset: 2, limit: 2 })))).toEqual(
      SECOND_PAGE,
    );
    expect(
      names(await remote.query((q) => q.findRecords('product').sort('-price').page({ offset: 0, limit: 2 }))),
    ).toEqual(DEAREST);
    const { data, details } = await remote.query(
      (q) => q.findRecords('order').filter({ attribute: 'status', value: 'open' }),
      {
        fullResponse: true,
        include: ['customer', 'linesProduct'],
        fields: { order: ['status', 'customer', 'linesProduct'] },
      },
    );
    expect(data).toHaveLength(12);
    expect(data[0].attributes).toEqual({ status: 'open' });
    const customers = details[0].document.included.filter(({ type }) => type === 'customer');
    expect(names(customers).sort()).toEqual(['Alice', 'Bob', 'Chloé']);
    const bob = await customerNamed('Bob');
    expect(await remote.query((q) => q.findRelatedRecords(bob, 'orders').page({ offset: 0, limit: 4 }))).toHaveLength(
      4,
    );
  });

  test('creates, edits, relates and removes', async () => {
    const [bob, chloe] = [await customerNamed('Bob'), await customerNamed('Chloé')];
    const made = await remote.update((t) =>
      t.addRecord({ type: 'order', attributes: { lines: LINES }, relationships: { customer: { data: bob } } }),
    );
    const id = made.keys.remoteId;
    expect(await stored(id)).toMatchObject({ customer_id: 2 });
    const edited = await remote.update((t) => t.replaceAttribute(made, 'lines', [LINES[1]]));
    expect(edited.attributes.total).toBe('9.90');
    await remote.update((t) => t.replaceRelatedRecord(made, 'customer', chloe));
    expect((await remote.query((q) => q.findRelatedRecord(made, 'customer'))).attributes.name).toBe('Chloé');
    expect(names(await remote.query((q) => q.findRelatedRecords(made, 'linesProduct')))).toEqual(['Assam, 250 g']);
    await remote.update((t) => t.removeRecord(made));
    expect(await stored(id)).toBeUndefined();
  });
});
