// What the service takes from its host, on each Express that the peer range admits.
import express5 from 'express';
import express4 from 'express4';
import multer from 'multer';
import supertest from 'supertest';
import { describe, expect, test } from 'vitest';
import { createService, problem } from 'westl';
import { check, formatReport } from 'westl/check';

const inputs = [
  { name: 'title' },
  { name: 'count', type: 'integer' },
  { name: 'tags', multiple: true },
  { name: 'place.city' },
];
// More tags than qs keeps as an array.
const tags = Array.from({ length: 30 }, (_, index) => `t${index}`);
const typed = { title: 'é [a]=&+', count: 42, tags, place: { city: 'Oslo' } };
const pairs = [['title', typed.title], ['count', '42'], ...tags.map((tag) => ['tags', tag]), ['place.city', 'Oslo']];
const encoded = String(new URLSearchParams(pairs));

function hosted(app, mount = '/') {
  const seen = [];
  const errors = [];
  const service = createService({
    transitions: [
      { name: 'list', href: '/things', target: 'menu', inputs },
      { name: 'add', href: '/things', action: 'append', inputs: [...inputs, { name: 'scan', type: 'file' }] },
      { name: 'fail', href: '/fail/{how}' },
    ],
    onError: (error) => errors.push(error),
  })
    .on('list', ({ input }) => ({ data: input, actions: ['add'] }))
    .on('add', ({ input, updated }) => {
      seen.push(input);
      return updated('list');
    })
    .on('fail', async ({ params }) => {
      throw params.how === 'politely' ? problem(409, 'Taken.') : new Error('secret');
    });
  return { request: supertest(app.use(mount, service.handler())), seen, errors };
}

const selfOf = async (call) => (await call.accept('application/hal+json').expect(200)).body._links.self.href;

describe.each([
  ['Express 4', express4],
  ['Express 5', express5],
])('%s', (_, express) => {
  test('links and the stylesheet follow a nested mount path, and other paths go on to the host', async () => {
    const inner = express();
    hosted(inner, '/:team/api');
    const request = supertest(
      express()
        .use('/v1', inner)
        .use((_, response) => response.send('the host')),
    );
    expect(await selfOf(request.get('/v1/red/api/things').set('host', 'a.test'))).toBe(
      'http://a.test/v1/red/api/things',
    );
    await request
      .get('/v1/red/api/things')
      .accept('html')
      .expect(/href="\/v1\/red\/api\/_style.css"/);
    await request.get('/v1/red/api/_style.css').expect(200).expect('content-type', /css/);
    await request.get('/v1/red/api/other').expect(200, 'the host');
  });

  test.each([
    ['loopback', 'https://b.test/out/api/things'],
    [1, 'https://b.test/out/api/things'],
    ['10.0.0.1', 'http://a.test/api/things'],
    [false, 'http://a.test/api/things'],
  ])('with trust proxy %s a link is %s', async (trust, href) => {
    const { request } = hosted(express().set('trust proxy', trust), '/api');
    const forwarded = { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'b.test', 'x-forwarded-prefix': '/out' };
    expect(await selfOf(request.get('/api/things').set({ host: 'a.test', ...forwarded }))).toBe(href);
  });

  // In Express 4 a parser sets req.body to {} even where it leaves the body unread.
  describe.each([
    ['no parser', [(_request, _response, next) => next()]],
    ['json alone', [express.json()]],
    ['simple urlencoded alone', [express.urlencoded({ extended: false })]],
    ['json, qs and multer', [express.json(), express.urlencoded({ extended: true }), multer().any()]],
    ['raw', [express.raw({ type: '*/*' })]],
    ['text', [express.text({ type: 'application/*' })]],
  ])('after %s', (_, parsers) => {
    test('every kind of body gives the same input', async () => {
      const { request, seen } = hosted(express().use(parsers));
      for (const type of ['application/json', 'application/merge-patch+json'])
        await request.post('/things').type(type).send(JSON.stringify(typed)).expect(200);
      await request.post('/things').type('form').send(encoded).expect(200);
      await pairs.reduce((call, pair) => call.field(...pair), request.post('/things')).expect(200);
      expect(seen).toEqual(Array(4).fill(typed));
    });

    test('a file arrives, no body is an empty input, and an unknown type is refused', async () => {
      const { request, seen } = hosted(express().use(parsers));
      await request.post('/things').attach('scan', Buffer.from('ink'), 'a.txt').expect(200);
      await request.post('/things').expect(200);
      await request.post('/things').type('json').set('transfer-encoding', 'chunked').expect(200);
      await request.post('/things').type('text/plain').send('title').expect(415);
      expect([await seen[0].scan.text(), ...seen.slice(1)]).toEqual(['ink', {}, {}]);
    });
  });

  test('a body that other middleware has used up is an error, not an empty write', async () => {
    const drain = (request, _response, next) => request.resume().on('end', next);
    const { request, seen, errors } = hosted(express().use(express.json(), drain));
    await request.post('/things').type('form').send('title=Milk').expect(500);
    expect(seen).toEqual([]);
    expect(errors[0].message).toContain('Mount the service before it');
  });

  test.each(['extended', 'simple', false])('the query parser %s changes no input', async (parser) => {
    const { request } = hosted(express().set('query parser', parser));
    await request.get(`/things?${encoded}&title[x]=1`).accept('json').expect(200, typed);
  });

  test("errors are answered by the service, and the host's error handler is not called", async () => {
    const app = express();
    const { request, errors } = hosted(app);
    app.use((_error, _request, response, _next) => response.sendStatus(418));
    await request.get('/fail/politely').expect(409, /Taken/);
    const { text } = await request
      .get('/fail/badly')
      .expect(500)
      .expect('content-type', /problem\+json/);
    expect(text).not.toContain('secret');
    expect(errors.map(({ message }) => message)).toEqual(['secret']);
    await request.put('/things').expect(405);
    await request.post('/things').send({ count: 'many' }).expect(422);
  });

  test('check() takes the app, and finds no fault', async () => {
    const service = createService({ transitions: [{ name: 'home', href: '/', target: 'menu' }] });
    const report = await check(express().use(service.on('home', () => ({ data: [{ id: 1 }] })).handler()));
    expect(report.ok, formatReport(report)).toBe(true);
  });
});
