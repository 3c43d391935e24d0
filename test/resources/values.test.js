// Values that take more than a text box: files, options, days, JSON and big integers.
import { expect, test } from 'vitest';
import { createService, defineResource, memoryStore } from 'westl';
import { databasesOf, onBothDatabases } from '../support/databases.js';
import { agentOf } from './shop.js';

const WSTL = 'application/prs.wstl+json';
const PNG = Buffer.from('89504e470d0a1a0a0000', 'hex');
const SIZES = [
  { value: 's', text: 'Small' },
  { value: 'l', text: 'Large & tall' },
];

function serve(store, options, settings) {
  const things = defineResource({ name: 'thing', store, fields: 'all', ...options });
  return agentOf(createService({ resources: [things], checkResponses: true, ...settings }));
}

async function uploadsRace(agent) {
  const upload = (text, version) =>
    agent.patch('/things/1').field('_version', version).attach('photo', Buffer.from(text), 'a.txt');
  const listed = async () => (await agent.get('/things').accept(WSTL)).body.wstl.data[0]['x-westl'].versions.editThing;
  await upload('one', await listed()).expect(200);
  const version = await listed();
  await upload('two', version).expect(200);
  await upload('six', version).expect(412);
  await agent.get('/things/1/photo').expect(200, 'two');
}

test('in memory, of two uploads of one size the second is refused', async () => {
  await uploadsRace(await serve(memoryStore([{ id: 1, photo: PNG }])));
});

test.each([
  [PNG, 'image/png', 'png'],
  ['%PDF-1.7', 'application/pdf', 'pdf'],
  ['RIFF\n\0\0\0WEBP', 'image/webp', 'webp'],
  ['PK\x03\x04 [Content_Types].xml xl/workbook.xml', /spreadsheetml/, 'xlsx'],
  ['<script>é</script>', 'text/plain; charset=utf-8', 'txt'],
  ['\0\x01', 'application/octet-stream', 'bin'],
])('a download has the type of its bytes: %j', async (bytes, type, extension) => {
  const agent = await serve(memoryStore([{ id: 1, name: 'Tea', photo: Buffer.from(bytes) }]));
  await agent
    .get('/things/1/photo')
    .expect('content-type', type)
    .expect('content-disposition', `attachment; filename="Tea photo.${extension}"`);
});

test('a page shows the text of an option, and a program gets it beside the value', async () => {
  const store = memoryStore([
    { id: 1, size: 'l', also: ['s', 'xl'] },
    { id: 2, size: null, also: [] },
  ]);
  const agent = await serve(store, {
    fields: [
      { name: 'size', suggest: SIZES },
      { name: 'also', suggest: SIZES },
    ],
  });
  expect((await agent.get('/things')).body).toMatchObject([
    { size: 'l', size_label: 'Large & tall', also_label: ['Small', 'xl'] },
    { size: null, size_label: null },
  ]);
  await agent
    .get('/things')
    .accept('text/html')
    .expect(/<td[^>]*>Large &amp; tall<\/td>\s*<td[^>]*>Small, xl</);
});

test('plain JSON and CSV fetch no options', async () => {
  let asked = 0;
  const suggest = { related: 'sizes', value: 'value', text: 'text' };
  const related = { sizes: () => (++asked ? SIZES : []) };
  const agent = await serve(memoryStore([{ id: 1, size: 's' }]), { fields: [{ name: 'size', suggest }] }, { related });
  for (const type of ['application/json', 'text/csv']) await agent.get('/things').accept(type).expect(200);
  expect(asked).toBe(0);
  await agent.get('/things').accept(WSTL).expect(/Large/);
});

onBothDatabases((databases) => {
  const binary = databases.kind === 'postgres' ? 'bytea' : 'blob';
  async function open(columns, rows, options, settings) {
    const db = await databases.open(`create table thing (${columns}); insert into thing values ${rows}`);
    const stored = async () => (await db.table('thing').select({ where: [], order: [{ field: 'id' }] }))[0];
    return { agent: await serve(db.table('thing'), options, settings), stored };
  }

  test('of two uploads of one size the second is refused', async () => {
    await uploadsRace((await open(`id integer primary key, photo ${binary}`, '(1, null)')).agent);
  });

  test('a filter on a time takes a plain day, in the zone of a person', async () => {
    const rows = `(1, '2027-03-03 23:59:59'), (2, '2027-03-04 00:00:00'), (3, '2027-03-04 23:59:59.999'), (4, '2027-03-05 00:00:00')`;
    const { agent } = await open(
      'id integer primary key, at timestamp',
      rows,
      { filter: ['at'] },
      { timeZone: 'Europe/Berlin' },
    );
    const ids = async (query) => (await agent.get(`/things?${query}`).expect(200)).body.map(({ id }) => id);
    expect(await ids('from.at=2027-03-04&to.at=2027-03-04')).toEqual([2, 3]);
    expect(await ids('at=2027-03-04')).toEqual([2, 3]);
    expect(await ids('to.at=2027-03-04T00:00Z')).toEqual([1, 2]);
    await agent.get('/things?to.at=2027-02-30').expect(422);
    const { text } = await agent.get('/things?from.at=2027-03-04&to.at=2027-03-04').accept('text/html').redirects(1);
    expect([...new Set(text.match(/(?<=\/things\/)\d/g))]).toEqual(['1', '2']);
  });

  test('a program sends JSON as JSON, or as text, and what it sends back unchanged stays as it is', async () => {
    const { agent, stored } = await open('id integer primary key, data json', `(1, '{ "a":  [1] }')`);
    await agent
      .patch('/things/1')
      .send((await agent.get('/things/1')).body)
      .expect(200);
    expect((await stored()).data).toBe('{ "a":  [1] }');
    for (const data of [{ 'a.b': { c: null } }, [1, [2]], [], {}, 7, false, null])
      expect((await agent.patch('/things/1').send({ data }).expect(200)).body.data).toEqual(data);
    expect((await agent.patch('/things/1').send({ data: '[1, 2]' })).body.data).toEqual([1, 2]);
    await agent.patch('/things/1').send({ data: 'plain' }).expect(422);
  });

  test('an integer past 2^53 is taken digit for digit', async () => {
    const options = { fields: [{ name: 'big', min: 0 }], filter: ['big'] };
    const { agent, stored } = await open(
      'id integer primary key, big bigint',
      '(1, 1), (2, 9007199254740992)',
      options,
    );
    await agent
      .patch('/things/1')
      .type('form')
      .send('big=9223372036854775807')
      .expect(200, /"9223372036854775807"/);
    await agent.patch('/things/1').type('json').send('{"big":9007199254740993}').expect(200);
    for (const big of ['9223372036854775808', '-9007199254740993', '9007199254740993.5'])
      await agent
        .patch('/things/1')
        .send({ big })
        .expect(422, /"name":"big"/);
    expect((await stored()).big).toBe('9007199254740993');
    expect((await agent.get('/things?from.big=9007199254740993')).body).toEqual([{ id: 1, big: '9007199254740993' }]);
  });

  test('a row with a binary key is read, edited and removed by its hexadecimal digits', async () => {
    const key = databases.kind === 'postgres' ? `'\\x00ff'` : `x'00ff'`;
    const { agent } = await open(`id ${binary} primary key, name text`, `(${key}, 'A')`);
    await agent.patch('/things/00ff').send({ name: 'B' }).expect(200, { id: '00ff', name: 'B' });
    await agent.delete('/things/00ff').expect(204);
  });
});

const sqlite = databasesOf('sqlite');

test.each([
  ['no trigger', '', 200],
  ['a harmless trigger', 'create trigger t after update on thing begin insert into log values (1); end', 200],
  ['a trigger that breaks a key', 'create trigger t after update on thing begin insert into log values (9); end', 409],
])('in SQLite, an edit leaves a dangling self-reference alone, with %s', async (_, trigger, status) => {
  const db = await sqlite.open(`
    create table team (id integer primary key);
    create table log (team integer references team);
    create table thing (id integer primary key, name text, boss integer references thing, team integer references team);
    insert into team values (1), (2);
    insert into thing values (1, 'A', 99, 1); ${trigger}`);
  const agent = await serve(db.table('thing'));
  await agent.patch('/things/1').send({ name: 'B', team: 2 }).expect(status);
  await agent.patch('/things/1').send({ team: 3 }).expect(422);
  expect((await agent.get('/things/1')).body).toMatchObject({ boss: 99, team: status === 200 ? 2 : 1 });
  await expect(db.kysely.insertInto('log').values({ team: 9 }).execute()).rejects.toMatchObject({ reason: 'missing' });
});
