import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { check, formatReport } from 'westl/check';
import { createClient } from 'westl/client';
import { db } from '../../examples/shop/database.js';
import { service } from '../../examples/shop/service.js';
import { start } from '../support/listen.js';

let server;
beforeAll(async () => {
  server = await start(service.handler());
});
afterAll(async () => {
  await server.close();
  await db.close();
});

const headersOf = (name, password = `${name}-secret`) => ({ authorization: `Basic ${btoa(`${name}:${password}`)}` });
const enter = (name, path) => createClient({ headers: headersOf(name) }).enter(server.url + path);
const send = (name, method, path, body) =>
  fetch(server.url + path, {
    method,
    headers: { ...headersOf(name), accept: 'application/json', 'content-type': 'application/json' },
    body: body && JSON.stringify(body),
  });
const statusOf = async (...request) => (await send(...request)).status;
const LINES = [
  { product_id: 1, quantity: 3 },
  { product_id: 2, quantity: 1 },
];
const place = async (name) => (await enter(name, '/orders')).do('addOrder', { lines: LINES });

test('an order gets its customer from the scope, and its prices and total from the products', async () => {
  const order = await place('alice');
  expect(order.data).toMatchObject({ customer_id: 1, status: 'open', total: '21.60' });
  expect(order.data.lines).toMatchObject([{ price: '3.90' }, { price: '9.90' }]);

  const [{ id, product_id }] = order.data.lines;
  const edited = await order.do('editOrder', { lines: [{ id, product_id, quantity: 2 }] });
  expect(edited.data).toMatchObject({ total: '7.80', lines: [{ id, quantity: 2 }] });
});

test('a customer cannot set a price, a total, a status or another customer', async () => {
  const { data } = await place('alice');
  const lines = LINES.map((line) => ({ ...line, price: '0.01' }));
  for (const body of [{ lines }, { total: '0.01' }, { status: 'shipped' }, { customer_id: 2 }])
    await send('alice', 'PATCH', `/orders/${data.id}`, body);
  const after = await enter('sam', `/orders/${data.id}`);
  expect(after.data).toMatchObject({ customer_id: 1, status: 'open', total: '21.60' });
  expect(await statusOf('alice', 'PATCH', '/products/1', { price: '0.01' })).toBe(403);
});

test('an order needs a line, and each line a product that exists', async () => {
  for (const body of [{}, { lines: [] }, { lines: [...LINES, { product_id: 999 }] }])
    expect(await statusOf('alice', 'POST', '/orders', body)).toBe(422);
});

test('customers have only their own orders, and staff have all', async () => {
  const customersOf = async (name) =>
    new Set((await (await send(name, 'GET', '/orders?_all=true')).json()).map((order) => order.customer_id));
  expect(await customersOf('bob')).toEqual(new Set([2]));
  expect(await customersOf('sam')).toEqual(new Set([1, 2, 3]));
  for (const path of ['/orders/1', '/orders/1/receipt', '/customers/1'])
    expect([await statusOf('alice', 'GET', path), await statusOf('bob', 'GET', path)]).toEqual([200, 404]);
  expect((await fetch(`${server.url}/orders`, { headers: headersOf('alice', 'wrong') })).status).toBe(401);
});

test('only staff ship an order, once, and it then stays as it is', async () => {
  const path = `/orders/${(await place('alice')).data.id}`;
  expect(await statusOf('alice', 'PUT', `${path}/shipment`, {})).toBe(403);
  expect((await (await enter('sam', path)).do('shipOrder')).data.status).toBe('shipped');
  expect(await statusOf('sam', 'PUT', `${path}/shipment`, {})).toBe(409);
  expect(await statusOf('alice', 'PATCH', path, { lines: LINES })).toBe(409);
  expect(await statusOf('alice', 'DELETE', path)).toBe(409);
});

test('the receipt is a download of the lines and the total', async () => {
  const { id, placed } = (await place('bob')).data;
  const response = await send('bob', 'GET', `/orders/${id}/receipt`);
  expect(response.headers.get('content-disposition')).toMatch(new RegExp(`^attachment;.*order-${id}\\.txt`));
  expect(await response.text()).toBe(
    `Order ${id} of ${placed}\n3 × Assam, 100 g at €3.90\n1 × Assam, 250 g at €9.90\nTotal: €21.60\n`,
  );
});

test('saving a sample order untouched gives the total that it had', async () => {
  const order = await enter('sam', '/orders/87');
  expect(order.data.lines).toHaveLength(4);
  expect((await order.do('editOrder', {})).data).toEqual(order.data);
});

test('the example is at most 150 lines of TypeScript', () => {
  const files = readdirSync('examples/shop').filter((name) => name.endsWith('.ts'));
  const source = files.map((name) => readFileSync(`examples/shop/${name}`, 'utf8')).join('');
  expect(source.trimEnd().split('\n').length).toBeLessThanOrEqual(150);
});

test('the check of its writes ships nothing, and so leaves no order behind', async () => {
  const skip = ['format-by-accept', 'format-by-name', 'sort-orders'];
  const options = { headers: headersOf('sam'), write: true, skip, exclude: ['listProducts', 'listCustomers', 'next'] };
  const report = await check(server.url, options);
  expect([report.ok, report.leftBehind], formatReport(report)).toEqual([true, []]);
  const shipping = report.results.filter(({ subject }) => subject.startsWith('shipOrder'));
  expect(shipping).toContainEqual(expect.objectContaining({ rule: 'write-succeeds', status: 'skipped' }));
  expect(shipping).toContainEqual(expect.objectContaining({ rule: 'stale-version-412', status: 'passed' }));
});
