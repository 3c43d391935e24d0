import { expect, test } from 'vitest';
import { createService } from 'westl';
import { onBothDatabases } from '../support/databases.js';
import { agentOf, identify, openShop, shopResources, shopScript } from './shop.js';

const errorsOf = ({ body }) => body.errors.map(({ name, code }) => `${name} ${code}`);

onBothDatabases((databases) => {
  async function serve(...rest) {
    const shop = await openShop(databases, ...rest);
    return { ...shop, agent: await shop.start() };
  }

  test('adds, edits and removes, and never writes a column that is not listed', async () => {
    const { agent, stored } = await serve();
    await agent
      .post('/tracks')
      .send({ name: 'New', secret: 'mine', track_id: 500 })
      .expect(201)
      .expect('location', /\/tracks\/81$/);
    await agent.patch('/tracks/81').send({ composer: '', artist_id: 2, secret: 'mine' }).expect(200);
    expect((await stored('track')).at(-1)).toMatchObject({ name: 'New', artist_id: 2, composer: '', secret: null });
    await agent
      .patch('/tracks/1')
      .type('form')
      .send('composer=')
      .expect(200, /"composer":null/);
    await agent.delete('/tracks/81').expect(204);
    await agent.get('/tracks/81').expect(404);
  });

  test('what the database refuses is an error on its field, with none of its words', async () => {
    const { agent } = await serve();
    const refused = async (path, body) => {
      const answer = await agent.post(path).send(body).expect(422);
      expect(answer.text).not.toMatch(/constraint|sqlite|violat/i);
      return errorsOf(answer);
    };
    expect(await refused('/artists', { name: 'Bach' })).toEqual(['name unique']);
    expect(await refused('/artists', { name: 'x'.repeat(41) })).toEqual(['name max-length']);
    expect(await refused('/tracks', { price: '0.999', artist_id: 9 })).toEqual([
      'name required',
      'artist_id option',
      'price scale',
    ]);
    expect((await refused('/tracks', { name: 'a', price: -1 }))[0]).toMatch(/^price /);
  });

  test('a row that is in use stays, and a removal that cascades says so first', async () => {
    const { agent, stored } = await serve();
    await agent.delete('/artists/1').expect(409, /in use in Tracks/);
    await agent.delete('/tracks/1').expect(409, /in use in Playlists, Invoices/);
    await agent
      .get('/tracks/79?_form=removeTrack')
      .accept('text/html')
      .expect(/also removes[^<]*Review/);
    const ticked = await agent.post('/_bulk/removeInvoice').accept('text/html').type('form').send('_rows=/invoices/1');
    expect(ticked.text).toMatch(/also removes[^<]*Lines/);
    await agent.delete('/invoices/1').expect(204);
    expect((await stored('line')).map(({ note }) => note)).toEqual(['other']);
  });

  test('lines are matched by their key, so their other columns stay', async () => {
    const { agent, stored } = await serve();
    const lines = [
      { track_id: 9, quantity: 1 },
      { line_id: 2, track_id: 2, quantity: 5 },
    ];
    await agent
      .patch('/invoices/1')
      .send({ lines })
      .expect(200, /"total":"6.00"/);
    expect((await stored('line')).map(({ line_id, quantity, note }) => [line_id, quantity, note])).toEqual([
      [2, 5, 'second'],
      [3, 1, 'other'],
      [4, 1, null],
    ]);
    await agent
      .patch('/invoices/1')
      .send({ state: 'paid' })
      .expect(200, /"total":"6.00"/);
    for (const line_id of [3, 999])
      expect(
        errorsOf(
          await agent
            .patch('/invoices/1')
            .send({ lines: [{ ...lines[1], line_id }] })
            .expect(422),
        ),
      ).toEqual(['lines.0 missing']);
  });

  test('a failure in the last line, or in afterSave, stores nothing', async () => {
    const afterSave = ({ row, invalid }) => row.state === 'void' && invalid('state', 'Not now.');
    const { agent, stored } = await serve({ invoice: { afterSave } });
    const before = [await stored('invoice'), await stored('line')];
    const lines = [1, 2, 13].map((quantity) => ({ track_id: 1, quantity }));
    for (const request of [() => agent.post('/invoices'), () => agent.patch('/invoices/1')]) {
      expect(errorsOf(await request().send({ customer: 9, lines }).expect(422))).toEqual(['lines.2.quantity check']);
      await request()
        .send({ customer: 9, state: 'void', lines: lines.slice(0, 2) })
        .expect(422, /Not now/);
    }
    expect([await stored('invoice'), await stored('line')]).toEqual(before);
  });

  test('a short list is in the form, and a long one is paged, added to and taken from', async () => {
    const { agent, stored } = await serve();
    const { body } = await agent.get('/playlists');
    expect(body.map(({ tracks }) => tracks)).toEqual([[1, 2], undefined, []]);
    await agent
      .patch('/playlists/1')
      .send({ tracks: [2, 5, 5] })
      .expect(200, /"tracks":\[2,5\]/);
    await agent
      .patch('/playlists/1')
      .send({ tracks: [999] })
      .expect(422);
    expect((await agent.get('/playlists/2?_form=editPlaylist').accept('text/html')).text).not.toContain(
      'name="tracks"',
    );
    await agent
      .patch('/playlists/2')
      .send({ tracks: [1] })
      .expect(422, /read-only/);
    await agent.patch('/playlists/2').type('form').send('name=Longer').expect(200);
    await agent
      .post('/playlists/2/tracks')
      .send({ tracks: [70, 71] })
      .expect(200)
      .expect('x-total-count', '71');
    await agent.delete('/playlists/2/tracks/1').expect(204);
    await agent.delete('/playlists/2/tracks/1').expect(404);
    expect(await stored('playlist_track')).toHaveLength(72);
    expect(await stored('track')).toHaveLength(80);
  });

  test('a version covers the lines and the short lists, and is the same in a list', async () => {
    const { agent } = await serve();
    for (const [path, change] of [
      [
        '/invoices',
        {
          lines: [
            { line_id: 1, track_id: 5, quantity: 1 },
            { line_id: 2, track_id: 2, quantity: 2 },
          ],
        },
      ],
      ['/playlists', { tracks: [1] }],
    ]) {
      const [, version] = (await agent.get(path).accept('text/html')).text.match(/\/1\?_version(?:=|&#x3D;)([\w-]+)/);
      await agent
        .patch(`${path}/1`)
        .send({ ...change, _version: version })
        .expect(200);
      await agent.patch(`${path}/1`).send({ _version: version }).expect(412);
    }
  });

  test('the scope is set on a new row, is not in the form, and cannot be left', async () => {
    const scope = ({ user }) => (user.staff ? {} : { customer: user.customer });
    const { agent } = await serve({ invoice: { scope } }, { identify });
    await agent.get('/invoices').expect(401);
    await agent.post('/invoices').set('x-user', '{}').send({ customer: 7 }).expect(403);
    await agent.get('/invoices').set('x-user', '{}').expect(200, []);
    await agent
      .get('/invoices/1?_form=editInvoice')
      .set('x-user', '{"staff":1}')
      .accept('text/html')
      .expect(/name="customer"/);
    agent.set('x-user', '{"customer":7}');
    for (const path of ['/invoices', '/invoices/1', '/invoices/1?_form=editInvoice'])
      for (const type of ['text/html', 'application/prs.hal-forms+json'])
        expect((await agent.get(path).accept(type).expect(200)).text).not.toMatch(/name(?:=|":)"customer"/);
    await agent
      .post('/invoices')
      .set('idempotency-key', 'k')
      .send({ customer: 8 })
      .expect(201, /"customer":7/);
    await agent.patch('/invoices/1').send({ customer: 8 }).expect(422);
    await agent.patch('/invoices/1').send({ customer: 7, state: 'paid' }).expect(200);
  });

  test('.on replaces the handler, and the guards stay', async () => {
    const shop = await openShop(databases, { artist: { allow: { edit: ({ item }) => item.artist_id !== 1 } } });
    shop.service.on('editArtist', { allow: ({ item }) => item.name !== 'Bach' }, ({ item, updated }) =>
      updated('readArtist', item),
    );
    const agent = await shop.start();
    for (const id of [1, 2]) await agent.patch(`/artists/${id}`).send({ name: 'x' }).expect(403);
    await agent
      .patch('/artists/3')
      .send({ name: 'x' })
      .expect(200, /Nobody/);
  });

  test('fifty writers on two instances lose no update', async () => {
    const source = await databases.create(shopScript(databases.kind));
    const instance = async () =>
      agentOf(
        createService({ resources: shopResources(await databases.reopen(source), { artist: { fields: 'all' } }) }),
      );
    const agents = [await instance(), await instance()];
    const raise = async (agent) => {
      for (let tries = 0; tries < 200; tries++) {
        const { body, headers } = await agent.get('/artists/1').expect(200);
        const { status } = await agent
          .patch('/artists/1')
          .set('if-match', headers.etag)
          .send({ fee: body.fee + 1 });
        if (status !== 412) return status;
        await new Promise((resolve) => setTimeout(resolve, Math.random() * 100 * (tries + 1)));
      }
    };
    const statuses = await Promise.all(Array.from({ length: 50 }, (_, at) => raise(agents[at % 2])));
    expect(new Set(statuses)).toEqual(new Set([200]));
    await agents[0].get('/artists/1').expect(/"fee":50\b/);
  });
});
