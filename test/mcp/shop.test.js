// An agent in the example shop, going only by what the tools tell it.
import Ajv from 'ajv/dist/2020.js';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createService } from 'westl';
import { db } from '../../examples/shop/database.js';
import { service } from '../../examples/shop/service.js';
import { listen, start } from '../support/listen.js';
import { basic, overHttp, overStdio, recorded, rowsOf } from './agent.js';

let shop;
beforeAll(async () => {
  shop = await start(service.handler());
});
afterAll(async () => {
  await shop.close();
  await db.close();
});

const as = (name, options) => overHttp(shop.url, { headers: basic(name), ...options });
const plain = (path, name) => fetch(shop.url + path, { headers: { ...basic(name), accept: 'application/json' } });
const countOrders = async () => (await db.kysely.selectFrom('orders').select('id').execute()).length;
const place = (agent) => agent.write({ url: '/orders', transition: 'addOrder', input: { lines: [{ product_id: 1 }] } });
const MODERN = { versionNegotiation: { mode: { pin: '2026-07-28' } } };

describe.each([
  ['standard input and output', overStdio, undefined],
  ['standard input and output, in the protocol of 2026', overStdio, MODERN],
  ['HTTP', overHttp, undefined],
  ['HTTP, in the protocol of 2026', overHttp, MODERN],
])('over %s', (_, connect, client) => {
  test('a customer finds products, orders two, corrects a field, and is kept from what staff do', async () => {
    const alice = await connect(shop.url, { headers: basic('alice'), client });
    const home = await alice.read();
    expect(Object.keys(home.offers)).toEqual(['home', 'listOrders', 'listProducts']);
    const products = await alice.read({ transition: 'listProducts', input: { q: 'sencha, 250' } });
    expect(rowsOf(products)).toEqual([{ _url: '/products/29', id: 29, name: 'Sencha, 250 g', price: '32.40' }]);

    const orders = await alice.read({ transition: 'listOrders' });
    const { description } = orders.offers.addOrder.input.properties.lines.items.properties.product_id;
    const search = { ...JSON.parse(/\{.*\}/.exec(description)[0]), q: 'keemun, 100' };
    const { options } = await alice.read({ url: orders.url, transition: 'addOrder', input: search });
    expect(options).toEqual([{ value: 19, text: 'Keemun, 100 g' }]);

    const order = (product_id, quantity) => ({
      url: orders.url,
      transition: 'addOrder',
      key: orders.key,
      input: {
        lines: [
          { product_id: 29, quantity: 2 },
          { product_id, quantity },
        ],
      },
    });
    expect(await alice.failing.write(order(19, 100))).toMatchObject({
      error: 'invalid-input',
      fields: [{ name: 'lines.1.quantity', reason: expect.stringContaining('99') }],
    });
    expect(await alice.failing.write(order(999, 1))).toMatchObject({
      error: 'invalid-input',
      message: expect.stringContaining('by its value'),
      status: 422,
      fields: [{ name: 'lines.1.product_id' }],
    });
    const placed = await alice.write(order(19, 1));
    expect(placed).toMatchObject({ done: true, data: { total: '74.70', customer_id: 1, status: 'open' } });
    expect((await (await plain(placed.url, 'sam')).json()).lines).toHaveLength(2);

    const seen = JSON.stringify([home, products, orders, placed]);
    expect(seen).not.toMatch(/shipOrder|addProduct|editProduct|listCustomers|Bob/);
    expect(await alice.failing.write({ url: placed.url, transition: 'shipOrder' })).toMatchObject({
      error: 'not-offered',
      offers: expect.arrayContaining(['editOrder', 'removeOrder']),
    });
    const inBulk = { url: '/orders', transition: 'shipOrder', input: { _rows: [placed.url] } };
    expect((await alice.failing.write(inBulk)).error).toBe('not-offered');
    const cheaper = { url: '/products/29', transition: 'editProduct', input: { price: '0.01' } };
    expect((await alice.failing.write(cheaper)).error).toBe('not-offered');
    expect((await alice.failing.read({ url: '/orders/2' })).error).toBe('not-found');
    expect(await alice.failing.read({ url: '/customers' })).toMatchObject({ error: 'refused', status: 403 });
    expect((await alice.read({ url: placed.url })).data.status).toBe('open');
  });
});

describe('size', () => {
  test('the list of tools is under 2 kB, and the same for a service of 5,000 transitions', async () => {
    const transitions = Array.from({ length: 5000 }, (_, n) => ({ name: `page${n}`, href: n ? `/${n}` : '/' }));
    const large = createService({ transitions });
    for (const { name } of transitions) large.on(name, () => ({}));
    const listed = await (await as('sam')).client.listTools();
    expect(await (await overHttp(await listen(large.handler()))).client.listTools()).toEqual(listed);
    expect(Buffer.byteLength(JSON.stringify(listed))).toBeLessThan(2000);
    expect(listed.tools).toMatchObject([
      { name: 'read', annotations: { readOnlyHint: true } },
      { name: 'write', annotations: { readOnlyHint: false, destructiveHint: true } },
    ]);
  });

  test.each([
    ['/products', 'sam'],
    ['/products', 'alice'],
    ['/orders', 'sam'],
  ])('25 rows of %s for %s are at most twice their plain JSON, plus the schemas', async (url, name) => {
    const page = await (await as(name)).read({ url });
    const schemas = Object.values({ ...page.offers, ...page.rowOffers }).map(
      ({ input }) => JSON.stringify(input) ?? '',
    );
    expect(page.rows).toHaveLength(25);
    const json = await (await plain(url, name)).text();
    expect(JSON.stringify(page).length).toBeLessThanOrEqual(2 * json.length + schemas.join('').length);
    expect(rowsOf(page)).toMatchObject(JSON.parse(json));
  });

  test("each form's schema is there once, and a validator holds input to it", async () => {
    const page = await (await as('sam')).read({ url: '/orders' });
    expect(JSON.stringify(page).match(/"maxItems"/g)).toHaveLength(2);
    const accepts = (form, input) => new Ajv({ allowUnionTypes: true }).validate(form.input, input);
    expect(accepts(page.offers.addOrder, { customer_id: 1, lines: [{ product_id: 1 }] })).toBe(true);
    expect(accepts(page.offers.addOrder, { lines: [{ product_id: 1 }] })).toBe(false);
    expect(accepts(page.offers.addOrder, { customer_id: 1, lines: [{ product_id: 1, quantity: 0 }] })).toBe(false);
    expect(accepts(page.rowOffers.editOrder, { customer_id: 2 })).toBe(true);
  });
});

describe('lists', () => {
  test('are paged, sorted and searched', async () => {
    const { read, failing } = await as('alice');
    const first = await read({ transition: 'listProducts', input: { _sort: '-price', _limit: 20 } });
    const second = await read({ url: first.links.next });
    expect(await read({ url: first.url, transition: 'next' })).toEqual(second);
    const prices = [...rowsOf(first), ...rowsOf(second)].map(({ price }) => Number(price));
    expect(prices).toHaveLength(first.total);
    expect(prices).toEqual(prices.toSorted((a, b) => b - a));

    const assam = await read({ url: '/products', input: { q: 'assam' } });
    const dearest = await read({ url: assam.url, input: { _sort: '-price' } });
    expect(rowsOf(dearest).map(({ id }) => id)).toEqual([3, 2, 1]);
    expect(dearest.sortedBy).toBe('-price');
    expect((await failing.read({ url: '/products', input: { _sort: 'prize' } })).fields).toEqual([
      { name: '_sort', reason: expect.stringContaining('"price"') },
    ]);
  });

  test("say what each row offers, and a row's form has its options searched from the list", async () => {
    const { read, failing } = await as('sam');
    const page = await read({ url: '/orders', input: { _sort: 'id', _limit: 80 } });
    expect(rowsOf(page)[0]).toMatchObject({
      _url: '/orders/1',
      _notOffered: ['editOrder', 'removeOrder', 'shipOrder'],
    });
    const search = { url: '/orders', transition: 'editOrder', input: { _options: 'customer_id', q: 'chlo' } };
    expect(await read(search)).toEqual({ options: [{ value: 3, text: 'Chloé' }] });
    expect((await failing.read({ ...search, input: { _options: 'customer' } })).inputs).toEqual([
      'customer_id',
      'lines.product_id',
    ]);
    expect((await failing.write({ url: '/orders', transition: 'editOrder' })).message).toContain('_url');
  });
});

describe('versions', () => {
  test('a write needs the version that was read, and a stale one changes nothing', async () => {
    const { read, write, failing } = await as('sam');
    const [row] = rowsOf(await read({ url: '/products', input: { q: 'jasmine, 500' } }));
    const edit = (price, more) => ({ url: row._url, transition: 'editProduct', input: { price }, ...more });
    const unversioned = await failing.write(edit('1.00'));
    expect(unversioned.error).toBe('version-needed');
    expect(JSON.stringify(unversioned)).not.toContain(row._version);
    const edited = await write(edit('2.00', { version: row._version }));
    expect(edited.data).toEqual({ id: row.id, name: row.name, price: '2.00' });
    for (const key of [undefined, edited.key])
      expect((await failing.write(edit('3.00', { version: row._version, key }))).error).toBe('stale');
    expect((await read({ url: row._url })).data.price).toBe('2.00');
    expect((await write(edit('4.00', { version: edited.version }))).data.price).toBe('4.00');
  });

  test('lines are changed as a whole list, or one by one', async () => {
    const alice = await as('alice');
    const { url, version, data } = await place(alice);
    const lines = [{ id: data.lines[0].id, product_id: 1, quantity: 2 }, { product_id: 2 }];
    const longer = await alice.write({ url, version, transition: 'editOrder', input: { lines } });
    expect(longer.data.lines).toMatchObject(lines);
    const input = { 'lines.1.quantity': 5 };
    const changed = await alice.write({ url, version: longer.version, transition: 'editOrder', input });
    expect(changed.data.lines.map(({ quantity }) => quantity)).toEqual([2, 5]);
  });
});

describe('keys', () => {
  test('a write that is repeated, through another handler too, makes one row and gives it again', async () => {
    const [one, other, before] = [await as('alice'), await as('alice'), await countOrders()];
    const { key } = await one.read({ url: '/orders' });
    expect((await one.read({ url: '/orders' })).key).not.toBe(key);
    const call = { url: '/orders', transition: 'addOrder', input: { lines: [{ product_id: 3 }] }, key };
    const first = await one.write(call);
    expect(await other.write(call)).toMatchObject({ done: true, url: first.url });
    expect(await other.failing.write({ ...call, input: { lines: [{ product_id: 4 }] } })).toMatchObject({
      status: 422,
      advice: expect.stringContaining('may have been done'),
    });
    expect(await countOrders()).toBe(before + 1);
  });

  test('a repeated edit is not taken for a stale one, and a repeated removal says why its row is gone', async () => {
    const alice = await as('alice');
    const { url, version, key } = await place(alice);
    const edit = { url, version, key, transition: 'editOrder', input: { lines: [{ product_id: 5 }] } };
    const edited = await alice.write(edit);
    expect((await alice.write(edit)).data).toEqual(edited.data);
    const removal = { url, version: edited.version, key: edited.key, transition: 'removeOrder' };
    expect(await alice.write(removal)).toEqual({ done: true });
    expect(await alice.failing.write(removal)).toMatchObject({
      error: 'not-found',
      advice: expect.stringContaining('may have been done'),
    });
  });
});

describe('bulk actions', () => {
  test('go in one request, also for rows of other pages', async () => {
    const alice = await as('alice');
    const _rows = [only(await place(alice)), only(await place(alice))];
    const urls = _rows.map(({ url }) => url);
    const { url, writes } = await recorded(service.handler());
    const sam = await overHttp(url, { headers: basic('sam') });
    expect(await sam.write({ url: '/orders?_limit=1', transition: 'shipOrder', input: { _rows } })).toEqual({
      done: true,
      results: urls.map((url) => ({ url, done: true })),
    });
    expect(writes()).toEqual(['POST /_bulk/shipOrder']);
    for (const url of urls) expect((await sam.read({ url })).data.status).toBe('shipped');
  });

  test.each([[undefined], ['a key']])('hold each row to its version, and say which were done (%s)', async (key) => {
    const alice = await as('alice');
    const [fresh, stale] = [await place(alice), await place(alice)];
    await alice.write({ ...only(stale), transition: 'editOrder', input: { 'lines.0.quantity': 2 } });
    const removing = (_rows) =>
      alice.failing.write({ url: '/orders', transition: 'removeOrder', input: { _rows }, key });
    const before = await countOrders();
    expect((await removing([only(fresh), stale.url])).error).toBe('version-needed');
    expect((await removing([])).error).toBe('bad-arguments');
    expect(await countOrders()).toBe(before);
    expect((await removing([only(fresh), only(stale), '/orders/1', '/orders/2'])).results).toMatchObject([
      { url: fresh.url, done: true },
      { url: stale.url, done: false, error: 'stale' },
      { url: '/orders/1', done: false, error: 'not-offered' },
      { url: '/orders/2', done: false, error: 'not-found' },
    ]);
    expect(await countOrders()).toBe(before - 1);
  });
  const only = ({ url, version }) => ({ url, version });
});

test('without write, no write is listed, shown or sent', async () => {
  const { url, writes } = await recorded(service.handler());
  const { client, read, failing } = await overHttp(url, { headers: basic('sam'), write: false });
  expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(['read']);
  expect(JSON.stringify(await read({ url: '/orders' }))).not.toMatch(/addOrder|editOrder|shipOrder|_version|"key"/);
  const call = { url: '/orders/90', transition: 'shipOrder' };
  await expect(client.callTool({ name: 'write', arguments: call })).rejects.toThrow('only read');
  expect((await failing.read(call)).message).toContain('read-only');
  expect((await failing.read({ url: '/orders/90?_method=DELETE' })).message).toContain('nothing but GET');
  expect(writes()).toEqual([]);
});

test('reading a write gives its form and sends no write', async () => {
  const { url, writes } = await recorded(service.handler());
  const { read, failing } = await overHttp(url, { headers: basic('sam') });
  const form = await read({ url: '/products/1', transition: 'removeProduct' });
  expect(form).toMatchObject({ offers: { removeProduct: { write: 'DELETE' } }, version: expect.any(String) });
  const filled = await failing.read({ url: '/products/1', transition: 'editProduct', input: { price: 1 } });
  expect(filled.message).toContain('Use the tool "write"');
  expect(writes()).toEqual([]);
});

test('exports, files and descriptions are not shown, and not fetched', async () => {
  const { url, requests } = await recorded(service.handler());
  const { read, failing } = await overHttp(url, { headers: basic('sam') });
  const shown = [await read(), await read({ url: '/orders' }), await read({ url: '/orders/1' })];
  expect(JSON.stringify(shown)).not.toMatch(/receipt|_all|_description/i);
  for (const given of [
    { url: '/orders?_all=true' },
    { url: '/orders?status=open&%5Fall=true' },
    { url: '/_description' },
    { url: '/orders/1', transition: 'downloadReceipt' },
  ])
    expect((await failing.read(given)).error).toBe('not-a-page');
  expect(requests).toEqual(['GET /', 'GET /orders', 'GET /orders/1', 'GET /orders/1']);
  for (const url of ['/orders/1/receipt', '/orders?_format=csv'])
    expect(await failing.read({ url })).toEqual({
      error: 'not-a-page',
      message: expect.any(String),
      type: expect.any(String),
    });
});

test.each([
  ['read', { uri: '/' }, 'Did you mean "url"?'],
  ['read', { url: ['/'] }, '"url" is a string'],
  ['read', { url: 'http://' }, 'not a URL'],
  ['read', { transition: 'listProducts', input: '{"q":"a"}' }, '"input" is an object'],
  ['read', { url: '/orders/1', input: { q: 'a' } }, 'takes no input'],
  ['read', { input: { _options: 'a' } }, 'needs the "transition"'],
  ['write', { transition: 'addOrder' }, 'needs "url"'],
  ['write', { url: '/' }, 'needs "transition"'],
  ['write', { url: '/', transition: 'listOrders' }, 'Use the tool "read"'],
  ['write', { url: '/', transition: 'a', key: 'é' }, 'ASCII'],
  ['write', { url: '/', transition: 'a', version: '"\r\n' }, '"version"'],
  ['write', { url: '/products', transition: 'editProduct', input: { _rows: ['/products/1'] } }, '"bulk"'],
])('%s with %j is a tool error that says what to change', async (tool, given, words) => {
  expect(await (await as('sam')).failing[tool](given)).toMatchObject({
    error: 'bad-arguments',
    message: expect.stringContaining(words),
  });
});

test('null stands for an argument that is left out, and a slip gets the nearest name', async () => {
  const { read, failing } = await as('sam');
  expect((await read({ url: null, transition: '', input: null })).title).toBe('Home');
  expect(await failing.read({ transition: 'listOrder' })).toMatchObject({
    error: 'not-offered',
    nearest: 'listOrders',
  });
});
