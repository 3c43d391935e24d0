// Ways round a guard, a scope or an unlisted column that an ordinary schema opens.
import { expect, test } from 'vitest';
import { createService, defineResource } from 'westl';
import { onBothDatabases } from '../support/databases.js';
import { agentOf, openShop } from './shop.js';

const FOLDERS = `
  create table project (id integer primary key, name text);
  create table folder (id integer primary key, project_id integer references project on delete cascade, name text);
  create table doc (id integer primary key, folder_id integer references folder on delete cascade, owner integer);
  insert into project values (1, 'shared'), (2, 'mine');
  insert into folder values (1, 1, 'a'), (2, 2, 'b');
  insert into doc values (1, 1, 8), (2, 2, 7);`;

onBothDatabases((databases) => {
  async function serve(script, declare) {
    const db = await databases.open(script);
    const resources = declare(db).map((each) => defineResource({ store: db.table(each.name), fields: 'all', ...each }));
    const stored = (name) => db.table(name).select({ where: [] });
    return { agent: await agentOf(createService({ resources })), stored };
  }
  const docs = { name: 'doc', scope: () => ({ owner: 7 }) };

  test("a cascade through lines does not reach another's row", async () => {
    const { agent, stored } = await serve(FOLDERS, (db) => [
      { name: 'project', children: { folders: { store: db.table('folder'), fields: 'all' } } },
      docs,
    ]);
    await agent.delete('/projects/1').expect(409);
    await agent
      .patch('/projects/1')
      .send({ folders: [] })
      .expect(422, /in-use/);
    await agent.delete('/projects/2').expect(204);
    expect(await stored('doc')).toEqual([{ id: 1, folder_id: 1, owner: 8 }]);
  });

  test('nor does one through a table that the service does not have', async () => {
    const { agent } = await serve(FOLDERS, () => [{ name: 'project' }, docs]);
    await agent.delete('/projects/1').expect(409);
  });

  test('a foreign key to an unlisted column has no options, in a form or a filter', async () => {
    const { agent } = await serve(
      `create table person (id integer primary key, name text, email text unique);
       create table ticket (id integer primary key, who text references person (email));
       insert into person values (1, 'Ann', 'ann@secret.test'), (2, 'Bob', 'bob@open.test');
       insert into ticket values (1, 'bob@open.test'), (2, null);`,
      () => [
        { name: 'person', fields: ['name'] },
        { name: 'ticket', filter: ['who'] },
      ],
    );
    for (const path of ['/tickets', '/persons/1/tickets'])
      expect((await agent.get(path).accept('text/html').expect(200)).text).not.toContain('secret');
    await agent.get('/tickets?_form=listTickets&_options=who&q=Ann').expect(404);
    expect((await agent.get('/tickets?who=bob@open.test')).body).toMatchObject([{ id: 1 }]);
  });

  test('a guard that .on adds holds for join tables and labels', async () => {
    const shop = await openShop(databases);
    shop.service.on('editPlaylist', { allow: () => false }, () => undefined);
    shop.service.on('readArtist', { allow: ({ params }) => params.id === '1' }, ({ item }) => ({ data: item }));
    const agent = await shop.start();
    await agent
      .post('/playlists/1/tracks')
      .send({ tracks: [9] })
      .expect(403);
    await agent.delete('/playlists/1/tracks/1').expect(403);
    await agent.get('/artists/2/tracks').expect(403);
    expect((await agent.get('/tracks?_limit=2')).body.map((row) => row.artist_id_label)).toEqual([null, 'Édith']);
  });

  test("allow.read sees a row's list, whoever asks", async () => {
    const allow = { read: ({ item }) => item.playlists.includes(1) };
    const db = (await openShop(databases)).db;
    const many = { playlists: db.table('playlist_track') };
    const resources = [
      defineResource({ name: 'track', store: db.table('track'), fields: ['name'], many, allow }),
      defineResource({ name: 'line', store: db.table('line'), fields: 'all' }),
    ];
    const { body } = await (await agentOf(createService({ resources }))).get('/lines').expect(200);
    expect(body.map((row) => row.track_id_label)).toEqual(['Song 1', 'Song 2', null]);
  });

  test.runIf(databases.kind === 'sqlite')("a clash does not replace another's row", async () => {
    const { agent, stored } = await serve(
      `create table doc (id integer primary key, owner integer, slug text unique on conflict replace);
       insert into doc values (1, 8, 'a'), (2, 7, 'b');`,
      () => [docs],
    );
    await agent
      .post('/docs')
      .send({ slug: 'a' })
      .expect(422, /unique/);
    await agent
      .patch('/docs/2')
      .send({ slug: 'a' })
      .expect(422, /unique/);
    expect(await stored('doc')).toHaveLength(2);
  });

  test.runIf(databases.kind === 'postgres')(
    'a table with no key is paged in an order, and a hook may change an array in place',
    async () => {
      const beforeSave = ({ row }) => void row.tags.push('edited');
      const { agent } = await serve(
        `create table log (n integer, doc json); insert into log values (2, '{}'), (1, '[]');
       create table post (id integer primary key, name text, tags text[]); insert into post values (1, 'a', '{x}');`,
        () => [{ name: 'log' }, { name: 'post', beforeSave }],
      );
      expect((await agent.get('/logs')).body.map(({ n }) => n)).toEqual([1, 2]);
      await agent
        .patch('/posts/1')
        .send({ name: 'b' })
        .expect(200, /"tags":\["x","edited"\]/);
    },
  );
});

test('rows that differ only in their query are each done under one key', async () => {
  const removed = [];
  const service = createService({
    transitions: [
      { name: 'list', href: '/' },
      { name: 'drop', href: '/things{?id}', action: 'remove', target: 'item', bulk: true, once: true },
    ],
  })
    .on('list', () => ({}))
    .on('drop', (context) => removed.push(context.request.url) && context.removed('list'));
  const agent = await agentOf(service);
  await agent
    .post('/_bulk/drop')
    .set('idempotency-key', 'k')
    .send({ _rows: ['/things?id=1', '/things?id=2'] })
    .expect(200);
  expect(removed).toHaveLength(2);
  await agent.delete('/things?id=3').set('idempotency-key', 'j').expect(204);
  await agent.delete('/things?id=4').set('idempotency-key', 'j').expect(422);
});
