// The terminal and `check` in the formats that are read on request.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { check, formatReport } from 'westl/check';
import { createClient } from 'westl/client';
import { db } from '../../examples/shop/database.js';
import { service } from '../../examples/shop/service.js';
import { stub } from '../client/stub.js';
import { westl } from '../support/command.js';
import { startDemo } from '../support/demo.js';
import { start } from '../support/listen.js';

const headers = { authorization: `Basic ${btoa('sam:sam-secret')}` };
let [demo, shop] = [];
beforeAll(async () => {
  [demo, shop] = [await startDemo(), await start(service.handler())];
});
afterAll(async () => {
  await Promise.all([demo.close(), shop.close()]);
  await db.close();
});

describe.each(['cj', 'jsonapi', 'resource', 'resource-yaml', 'resource-xml'])('in %s', (format) => {
  test('the client places, edits and removes an order of the shop', async () => {
    const orders = await createClient({ format, headers }).enter(`${shop.url}/orders`);
    const [product] = await orders.searchOptions('addOrder', 'lines.product_id', '');
    const order = await orders.do('addOrder', { customer_id: 1, lines: [{ product_id: product.value, quantity: 1 }] });
    const edited = await order.do('editOrder', { 'lines.0.quantity': 2 });
    expect(edited.data.lines).toMatchObject([{ id: order.data.lines[0].id, quantity: 2 }]);
    expect((await edited.follow('customer_id')).url).toBe(`${shop.url}/customers/1`);
    await expect(order.do('removeOrder')).rejects.toMatchObject({ problem: { status: 412 } });
    expect((await edited.do('removeOrder')).status).toBe(204);
  });

  test("westl do performs a row's write", async () => {
    const { data } = await (await createClient().enter(demo.url)).do('addTask', { title: format });
    const words = ['listTasks', 'completeTask', '--item', String(data.id), '--format', format, '--json'];
    const { stdout, stderr } = await westl(['do', demo.url, ...words]);
    expect([stderr, JSON.parse(stdout).data]).toMatchObject(['', { title: format, status: 'completed' }]);
  });
});

test.each(['cj', 'jsonapi', 'resource-xml'])(
  "check writes to the shop's products in %s",
  { timeout: 240_000 },
  async (format) => {
    const report = await check(`${shop.url}/products`, {
      format,
      headers,
      write: true,
      skip: ['format-by-accept', 'format-by-name'],
      maxTime: Number.POSITIVE_INFINITY,
    });
    expect(report.ok, formatReport(report)).toBe(true);
    const passed = report.results.filter(({ rule, status }) => rule === 'write-succeeds' && status === 'passed');
    expect(passed.map(({ subject }) => subject.split(' ')[0])).toEqual(
      expect.arrayContaining(['addProduct', 'editProduct', 'removeProduct']),
    );
  },
);

test('check reads pages with the Accept or the format that it is given, and not with both', async () => {
  const type = 'application/vnd.siren+json';
  const { url, requests } = await stub(() => ({ type, body: { links: [] } }));
  await westl(['check', url, '-H', `Accept: ${type}`]);
  const count = requests.length;
  await westl(['check', url, '--format', 'siren']);
  expect([requests[0].headers.accept, requests[count].headers.accept]).toEqual([type, `${type}, */*;q=0.1`]);
  await expect(check(url, { format: 'cj', headers: { accept: type } })).rejects.toThrow('not both');
});

test('a dump in XML has the forms, for help offline', { timeout: 120_000 }, async () => {
  const { code, stdout: input } = await westl(['dump', demo.url, '--format', 'resource-xml', '--max-pages', '4']);
  const { stdout } = await westl(['do', demo.url, 'addTask', '--help', '--offline', '-'], { input });
  expect([code, stdout]).toEqual([0, expect.stringContaining('assigneeId')]);
});
