import express from 'express';
import supertest from 'supertest';
import { describe, expect, test, vi } from 'vitest';
import { createService, problem } from 'westl';
import { localChanges } from '../../../server/setup/changes.js';
import { listen } from '../../support/listen.js';

/** One counter, whose `count` serves as its version where the guards say so. */
async function counter({ guards = { version: ({ item }) => item.count }, result, ...options } = {}) {
  const row = { count: 0 };
  const state = { reads: 0, loses: false };
  const load = () => ({ ...row });
  const service = createService({
    transitions: [
      { name: 'show', href: '/c' },
      { name: 'set', href: '/c', action: 'replace', inputs: [{ name: 'count', type: 'integer' }] },
    ],
    ...options,
  })
    .on('show', { load }, ({ item }) => ++state.reads && { data: item, actions: ['set'], ...result })
    .on('set', { load, ...guards }, ({ input, updated, conditional }) => {
      state.conditional = conditional;
      if (state.loses) throw problem(412);
      row.count = input.count;
      return updated('show');
    });
  const url = await listen(service.handler());
  const request = supertest(url);
  const etag = async (format = 'wstl') =>
    (await request.get(`/c`).accept({ wstl: '*/*', json: 'json', html: 'html' }[format])).headers.etag;
  return {
    service,
    row,
    state,
    url,
    request,
    etag,
    put: (count, headers = {}) => request.put('/c').set(headers).send({ count }),
  };
}

describe('a read', () => {
  test('has an ETag per representation, and 304 for its own only', async () => {
    const { request, etag, row } = await counter();
    const tag = await etag('json');
    const get = (type, listed) => request.get('/c').accept(type).set('if-none-match', listed);
    await get('json', `"other", W/${tag}`)
      .expect(304, '')
      .expect('etag', tag)
      .expect('cache-control', 'private, no-cache');
    await get('html', tag).expect(200);
    row.count = 1;
    await get('json', tag).expect(200);
    await request.get('/c').accept('json').set('if-match', tag).expect(412);
  });

  test('takes its Cache-Control from the handler', async () => {
    await (await counter({ result: { cacheControl: 'public, max-age=60' } })).request
      .get('/c')
      .expect('cache-control', 'public, max-age=60');
  });

  test("keeps the host app's Cache-Control, but not on a page made for one user", async () => {
    const { service } = await counter({ identify: ({ headers }) => headers['x-user'] });
    const request = supertest(
      express().use((_, response, next) => response.set('cache-control', 'public') && next(), service.handler()),
    );
    await request.get('/c').expect('cache-control', 'public');
    await request.get('/c').set('x-user', 'ann').expect('cache-control', 'private, no-cache');
  });

  test('of a page carries a strict policy and nosniff', async () => {
    const { headers } = await (await counter()).request
      .get('/c')
      .accept('html')
      .expect('x-content-type-options', 'nosniff');
    expect(headers['content-security-policy']).toMatch(/^default-src 'none';(?!.*unsafe).*frame-ancestors 'none'/);
  });
});

describe.each([
  ['with a version', undefined],
  ['without a version', {}],
])('If-Match %s', (_, guards) => {
  test.each(['wstl', 'json', 'html'])('works with an ETag taken from %s', async (format) => {
    const { etag, put, row } = await counter({ guards });
    const tag = await etag(format);
    await put(1, { 'if-match': `"stale", ${tag}` }).expect(200);
    await put(2, { 'if-match': tag }).expect(412);
    expect(row.count).toBe(1);
  });

  test('takes *, and refuses a malformed tag', async () => {
    const { put } = await counter({ guards });
    for (const tag of ['W/', 'junk', '']) await put(1, { 'if-match': tag }).expect(412);
    await put(1, { 'if-none-match': '*' }).expect(412);
    await put(1, { 'if-match': '*' }).expect(200);
  });
});

describe('a version', () => {
  test('is offered with the action, and works as a tag and as a field', async () => {
    const { request, put } = await counter();
    expect((await request.get('/c')).body.wstl.actions.at(-1)['x-westl']).toEqual({ version: '0' });
    await put(1, { 'if-match': '"0"' }).expect(200);
    await request.put('/c').send({ count: 2, _version: '0' }).expect(412);
    await request.put('/c').send({ count: 2, _version: '1' }).expect(200);
  });

  test('may be any text, and does not show it', async () => {
    const { etag, put } = await counter({ guards: { version: ({ item }) => `"a secret".\n${item.count}` } });
    const tag = await etag();
    expect(tag).toMatch(/^"[\w.-]+"$/);
    await put(1, { 'if-match': tag }).expect(200);
    await put(2, { 'if-match': tag }).expect(412);
  });

  test('that the caller named makes the write conditional', async () => {
    const { put, request, state } = await counter();
    const after = (call) => call.then(() => state.conditional);
    expect(await after(put(0))).toBe(false);
    expect(await after(put(0, { 'if-match': '"0"' }))).toBe(true);
    expect(await after(put(0, { 'if-match': '*' }))).toBe(false);
    expect(await after(request.put('/c').send({ count: 0, _version: '0' }))).toBe(true);
  });

  test("in the link to a form is that form's, and not part of its URL", async () => {
    const { body } = await (await counter()).request.get('/c?_form=set&count=5&_version=old');
    expect(body.wstl.actions.at(-1)).toMatchObject({
      href: expect.stringMatching(/\/c$/),
      inputs: [{ value: '5' }],
      'x-westl': { version: 'old' },
    });
  });

  test('can be required', async () => {
    const { put, etag } = await counter({ guards: { version: ({ item }) => item.count, requireVersion: true } });
    await put(1).expect(428);
    await put(1, { 'if-match': await etag() }).expect(200);
  });

  test("that the handler's own compare-and-swap finds stale is explained too", async () => {
    const { put, state } = await counter();
    state.loses = true;
    expect((await put(1).expect(412)).body.detail).toContain('Somebody else changed this');
  });
});

describe('a long poll', () => {
  function watchedChanges() {
    const changes = localChanges();
    const watched = { listening: 0, publish: changes.publish };
    watched.subscribe = (listener) => {
      const unsubscribe = changes.subscribe(listener);
      watched.listening++;
      return () => watched.listening-- && unsubscribe();
    };
    return watched;
  }
  async function held(options, wait = 50) {
    const changes = watchedChanges();
    const context = await counter({ changes, ...options });
    const headers = { 'if-none-match': await context.etag(), prefer: `respond-async, wait=${wait}` };
    const abort = new AbortController();
    const answer = fetch(`${context.url}/c`, { headers, signal: abort.signal });
    await until(() => context.state.reads >= 2);
    return { ...context, changes, headers, abort, answer };
  }
  const until = (condition) => vi.waitUntil(condition, { timeout: 20_000, interval: 5 });

  test('sleeps through a notice that changes nothing, and wakes on a write', async () => {
    const { answer, put, service, state } = await held();
    await service.changed();
    await until(() => state.reads === 3);
    await put(7);
    expect((await (await answer).json()).wstl.data).toEqual([{ count: 7 }]);
  });

  test('ends in 304 when the time, which is capped, is up', async () => {
    const { status, headers } = await (await held({ limits: { wait: 1 } }, 9999)).answer;
    expect([status, headers.get('preference-applied')]).toEqual([304, 'wait=1']);
  });

  test('past the limit is answered at once, and one that goes away frees its place', async () => {
    const { request, headers, abort, answer, changes } = await held({ limits: { waiters: 1 } });
    const surplus = await request.get('/c').set(headers).expect(304).expect('retry-after', '1');
    expect([surplus.headers['preference-applied'], changes.listening]).toEqual([undefined, 1]);
    abort.abort();
    await expect(answer).rejects.toThrow();
    await until(() => changes.listening === 0);
    await request
      .get('/c')
      .set({ ...headers, prefer: 'wait=1' })
      .expect(304)
      .expect('preference-applied', 'wait=1');
  });

  test('is released by close()', async () => {
    const { answer, service } = await held();
    service.close();
    expect((await answer).status).toBe(304);
  });
});

test('an ETag changes with the version of every write on its row, and works for each', async () => {
  const row = { revision: 3, pinRevision: 7 };
  const load = () => row;
  const writes = ['edit', 'pin', 'star'].map((name) => ({ name, href: `/${name}`, action: 'append' }));
  const done = ({ removed }) => removed('read');
  const service = createService({ transitions: [{ name: 'read', href: '/' }, ...writes] })
    .on('read', { load }, () => ({}))
    .on('edit', { load, version: ({ item }) => item.revision, requireVersion: true }, done)
    .on('pin', { load, version: ({ item }) => item.pinRevision }, done)
    .on('star', { load }, done);
  const request = supertest(service.handler());
  const { etag } = (await request.get('/')).headers;
  for (const { href } of writes) await request.post(href).set('if-match', etag).expect(204);
  await request.post('/pin').set('if-match', '"7"').expect(204);
  await request.post('/edit').set('if-match', '*').expect(204);
  row.pinRevision = 3;
  for (const { href } of writes) await request.post(href).set('if-match', etag).expect(412);
});

test.each([
  ['/t/1', '/t/1?why=old'],
  ['/t/1?_format=wstl', '/t/1'],
  ['/t/1', '/t/1?_format=hal'],
  ['/t/1.wstl', '/t/1'],
  ['/t/1', '/t/1/'],
])('without version, the ETag of %s works at %s until the row changes', async (page, write) => {
  const row = { title: 'Milk' };
  const service = createService({
    formatSuffix: true,
    transitions: [
      { name: 'read', href: '/t/{id}' },
      { name: 'remove', href: '/t/{id}', action: 'remove', inputs: [{ name: 'why' }] },
    ],
  })
    .on('read', () => ({ data: row }))
    .on('remove', ({ removed }) => removed('read'));
  const send = (method, url) => supertest(service.handler())[method](url).set('host', 'h');
  const { etag } = (await send('get', page)).headers;
  await send('delete', write).set('if-match', etag).expect(204);
  row.title = 'Eggs';
  await send('delete', write).set('if-match', etag).expect(412);
});

test('an ETag changes when only the Link header does', async () => {
  const rows = [{ id: 1 }, { id: 2 }];
  const service = createService({ transitions: [{ name: 'list', href: '/', paging: 'offset' }] });
  const handler = service.on('list', ({ page }) => page.slice(rows)).handler();
  const get = () => supertest(handler).get('/?_limit=1').set('host', 'h').accept('json');
  const { etag } = (await get()).headers;
  await get().set('if-none-match', etag).expect(304);
  rows.pop();
  await get().set('if-none-match', etag).expect(200);
});

test("checkResponses names a list whose rows lack a write's version", async () => {
  const errors = [];
  const service = createService({
    transitions: [
      { name: 'list', href: '/' },
      { name: 'pin', href: '/{id}', action: 'append', target: 'item' },
    ],
    checkResponses: true,
    onError: (error) => errors.push(error.message),
  })
    .on('list', () => ({ data: [{ id: 1 }], actions: ['pin'] }))
    .on('pin', { version: ({ item }) => item.revision }, ({ removed }) => removed('list'));
  await supertest(service.handler()).get('/').expect(500);
  expect(errors).toEqual([expect.stringContaining('lacks what the version of "pin" reads')]);
});

test('If-None-Match: * spares a resource that the caller may write but not read', async () => {
  const files = new Map([['taken', {}]]);
  const service = createService({
    transitions: [
      { name: 'read', href: '/{id}' },
      { name: 'put', href: '/{id}', action: 'replace' },
    ],
  })
    .on('read', { load: ({ params }) => files.get(params.id), allow: () => false }, () => ({}))
    .on('put', ({ created }) => created('read'));
  await supertest(service.handler()).put('/taken').set('if-none-match', '*').expect(412);
  await supertest(service.handler()).put('/free').set('if-none-match', '*').expect(201);
});

test('a version in the query counts, since a DELETE often cannot have a body', async () => {
  const service = createService({
    transitions: [
      { name: 'read', href: '/' },
      { name: 'remove', href: '/', action: 'remove' },
    ],
  })
    .on('read', () => ({}))
    .on('remove', { version: () => 2 }, ({ removed }) => removed('read'));
  await supertest(service.handler()).delete('/?_version=1').expect(412);
  await supertest(service.handler()).delete('/?_version=2').expect(204);
});
