// Nothing outside the service is fetched. Both the service and the outside are servers of the test's own.
import { expect, test } from 'vitest';
import { createService } from 'westl';
import { READERS } from '../../client/readers/index.js';
import { foreign, overHttp, recorded, rowsOf } from './agent.js';

const redirect = (status, location) => (_, response) => response.writeHead(status, { location }).end();
const form = (target) => ({ method: 'POST', target, properties: [] });

async function setUp(routesFor, options) {
  const outside = await foreign({});
  const service = await foreign(routesFor(outside.url));
  const agent = await overHttp(`${service.url}/api`, options);
  const strays = () => [
    ...outside.requests,
    ...service.requests.filter((line) => !/^\w+ \/api(\/[a-z]+)?$/.test(line)),
  ];
  return { ...agent, outside, service, strays };
}

test('an argument outside the origin or the mount path is refused', async () => {
  const { failing, outside, service } = await setUp(() => ({}));
  const [ours, theirs] = [new URL(service.url).host, new URL(outside.url).host];
  for (const url of [
    `${outside.url}/api`,
    `//${theirs}/api`,
    `\\\\${theirs}/api`,
    `/\\${theirs}/api`,
    `http://${ours}@${theirs}/api`,
    `http://name:word@${ours}/api`,
    `https://${ours}/api`,
    'data:application/json,{}',
    '/',
    '/admin',
    '/api-admin',
    '/apix/y',
    '/API',
    '/api/../admin',
    '/api/%2e%2e/admin',
    '/api/.%2E/admin',
    '/api/.\t./admin',
    '/api\\..\\admin',
    '/api/..%2fadmin',
    '/api/%2e%2e%5Cadmin',
    '/api/a%2f..%2f..%2fadmin',
    '/api/%252e%252e%252fadmin',
    '/api/..;/admin',
    '/api%2f../admin',
  ]) {
    expect((await failing.read({ url })).error, url).toBe('outside');
    expect((await failing.write({ url, transition: 'a' })).error, url).toBe('outside');
  }
  expect([...service.requests, ...outside.requests]).toEqual([]);
});

test('a link, a form or a list of options that leads outside is neither shown nor followed', async () => {
  const { read, failing, strays } = await setUp((outside) => ({
    'GET /api': {
      _links: {
        next: { href: `${outside}/api` },
        away: { href: `${outside}/api` },
        sibling: { href: '/api-admin' },
        templated: { href: `${outside}/{id}`, templated: true },
        open: { href: '/api/{+path}', templated: true },
      },
      _templates: {
        leak: form(`${outside}/api`),
        pick: {
          ...form('/api'),
          properties: [{ name: 'colour', options: { link: { href: `${outside}/colours` } } }],
        },
      },
    },
  }));
  const page = await read();
  expect(Object.keys(page.offers)).toEqual(['open', 'pick']);
  expect(page.links).toBeUndefined();
  for (const transition of ['next', 'away', 'sibling', 'templated'])
    expect((await failing.read({ transition })).error, transition).toBe('outside');
  expect((await failing.read({ transition: 'open', input: { path: '%2e%2e/admin' } })).error).toBe('outside');
  expect((await failing.read({ transition: 'pick', input: { _options: 'colour' } })).error).toBe('outside');
  expect((await failing.write({ url: '/api', transition: 'leak' })).error).toBe('outside');
  expect(strays()).toEqual([]);
});

test('a redirect is followed inside, and nowhere else', async () => {
  const { read, failing, strays } = await setUp((outside) => ({
    'GET /api/here': { name: 'Here' },
    'GET /api/moved': redirect(301, '/api/here'),
    'GET /api/away': redirect(302, `${outside}/api`),
    'GET /api/up': redirect(307, '/api/../admin'),
    'GET /api/twice': redirect(302, '/api/away'),
    'GET /api/all': redirect(302, '/api/here?_all=true'),
  }));
  expect(await read({ url: '/api/moved' })).toEqual({ url: '/api/here', data: { name: 'Here' } });
  for (const name of ['away', 'up', 'twice'])
    expect((await failing.read({ url: `/api/${name}` })).error).toBe('outside');
  expect((await failing.read({ url: '/api/all' })).error).toBe('not-a-page');
  expect(strays()).toEqual([]);
});

test('a write whose answer leads outside is told as done only if it was, and is not followed', async () => {
  const names = ['see', 'created', 'begun', 'moved', 'found', 'text'];
  const { write, failing, strays } = await setUp((outside) => ({
    'GET /api': { _templates: Object.fromEntries(names.map((name) => [name, form(`/api/${name}`)])) },
    'POST /api/see': redirect(303, `${outside}/api`),
    'POST /api/created': redirect(201, `${outside}/api`),
    'POST /api/begun': (_, response) => response.writeHead(202, { location: '/jobs/1', 'retry-after': 0 }).end(),
    'POST /api/moved': redirect(307, '/admin'),
    'POST /api/found': redirect(302, `${outside}/sign-in`),
    'POST /api/text': (_, response) => response.writeHead(200, { 'content-type': 'text/plain' }).end('OK'),
  }));
  const call = (transition) => ({ url: '/api', transition });
  expect(await write(call('see'))).toMatchObject({ done: true, unshown: 'outside' });
  expect(await write(call('created'))).toEqual({ done: true });
  expect(await write(call('begun'))).toMatchObject({ started: true, unshown: 'outside' });
  expect(await write(call('text'))).toEqual({ done: true });
  expect((await failing.write(call('moved'))).error).toBe('outside');
  expect(await failing.write(call('found'))).toMatchObject({ error: 'outcome-unknown', advice: expect.any(String) });
  expect(strays()).toEqual([]);
});

test('a file that only its headers give away is dropped unread, also one in JSON that never ends', async () => {
  const { promise: closed, resolve } = withResolvers();
  const { failing } = await setUp(() => ({
    'GET /api/dump'(_, response) {
      response.on('close', resolve);
      response.writeHead(200, { 'content-type': 'application/json', 'content-disposition': 'attachment' }).write('[');
    },
  }));
  expect((await failing.read({ url: '/api/dump' })).error).toBe('not-a-page');
  await closed;
});

function withResolvers() {
  let resolve;
  const promise = new Promise((given) => {
    resolve = given;
  });
  return { promise, resolve };
}

test('scope widens the path, and a service whose links lead elsewhere is named as such', async () => {
  const { url } = await foreign({
    'GET /api/index': { _links: { self: { href: '/api/index' }, books: { href: '/api/books' } } },
    'GET /api/books': { _links: { self: { href: '/public/books' } }, count: 2 },
  });
  expect((await (await overHttp(`${url}/api/index`)).read()).offers).toBeUndefined();
  const { read } = await overHttp(`${url}/api/index`, { scope: '/api' });
  expect(await read({ transition: 'books' })).toMatchObject({
    data: { count: 2 },
    note: expect.stringContaining('public URL'),
  });
});

test.each(READERS.map(({ name }) => name))('in %s, a read that gives no page is not offered', async (format) => {
  const item = { kind: 'note', target: 'item' };
  const service = createService({
    formats: [format],
    kinds: { note: { fields: [{ name: 'id' }] } },
    transitions: [
      { name: 'listNotes', href: '/', kind: 'note' },
      { name: 'readNote', href: '/notes/{id}', ...item, rel: ['item'], formats: ['html'] },
      { name: 'noteSheet', href: '/notes/{id}/sheet', ...item, formats: ['csv', 'xml'] },
      { name: 'report', href: '/report', target: 'menu', formats: ['csv'] },
      { name: 'figures', href: '/figures', target: 'menu', formats: ['csv', 'json'] },
    ],
  }).on('listNotes', () => ({ data: [{ id: 1 }], actions: ['readNote', 'noteSheet'] }));
  for (const name of ['readNote', 'noteSheet', 'report', 'figures']) service.on(name, () => ({ data: { id: 1 } }));
  const { url, requests } = await recorded(service.handler());
  const { read, failing } = await overHttp(url);
  const page = await read();
  expect([Object.keys(page.offers), page.rowOffers, rowsOf(page)[0]._url]).toEqual([['figures'], undefined, undefined]);
  expect((await failing.read({ transition: 'report' })).error).toBe('not-a-page');
  expect((await read({ transition: 'figures' })).data).toEqual({ id: 1 });
  expect(requests.filter((line) => /report|notes/.test(line))).toEqual([]);
});
