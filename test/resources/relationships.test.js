// Join tables and scopes through JSON:API's relationships.
import { expect, test } from 'vitest';
import { createService, defineResource } from 'westl';
import { onBothDatabases } from '../support/databases.js';
import { identifiers, jsonApiCaller, named } from '../support/jsonapi.js';
import { listen } from '../support/listen.js';

const SCRIPT = `create table owner (id integer primary key, name text);
  create table book (id integer primary key, title text);
  create table shelf (name text primary key, owner_id integer not null references owner);
  create table shelf_book (shelf text references shelf, book_id integer references book, primary key (shelf, book_id));
  insert into owner values (1, 'Ann'), (2, 'Bob');
  with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < 150)
    insert into book select n, 'Book ' || n from numbers;
  insert into shelf values ('short', 1), ('long', 1), ('bobs', 2);
  insert into shelf_book select 'long', id from book where id <= 120;
  insert into shelf_book values ('short', 1), ('short', 2), ('bobs', 3)`;

onBothDatabases(({ open }) => {
  async function startLibrary() {
    const db = await open(SCRIPT);
    const shelves = defineResource({
      name: 'shelf',
      plural: 'shelves',
      store: db.table('shelf'),
      fields: 'all',
      many: { books: db.table('shelf_book') },
      scope: ({ user }) => ({ owner_id: user.id }),
    });
    const others = ['book', 'owner'].map((name) => defineResource({ name, store: db.table(name), fields: 'all' }));
    const service = createService({
      identify: () => ({ id: 1 }),
      resources: [shelves, ...others],
      checkResponses: true,
    });
    const call = jsonApiCaller(await listen(service.handler()));
    const on = async (shelf) =>
      (
        await db.kysely
          .selectFrom('shelf_book')
          .select('book_id')
          .where('shelf', '=', shelf)
          .orderBy('book_id')
          .execute()
      ).map(({ book_id }) => book_id);
    const change = async (shelf, method, ...ids) =>
      (await call(`/shelves/${shelf}/relationships/books`, method, identifiers('book', ...ids))).status;
    return { call, on, change };
  }

  test('a short list has its ids, and a long one is paged', async () => {
    const { call } = await startLibrary();
    const [long, short] = (await call('/shelves')).data.map(({ relationships }) => relationships.books);
    expect([short.data, long.data]).toEqual([identifiers('book', 1, 2), undefined]);
    const page = await call(long.links.self);
    expect([page.data.length, page.meta.total, (await call(page.links.next)).data[0].id]).toEqual([25, 120, '26']);
    const { data, included } = await call('/shelves?include=books');
    expect([included.length, data[0].relationships.books.data.length]).toEqual([100, 100]);
    expect((await call(data[0].relationships.books.links.next)).data).toHaveLength(20);
    expect(named((await call('/owners?include=shelves')).included)).toEqual(['shelf long', 'shelf short']);
  });

  test('a short list is replaced, added to and taken from', async () => {
    const { on, change } = await startLibrary();
    expect([await change('short', 'PATCH', 2, 3), await on('short')]).toEqual([204, [2, 3]]);
    expect([await change('short', 'POST', 3, 4, 5), await on('short')]).toEqual([204, [2, 3, 4, 5]]);
    expect([await change('short', 'POST', 6, 999), await on('short')]).toEqual([422, [2, 3, 4, 5]]);
    expect([await change('short', 'DELETE', 2), await change('short', 'DELETE', 2), await on('short')]).toEqual([
      204,
      204,
      [3, 4, 5],
    ]);
    expect([await change('short', 'DELETE', 3, 5, 9), await on('short')]).toEqual([204, [4]]);
    expect([await change('bobs', 'POST', 1), await change('bobs', 'DELETE', 3), await on('bobs')]).toEqual([
      404,
      404,
      [3],
    ]);
  });

  test('a long list is never replaced by the part of it that a client has', async () => {
    const { on, change } = await startLibrary();
    const statuses = [
      await change('long', 'PATCH', 1),
      await change('long', 'PATCH'),
      await change('long', 'DELETE', 1, 2),
    ];
    expect([statuses, (await on('long')).length]).toEqual([[403, 403, 403], 120]);
    expect([await change('long', 'POST', 149, 150), await change('long', 'DELETE', 1)]).toEqual([204, 204]);
    expect((await on('long')).slice(-3)).toEqual([120, 149, 150]);
    expect((await on('long'))[0]).toBe(2);
  });

  test('a relationship that the scope sets may be sent as it will be, and not otherwise', async () => {
    const { call } = await startLibrary();
    const shelf = (name, id) => ({
      type: 'shelf',
      attributes: { name },
      relationships: { owner: { data: { type: 'owner', id } } },
    });
    expect((await call('/shelves', 'POST', shelf('mine', '1'))).status).toBe(201);
    expect((await call('/shelves', 'POST', shelf('his', '2'))).status).toBe(403);
    expect((await call('/shelves/mine/relationships/owner', 'PATCH', { type: 'owner', id: '2' })).status).toBe(403);
    expect((await call('/shelves')).data.map(({ id }) => id)).toEqual(['long', 'mine', 'short']);
  });
});
