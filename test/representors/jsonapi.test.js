import { describe, expect, test } from 'vitest';
import { createService, render } from 'westl';
import { listen } from '../support/listen.js';
import { BOOK, startShelf } from './support/shelf.js';

const JSONAPI = 'application/vnd.api+json';
const book = (more) => ({ data: { type: 'book', attributes: { title: 'Hiver' }, ...more } });

describe('answers', () => {
  test('a field that links is a relationship too, and a field named type is shadowed', async () => {
    const { url, read } = await startShelf();
    const { data } = await read('/books/1', JSONAPI);
    expect(data).toMatchObject({
      type: 'book',
      id: '1',
      attributes: { ownerId: 2 },
      meta: { shadowed: { type: 'novel' } },
    });
    expect(data.relationships).toEqual({
      owner: { links: { related: `${url}/people/2` }, meta: { field: 'ownerId' } },
    });
  });

  test('without a kind, the type comes from the URL', async () => {
    const { read } = await startShelf();
    expect((await read('/people/2', JSONAPI)).data).toMatchObject({ type: 'people', id: '2' });
  });

  test('rows with no id, or the same one, each get their own', async () => {
    const { data } = JSON.parse(await render({ wstl: { data: [{}, { id: 4 }, { id: 4 }] } }, 'jsonapi'));
    expect(data.map(({ id, meta }) => [id, meta])).toEqual([
      ['#1', undefined],
      ['4', undefined],
      ['#3', { shadowed: { id: 4 } }],
    ]);
  });

  test('an error points at the parameter of a read and the attribute of a write', async () => {
    const { url, read } = await startShelf();
    expect((await read('/books?max-price=x', JSONAPI)).errors[0].source).toEqual({ parameter: 'max-price' });
    const body = JSON.stringify(book({ attributes: { size: { height: 'x' } } }));
    const response = await fetch(`${url}/books`, {
      method: 'POST',
      headers: { accept: JSONAPI, 'content-type': JSONAPI },
      body,
    });
    const pointers = (await response.json()).errors.map(({ source }) => source.pointer);
    expect(pointers).toEqual(['/data/attributes/title', '/data/attributes/size/height']);
  });
});

describe('media type parameters', () => {
  test.each([
    [JSONAPI, 200],
    [`${JSONAPI};q=0.5`, 200],
    [`${JSONAPI};profile="https://example.com/p"`, 200],
    [`${JSONAPI};charset=utf-8, ${JSONAPI}`, 200],
    [`${JSONAPI};charset=utf-8`, 406],
    [`${JSONAPI};ext="https://example.com/e"`, 406],
  ])('Accept: %s gives %i, and never a charset', async (accept, status) => {
    const response = await (await startShelf()).get('/books', accept);
    expect([response.status, response.headers.get('content-type')]).toEqual([
      status,
      status === 200 ? JSONAPI : 'application/problem+json',
    ]);
  });

  test.each([
    [';profile="https://example.com/p"', 200],
    ['; charset=utf-8', 415],
    [';ext="https://example.com/e"', 415],
  ])('a Content-Type with %s gives %i', async (parameter, status) => {
    const { send } = await startShelf();
    expect((await send('PATCH', '/books/1', JSONAPI + parameter, book())).status).toBe(status);
  });
});

describe('query parameters that the specification defines', () => {
  test.each([
    ['include', 'include cannot name "1"'],
    ['sort', '"sort"'],
    ['fields[book]', 'fields[book] cannot name "1"'],
    ['page[size]', '"page[size]"'],
    ['filter[title]', 'filter cannot name "title". It takes max-price.'],
  ])('%s is refused where it cannot be honoured, not ignored', async (name, detail) => {
    const { get } = await startShelf();
    const response = await get(`/books?${name}=1`, JSONAPI);
    expect([response.status, (await response.json()).errors?.[0].detail]).toEqual([
      400,
      expect.stringContaining(detail),
    ]);
    expect((await get(`/books?${name}=1`, 'application/json')).status).toBe(200);
  });

  test('one that the transition declares reaches its handler', async () => {
    const service = createService({ transitions: [{ name: 'list', href: '/', inputs: [{ name: 'sort' }] }] });
    const url = await listen(service.on('list', ({ input }) => ({ data: input })).handler());
    const response = await fetch(`${url}/?sort=title&sorted=1`, { headers: { accept: JSONAPI } });
    expect((await response.json()).data.attributes).toEqual({ sort: 'title' });
  });
});

describe('bodies', () => {
  test.each([
    ['PATCH', '/shelves/1/books/2', '2', 204],
    ['PATCH', '/shelves/1/books/2', '1', 409],
    ['PATCH', '/titles/winter', '2', 204],
    ['POST', '/shelves/1/books', '1', 403],
  ])('%s %s with the id %s gives %i', async (method, path, id, status) => {
    const writes = [
      { name: 'edit', href: '/shelves/{id}/books/{bookId}', action: 'diff' },
      { name: 'editByTitle', href: '/titles/{slug}', action: 'diff' },
      { name: 'add', href: '/shelves/{id}/books', action: 'append' },
    ];
    const service = createService({ transitions: [{ name: 'home', href: '/' }, ...writes] }).on('home', () => ({}));
    for (const { name } of writes) service.on(name, ({ removed }) => removed('home'));
    const init = { method, headers: { 'content-type': JSONAPI }, body: JSON.stringify(book({ id })) };
    expect((await fetch((await listen(service.handler())) + path, init)).status).toBe(status);
  });

  test('a resource that is sent back as it came loses nothing', async () => {
    const { read, send, received } = await startShelf();
    await send('PUT', '/books/1', JSONAPI, await read('/books/1', JSONAPI));
    const { id: _, ...fields } = BOOK;
    expect(received).toEqual([fields]);
  });

  test('relationships give their ids to the inputs that they stand for', async () => {
    const { send, received } = await startShelf();
    const relationships = { owner: { data: null }, shelves: { data: [{ type: 'shelf', id: '3' }] } };
    await send('PATCH', '/books/1', JSONAPI, { data: { type: 'books', id: '1', relationships } });
    expect(received).toEqual([{ ownerId: null, shelves: [3] }]);
  });

  test.each([
    ['plain JSON', 'PATCH', '/books/1', { title: 'Hiver' }, 400],
    ['values beside the type', 'PATCH', '/books/1', { data: { type: 'book', title: 'Hiver' } }, 400],
    ['several resources', 'POST', '/books', { data: [book().data] }, 400],
    ['a relationship with no data', 'PATCH', '/books/1', book({ relationships: { owner: 1 } }), 400],
    ['another type', 'POST', '/books', book({ type: 'people' }), 409],
    ['another id', 'PATCH', '/books/1', book({ id: '2' }), 409],
    ["an id of the client's making", 'POST', '/books', book({ id: '9' }), 403],
    ['an old version', 'PATCH', '/books/1', { ...book(), meta: { _version: 'old' } }, 412],
  ])('refuses %s', async (_, method, path, body, status) => {
    const { send, received } = await startShelf();
    expect([(await send(method, path, JSONAPI, body)).status, received]).toEqual([status, []]);
  });
});
