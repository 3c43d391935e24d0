import express from 'express';
import supertest from 'supertest';
import { describe, expect, test, vi } from 'vitest';
import { createService, problem } from 'westl';
import { listen } from '../support/listen.js';
import { notesService } from '../support/notes.js';

const actionNamed = ({ body }, name) => body.wstl.actions.find((action) => action.name === name);

describe.each([
  ['on node:http', '', (handler) => handler],
  ['at the root of Express', '', (handler) => express().use(handler)],
  ['deep in Express', '/shop/v1', (handler) => express().use('/shop', express.Router().use('/v1', handler))],
])('the notes service %s', (_, mount, host) => {
  test('lists, adds, pins and removes by its own links', async () => {
    const origin = await listen(host(notesService().service.handler()));
    const call = (href, method, body) =>
      fetch(href, {
        method,
        body: body && JSON.stringify(body),
        headers: { 'x-user': 'ann', 'content-type': 'application/json' },
      });
    const offered = async (response, name) => actionNamed({ body: await response.clone().json() }, name)?.href;

    const list = await call(await offered(await call(`${origin}${mount}`), 'listNotes'));
    const added = await call(await offered(list, 'addNote'), 'POST', { title: 'Tea', owner: 'ann' });
    expect([added.status, added.headers.get('location')]).toEqual([201, `${origin}${mount}/notes/3`]);
    const pinned = await call(await offered(added, 'pinNote'), 'POST');
    expect([pinned.status, pinned.headers.get('content-location')]).toEqual([200, `${origin}${mount}/notes/3`]);
    expect(await offered(pinned, 'pinNote')).toBeUndefined();
    const removed = await call(await offered(pinned, 'removeNote'), 'DELETE');
    expect([removed.status, await removed.text()]).toEqual([204, '']);
    expect((await call(added.headers.get('location'))).status).toBe(404);
  });
});

test('a collection lists an item transition once, and each row names those on offer', async () => {
  const response = await supertest(notesService().service.handler()).get('/notes').set('host', 'example.com');
  expect(actionNamed(response, 'pinNote')).toEqual({
    name: 'pinNote',
    type: 'unsafe',
    action: 'append',
    prompt: 'Pin',
    target: 'item',
    'x-westl': { template: 'http://example.com/notes/{id}/pin' },
  });
  expect(actionNamed(response, 'addNote').inputs[0]).toEqual({
    name: 'title',
    required: true,
    'x-westl': { maxLength: 80 },
  });
  expect(response.body.wstl.data.map((row) => row['x-westl'])).toEqual([
    { actions: { readNote: 'http://example.com/notes/1', pinNote: 'http://example.com/notes/1/pin' } },
    { actions: { readNote: 'http://example.com/notes/2' } },
  ]);
});

test('plain JSON is the data alone', async () => {
  const request = supertest(notesService().service.handler());
  const get = async (path) => (await request.get(path).accept('json')).body;
  const milk = { id: '1', title: 'Milk', owner: 'ann', pinned: false };
  expect([await get('/notes?q=Mi'), await get('/notes?q=none'), await get('/notes/1')]).toEqual([[milk], [], milk]);
});

test("a path that is not the service's goes to the next handler, or is a 404 without one", async () => {
  const handler = notesService().service.handler();
  const app = express().use(handler, (_, response) => response.status(418).end());
  await supertest(app).post('/other').expect(418);
  await supertest(handler).get('/other').expect(404).expect('content-type', 'application/problem+json');
});

describe('a write', () => {
  const serviceWith = (show, send, errors = []) =>
    supertest(
      createService({
        transitions: [
          { name: 'show', href: '/things/{id}' },
          { name: 'send', href: '/things', action: 'append' },
        ],
        onError: (error) => errors.push(error.message),
      })
        .on('show', ...show)
        .on('send', send)
        .handler(),
    );
  const create = ({ created }) => created('show', { id: 7 });

  test.each(['created', 'updated', 'removed', 'accepted'])('through %s gives a browser 303', async (helper) => {
    const request = serviceWith([() => ({})], (context) => context[helper]('show', { id: 7 }));
    await request.post('/things').accept('html').expect(303).expect('location', '/things/7');
  });

  test('keeps its status, without a body, when the caller may not read the result', async () => {
    const response = await serviceWith([{ allow: () => false }, () => ({})], create)
      .post('/things')
      .expect(201);
    expect([response.text, response.headers['content-type'], response.headers.location]).toEqual([
      '',
      undefined,
      expect.stringMatching(/\/things\/7$/),
    ]);
  });

  test('keeps its status when the read fails or its URL cannot be made, and reports why', async () => {
    const errors = [];
    await serviceWith([() => Promise.reject(new Error('disk'))], create, errors)
      .post('/things')
      .expect(201, '');
    await serviceWith([() => ({})], ({ created }) => created('show', { id: '..' }), errors)
      .post('/things')
      .expect(201, '');
    expect(errors).toEqual(['disk', expect.stringContaining('no usable value for a variable of /things/{id}')]);
  });

  test('waits for a row that the handler did not await, so that a failed one is never acknowledged', async () => {
    const errors = [];
    const adding = (row) => serviceWith([() => ({})], ({ created }) => created('show', row()), errors).post('/things');
    await adding(async () => ({ id: 7 }))
      .expect(201)
      .expect('location', /\/things\/7$/);
    await adding(() => Promise.reject(new Error('disk'))).expect(500);
    expect(errors).toEqual(['disk']);
  });

  test('may add headers, beside the cookie of the notice', async () => {
    const send = ({ created }) => created('show', { id: 7 }, { headers: { 'Set-Cookie': 'session=1' } });
    const { headers } = await serviceWith([() => ({})], send)
      .post('/things')
      .accept('html');
    expect(headers['set-cookie']).toEqual(['session=1', expect.stringMatching(/^westl-done=send;/)]);
  });

  test('is not run when its answer could not be given', async () => {
    let runs = 0;
    await serviceWith([() => ({})], (context) => ++runs && create(context))
      .post('/things')
      .accept('image/png')
      .expect(406);
    expect(runs).toBe(0);
  });
});

describe('errors', () => {
  const failing = (handler, options) =>
    supertest(
      createService({ transitions: [{ name: 'home', href: '/' }], ...options })
        .on('home', handler)
        .handler(),
    );

  test('a thrown problem keeps its members and headers', async () => {
    const options = {
      type: 'https://example.com/quota',
      extensions: { left: 0, status: 200 },
      headers: { 'Retry-After': '9' },
    };
    const response = await failing(() => Promise.reject(problem(429, 'Slow down.', options)))
      .get('/')
      .expect(429)
      .expect('retry-after', '9');
    expect(response.body).toEqual({
      type: 'https://example.com/quota',
      title: 'Too Many Requests',
      status: 429,
      detail: 'Slow down.',
      left: 0,
    });
  });

  test.each(['html', 'json'])(
    'any other error is a 500 that shows no internals in %s, and goes to onError',
    async (type) => {
      const errors = [];
      const error = Object.assign(new Error('password=hunter2'), { status: 400 });
      const response = await failing(() => Promise.reject(error), { onError: (cause) => errors.push(cause) })
        .get('/')
        .accept(type)
        .expect(500);
      expect(response.text).not.toMatch(/hunter2|\.js/);
      expect(errors).toEqual([error]);
    },
  );

  test('onError may answer with a problem, and its own failure breaks nothing', async ({ onTestFinished }) => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => logged.mockRestore());
    const down = () => Promise.reject(new Error('down'));
    await failing(down, { onError: () => problem(503) })
      .get('/')
      .expect(503);
    await failing(down, { onError: () => null.boom })
      .get('/')
      .expect(500);
    await failing(down, { onError: down }).get('/').expect(500);
    expect(logged).toHaveBeenCalledTimes(2);
  });

  test('without onError it goes to standard error', async ({ onTestFinished }) => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => logged.mockRestore());
    await failing(() => Promise.reject(new Error('disk')))
      .get('/')
      .expect(500);
    expect(logged.mock.calls[0][0].message).toBe('disk');
  });

  test.each([
    [() => undefined, 'must return an object'],
    [() => [{ id: 1 }], 'must return an object'],
    [() => ({ id: 1, title: 'Milk' }), 'gave the unknown key "id"'],
    [() => ({ data: Promise.reject(new Error('no such table')) }), 'no such table'],
    [() => ({ data: new Map() }), 'Spread its rows'],
    [() => ({ data: ['a'] }), 'an array of objects'],
    [() => ({ actions: ['hone'] }), 'Did you mean "home"?'],
    [() => ({ headers: { 'x-name': 'a\r\nSet-Cookie: b' } }), 'Invalid character in header'],
  ])("a handler's mistake is a 500 whose error says what to do (%#)", async (handler, message) => {
    const errors = [];
    await failing(handler, { onError: (error) => errors.push(error.message) })
      .get('/')
      .expect(500);
    expect(errors).toEqual([expect.stringContaining(message)]);
  });

  test('phrases replace what the library says', async () => {
    const phrases = { 'refuse.not-found': 'Hier ist nichts.', 'status.404': 'Nicht gefunden' };
    expect((await failing(() => ({}), { phrases }).get('/x')).body).toMatchObject({
      title: 'Nicht gefunden',
      detail: 'Hier ist nichts.',
    });
  });
});

test("a representor of the user's own is negotiated, and one with a built-in name replaces that", async () => {
  const titles = {
    name: 'titles',
    mediaTypes: ['text/plain'],
    render: ({ items }) => items.map(({ data }) => data.title).join(),
  };
  const json = { name: 'json', mediaTypes: ['application/json'], render: ({ items }) => `{"count":${items.length}}` };
  const request = supertest(notesService({ representors: [titles, json] }).service.handler());
  await request
    .get('/notes')
    .accept('text/plain')
    .expect('content-type', 'text/plain; charset=utf-8')
    .expect('Milk,Eggs');
  await request.get('/notes?_format=json').expect({ count: 2 });
});
