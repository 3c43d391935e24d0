import { expect, test } from 'vitest';
import { createClient } from 'westl/client';
import { listen } from '../../support/listen.js';
import { notesService, transitions } from '../../support/notes.js';
import { failureOf, namesOf, onlyTo, stub } from '../stub.js';

const DESIGN = `
# A plain JSON API.
wstl:
  title: Books
  actions:
    - { name: listBooks, href: '/shelves/{shelf}/books', inputs: [{ name: q }] }
    - { name: readBook, href: '/shelves/{shelf}/books/{id}', target: item, rel: [item] }
    - name: editBook
      href: /shelves/{shelf}/books/{id}
      action: replace
      target: item
      inputs: [{ name: title, required: true }, { name: pages, type: integer }]
    - { name: removeAuthor, href: '/authors/{id}', action: remove, target: item }
`;

test('a design-time WeSTL file gives a plain API its transitions, on the page and on the rows', async () => {
  const book = { id: 3, title: 'Emma', pages: 400 };
  const { url, lines, last } = await stub(({ path }) => ({ body: path.includes('?') ? [book] : book }));
  const api = await createClient({ fetch: onlyTo(url) }).enterDescription(Buffer.from(`\uFEFF${DESIGN}`, 'utf16le'), {
    baseUrl: url,
  });
  expect([api.title, namesOf(api)]).toEqual(['Books', ['listBooks', 'readBook', 'editBook', 'removeAuthor']]);
  await expect(api.do('editBook', { shelf: 'a', pages: 'many' })).rejects.toMatchObject({
    problem: { errors: [{ name: 'id' }, { name: 'title' }, { name: 'pages' }] },
  });

  const [row] = (await api.do('listBooks', { shelf: 'a b', q: 'e' })).items;
  expect(namesOf(row)).toEqual(['readBook', 'editBook']);
  await (await row.do('readBook')).do('editBook', { pages: 401 });
  expect(last().text).toBe('{"title":"Emma","pages":401}');
  await api.do('editBook', { shelf: 'b', id: 4, title: 'Persuasion' });
  expect(last().text).toBe('{"title":"Persuasion"}');
  expect(lines()).toEqual([
    'GET /shelves/a%20b/books?q=e',
    'GET /shelves/a%20b/books/3',
    'PUT /shelves/a%20b/books/3',
    'PUT /shelves/b/books/4',
  ]);
});

test('a server that does answer with hypermedia has the last word on what is on offer', async () => {
  const baseUrl = await listen(notesService().service.handler());
  const api = await createClient().enterDescription(transitions, { baseUrl });
  const note = await api.do('readNote', { id: 2 });
  expect([api.can('pinNote'), note.data.title, note.can('pinNote')]).toEqual([true, 'Eggs', false]);
});

test('the base URL replaces the host of a design that has only whole URLs, and is needed by one with paths', async () => {
  const { url, lines } = await stub(() => ({}));
  const design = { wstl: { actions: [{ name: 'list', href: 'https://api.invalid/v1/rows' }] } };
  await (await createClient({ fetch: onlyTo(url) }).enterDescription(design, { baseUrl: url })).do('list');
  expect(lines()).toEqual(['GET /v1/rows']);
  await expect(createClient().enterDescription(DESIGN)).rejects.toThrow('names no base URL');
});

test.each([
  [
    { transitions: [{ name: 'edit', href: '/a/{id}', action: 'diff', inputs: [{ name: 'b', required: true }] }] },
    ['id'],
  ],
  [{ transitions: [{ name: 'edit', href: '/a/{id}', action: 'diff', inputs: [{ name: 'id' }] }] }, ['id']],
  [{ methods: { edit: { method: 'PATCH', path: '/a/:id', required_payload: true } } }, ['id', 'payload']],
  ['# Edit [PATCH /a/{id}]\n+ Relation: edit\n+ Response 204\n', ['id']],
])('a PATCH is not sent without what names its resource: %j', async (description, names) => {
  const { url, requests } = await stub(() => ({}));
  const api = await createClient({ fetch: onlyTo(url) }).enterDescription(description, {
    baseUrl: url,
    offerAll: true,
  });
  const { problem } = await failureOf(api.do('edit'));
  expect([problem.errors, requests]).toMatchObject([names.map((name) => ({ name, code: 'required' })), []]);
});

test('a misspelt baseUrl is refused, and so cannot leave the named host in force', async () => {
  await expect(createClient().enterDescription(DESIGN, { baseURL: 'http://127.0.0.1' })).rejects.toThrow(
    'no option "baseURL". Did you mean "baseUrl"?',
  );
});

test('a description behind a password says why it got none', async () => {
  const { url } = await stub(({ headers }) =>
    headers['x-key'] ? { type: 'text/yaml', body: DESIGN } : { status: 401 },
  );
  const headers = { 'x-key': 'k' };
  await expect(createClient({ headers }).enterDescription(url)).rejects.toThrow('No credentials were sent');
  expect((await createClient({ headers, trustedOrigins: [url] }).enterDescription(url)).url).toBe(`${url}/`);
});
