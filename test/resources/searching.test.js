// A search that names a foreign key looks in what the page shows for it.
import { describe, expect, test } from 'vitest';
import { createService, defineResource, memoryStore } from 'westl';
import { databasesOf, onBothDatabases } from '../support/databases.js';
import { agentOf, identify } from './shop.js';

const OWNERS = [
  { id: 11, name: 'Ann Fay', clinic: 1 },
  { id: 12, name: 'Rex 100%', clinic: 1 },
  { id: 13, name: 'Hidden Fay', clinic: 2 },
];
const PETS = [
  { id: 1, name: 'Rex', owner_id: 11 },
  { id: 2, name: 'Tom', owner_id: 12 },
  { id: 3, name: 'Bo', owner_id: 13 },
  { id: 4, name: 'Fay', owner_id: null },
];
const valuesOf = (rows) =>
  rows.map((row) => `(${JSON.stringify(Object.values(row)).slice(1, -1).replaceAll('"', "'")})`);
const SCRIPT = `create table owner (id integer primary key, name text, clinic integer);
  create table pet (id integer primary key, name text, owner_id integer references owner);
  insert into owner values ${valuesOf(OWNERS)}; insert into pet values ${valuesOf(PETS)}`;

async function serve({ owner, pet }, { search = ['name', 'owner_id'], allow } = {}) {
  const scope = ({ user }) => ({ clinic: user.clinic });
  const resources = [
    defineResource({ name: 'pet', store: pet, fields: 'all', search }),
    defineResource({ name: 'owner', store: owner, fields: 'all', scope, allow }),
  ];
  const agent = (await agentOf(createService({ resources, identify }))).set('x-user', '{"id":1,"clinic":1}');
  const found = async (q) => (await agent.get('/pets').query({ q }).expect(200)).body.map(({ name }) => name);
  return { agent, found };
}

function searching(open) {
  test('each word is in a field or in the label, and a label out of scope is not looked in', async () => {
    const { agent, found } = await serve(await open());
    const all = await Promise.all(['fay', 'rex', 'REX ann', 'tom ann', '%', 'hidden', '13'].map(found));
    expect(all).toEqual([['Rex', 'Fay'], ['Rex', 'Tom'], ['Rex'], [], ['Tom'], [], []]);
    await agent.get('/pets?q=fay&_limit=1').expect('x-total-count', '2');
  });

  test('the foreign key may be all that is searched', async () => {
    expect(await (await serve(await open(), { search: ['owner_id'] })).found('fay')).toEqual(['Rex']);
  });

  test('a label under allow.read is not looked in', async () => {
    const { found } = await serve(await open(), { allow: { read: ({ item }) => item.id !== 11 } });
    expect([await found('ann'), await found('11')]).toEqual([[], ['Rex']]);
  });

  test('a store that wraps the other table has its say', async () => {
    const { owner, pet } = await open();
    const where = (query) => [...query.where, { column: 'id', values: [12] }];
    const wrapped = { ...owner, select: (query) => owner.select({ ...query, where: where(query) }) };
    const { found } = await serve({ pet, owner: wrapped });
    expect([await found('ann'), await found('100')]).toEqual([[], ['Tom']]);
  });
}

describe('in memory', () =>
  searching(() => {
    const owner = memoryStore(OWNERS);
    return { owner, pet: memoryStore(PETS, { references: { owner_id: owner } }) };
  }));

onBothDatabases(({ open }) =>
  searching(async () => {
    const db = await open(SCRIPT);
    return { owner: db.table('owner'), pet: db.table('pet') };
  }),
);

describe('on PostgreSQL', () => {
  const { open } = databasesOf('postgres');

  test('a key and its foreign key may have different collations', async () => {
    const db = await open(`create table owner (id text collate "C" primary key, name text, clinic integer);
      create table pet (id integer primary key, name text, owner_id text collate "POSIX" references owner);
      insert into owner values ('a', 'Ann', 1), ('b', 'Bob', 1); insert into pet values (1, 'Rex', 'a'), (2, 'Tom', 'b')`);
    expect(await (await serve({ owner: db.table('owner'), pet: db.table('pet') })).found('bob')).toEqual(['Tom']);
  });
});
