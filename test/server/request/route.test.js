import fc from 'fast-check';
import supertest from 'supertest';
import { describe, expect, test } from 'vitest';
import { createService, problem } from 'westl';
import { listen } from '../../support/listen.js';
import { notesService } from '../../support/notes.js';

/** Each read answers with its own name and parameters. */
function mirror(hrefs, options) {
  const transitions = Object.entries(hrefs).map(([name, href]) => ({ name, href }));
  const service = createService({ transitions, ...options });
  for (const { name } of transitions) service.on(name, ({ params }) => ({ data: { name, ...params } }));
  return supertest(service.handler());
}

describe('paths', () => {
  const request = mirror({
    one: '/n/{id}',
    fresh: '/n/new',
    deep: '/n/{key}/x',
    pdf: '/n/{id}.pdf',
    file: '/f/{+path}',
    accent: '/é',
  });

  test.each([
    ['/n/7', { name: 'one', id: '7' }],
    ['/n/7/', { name: 'one', id: '7' }],
    ['/n/new', { name: 'fresh' }],
    ['/n/new/x', { name: 'deep', key: 'new' }],
    ['/n/a.b.pdf', { name: 'pdf', id: 'a.b' }],
    ['/n/a%2Fb+c', { name: 'one', id: 'a/b+c' }],
    ['/f/a/b%20c', { name: 'file', path: 'a/b c' }],
    ['/%C3%A9', { name: 'accent' }],
  ])('%s', (path, data) => request.get(path).accept('json').expect(200, data));

  test.each([
    ['/n/%E0%A4%A', 400],
    ['/n/a%00b', 400],
    ['/n/7?q=%FF', 400],
    ['/f/a/..%2F..%2Fetc', 404],
    ['/n//x', 404],
  ])('%s is refused', (path, status) => request.get(path).expect(status));
});

describe.each([false, true])('with formatSuffix %s', (formatSuffix) => {
  test('any id is encoded once, and its link leads back to the same row', async () => {
    let id;
    const service = createService({
      transitions: [
        { name: 'list', href: '/rows' },
        { name: 'open', href: '/rows/{id}', target: 'item' },
      ],
      formatSuffix,
    })
      .on('list', () => ({ data: [{ id }], actions: ['open'] }))
      .on('open', ({ params }) => ({ data: params }));
    const url = await listen(service.handler());
    const ids = fc.string({ unit: 'grapheme', minLength: 1 }).filter((text) => !/^\.\.?$|\0/.test(text));
    const property = fc.asyncProperty(ids, async (generated) => {
      id = generated;
      const href = (await (await fetch(`${url}/rows`)).json()).wstl.data[0]['x-westl'].actions.open;
      expect((await (await fetch(href)).json()).wstl.data).toEqual([{ id }]);
    });
    await fc.assert(property, {
      seed: 2,
      numRuns: 60,
      examples: [['1+2 /é?'], ['%41'], ['report.json'], ['v1.2'], ['#'], ['...']],
    });
  });
});

describe('a format suffix', () => {
  const hrefs = { list: '/n', one: '/n/{id}', manifest: '/manifest.json' };
  const request = mirror(hrefs, { formatSuffix: true });

  test('chooses the format', async () => {
    await request.get('/n.json').accept('html').expect(200, { name: 'list' });
    await request.get('/n/v1.2.json').expect(200, { name: 'one', id: 'v1.2' });
  });

  test("leaves alone an id's dots and the table's own endings", async () => {
    await request.get('/n/ann@example.com').accept('json').expect(200, { name: 'one', id: 'ann@example.com' });
    await request.get('/manifest.json').expect('content-type', 'application/prs.wstl+json');
  });

  test('is off by default', () => mirror(hrefs).get('/n.json').expect(404));
});

describe('methods', () => {
  const serve = () => supertest(notesService().service.handler());

  test('one that the path lacks is a 405 with Allow', async () => {
    await serve().delete('/').expect(405).expect('allow', 'GET, HEAD, OPTIONS');
    await serve().post('/notes/1').expect(405).expect('allow', 'GET, HEAD, DELETE, OPTIONS');
    await serve().get('/notes/1/pin').expect(405).expect('allow', 'POST, OPTIONS');
  });

  test.each(['/notes', '/notes/none'])("HEAD %s has GET's status and headers", async (path) => {
    const [get, head] = await Promise.all(
      ['get', 'head'].map((method) => serve()[method](path).set('host', 'example.com')),
    );
    expect([head.status, { ...head.headers, date: '' }, head.text]).toEqual([
      get.status,
      { ...get.headers, date: '' },
      undefined,
    ]);
  });

  test('_method works in a POST, and only there', async () => {
    const request = serve();
    await request.get('/notes/1?_method=DELETE').set('x-user', 'ann').expect(200);
    await request.put('/notes/1?_method=DELETE').set('x-user', 'ann').expect(405);
    await request.post('/notes/1').type('form').send('_method=GET').expect(405);
    await request.post('/notes/1').set('x-user', 'ann').type('form').send('_method=delete').expect(204);
    await request.post('/notes/2?_method=DELETE').set('x-user', 'bob').expect(204);
  });
});

test("a handler's own 405 has Allow, and a write with Content-Range is refused", async () => {
  const service = createService({
    transitions: [
      { name: 'read', href: '/' },
      { name: 'put', href: '/', action: 'replace' },
    ],
  })
    .on('read', () => ({}))
    .on('put', () => Promise.reject(problem(405)));
  await supertest(service.handler()).put('/').expect(405).expect('allow', 'GET, HEAD, OPTIONS');
  await supertest(service.handler()).put('/').set('content-range', 'bytes 0-1/9').send({}).expect(400);
});
