import { expect, test } from 'vitest';
import { onBothDatabases } from '../support/databases.js';
import { identify, openShop } from './shop.js';

const ids = ({ body }) => body.map((row) => row.track_id);
const linked = ({ headers }, rel) => headers.link.match(new RegExp(`<http://[^/]+([^>]+)>; rel="${rel}"`))?.[1];

onBothDatabases((databases) => {
  const serve = async (...rest) => (await openShop(databases, ...rest)).start();

  test('a row has its listed fields, its key and its labels, and no other column can be asked about', async () => {
    const agent = await serve();
    await agent.get('/tracks/1').expect(200, {
      track_id: 1,
      name: 'Song 1',
      artist_id: 2,
      artist_id_label: 'Bach',
      composer: 'C1',
      price: '0.25',
    });
    for (const id of ['999', 'abc', '01', '1,2', '9'.repeat(30)]) await agent.get(`/tracks/${id}`).expect(404);
    await agent.get('/tracks?q=hush').expect(200, []);
    await agent.get('/tracks?_sort=secret').expect(422);
    await agent.get('/tracks?secret=other').expect('x-total-count', '80');
    const page = await agent.get('/tracks/1').accept('text/html');
    expect(page.text).toMatch(/<a href="\/artists\/2" rel="related">Bach<\/a>/);
    expect(page.text).not.toContain('hush');
  });

  test('searches in any case with no wildcards, and filters by values and bounds', async () => {
    const agent = await serve();
    const found = async (query) => ids(await agent.get('/tracks').query(query).expect(200));
    expect(await found({ q: 'école' })).toEqual([80]);
    expect(await found({ q: '%' })).toEqual([80]);
    expect(await found({ q: 'S_ng' })).toEqual([]);
    expect(await found({ q: 'c3 79' })).toEqual([79]);
    expect(await found('artist_id=1&from.price=1&to.price=2')).toEqual([4, 6, 8]);
    expect(await found('artist_id=1&artist_id=2&price=0.5&price=0.75')).toEqual([2, 3]);
    await agent.get('/tracks?from.price=cheap').expect(422, /from\.price/);
  });

  test.each(['', 'composer', '-composer', 'artist_id,-price'])(
    'cursors pass every row once by "%s", both ways',
    async (order) => {
      const agent = await serve();
      const all = ids(await agent.get(`/tracks?_all=true&_sort=${order}`));
      expect(new Set(all).size).toBe(80);
      let page = await agent.get(`/tracks?_limit=30&_sort=${order}`);
      const [forth, back] = [ids(page), []];
      while (linked(page, 'next')) {
        page = await agent.get(linked(page, 'next')).expect(200).expect('x-total-count', '80');
        forth.push(...ids(page));
      }
      for (back.push(...ids(page)); linked(page, 'prev'); back.unshift(...ids(page)))
        page = await agent.get(linked(page, 'prev'));
      expect([forth, back]).toEqual([all, all]);
      const range = await agent.get(`/tracks?_sort=${order}`).set('range', 'resources=10-12').expect(206);
      expect(ids(range)).toEqual(all.slice(10, 13));
    },
  );

  test('a cursor that was changed, or is of another list, is refused', async () => {
    const agent = await serve();
    const next = linked(await agent.get('/tracks'), 'next');
    for (const url of [next.slice(0, -2), next.replace('tracks', 'artists'), '/tracks?_cursor=x'])
      await agent.get(url).expect(422, /"code":"cursor"/);
  });

  test('a row links to the rows that refer to it, and its select searches its target', async () => {
    const agent = await serve();
    const { body } = await agent.get('/artists/1').accept('application/hal+json');
    expect(JSON.stringify(body._links)).toContain('/artists/1/tracks"');
    await agent.get('/artists/1/tracks').expect('x-total-count', '40');
    expect(ids(await agent.get('/artists/1/tracks?q=école'))).toEqual([80]);
    await agent.get('/tracks/1?_form=editTrack&_options=artist_id&q=édi').expect(200, [{ value: 1, text: 'Édith' }]);
  });

  test("labels, options and lists below pass the target's allow", async () => {
    const staff = ({ user }) => user.staff;
    const agent = await serve({ artist: { allow: { list: staff, read: staff } } }, { identify });
    for (const user of ['null', '{"staff":false}']) {
      const page = await agent.get('/tracks').set('x-user', user).accept('text/html').expect(200);
      expect(page.text).not.toMatch(/Bach|\/artists/);
      await agent.get('/tracks/1?_form=editTrack&_options=artist_id&q=').set('x-user', user).expect(200, []);
      await agent.patch('/tracks/1').set('x-user', user).send({ artist_id: 1 }).expect(422);
      await agent
        .get('/artists/1/tracks')
        .set('x-user', user)
        .expect(user === 'null' ? 401 : 403);
    }
    await agent.get('/tracks').set('x-user', '{"staff":true}').expect(/Bach/);
  });

  test("the service's own item transition is offered on the rows and gets their load", async () => {
    const scope = ({ user }) => ({ customer: user.customer });
    const transitions = [
      { name: 'print', href: '/invoices/{id}/text', kind: 'invoice', target: 'item', returns: 'file' },
    ];
    const shop = await openShop(databases, { invoice: { scope } }, { identify, transitions });
    shop.service.on('print', ({ item, file }) => file(`${item.lines.length} lines`));
    const agent = await shop.start();
    await agent.get('/invoices/1/text').expect(401);
    agent.set('x-user', '{"customer":7}');
    await agent
      .get('/invoices')
      .accept('text/html')
      .expect(/\/invoices\/1\/text/);
    await agent.get('/invoices/1/text').expect(200, '2 lines');
    await agent.get('/invoices/2/text').expect(404);
  });

  test('speaks the language of the page', async () => {
    const agent = await serve({}, { languages: ['en', 'de'], translations: { de: { Artist: 'Künstler' } } });
    agent.set('accept-language', 'de');
    await agent
      .get('/artists')
      .accept('text/html')
      .expect(/Künstler hinzufügen/);
    const { body } = await agent.post('/artists').send({ name: 'Bach' }).expect(422);
    expect(body.errors[0].detail).toMatch(/^Name .*vergeben/);
  });
});
