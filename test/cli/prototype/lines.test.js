// Lines, decimals, typed path variables and long lists in a prototype.
import { expect, test } from 'vitest';
import { loadDesign } from 'westl';
import { createPrototype } from '../../../cli/prototype/service.js';
import { useBrowser } from '../../browser/browse.js';
import { westl } from '../../support/command.js';
import { invoiceService } from '../../support/invoices.ts';
import { listen } from '../../support/listen.js';
import { saved } from '../../support/saved.js';

const open = useBrowser();
const JSON_HEADERS = { 'content-type': 'application/json', accept: 'application/json' };

async function site(design) {
  const url = await listen(createPrototype(design).handler());
  const send = (method, path, body) => fetch(url + path, { method, headers: JSON_HEADERS, body: JSON.stringify(body) });
  return { url, send, data: async (path) => (await send('GET', path)).json() };
}
const library = () => loadDesign('examples/library.yaml');

test('a line keeps its key through an edit, and no key is given twice', async () => {
  const { send, data } = await site(await library());
  expect((await data('/orders/1')).lines).toEqual([
    { id: 1, bookId: 1, bookTitle: 'Middlemarch', copies: 2, price: '12.50' },
    { id: 2, bookId: 3, bookTitle: 'Leaves of Grass', copies: 1, price: '8.90' },
  ]);
  const line = { bookId: 2, price: '12345678901234567.1' };
  await send('PUT', '/orders/1', { supplier: 'A', lines: [line, { ...line, id: '1' }, { ...line, id: '1' }] });
  const { lines } = await data('/orders/1');
  expect(lines.map(({ id }) => id)).toEqual([3, 1, 4]);
  expect(lines[1]).toMatchObject({ bookId: 2, copies: 1, price: '12345678901234567.10' });
  await send('POST', '/orders', { supplier: 'B', lines: [{ ...line, id: '1' }] });
  expect((await data('/orders/2')).lines).toMatchObject([{ id: 5 }]);
  const statuses = [
    await send('GET', '/orders/one'),
    await send('DELETE', '/orders/2'),
    await send('GET', '/orders/2'),
  ];
  expect(statuses.map(({ status }) => status)).toEqual([404, 204, 404]);
});

test('a group is patched, a list is replaced, and a line holds no password', async () => {
  const inputs = [
    { name: 'to', inputs: [{ name: 'city' }, { name: 'street' }] },
    {
      name: 'lines',
      multiple: true,
      inputs: [{ name: 'id', type: 'hidden' }, { name: 'text' }, { name: 'pin', type: 'password' }],
    },
  ];
  const { send, data } = await site({
    transitions: [
      { name: 'read', href: '/notes/{id}' },
      { name: 'edit', href: '/notes/{id}', action: 'diff', inputs },
    ],
    data: [{ id: 1, to: { city: 'Oslo', street: 'A' }, lines: [{ text: 'a' }, { id: '7', text: 'b', seen: true }] }],
  });
  await send('PATCH', '/notes/1', {
    to: { street: 'B' },
    lines: [{ id: '7', text: 'c', pin: 'secret' }, { text: 'd' }],
  });
  const lines = [
    { id: '7', text: 'c', seen: true },
    { id: '9', text: 'd' },
  ];
  expect(await data('/notes/1')).toEqual({ id: 1, to: { city: 'Oslo', street: 'B' }, lines });
  await send('PATCH', '/notes/1', { to: null });
  expect(await data('/notes/1')).toEqual({ id: 1, lines });
});

test('a read looks at the values in lines, and not at their names', async () => {
  const inputs = [{ name: 'q' }, { name: 'lines', inputs: [{ name: 'price', type: 'decimal', scale: 2 }] }];
  const lines = [{ name: 'lines', multiple: true, inputs: [{ name: 'text' }, { name: 'price', type: 'decimal' }] }];
  const { data } = await site({
    transitions: [
      { name: 'list', href: '/', inputs },
      { name: 'add', href: '/', action: 'append', inputs: lines },
    ],
    data: [{ lines: [{ text: 'Saw', price: 1.5 }] }, { lines: [{ text: 'Nail', price: 1 }, { price: 10 }] }],
  });
  const found = async (query) => (await data(`/?${query}`)).map(({ id }) => id);
  const queries = ['q=nail', 'q=price', 'lines.price=1.5', 'lines.price=10'];
  expect(await Promise.all(queries.map(found))).toEqual([[2], [], [1], [2]]);
});

test("a server's answer with searches and lines can be served, described and rendered", async () => {
  const shop = await listen(invoiceService().handler);
  const invoice = { customer: 'Ann', lines: [{ trackId: 4 }] };
  await fetch(shop, { method: 'POST', headers: JSON_HEADERS, body: JSON.stringify(invoice) });
  const input = await (await fetch(shop)).text();
  const ofRow = await (await fetch(`${shop}/1`)).text();
  expect(ofRow).toMatch(/"options":.*"rows":|"rows":.*"options":/);
  const [described, rendered] = await Promise.all([
    westl(['describe', '-', '--as', 'openapi'], { input: ofRow }),
    westl(['render', '-', '--as', 'html'], { input: ofRow }),
  ]);
  expect(described).toEqual({ code: 0, stdout: expect.stringContaining('"quantity"'), stderr: '' });
  expect(rendered).toEqual({ code: 0, stdout: expect.stringContaining('1979'), stderr: '' });
  const row = await site(await loadDesign(saved('row.json', ofRow)));
  expect((await row.send('GET', '/')).status).toBe(200);
  const { send, data } = await site(await loadDesign(saved('answer.json', input)));
  expect((await send('POST', '/', { customer: 'Bo', lines: [{ trackId: '99' }] })).status).toBe(201);
  expect((await data('/')).at(-1).lines).toMatchObject([{ trackId: '99', price: '0.99' }]);
});

test('in a browser, an order is placed from a long list by name, edited and removed', async () => {
  const design = await library();
  const more = Array.from({ length: 600 }, (_, n) => ({ id: n + 4, title: `Volume ${n + 4}`, author: 'Anon' }));
  const related = { ...design.related, book: [...design.related.book, ...more] };
  const { url, data } = await site({ ...design, related });
  const page = await open();
  const box = (name) => page.locator(`form[method=post] [name="${name}"]`);
  const go = (action) => Promise.all([page.waitForNavigation(), action()]);
  await page.goto(`${url}/orders`);
  await box('supplier').fill('Market');
  await box('_text.lines.0.bookId').fill('volume 600');
  await box('lines.0.price').fill('3.5');
  await go(() => page.locator('button[value="add:lines"]').click());
  await box('_text.lines.1.bookId').fill('Middlemarch');
  await box('lines.1.price').fill('4');
  await go(() => box('supplier').press('Enter'));
  expect(await page.getByRole('link', { name: 'Volume 600' }).getAttribute('href')).toBe('/books/600');
  await page.goto(`${url}/orders/2?_form=editOrder`);
  await go(() => page.locator('button[value="remove:lines.0"]').click());
  await go(() => box('supplier').press('Enter'));
  expect((await data('/orders/2')).lines).toEqual([
    { id: 4, bookId: 1, bookTitle: 'Middlemarch', copies: 1, price: '4.00' },
  ]);
  await page.goto(`${url}/orders/2?_form=removeOrder`);
  await go(() => page.locator('#removeOrder button').click());
  expect(await data('/orders')).toHaveLength(1);
});
