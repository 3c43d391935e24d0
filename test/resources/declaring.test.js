import { expect, test } from 'vitest';
import { createService, defineResource, memoryStore } from 'westl';
import { agentOf } from './shop.js';

const notes = () => memoryStore([{ id: 1, title: 'Milk', owner: 'ann' }]);
const note = (options) => defineResource({ name: 'note', store: notes(), fields: ['title'], ...options });

test.each([
  [{ fields: ['titel'] }, /Resource "note", fields: there is no column "titel".*"title"/],
  [{ fields: undefined }, /needs fields/],
  [{ store: undefined }, /needs a store/],
  [{ name: 'my note' }, /must be a word/],
  [{ search: ['owner'] }, /search: there is no listed field "owner"/],
  [{ title: 'owner' }, /title: there is no listed field "owner"/],
  [{ allow: { delete: () => false } }, /no operation "delete"/],
  [{ scop: () => ({}) }, /no option "scop".*"scope"/],
  [{ path: '/a/{b}' }, /its path must be like/],
  [{ path: '/a/{owner}/b' }, /path: there is no listed field "owner"/],
  [{ path: '/a/{title}/b' }, /path: "title" must be a foreign key/],
  [{ transitions: { add: { href: '/new' } } }, /transitions.add: there is no property "href"/],
  [{ transitions: { edit: { inputs: ['owner'] } } }, /transitions.edit.inputs: there is no field .* "owner"/],
  [{ versionColumn: 'title' }, /versionColumn: "title" does not hold integers/],
  [{ children: { lines: { store: notes(), fields: 'all' } } }, /children "lines".*no foreign key/],
  [
    {
      store: {
        ...notes(),
        isOpen: false,
        columns: [...notes().columns, { name: 'due', type: 'date', required: true }],
      },
    },
    /nothing fills the required column "due"/,
  ],
])('a mistake is named at start-up: %j', (options, message) => {
  const store = { ...notes(), isOpen: false };
  expect(() => createService({ resources: [note({ store, ...options })] }).handler()).toThrow(message);
});

test.each([
  ['a promise', async () => ({ owner: 'bo' })],
  ['true', () => true],
  ['an array', () => []],
  ['a Map', () => new Map([['owner', 'bo']])],
])('a scope that gives %s is a fault, not all rows', async (_, scope) => {
  const errors = [];
  const agent = await agentOf(
    createService({ resources: [note({ scope })], onError: (error) => errors.push(error.message) }),
  );
  await agent.get('/notes').expect(500);
  expect(errors[0]).toMatch(/^Resource "note": scope must/);
});

test('only says what there is, and a home page comes with the lists', async () => {
  const agent = await agentOf(createService({ resources: [note({ name: 'story', only: ['list', 'read'] })] }));
  await agent
    .get('/')
    .accept('text/html')
    .expect(200, /href="\/stories"/);
  await agent.post('/stories').send({ title: 'x' }).expect(405);
  await agent.delete('/stories/1').expect(405);
});

test('a composite key is one segment, whatever its parts hold', async () => {
  const pairs = [
    ['a,b', 'c'],
    ['a', 'b,c'],
    ['50%', 'x/y'],
  ];
  const store = memoryStore(
    pairs.map(([x, y], n) => ({ x, y, n })),
    { key: ['x', 'y'] },
  );
  const agent = await agentOf(createService({ resources: [defineResource({ name: 'pair', store, fields: 'all' })] }));
  const page = await agent.get('/pairs').accept('text/html');
  for (const [n, segment] of ['a%2Cb,c', 'a,b%2Cc', '50%25,x%2Fy'].entries()) {
    expect(page.text).toContain(`href="/pairs/${segment}`);
    const { body } = await agent.get(`/pairs/${segment}`).expect(200);
    expect(body).toMatchObject({ id: segment, n });
    await agent.get(`/pairs/${encodeURIComponent(body.id)}`).expect(200, body);
  }
  await agent.get('/pairs/a,b,c').expect(404);
  await agent
    .post('/pairs')
    .send({ x: 'é,', y: '1' })
    .expect('location', /\/pairs\/%C3%A9%2C,1$/);
  await agent
    .post('/_bulk/removePair')
    .send({ _rows: ['/pairs/a%2Cb,c'] })
    .expect(200);
  await agent.get('/pairs/a%2Cb,c').expect(404);
  await agent.get('/pairs/a,b%2Cc').expect(200);
});

test("as a last resort, any {id} is filled from the kind's id", async () => {
  const row = { code: 'x1' };
  const service = createService({
    kinds: { part: { id: 'code', fields: [{ name: 'code' }] } },
    transitions: [
      { name: 'list', href: '/', kind: 'part' },
      { name: 'add', href: '/', kind: 'part', action: 'append' },
      { name: 'read', href: '/{id}', kind: 'part', target: 'item' },
    ],
  })
    .on('list', () => ({ data: [row], actions: ['read'] }))
    .on('add', ({ created }) => created('read', row))
    .on('read', () => ({ data: row }));
  const agent = await agentOf(service);
  await agent
    .get('/')
    .accept('text/html')
    .expect(/href="\/x1/);
  await agent.post('/').expect('location', /\/x1$/);
});

test('a list that is not in the menu is a link on the home page, and keeps its search', async () => {
  const agent = await agentOf(createService({ resources: [note({ menu: false, search: ['title'] })] }));
  const home = await agent
    .get('/')
    .accept('text/html')
    .expect(200, /href="\/notes"/);
  expect(home.text).not.toContain('name="q"');
  await agent
    .get('/notes')
    .accept('text/html')
    .expect(/name="q"/);
  await agent.get('/notes?q=tea').expect(200, []);
});

test('options with the same title show their keys', async () => {
  const store = memoryStore(['Ann', 'Bo', 'Ann'].map((name, at) => ({ id: at + 1, name })));
  const owned = note({ store: memoryStore([], { references: { owner: store } }), fields: 'all' });
  const agent = await agentOf(
    createService({ resources: [owned, defineResource({ name: 'owner', store, fields: 'all' })] }),
  );
  const { body } = await agent.get('/notes?_form=addNote&_options=owner&q=');
  expect(body.map(({ text }) => text)).toEqual(['Ann (1)', 'Ann (3)', 'Bo']);
});
