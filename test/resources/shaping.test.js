// What lets a resource fit routes, forms and columns that are there already.
import { expect, test } from 'vitest';
import { createService, defineResource, memoryStore } from 'westl';
import { onBothDatabases } from '../support/databases.js';
import { agentOf, identify } from './shop.js';

const WSTL = 'application/prs.wstl+json';
const script = (kind) => `
  create table board (id integer primary key, name text not null, owner integer);
  create table card (
    id ${kind === 'postgres' ? 'serial' : 'integer'} primary key, board_id integer not null references board,
    title text not null, slug text unique, tags text, state text not null default 'open', edits integer not null
  );
  insert into board values (1, 'Mine', 7), (2, 'Theirs', 8);
  insert into card (board_id, title, slug, tags, edits) values (1, 'A', 'a', '[ "x" ]', 1), (2, 'B', 'b', 'loose', 1);
`;

onBothDatabases((databases) => {
  async function serve(card, { board, more = (service) => service, ...options } = {}) {
    const db = await databases.open(script(databases.kind));
    const boards = defineResource({ name: 'board', store: db.table('board'), fields: ['name'], ...board });
    const cards = defineResource({
      name: 'card',
      store: db.table('card'),
      fields: ['board_id', 'title', { name: 'tags', multiple: true }, 'state'],
      versionColumn: 'edits',
      ...card,
    });
    const service = createService({ resources: [boards, cards], checkResponses: true, ...options });
    const stored = async (id) => (await db.table('card').select({ where: [{ column: 'id', values: [id] }] }))[0];
    return { agent: await agentOf(more(service, cards, db)), stored };
  }

  test('transitions states the properties of each, and the inputs of each form', async () => {
    const { agent, stored } = await serve({
      transitions: {
        list: { paging: 'offset' },
        read: { name: 'showCard' },
        add: { prompt: 'Pin one', inputs: ['board_id', 'title'] },
        edit: { inputs: ['state'] },
      },
    });
    const { actions } = (await agent.get('/cards?_limit=1').accept(WSTL)).body.wstl;
    const named = Object.fromEntries(actions.map((action) => [action.name, action]));
    expect([named.addCard.prompt, named.showCard.rel]).toEqual(['Pin one', ['item']]);
    expect(named.next.href).toContain('_offset=1');
    await agent
      .post('/cards')
      .send({ board_id: 1, title: 'C', state: 'done' })
      .expect(201, /"state":"open"/);
    await agent.patch('/cards/3').send({ title: 'D', state: 'done' }).expect(200);
    expect(await stored(3)).toMatchObject({ title: 'C', state: 'done' });
  });

  test('a path with a variable keeps rows under their parent, and within its scope and guard', async () => {
    const path = '/boards/{board_id}/cards';
    const scoped = { scope: ({ user }) => ({ owner: user.id }) };
    const guarded = { allow: { read: ({ user, item }) => item.owner === user.id } };
    for (const [board, status] of [
      [scoped, 404],
      [guarded, 403],
    ]) {
      const { agent, stored } = await serve({ path, search: ['title'] }, { board, identify });
      agent.set('x-user', '{"id":7}');
      await agent
        .post('/boards/1/cards')
        .send({ title: 'C', board_id: 2 })
        .expect('location', /\/boards\/1\/cards\/3$/);
      await agent.patch('/boards/1/cards/3').send({ board_id: 2 }).expect(200);
      expect((await agent.get('/boards/1/cards')).body.map(({ id }) => id)).toEqual([1, 3]);
      expect((await agent.get('/boards/1/cards?q=c')).body.map(({ id }) => id)).toEqual([3]);
      await agent
        .get('/boards/1')
        .accept('text/html')
        .expect(/href="[^"]*\/boards\/1\/cards"/);
      await agent
        .get('/boards/1/cards')
        .accept('text/html')
        .expect(200, /Mine: Cards/);
      await agent.get('/').accept('text/html').expect(200);
      for (const url of ['/boards/9/cards', '/boards/3/cards/1']) await agent.get(url).expect(404);
      for (const url of ['/boards/2/cards', '/boards/2/cards/2', '/boards/1/cards/2'])
        await agent.get(url).expect(status);
      await agent.post('/boards/2/cards').send({ title: 'X' }).expect(status);
      await agent.delete('/boards/2/cards/2').expect(status);
      await agent.delete('/boards/1/cards/3').expect(204);
      expect([await stored(3), (await stored(2)).title]).toEqual([undefined, 'B']);
    }
  });

  test('a list is stored as JSON text, and stays as it is while nobody changes it', async () => {
    const { agent, stored } = await serve();
    expect((await agent.get('/cards')).body.map(({ tags }) => tags)).toEqual([['x'], ['loose']]);
    await agent.patch('/cards/1').type('form').send('tags=x&tags=').expect(200);
    await agent
      .patch('/cards/2')
      .send({ tags: ['loose'] })
      .expect(200);
    expect([(await stored(1)).tags, (await stored(2)).tags]).toEqual(['[ "x" ]', 'loose']);
    for (const [tags, text] of [
      [['7', 'a,b'], '["7","a,b"]'],
      [[], '[]'],
      [null, null],
    ]) {
      expect((await agent.patch('/cards/1').send({ tags })).body.tags).toEqual(tags);
      expect((await stored(1)).tags).toBe(text);
    }
  });

  test('a column counts the edits, and is the version', async () => {
    const { agent, stored } = await serve();
    await agent.post('/cards').send({ board_id: 1, title: 'C' }).expect(201);
    await agent.patch('/cards/3').send({ title: 'C', _version: '1' }).expect(200);
    await agent.patch('/cards/3').send({ title: 'D', _version: '1' }).expect(412);
    expect(await stored(3)).toMatchObject({ title: 'C', edits: 2 });
  });

  test('onRefusal can put a refusal on a field of its choice, and text names a label', async () => {
    const { agent } = await serve({
      fields: [{ name: 'board_id', text: 'board' }, 'title'],
      beforeSave: ({ row }) => ({ slug: row.title.toLowerCase() }),
      onRefusal: ({ reason, columns, invalid }) => invalid('title', `${reason} ${columns}`, 'taken'),
    });
    const { body } = await agent.patch('/cards/1').send({ title: 'b' }).expect(422);
    expect(body.errors).toMatchObject([{ name: 'title', code: 'taken', detail: 'unique slug' }]);
    expect((await agent.get('/cards/1')).body).toEqual({ id: 1, board_id: 1, board: 'Mine', title: 'A' });
  });

  test('update edits under the guards of its own transition, asked again under the lock', async () => {
    const errors = [];
    const { agent, stored } = await serve(
      { allow: { edit: () => false }, beforeSave: ({ row }) => ({ slug: row.state + row.id }) },
      {
        onError: ({ message }) => void errors.push(message),
        transitions: [{ name: 'close', href: '/cards/{id}/close', action: 'update', kind: 'card', target: 'item' }],
        more: (service, cards, db) =>
          service.on('close', { when: ({ item }) => item.state === 'open' }, async ({ item, request, updated }) => {
            if (request.headers['x-race']) await db.kysely.updateTable('card').set({ state: 'lost' }).execute();
            const given = request.headers['x-copy'] ? { ...item } : item;
            return updated('readCard', await cards.update(given, { state: 'closed' }));
          }),
      },
    );
    await agent.put('/cards/1/close').send({ _version: '0' }).expect(412);
    await agent.put('/cards/1/close').set('x-copy', '1').expect(500);
    expect(errors).toEqual([expect.stringContaining('update takes the item')]);
    await agent.put('/cards/1/close').send({ _version: '1' }).expect(200);
    expect(await stored(1)).toMatchObject({ state: 'closed', slug: 'closed1', edits: 2 });
    await agent.put('/cards/2/close').set('x-race', '1').expect(409);
    expect(await stored(2)).toMatchObject({ state: 'lost', edits: 1 });
  });
});

test('a list of your own takes the place of the one that only leaves out', async () => {
  const notes = defineResource({ name: 'note', store: memoryStore([{ id: 1 }]), fields: [], only: ['read', 'remove'] });
  const service = createService({ resources: [notes], transitions: [{ name: 'listNotes', href: '/all' }] });
  const agent = await agentOf(service.on('listNotes', () => ({})));
  await agent
    .delete('/notes/1')
    .accept('text/html')
    .expect('location', /\/all$/);
});
