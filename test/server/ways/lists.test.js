// Sorting, bulk actions, the way back and languages, as programs and hand-written URLs meet them.
import supertest from 'supertest';
import { describe, expect, test } from 'vitest';
import { createService, problem } from 'westl';
import { backOffice } from '../../support/back-office.ts';
import { codesOf } from '../../support/echo.js';
import { listen } from '../../support/listen.js';

async function office(options) {
  const state = backOffice(options);
  const url = await listen(state.handler);
  return { ...state, url, nobody: supertest(url), request: supertest.agent(url).set('cookie', 'session=ann') };
}

describe("a handler's own order", () => {
  const get = (order, sort, query = '') => {
    const transitions = [{ name: 'list', href: '/', target: 'menu', sort, inputs: [{ name: 'q' }] }];
    const service = createService({ transitions, onError() {} });
    return supertest(service.on('list', () => ({ data: [{ name: 'a', at: 1 }], order })).handler()).get(`/${query}`);
  };
  const page = async (...given) => (await get(...given).accept('text/html')).text;
  const marked = (html) => html.match(/aria-sort.*?(?=<\/th>)/g);

  test('is marked and can be turned round, and a search does not ask for it', async () => {
    const html = await page(['name', '-at'], ['name', 'at']);
    expect(marked(html)).toEqual(['aria-sort="ascending"><a href="/?_sort&#x3D;-name">Name</a>']);
    expect(html).not.toContain('name="_sort"');
  });

  test('gives way to one that is asked for', async () => {
    const html = await page(['name'], ['name', 'at'], '?_sort=-at');
    expect(marked(html)).toEqual(['aria-sort="descending"><a href="/?_sort&#x3D;at">At</a>']);
    expect(html).toContain('name="_sort" value="-at"');
  });

  test.each(['', ',', '+'])('is not taken for one that _sort=%s asks for', async (sort) => {
    expect(await page(['-at'], ['name'], `?_sort=${sort}`)).not.toContain('name="_sort"');
  });

  test.each([[['name']], [undefined]])('is marked on a heading that does not sort, under %j', async (sort) => {
    expect(marked(await page(['-at'], sort))).toEqual(['aria-sort="descending">At']);
  });

  test('is not told to programs, and has to be a list of names', async () => {
    const { text } = await get(['name'], ['name'], '?_format=wstl');
    expect(JSON.parse(text).wstl['x-westl'].sort).toEqual({ fields: ['name'], by: [] });
    await get('-at', ['at']).expect(500);
  });
});

describe('sorting', () => {
  const rows = [
    { id: 1, name: 'zoë', price: '10.00' },
    { id: 2, name: 'Émile', price: '9.00' },
    { id: 3, name: null, price: '9007199254740993.00' },
    { id: 4, name: 'adam', price: '9007199254740992.00' },
    { id: 5, name: 'adam', price: '9.00' },
  ];
  const request = supertest(
    createService({
      transitions: [{ name: 'list', href: '/', kind: 'row', paging: 'both', sort: ['name', 'price'] }],
      kinds: { row: { fields: [{ name: 'id' }, { name: 'name' }, { name: 'price', type: 'decimal' }] } },
    })
      .on('list', ({ page, sort }) => ({
        ...page.slice(rows),
        next: 'on',
        headers: { 'x-got': JSON.stringify([sort, page.cursor]) },
      }))
      .handler(),
  );

  test.each([
    ['', [1, 2, 3, 4, 5]],
    ['name', [4, 5, 2, 1, 3]],
    ['-price', [3, 4, 1, 2, 5]],
    ['+price,-name', [2, 5, 1, 4, 3]],
  ])('_sort=%s', async (sort, ids) => {
    const { body } = await request.get(`/?_sort=${sort}`).accept('json').expect('x-total-count', '5');
    expect(body.map(({ id }) => id)).toEqual(ids);
  });

  test.each(['id', 'name,-name', '__proto__'])('_sort=%s is a 422 that lists the fields', async (sort) => {
    const { body } = await request.get(`/?_sort=${sort}`).expect(422);
    expect(body.errors).toEqual([{ name: '_sort', code: 'sort', detail: expect.stringContaining('name, price') }]);
  });

  test('a cursor works under its own order and no other', async () => {
    const next = async (query) =>
      new URL(JSON.parse((await request.get(`/?_format=hal${query}`)).text)._links.next.href).search;
    const sorted = await next('&_sort=-price');
    await request.get(`/${sorted}`).expect('x-got', '[[{"field":"price","descending":true}],"on"]');
    for (const search of [
      sorted.replace('-price', 'price'),
      sorted.replace('_sort=-price', ''),
      `${await next('')}&_sort=name`,
    ])
      expect(codesOf(await request.get(`/${search.replace('hal', 'json')}`))).toEqual({ _cursor: 'cursor' });
  });
});

describe('a bulk action', () => {
  test('takes each row through its own guards and version, and answers for each in order', async () => {
    const { request, tickets, url } = await office();
    const { wstl } = (await request.get('/tickets')).body;
    const { bulk } = wstl.actions.find(({ name }) => name === 'closeTicket')['x-westl'];
    tickets.get(3).title = 'Trouble';
    const _rows = [
      `${wstl.data[0]['x-westl'].actions.closeTicket}?_version=1`,
      ...['2/close?_version=0', '3/close', '4/close', '999/close', '5/close'].map((path) => `/tickets/${path}`),
    ];
    const { body } = await request.post(bulk.slice(url.length)).accept('json').send({ _rows }).expect(200);
    expect(body.map(({ href }) => href)).toEqual(_rows);
    expect(body.map(({ status }) => status)).toEqual([200, 412, 409, 409, 404, 200]);
    expect(body[2].detail).toBe('Trouble stays open.');
    expect([1, 2, 3, 5].map((id) => tickets.get(id).status)).toEqual(['closed', 'open', 'open', 'closed']);
  });

  test('gives its input to every row, and with a key does each once', async () => {
    const { request, tickets } = await office();
    const send = (cost) =>
      request
        .post('/_bulk/editTicket')
        .accept('json')
        .set('idempotency-key', 'k')
        .send({ _rows: ['/tickets/1', '/tickets/2'], cost });
    expect((await send('x')).body[0]).toMatchObject({
      status: 422,
      detail: expect.stringContaining('Cost must be a number'),
    });
    for (const _ of [1, 2]) await send(5).expect(200);
    expect(tickets.get(2)).toMatchObject({ cost: '5.00', revision: 2 });
  });

  test.each([
    ['http://elsewhere.invalid/tickets/2'],
    ['//elsewhere.invalid/tickets/2'],
    ['/tickets/2/close'],
    ['/tickets'],
    ['tickets/2'],
    [{}],
  ])('refuses %j, and does nothing', async (row) => {
    const { request, tickets } = await office();
    expect(codesOf(await request.post('/_bulk/removeTicket').send({ _rows: ['/tickets/1', row] }))).toEqual({
      '_rows.1': 'rows',
    });
    expect(tickets.size).toBe(120);
  });

  test('has a limit, needs rows and a user, and is refused from another site', async () => {
    const { request, nobody } = await office({ limits: { bulk: 1 } });
    const _rows = ['/tickets/1'];
    await request
      .post('/_bulk/removeTicket')
      .send({ _rows: [..._rows, ..._rows] })
      .expect(413, /limits\.bulk/);
    await request.post('/_bulk/removeTicket').send({}).expect(422);
    await request.post('/_bulk/removeTicket').set('sec-fetch-site', 'cross-site').send({ _rows }).expect(403);
    await nobody.post('/_bulk/removeTicket').send({ _rows }).expect(401);
    await request.post('/_bulk/addTicket').send({ _rows }).expect(404);
    await request.get('/_bulk/removeTicket').expect(405);
  });

  test('gives each row the outcome and the Retry-After of its problem', async () => {
    const problems = [
      problem(504, 'No word came.', { extensions: { outcome: 'unknown' } }),
      problem(503, 'Busy.', { headers: { 'Retry-After': '7' } }),
      problem(429, 'Later.', { headers: { 'retry-after': 'Sun, 06 Nov 1994 08:49:37 GMT' } }),
      problem(409, 'No.'),
    ];
    const transitions = [{ name: 'remove', href: '/rows/{id}', action: 'remove', target: 'item', bulk: true }];
    const service = createService({ transitions }).on('remove', ({ params }) => Promise.reject(problems[params.id]));
    const _rows = problems.map((_, id) => `/rows/${id}`);
    const { body } = await supertest(service.handler()).post('/_bulk/remove').accept('json').send({ _rows });
    expect(body).toEqual([
      { href: '/rows/0', status: 504, detail: 'No word came.', outcome: 'unknown' },
      { href: '/rows/1', status: 503, detail: 'Busy.', retryAfter: 7 },
      { href: '/rows/2', status: 429, detail: 'Later.', retryAfter: 0 },
      { href: '/rows/3', status: 409, detail: 'No.' },
    ]);
  });

  test('tells a person of 100 failures within the headers that a proxy takes', async () => {
    const { request } = await office();
    const body = `_confirmed=true&${Array.from({ length: 100 }, (_, id) => `_rows=/tickets/${id + 1}%3F_version=0`).join('&')}`;
    const { headers } = await request.post('/_bulk/removeTicket').accept('html').type('form').send(body).expect(303);
    expect(JSON.stringify(headers).length).toBeLessThan(4096);
    await request
      .get(headers.location)
      .accept('html')
      .set('cookie', `session=ann; ${headers['set-cookie'][0].split(';')[0]}`)
      .expect(/0 of 100 done[\s\S]*And \d+ more/);
  });
});

describe('the way back', () => {
  test.each([
    'https://elsewhere.invalid/',
    '//elsewhere.invalid',
    '/\\elsewhere.invalid',
    '/\t/elsewhere.invalid',
    '/.//elsewhere.invalid',
    'javascript:alert(1)',
    '/not/ours',
  ])('never leads to %j', async (back) => {
    const { nobody, request } = await office();
    const query = `?_return=${encodeURIComponent(back)}`;
    await nobody
      .post(`/session${query}`)
      .accept('html')
      .type('form')
      .send('name=a&password=secret')
      .expect('location', '/');
    await request.delete(`/tickets/1${query}`).accept('html').expect('location', '/tickets');
    expect((await request.get(`/tickets/2${query}`).accept('html')).text).not.toContain('rel="up"');
  });

  test('a program gets its 401, and a person whose write is refused signs in and comes to its page', async () => {
    const { nobody } = await office();
    await nobody.get('/tickets').expect(401);
    await nobody
      .post('/tickets/1/close')
      .accept('html')
      .expect('location', '/session?_form=signIn&_return=%2Ftickets%2F1');
  });

  test('a helper may add a query, and signIn may be a URL', async () => {
    const service = createService({
      transitions: [
        { name: 'list', href: '/', authentication: true },
        { name: 'add', href: '/', action: 'append' },
      ],
      identify: () => undefined,
      signIn: 'https://id.example/login?app=1',
    })
      .on('list', () => ({}))
      .on('add', ({ redirect }) => redirect('list', {}, { query: { tag: ['a b', 2], none: null } }));
    const request = supertest(service.handler());
    await request.post('/').accept('html').expect('location', '/?tag=a%20b&tag=2');
    await request.get('/?a=1').accept('html').expect('location', 'https://id.example/login?app=1&_return=%2F%3Fa%3D1');
  });
});

describe('languages', () => {
  test.each([
    ['', undefined, 'en'],
    ['', 'fr, de-CH;q=0.8', 'de'],
    ['', 'fr', 'en'],
    ['?_lang=de', 'en', 'de'],
    ['?_lang=xx', 'de', 'de'],
  ])('%s with %s is in %s', async (query, accepted, language) => {
    const { request } = await office({ languages: ['en', 'de'] });
    await request
      .get(`/tickets${query}`)
      .set(accepted ? { 'accept-language': accepted } : {})
      .expect('content-language', language)
      .expect('vary', 'Accept, Accept-Language');
  });

  test('change the words that a program gets, and nothing else', async () => {
    const [plain, local] = await Promise.all([office(), office({ languages: ['de'], timeZone: 'Asia/Tokyo' })]);
    const [one, other] = await Promise.all([plain, local].map(({ request }) => request.get('/tickets').accept('json')));
    expect(other.body).toEqual(one.body);
    const { body } = await local.request.post('/tickets').accept('json').send({ title: 'a', due: '2027-01-01T10:00' });
    expect(body.due).toBe('2027-01-01T10:00:00.000Z');
    expect((await local.request.post('/tickets').send({})).body.errors[0].detail).toContain('Titel');
    await local.nobody
      .post('/session')
      .send({ name: 'a', password: 'b' })
      .expect(/Das ist falsch/);
  });
});

test.each([
  [{ sort: ['secret'], kind: 'row' }, {}, 'sort: there is no field "secret"'],
  [{ export: true }, {}, 'Add paging.'],
  [{ bulk: true }, {}, 'bulk is for a write'],
  [{ once: true }, {}, 'only a write can be once'],
  [{ returns: 'file', paging: 'offset' }, {}, 'a file comes from a read'],
  [{}, { signIn: 'lsit' }, 'Did you mean "list"?'],
  [{}, { timeZone: 'Mars/Olympus' }, 'there is no zone'],
  [{}, { languages: ['en_GB'] }, 'is no language tag'],
  [{}, { languages: ['en'], translations: { de: {} } }, 'is not among the languages'],
  [{}, { keys: new Map() }, 'keys needs the methods'],
])('%j with %j cannot start', (transition, options, fault) => {
  const service = createService({
    transitions: [{ name: 'list', href: '/', ...transition }],
    kinds: { row: { fields: [{ name: 'id' }] } },
    ...options,
  });
  expect(() => service.on('list', () => ({})).handler()).toThrow(fault);
});
