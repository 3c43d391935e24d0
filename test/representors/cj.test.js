import { describe, expect, test } from 'vitest';
import { createService, render } from 'westl';
import { listen } from '../support/listen.js';
import { BOOK, startShelf } from './support/shelf.js';

const CJ = 'application/vnd.collection+json';

test("a collection's template adds, and its searches are queries", async () => {
  const { url, read } = await startShelf();
  const { collection } = await read('/books', CJ);
  expect(collection).toMatchObject({
    version: '1.0',
    href: `${url}/books`,
    queries: [{ rel: 'search', name: 'findBooks', href: `${url}/books`, data: [{ name: 'max-price' }] }],
    template: { 'x-westl': { name: 'addBook', method: 'POST' } },
  });
  expect(collection.items[0].data).toContainEqual({ name: 'tags', array: ['a', 'b'] });
});

test("an item's template, sent back by a client that knows only names and values, loses nothing", async () => {
  const { read, send, received } = await startShelf();
  const { collection } = await read('/books/1', CJ);
  const template = { data: collection.template.data.map(({ name, value }) => ({ name, value })) };
  expect((await send('PUT', collection.items[0].href, CJ, { template })).status).toBe(200);
  const { id: _, ...fields } = BOOK;
  expect(received).toEqual([fields]);
  expect((await send('PUT', collection.items[0].href, CJ, { template })).status).toBe(412);
});

test('any other write is a link to its own template', async () => {
  const { url, read } = await startShelf();
  const { links } = (await read('/books', CJ)).collection.items[0];
  const { collection } = await read(links.find(({ name }) => name === 'lendBook').href, CJ);
  expect(collection.href).toBe(`${url}/books/1/loans`);
  expect(collection.template.data.map(({ name }) => name)).toEqual(['email', 'phone', 'note', '_version']);
});

test.each([
  ['editBook', { title: 'Hiver' }],
  ['removeBook', {}],
])('the template of %s does its own write when it is POSTed to its collection', async (form, input) => {
  const { read, send, received } = await startShelf();
  const { href, template } = (await read(`/books/1?_form=${form}`, CJ)).collection;
  const data = template.data.filter(({ name }) => name.startsWith('_')).concat({ name: 'title', value: 'Hiver' });
  expect([(await send('POST', href, CJ, { template: { data } })).status, received]).toEqual([200, [input]]);
});

test('leaves out links and queries where there are none, and has one self', async () => {
  const { collection } = JSON.parse(await render({ wstl: { data: [{ a: 1 }] } }, 'cj'));
  expect(collection).toEqual({
    version: '1.0',
    items: [{ data: [{ name: 'a', value: 1 }] }],
    'x-westl': { collection: true },
  });
  const actions = ['self', 'mine'].map((name) => ({ name, rel: ['self'], href: `https://example.com/${name}` }));
  const { links } = JSON.parse(await render({ wstl: { actions } }, 'cj')).collection;
  expect(links.map(({ rel }) => rel)).toEqual(['self', 'urn:westl:mine']);
});

test('reads `array`, `object`, null and `_method`', async () => {
  const { send, received } = await startShelf();
  const data = [
    { name: 'tags', value: null, array: ['x'] },
    { name: 'size', object: { height: 3 } },
    { name: 'price', value: null },
    { name: 'title' },
    { name: '__proto__', object: { copies: 9 } },
    { name: '_method', value: 'PATCH' },
  ];
  await send('POST', '/books/1', CJ, { template: { data } });
  expect(received).toEqual([{ tags: ['x'], size: { height: 3 }, price: null }]);
});

test.each([{ title: 'Hiver' }, { template: { title: 'Hiver' } }, { template: { data: [{ title: 'Hiver' }] } }])(
  'refuses the body %j and shows the right shape',
  async (body) => {
    const { send } = await startShelf();
    const response = await send('PATCH', '/books/1', CJ, body);
    expect([response.status, (await response.json()).detail]).toEqual([400, expect.stringContaining('{"template":')]);
  },
);

test('an error has its own shape, with the fault of each input', async () => {
  const { get } = await startShelf();
  const response = await get('/books?max-price=x', CJ);
  expect(response.headers.get('content-type')).toBe(CJ);
  expect((await response.json()).collection.error).toMatchObject({
    code: '422',
    message: expect.stringContaining('Max price must be a number'),
    'x-westl': { errors: [{ name: 'max-price', code: 'number' }] },
  });
});

describe('a client that sends whole templates with PUT', () => {
  const stored = {
    id: 1,
    title: 'Milk',
    note: null,
    due: null,
    tags: [],
    address: null,
    lines: [{ text: 'a', note: null }],
  };
  const inputs = [
    { name: 'title' },
    { name: 'note' },
    { name: 'due', type: 'date' },
    { name: 'tags', multiple: true },
    { name: 'address', inputs: [{ name: 'city', required: true }] },
    { name: 'lines', multiple: true, inputs: [{ name: 'text' }, { name: 'note' }] },
  ];
  async function start({ more = [], guards = { load: () => stored } } = {}) {
    const received = [];
    const item = { href: '/notes/{id}', target: 'item' };
    const writes = [
      { name: 'add', href: '/notes', action: 'append', inputs },
      { name: 'edit', action: 'diff', inputs, ...item },
      ...more.map((each) => ({ ...each, ...item })),
    ];
    const reads = [
      { name: 'list', href: '/notes', inputs: [{ name: 'q' }] },
      { name: 'read', rel: ['item'], ...item },
    ];
    const service = createService({ transitions: [...reads, ...writes] })
      .on('list', () => ({ data: [stored], actions: ['list', 'add', 'read'] }))
      .on('read', guards, () => ({ data: stored, actions: ['edit'] }));
    for (const { name, action } of writes)
      service.on(name, action === 'append' ? {} : guards, ({ input, updated }) => {
        received.push([name, input]);
        return updated('read', stored);
      });
    const url = await listen(service.handler());
    const read = async (path) => (await (await fetch(url + path, { headers: { accept: CJ } })).json()).collection;
    async function fill(method, path, typed) {
      const data = (await read(path)).template.data.map(({ name, value }) => ({
        name,
        value: typed[name] ?? value.toString(),
      }));
      const body = JSON.stringify({ template: { data } });
      return (await fetch(url + path, { method, body, headers: { 'content-type': CJ } })).status;
    }
    return { url, received, read, fill };
  }

  test('edits a row that has only a diff, and leaves its nulls alone', async () => {
    const { received, fill } = await start();
    expect(await fill('PUT', '/notes/1', { title: '' })).toBe(200);
    expect(received).toEqual([['edit', { title: '', lines: [{ text: 'a' }] }]]);
  });

  test('adds a row with only what was typed', async () => {
    const { received, fill } = await start();
    await fill('POST', '/notes', { title: 'Tea' });
    expect(received).toEqual([['add', { title: 'Tea', lines: [] }]]);
  });

  test("does not replace a row with a diff's template", async () => {
    const { received, fill } = await start({
      more: [{ name: 'replace', action: 'replace', inputs: [{ name: 'title' }] }],
    });
    await fill('PUT', '/notes/1', {});
    expect(received.map(([name]) => name)).toEqual(['edit']);
  });

  test('can still clear a text where the edit loads no row', async () => {
    const { received, fill } = await start({ guards: {} });
    await fill('PUT', '/notes/1', { title: '' });
    expect(received[0][1].title).toBe('');
  });

  test("finds a value in every entry of a form, and a row's null as it is", async () => {
    const { template, queries, items } = await (await start()).read('/notes');
    expect(new Set([...template.data, ...queries[0].data].map(({ value }) => value))).toEqual(new Set(['']));
    expect(items[0].data).toContainEqual({ name: 'note', value: null });
  });

  test.each([
    ['OPTIONS', { accept: CJ }, 200, 'GET, HEAD, PUT, PATCH, OPTIONS'],
    ['DELETE', { accept: CJ }, 405, 'GET, HEAD, PUT, PATCH, OPTIONS'],
    ['OPTIONS', {}, 200, 'GET, HEAD, PATCH, OPTIONS'],
    ['PUT', { 'content-type': 'application/json' }, 405, 'GET, HEAD, PATCH, OPTIONS'],
    ['PUT', { 'content-type': 'application/json', accept: CJ }, 405, 'GET, HEAD, PATCH, OPTIONS'],
  ])('is told by %s with %j what it may use', async (method, headers, status, allow) => {
    const response = await fetch(`${(await start()).url}/notes/1`, { method, headers });
    expect([response.status, response.headers.get('allow')]).toEqual([status, allow]);
  });
});
