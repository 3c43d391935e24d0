import supertest from 'supertest';
import { describe, expect, test } from 'vitest';
import { actionsOf, createService } from 'westl';
import { readWstl } from '../../../transitions/wstl/read.js';
import { codesOf, echoService } from '../../support/echo.js';
import { notesService } from '../../support/notes.js';

describe('kinds', () => {
  const fields = [{ name: 'id', type: 'integer', required: true }, { name: 'name' }, { name: 'boss', link: 'read' }];
  function people(rows, options) {
    const load = ({ params }) => rows.find(({ id }) => String(id) === params.id);
    const service = createService({
      transitions: [
        { name: 'list', href: '/p', kind: 'person' },
        { name: 'read', href: '/p/{id}', kind: 'person', target: 'item', rel: ['item'] },
        {
          name: 'edit',
          href: '/p/{id}',
          action: 'replace',
          target: 'item',
          inputs: [{ name: 'name' }, { name: 'desk' }, { name: 'secret', type: 'password' }],
        },
      ],
      kinds: { person: { title: 'name', fields } },
      ...options,
    })
      .on('list', () => ({ data: rows, actions: ['read', 'edit'] }))
      .on('read', { load, allow: ({ item }) => !item.isHidden }, ({ item }) => ({ data: item, actions: ['edit'] }))
      .on('edit', { load, allow: ({ item }) => item.secret !== 'locked' }, ({ updated }) => updated('read'));
    return (path) => supertest(service.handler()).get(path).set('host', 'h');
  }
  const rows = [
    { id: 1, name: 'Ann', desk: 'A{id}', secret: 'hunter2', boss: 2 },
    { id: 2, name: 'Bob', secret: 'locked', boss: 3 },
    { id: 3, name: 'Cy', isHidden: true, boss: null },
  ];

  test('send only the declared fields, while guards see the whole row', async () => {
    const response = await people(rows)('/p');
    const { items } = readWstl(response.body);
    expect(items.map(({ data }) => data)).toEqual(rows.map(({ id, name, boss }) => ({ id, name, boss })));
    expect(items.map(({ actions }) => Object.keys(actions))).toEqual([['read', 'edit'], ['read'], ['edit']]);
    expect(response.text).not.toContain('hunter2');
  });

  test('link a field, where the caller may follow it', async () => {
    const { items } = readWstl((await people(rows)('/p')).body);
    expect(items.map(({ links }) => links)).toEqual([{ boss: 'http://h/p/2' }, undefined, undefined]);
  });

  test('an edit form is filled alike in a collection, on its row and on its own', async () => {
    const list = readWstl((await people(rows)('/p')).body);
    const pages = await Promise.all(
      ['/p/1', '/p/1?_form=edit'].map(async (path) => readWstl((await people(rows)(path)).body).actions),
    );
    for (const actions of [actionsOf(list, list.items[0]), ...pages]) {
      const { href, inputs } = actions.find(({ name }) => name === 'edit');
      expect([href, inputs.map(({ value }) => value)]).toEqual(['http://h/p/1', ['Ann', 'A{id}', undefined]]);
    }
  });

  test("read a model's getters, and name the page after the row", async () => {
    class Person {
      get id() {
        return 4;
      }
      get name() {
        return 'Di';
      }
    }
    expect((await people([new Person()])('/p/4')).body.wstl).toMatchObject({
      title: 'Di',
      data: [{ id: 4, name: 'Di' }],
    });
  });

  test.each([
    [{ id: '1a' }, 'the field "id" should be integer, but is "1a"'],
    [{ name: 'Ann' }, 'the field "id" is required, but is missing'],
  ])('checkResponses names the field that differs in %j', async (row, message) => {
    const errors = [];
    await people([row])('/p').expect(200);
    await people([rows[0], row], { checkResponses: true, onError: (error) => errors.push(error.message) })('/p').expect(
      500,
    );
    expect(errors).toEqual([`The handler of "list" gave a row (1) that is no "person": ${message}.`]);
  });
});

test("a row's own x-westl field, a date and a bigint all arrive", async () => {
  const { request } = echoService({}, { row: { 'x-westl': 'mine', at: new Date(0), big: 2n ** 64n } });
  expect(readWstl((await request.get('/things')).body).items[0].data).toEqual({
    'x-westl': 'mine',
    at: '1970-01-01T00:00:00.000Z',
    big: '18446744073709551616',
  });
});

describe('related lists', () => {
  const owner = { name: 'owner', type: 'select', suggest: { related: 'people', value: 'id', text: 'name' } };

  test("send only the named properties of the caller's own options, and accept no other", async () => {
    const request = supertest(notesService().service.handler());
    expect((await request.get('/notes').set('x-user', 'ann')).body.wstl.related).toEqual({
      people: [{ id: 'ann', name: 'Ann' }],
    });
    expect(codesOf(await request.post('/notes').set('x-user', 'ann').send({ title: 'a', owner: 'bob' }))).toEqual({
      owner: 'option',
    });
  });

  test('are fetched only when a form needs them', async () => {
    let calls = 0;
    const request = supertest(notesService({ related: { people: () => ++calls && [] } }).service.handler());
    await request.get('/notes/1');
    expect(calls).toBe(0);
    await request.get('/notes');
    expect(calls).toBe(1);
  });

  test('of 100,000 rows leave the page small, and the value is still checked', async () => {
    const people = Array.from({ length: 100_000 }, (_, id) => ({ id, name: `Person ${id}` }));
    const { request, seen } = echoService({ inputs: [owner] }, { options: { related: { people } } });
    for (const format of ['html', 'wstl'])
      expect((await request.get(`/things?_format=${format}`)).text.length).toBeLessThan(40_000);
    expect(readWstl((await request.get('/things')).body).actions[0].inputs).toEqual([
      { name: 'owner', suggest: owner.suggest, partial: true, options: expect.stringContaining('_options=owner{&q}') },
    ]);
    await request.post('/things').send({ owner: '99999' }).expect(200);
    await request.post('/things').send({ owner: '100000' }).expect(422);
    expect(seen).toEqual([{ owner: 99_999 }]);
  });

  test('with a misspelt property let no value through', async () => {
    const { request, errors } = echoService(
      { inputs: [owner] },
      { options: { related: { people: [{ id: 1, fullName: 'Ann' }] } } },
    );
    await request.post('/things').send({ owner: 'anybody' }).expect(500);
    expect(errors[0].message).toContain('has the property "name"');
  });
});

test('an item transition that no row can fill is left out, and reported once', async () => {
  const errors = [];
  const service = createService({
    transitions: [
      { name: 'rooms', href: '/' },
      { name: 'bookings', href: '/{roomId}', target: 'item' },
      { name: 'keeper', href: '/people/{keeper}', target: 'item' },
    ],
    onError: (error) => errors.push(error.message),
  })
    .on('rooms', () => ({ data: [{ id: 1, keeper: null }], actions: ['bookings', 'keeper'] }))
    .on('bookings', () => ({}))
    .on('keeper', () => ({}));
  const request = supertest(service.handler());
  await request.get('/').expect(200);
  await request.get('/').expect(200);
  expect(errors).toEqual([expect.stringContaining('offers "bookings" on rows that have no field "roomId"')]);
});

test('invalid takes several errors, and ends the handler even without throw', async () => {
  const inputs = [{ name: 'start' }, { name: 'end' }];
  const service = createService({ transitions: [{ name: 'find', href: '/', inputs }] }).on('find', ({ invalid }) => {
    invalid([
      { name: 'start', detail: 'Taken.', code: 'clash' },
      { name: 'end', detail: 'Too early.' },
    ]);
    return {};
  });
  expect(codesOf(await supertest(service.handler()).get('/').expect(422))).toEqual({ start: 'clash', end: 'invalid' });
});
