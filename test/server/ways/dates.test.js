// Last-Modified, and the conditions on dates of RFC 9110, section 13.
import { Readable } from 'node:stream';
import supertest from 'supertest';
import { describe, expect, test } from 'vitest';
import { createService } from 'westl';
import { listen } from '../../support/listen.js';

const [BEFORE, AT, AFTER] = ['36', '37', '38'].map((second) => `Sun, 06 Nov 1994 08:49:${second} GMT`);

async function start({ lastModified = new Date('1994-11-06T08:49:37.900Z'), guards = {}, ...options } = {}) {
  const state = { writes: [], streams: [], errors: [] };
  const transitions = [
    { name: 'show', href: '/note', responseHeaders: [{ name: 'Last-Modified' }] },
    { name: 'edit', href: '/note', action: 'diff', inputs: [{ name: 'title' }] },
    { name: 'list', href: '/notes', paging: 'offset' },
    { name: 'download', href: '/file', returns: 'file' },
    { name: 'upload', href: '/file', action: 'replace' },
    { name: 'ping', href: '/pings', action: 'append' },
  ];
  const service = createService({ transitions, onError: (error) => state.errors.push(error.message), ...options })
    .on('show', () => ({ data: { title: 'Milk' }, actions: ['edit'], lastModified }))
    .on('list', ({ page }) => ({ ...page.slice([{ id: 1 }, { id: 2 }, { id: 3 }]), lastModified }))
    .on('download', ({ file }) =>
      file(state.streams[state.streams.push(Readable.from(['abc'])) - 1], { lastModified }),
    );
  for (const name of ['edit', 'upload', 'ping'])
    service.on(name, guards, ({ conditional, updated }) => state.writes.push(conditional) && updated('show'));
  return { ...state, request: supertest(await listen(service.handler())) };
}

describe('lastModified', () => {
  test.each([
    new Date('1994-11-06T08:49:37.900Z'),
    784111777900,
    '1994-11-06T09:49:37+01:00',
    '1994-11-06 08:49:37.123456+00',
    '1994-11-06 08:49:37',
    AT,
  ])('may be %j', async (lastModified) => {
    await (await start({ lastModified })).request.get('/note').expect('last-modified', AT);
  });

  test('is never later than Date, and null gives none', async () => {
    const { headers } = await (await start({ lastModified: '9999-01-01T00:00:00Z' })).request.get('/note');
    expect(headers['last-modified']).toBe(headers.date);
    const unknown = await (await start({ lastModified: null })).request.get('/note').set('if-modified-since', AT);
    expect([unknown.status, unknown.headers['last-modified']]).toEqual([200, undefined]);
  });

  test.each(['yesterday', new Date(Number.NaN), true])('that is %j is an error that names it', async (lastModified) => {
    const { request, errors, streams } = await start({ lastModified });
    for (const path of ['/note', '/file']) await request.get(path).expect(500);
    expect(errors).toEqual(['show', 'download'].map((name) => expect.stringMatching(`"${name}" gave .* lastModified`)));
    expect(streams[0].destroyed).toBe(true);
  });

  test('is left off a page that carries a key, which no date makes a 304', async () => {
    const { request } = await start({ once: true });
    const { status, headers } = await request.get('/note').accept('html').set('if-modified-since', AFTER);
    expect([status, headers['last-modified']]).toEqual([200, undefined]);
    await request.get('/note').accept('json').set('if-modified-since', AFTER).expect(304);
  });

  test('is described where the transition states the header', async () => {
    const { paths } = JSON.parse((await (await start()).request.get('/_description?_format=openapi').buffer()).text);
    const has = (path) => JSON.stringify(paths[path].get.parameters).includes('If-Modified-Since');
    expect([has('/note'), has('/notes')]).toEqual([true, false]);
  });
});

describe.each([
  ['get', '/note'],
  ['head', '/note'],
  ['get', '/file'],
])('%s %s', (method, path) => {
  test('answers each condition as it should', async () => {
    const { request, streams } = await start();
    const since = (date) => ({ 'if-modified-since': date });
    for (const [headers, status] of [
      [since(AT), 304],
      [since(AFTER), 304],
      [since(BEFORE), 200],
      [since('Sunday, 06-Nov-94 08:49:37 GMT'), 304],
      [since('Sunday, 06-Nov-94 08:49:36 GMT'), 200],
      [since('Sun Nov  6 08:49:37 1994'), 304],
      [since('Fri, 31 Dec 9999 23:59:60 GMT'), 304],
      [since('2020-01-01T00:00:00Z'), 200],
      [since('2020'), 200],
      [since('Mon, 31 Feb 2020 00:00:00 GMT'), 200],
      [since(AFTER.replace('GMT', 'EST')), 200],
      [since(`${AT}, ${AT}`), 200],
      [since([AT, AT]), 200],
      [{ ...since(AT), 'if-none-match': '"other"' }, 200],
      [{ ...since(BEFORE), 'if-none-match': '*' }, 304],
      [{ 'if-unmodified-since': AT }, 200],
      [{ 'if-unmodified-since': BEFORE }, 412],
      [{ 'if-unmodified-since': 'never' }, 200],
      [{ 'if-unmodified-since': BEFORE, ...since(AT) }, 412],
      [{ 'if-unmodified-since': BEFORE, 'if-match': '*' }, 200],
      [{ 'if-unmodified-since': AT, 'if-match': '"other"' }, 412],
    ]) {
      const answer = await request[method](path).set(headers);
      expect([answer.status, answer.headers['last-modified']], JSON.stringify(headers)).toEqual([
        status,
        status === 412 ? undefined : AT,
      ]);
    }
    expect(streams.filter((stream) => !stream.destroyed)).toEqual([]);
  });
});

test('a date gets nobody past a guard', async () => {
  const { request } = await start({ identify: () => undefined, authentication: true });
  await request.get('/note').set('if-modified-since', AT).expect(401);
});

test.each([
  [AT, 'resources=1-1', 206],
  [AT, 'resources=9-', 416],
  [BEFORE, 'resources=1-1', 200],
  [AFTER, 'resources=9-', 200],
  ['"json.tag"', 'resources=1-1', 200],
])('If-Range: %s with %s gives %i', async (date, range, status) => {
  await (await start()).request.get('/notes').set({ range, 'if-range': date }).expect(status);
});

test.each([
  ['patch', '/note', { 'if-unmodified-since': AT }, 200, [true]],
  ['patch', '/note', { 'if-unmodified-since': BEFORE }, 412, []],
  ['patch', '/note', { 'if-unmodified-since': BEFORE, 'if-match': '*' }, 200, [false]],
  ['patch', '/note', { 'if-unmodified-since': '1' }, 200, [false]],
  ['patch', '/note', { 'if-modified-since': AFTER }, 200, [false]],
  ['put', '/file', { 'if-unmodified-since': BEFORE }, 412, []],
  ['post', '/pings', { 'if-unmodified-since': BEFORE }, 200, [false]],
])('%s %s with %j gives %i', async (method, path, headers, status, conditional) => {
  const { request, writes } = await start();
  await request[method](path).set(headers).expect(status);
  expect(writes).toEqual(conditional);
});

test('a date is no version where one is required', async () => {
  const { request } = await start({ guards: { version: () => 1, requireVersion: true } });
  await request.patch('/note').set('if-unmodified-since', AT).expect(428);
});
