// A filter by a list through a join table, and the order that a page shows.
import { describe, expect, test } from 'vitest';
import { createService, defineResource, memoryStore } from 'westl';
import { onBothDatabases } from '../support/databases.js';
import { agentOf, identify } from './shop.js';

const SCRIPT = `
  create table tag (id integer primary key, name text, clinic integer);
  create table pet (id integer primary key, name text);
  create table pet_tag (pet_id integer references pet, tag_id integer references tag, primary key (pet_id, tag_id));
  insert into tag values (1, 'shy', 1), (2, 'old', 1), (3, 'theirs', 2), (4, 'secret', 1);
  insert into pet values (1, 'Rex'), (2, 'Tom'), (3, 'Bo'), (4, 'Ada');
  insert into pet_tag values (1, 1), (1, 2), (2, 2), (3, 3), (3, 4);`;

function inMemory() {
  const named = (names) => names.map((name, at) => ({ id: at + 1, name }));
  const tag = memoryStore(
    named(['shy', 'old', 'theirs', 'secret']).map((row) => ({ ...row, clinic: row.id === 3 ? 2 : 1 })),
  );
  const pet = memoryStore(named(['Rex', 'Tom', 'Bo', 'Ada']));
  const pairs = ['11', '12', '22', '33', '34'].map(([one, other]) => ({ pet_id: Number(one), tag_id: Number(other) }));
  return {
    tag,
    pet,
    joined: memoryStore(pairs, { key: ['pet_id', 'tag_id'], references: { pet_id: pet, tag_id: tag } }),
  };
}

async function serve({ pet, tag, joined }, { hasTags = true, ...changes } = {}) {
  const options = { filter: ['name', 'tags'], many: { tags: joined }, ...changes };
  const pets = defineResource({ name: 'pet', store: pet, fields: 'all', ...options });
  const tags = defineResource({
    name: 'tag',
    store: tag,
    fields: 'all',
    order: ['-name'],
    scope: ({ user }) => ({ clinic: user.clinic }),
    allow: { read: ({ item }) => item.name !== 'secret' },
  });
  const agent = await agentOf(createService({ resources: hasTags ? [pets, tags] : [pets], identify }));
  return agent.set('x-user', '{"id":1,"clinic":1}');
}

const names = ({ body }) => body.map(({ name }) => name);

function filtering(open) {
  test('gives each row that has any of them once, and counts, pages and exports those', async () => {
    const agent = await serve(await open());
    expect(names(await agent.get('/pets?tags=1&tags=2').expect('x-total-count', '2'))).toEqual(['Rex', 'Tom']);
    expect(names(await agent.get('/pets?tags=1'))).toEqual(['Rex']);
    expect(names(await agent.get('/pets?tags=2&name=Tom'))).toEqual(['Tom']);
    expect(names(await agent.get('/pets?tags='))).toHaveLength(4);
    expect(names(await agent.get('/pets?tags=2&_limit=1').expect('x-total-count', '2'))).toEqual(['Rex']);
    expect(names(await agent.get('/pets?tags=2&_all=true'))).toEqual(['Rex', 'Tom']);
  });

  test('a row out of scope, one that may not be read and one that is not there get the same answer', async () => {
    const agent = await serve(await open());
    const { body } = await agent.get('/pets?tags=1&tags=99').expect(422);
    expect(body.errors).toMatchObject([{ name: 'tags', code: 'option' }]);
    for (const id of [3, 4, 'x']) await agent.get(`/pets?tags=1&tags=${id}`).expect(422, body);
    for (const query of ['', '?tags=3', '?tags=4', '?_text.tags=e'])
      expect((await agent.get(`/pets${query}`).accept('text/html')).text).not.toMatch(/theirs|secret/);
  });

  test('takes plain keys where the other table is no resource', async () => {
    const agent = await serve(await open(), { hasTags: false });
    expect(names(await agent.get('/pets?tags=1&tags=3&tags=99'))).toEqual(['Rex', 'Bo']);
  });
}

describe('in memory', () => filtering(inMemory));

onBothDatabases((databases) => {
  async function open(script = SCRIPT) {
    const db = await databases.open(script);
    return { pet: db.table('pet'), tag: db.table('tag'), joined: db.table('pet_tag') };
  }
  filtering(open);

  test('takes a plain key that no number holds', async () => {
    const large = '9007199254740993';
    const script = `${SCRIPT.replaceAll('integer', 'bigint')} insert into tag (id) values (${large}); insert into pet_tag values (4, ${large})`;
    const agent = await serve(await open(script), { hasTags: false });
    expect((await agent.get(`/pets?tags=${large}`).expect(200)).body).toMatchObject([{ name: 'Ada', tags: [large] }]);
  });
});

test('a misspelt list is named at start-up', async () => {
  await expect(serve(inMemory(), { filter: ['tag'] })).rejects.toThrow(/filter: .*"tag". Did you mean "tags"/);
});

test.each([
  [{}, '/pets', ['ascending Id']],
  [{ order: ['-name', 'id'] }, '/pets', ['descending Name']],
  [{ order: ['name'], sort: false }, '/pets', ['ascending Name']],
  [{ sort: false }, '/pets', []],
  [{}, '/pets/1/tags', ['descending Name']],
])('under %j, %s marks %j', async (options, path, expected) => {
  const { text } = await (await serve(inMemory(), options)).get(path).accept('text/html');
  const marked = Array.from(
    text.matchAll(/aria-sort="(\w+)">(?:<a[^>]*>)?(\w+)/g),
    ([, way, label]) => `${way} ${label}`,
  );
  expect(marked).toEqual(expected);
});

test('an order may name a column that begins with a plus', async () => {
  const store = memoryStore([2, 1, 3].map((votes, at) => ({ id: at + 1, '+1': votes })));
  const posts = defineResource({ name: 'post', store, fields: 'all', order: ['+1'] });
  const agent = await agentOf(createService({ resources: [posts] }));
  expect((await agent.get('/posts')).body.map(({ id }) => id)).toEqual([2, 1, 3]);
});

test('a form is headed by its row as the row is, and shows all of a short list', async () => {
  const tag = memoryStore([...'abcde'].map((name, at) => ({ id: at + 1, name })));
  const pet = memoryStore([{ id: 7, weight: 3 }]);
  const joined = memoryStore([], { key: ['pet_id', 'tag_id'], references: { pet_id: pet, tag_id: tag } });
  const pets = defineResource({ name: 'pet', store: pet, fields: 'all', many: { tags: joined } });
  const tags = defineResource({ name: 'tag', store: tag, fields: 'all' });
  const agent = await agentOf(createService({ resources: [pets, tags] }));
  const { text } = await agent.get('/pets/7?_form=editPet').accept('text/html');
  expect(text).toContain('<p class="plain">Pet 7</p>');
  expect(text).toContain('<select multiple size="5"');
});
