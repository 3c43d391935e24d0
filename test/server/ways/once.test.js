import supertest from 'supertest';
import { afterEach, expect, test, vi } from 'vitest';
import { createService, problem } from 'westl';
import { localKeys } from '../../../server/setup/key-store.js';
import { listen } from '../../support/listen.js';

afterEach(() => vi.useRealTimers());

async function serve(options = {}, work = () => {}) {
  const [rows, errors] = [new Map(), []];
  let runs = 0;
  const load = ({ params }) => rows.get(params.id);
  const service = createService({
    transitions: [
      { name: 'read', href: '/{id}' },
      {
        name: 'add',
        href: '/',
        action: 'append',
        inputs: [
          { name: 'title', required: true },
          { name: 'scan', type: 'file' },
        ],
      },
      { name: 'edit', href: '/{id}', action: 'diff', inputs: [{ name: 'title' }] },
      { name: 'remove', href: '/{id}', action: 'remove' },
      { name: 'ping', href: '/ping', action: 'append', once: false },
    ],
    once: true,
    identify: ({ headers }) => headers['x-user'] && JSON.parse(headers['x-user']),
    onError: (error) => {
      errors.push(error.message);
      return error.message === 'locked' ? problem(503, 'Later.', { headers: { 'Retry-After': '1' } }) : undefined;
    },
    ...options,
  })
    .on('read', { load, allow: ({ item }) => !item.isSecret }, ({ item }) => ({
      data: item,
      actions: ['edit'],
      cacheControl: 'public, max-age=60',
    }))
    .on('add', async ({ input, created }) => {
      const id = String(++runs);
      const headers = await work(input);
      rows.set(id, { id, title: input.title, revision: 1 });
      return created('read', { id }, { headers });
    })
    .on('edit', { load, version: ({ item }) => item.revision }, ({ item, input, updated }) =>
      updated('read', Object.assign(item, input, { revision: item.revision + 1 })),
    )
    .on('remove', { load }, ({ item, removed }) => rows.delete(item.id) && removed('read', item))
    .on('ping', ({ removed }) => ++runs && removed('read', { id: 1 }));
  const request = supertest(await listen(service.handler()));
  const add = (key, title = 'Milk') => request.post('/').accept('json').set('idempotency-key', key).send({ title });
  return { request, add, rows, errors, runs: () => runs };
}

test('the same request gets the first outcome, read afresh under the guards of today', async () => {
  const { add, rows, runs } = await serve();
  const { headers } = await add('"a\\"b"').expect(201);
  rows.get('1').title = 'Tea';
  await add('a"b').expect(201, /Tea/).expect('location', headers.location);
  rows.get('1').isSecret = true;
  await add('a"b').expect(201, '');
  const reused = await add('a"b', 'Eggs').expect(422, /used for another request/);
  expect(reused.body.code).toBe('key-reused');
  expect(runs()).toBe(1);
});

test('an edit and a removal come again before their version and their row are looked for', async () => {
  const { add, request, rows } = await serve();
  await add('a');
  for (const _ of [1, 2])
    await request.patch('/1').set({ 'idempotency-key': 'b', 'if-match': '"1"' }).send({ title: 'Tea' }).expect(200);
  expect(rows.get('1').revision).toBe(2);
  for (const _ of [1, 2]) await request.delete('/1').set('idempotency-key', 'c').expect(204);
  await request.delete('/2').set('idempotency-key', 'c').expect(422);
});

test('50 requests at once run the handler once: programs are told to wait, and browsers follow the first', async () => {
  let release;
  const gate = new Promise((resolve) => {
    release = resolve;
  });
  const { add, request, runs } = await serve({}, () => gate);
  const answered = [];
  const programs = Array.from({ length: 50 }, () => add('k').then((response) => answered.push(response)));
  const browsers = Array.from({ length: 3 }, () =>
    request
      .post('/')
      .accept('html')
      .type('form')
      .send('_key=k&title=Tea')
      .then(({ headers }) => headers.location),
  );
  await vi.waitFor(() => expect([answered.length, runs()]).toEqual([49, 2]), { timeout: 20_000 });
  release();
  await Promise.all(programs);
  expect(answered.map(({ status, headers }) => `${status} ${headers['retry-after']}`)).toEqual([
    ...Array(49).fill('409 1'),
    '201 undefined',
  ]);
  expect([new Set(await Promise.all(browsers)).size, runs()]).toEqual([1, 2]);
});

test('it runs again after a refusal or a failure that invites a retry, and not after any other', async () => {
  const faults = [problem(409), new Error('locked'), new Error('lost')];
  const { add, runs } = await serve({}, () => Promise.reject(faults.shift()));
  await add('k', '').expect(422);
  for (const status of [409, 503, 500]) await add('k').expect(status);
  const { body, headers } = await add('k').expect(409, /unknown/);
  expect([body.outcome, headers['retry-after'], runs()]).toEqual(['unknown', undefined, 3]);
});

test("after a failure a person's form keeps its key, so that sending it again does nothing", async () => {
  const { request, runs } = await serve({}, () => Promise.reject(new Error('lost')));
  const send = () => request.post('/').accept('html').type('form').send('_key=k&title=Tea');
  await send().expect(500, /name="_key" value="k"/);
  await send().expect(409, /unknown/);
  expect(runs()).toBe(1);
});

test('another instance tells a write that is slow from one whose process has died', async () => {
  vi.useFakeTimers({ toFake: ['Date', 'setInterval', 'clearInterval'] });
  const keys = localKeys();
  let isAlive = true;
  const first = await serve(
    { keys: { ...keys, set: (...args) => isAlive && keys.set(...args) } },
    () => new Promise(() => {}),
  );
  const second = await serve({ keys });
  first.add('k').catch(() => {});
  await vi.waitFor(() => expect(first.runs()).toBe(1));
  await vi.advanceTimersByTimeAsync(60_000);
  await second.add('k').expect(409, /still running/);
  isAlive = false;
  await vi.advanceTimersByTimeAsync(20_000);
  await second.add('k').expect(409, /unknown/);
  expect(second.runs()).toBe(0);
});

test('keys belong to their caller, who needs an id', async () => {
  const { add, runs, errors } = await serve();
  for (const user of ['{"id":1}', '{"id":2}', '{"id":1}']) await add('k').set('x-user', user).expect(201);
  await add('k').expect(201);
  expect(runs()).toBe(3);
  await add('k').set('x-user', '{"name":"Bo"}').expect(500);
  expect(errors).toEqual([expect.stringContaining('userId')]);
  await (await serve({ userId: ({ name }) => name })).add('k').set('x-user', '{"name":"Bo"}').expect(201);
});

test('an outcome that sets a cookie is not kept, a file is part of the request, and once can be turned off', async () => {
  const withCookie = await serve({}, () => ({ 'Set-Cookie': 'a=1' }));
  for (const _ of [1, 2]) await withCookie.add('k').expect(201);
  expect(withCookie.runs()).toBe(2);
  const { request, runs } = await serve();
  const upload = (text) =>
    request.post('/').set('idempotency-key', 'k').field('title', 'a').attach('scan', Buffer.from(text), 'a.txt');
  for (const [text, status] of [
    ['1', 201],
    ['1', 201],
    ['2', 422],
  ])
    await upload(text).expect(status);
  for (const _ of [1, 2]) await request.post('/ping').set('idempotency-key', 'p');
  expect(runs()).toBe(3);
});

test.each(['k'.repeat(256), '""', 'é'])('the key %j is a 400', async (key) => {
  await (await serve()).add(key).expect(400, /1 to 255/);
});

test('two loads of a page never share a key, and other formats carry none', async () => {
  const { add, request } = await serve();
  await add('a');
  const first = await request.get('/1').accept('html').expect('cache-control', 'private, no-cache');
  const second = await request.get('/1').accept('html').set('if-none-match', first.headers.etag).expect(200);
  const [one, other] = [first, second].map(({ text }) => /name="_key" value="([\w-]{36})"/.exec(text)[1]);
  expect(one).not.toBe(other);
  for (const format of ['wstl', 'hal', 'hal-forms', 'siren', 'cj', 'jsonapi']) {
    const { text } = await request.get(`/1?_format=${format}`);
    expect([text.includes('"once":true'), text.includes('_key')], format).toEqual([true, false]);
  }
});

test('the store in memory forgets a key after its time, and the oldest when it is full', () => {
  vi.useFakeTimers();
  const keys = localKeys(100);
  for (let key = 0; key <= 100; key++) keys.add(`${key}`, 'first', 10);
  expect([keys.add('100', 'again', 10), keys.add('0', 'again', 10)]).toEqual(['first', undefined]);
  vi.advanceTimersByTime(10_001);
  expect(keys.add('100', 'again', 10)).toBeUndefined();
});
