import supertest from 'supertest';
import { describe, expect, test } from 'vitest';
import { createService, problem } from 'westl';
import { withFormats } from '../../../representors/formats.js';
import { notesService } from '../../support/notes.js';

const namesIn = ({ body }) => body.wstl.actions.map(({ name }) => name);

describe.each(withFormats().map(({ name }) => name))('in %s', (format) => {
  const textOf = async (path, user = '') => {
    const response = await supertest(notesService().service.handler())
      .get(path)
      .query({ _format: format })
      .set('x-user', user)
      .responseType('blob')
      .expect(200);
    return response.body.toString();
  };

  test('a control that allow or when hides is missing, row by row', async () => {
    expect(await textOf('/notes')).not.toMatch(/removeNote|Delete|2\/pin/);
    expect(await textOf('/notes/2', 'ann')).not.toMatch(/removeNote|pinNote|Delete|\/pin\b/);
  });

  test('a control that they let through is there, unless the format has only data', async () => {
    expect((await textOf('/notes/1', 'ann')).includes('1/pin')).toBe(!['json', 'xml', 'yaml', 'csv'].includes(format));
  });
});

test('a hidden control is refused when it is sent anyway, and so is its form', async () => {
  const { service, notes } = notesService({ challenge: 'Basic realm="Notes"' });
  const request = supertest(service.handler());
  await request.delete('/notes/1').expect(401).expect('www-authenticate', 'Basic realm="Notes"');
  await request.delete('/notes/1').set('x-user', 'bob').expect(403);
  await request.post('/notes/1').set('x-user', 'bob').type('form').send('_method=DELETE').expect(403);
  await request.get('/notes/1?_form=removeNote').set('x-user', 'bob').expect(403);
  await request.post('/notes/2/pin').expect(409);
  await request.get('/notes/2/pin?_form=pinNote').expect(409);
  await request.get('/notes/1?_form=addNote').expect(404);
  expect(notes.size).toBe(2);
});

describe('a sub-collection', () => {
  const lists = { open: { key: 'open', isOpen: true }, shut: { key: 'shut', isOpen: false } };
  const load = ({ params }) => lists[params.key];
  const request = supertest(
    createService({
      transitions: [
        { name: 'admin', href: '/admin', target: 'menu' },
        { name: 'readList', href: '/lists/{key}', target: 'item' },
        { name: 'listRows', href: '/lists/{key}/rows' },
        { name: 'findRows', href: '/lists/{key}/rows', inputs: [{ name: 'n', type: 'integer', required: true }] },
        { name: 'readRow', href: '/lists/{key}/rows/{id}', target: 'item' },
        { name: 'addRow', href: '/lists/{key}/rows', action: 'append', inputs: [{ name: 'text' }] },
      ],
    })
      .on('admin', { allow: () => false }, () => ({}))
      .on('readList', { load }, ({ item }) => ({ data: item }))
      .on('listRows', ({ params, input }) => ({
        data: [{ id: input.n ?? 1 }, { id: null }],
        actions: ['findRows', 'readRow', { name: 'addRow', values: { text: '{kept}' } }, { name: 'readList', params }],
      }))
      .on('readRow', () => ({}))
      .on('addRow', { load, when: ({ item }) => item.isOpen }, ({ removed }) => removed('listRows'))
      .handler(),
  );

  test("fills templates from the row and then the request's parameters", async () => {
    const { wstl } = (await request.get('/lists/open/rows').set('host', 'h')).body;
    expect(wstl.data).toEqual([
      { id: 1, 'x-westl': { actions: { readRow: 'http://h/lists/open/rows/1' } } },
      { id: null },
    ]);
    expect(wstl.actions).toContainEqual(expect.objectContaining({ name: 'readList', href: 'http://h/lists/open' }));
    expect(wstl.actions).toContainEqual(
      expect.objectContaining({ name: 'addRow', inputs: [{ name: 'text', value: '{kept}' }] }),
    );
  });

  test("shows a page action's guard what its own load finds", async () => {
    expect(namesIn(await request.get('/lists/shut/rows'))).toEqual(['self', 'findRows', 'readList', 'readRow']);
    await request.post('/lists/shut/rows').expect(409);
  });

  test('gives the handler the inputs of a search form on its path, and fills that form from the query', async () => {
    const { wstl } = (await request.get('/lists/open/rows?n=5')).body;
    expect(wstl.data[0].id).toBe(5);
    expect(wstl.actions.find(({ name }) => name === 'findRows').inputs[0].value).toBe('5');
    await request.get('/lists/open/rows?n=five').expect(422);
  });

  test('refuses with 403 where nobody can sign in', () => request.get('/admin').expect(403));
});

test.each([
  { allow: async () => false },
  // biome-ignore lint/suspicious/noThenProperty: as a query builder has.
  { when: () => ({ then: (resolve) => resolve(false) }) },
  { version: async () => 1 },
])('a guard that gives a promise lets nobody in (%#)', async (guards) => {
  const errors = [];
  const service = createService({
    transitions: [{ name: 'home', href: '/' }],
    onError: (error) => errors.push(error.message),
  });
  await supertest(service.on('home', guards, () => ({})).handler())
    .get('/')
    .expect(500);
  expect(errors).toEqual([expect.stringContaining('must be synchronous')]);
});

test('a guard or a load that throws a problem hides its control, and the page stands', async () => {
  const unpaid = () => {
    throw problem(402, 'Upgrade first.');
  };
  const service = createService({
    transitions: [
      { name: 'list', href: '/' },
      { name: 'pin', href: '/{id}', action: 'append', target: 'item' },
      { name: 'report', href: '/report', target: 'menu' },
    ],
  })
    .on('list', () => ({ data: [{ id: 1 }], actions: ['pin'] }))
    .on('pin', { allow: unpaid }, ({ updated }) => updated('list'))
    .on('report', { load: unpaid, allow: () => true }, () => ({}));
  const request = supertest(service.handler());
  expect((await request.get('/').expect(200)).text).not.toMatch(/pin|report/);
  await request.post('/1').expect(402);
  await request.get('/report').expect(402);
});

describe('authentication', () => {
  function membersOnly(identify) {
    const service = createService({
      authentication: true,
      identify,
      transitions: [
        { name: 'home', href: '/', authentication: false },
        { name: 'read', href: '/{id}', target: 'item' },
      ],
    })
      .on('home', () => ({ data: [{ id: 1 }], actions: ['read'] }))
      .on('read', { load: ({ params }) => (params.id === '1' ? {} : undefined) }, () => ({}));
    return supertest(service.handler());
  }

  test('hides and refuses, before anything is loaded, until somebody is signed in', async () => {
    const request = membersOnly(({ headers }) => headers['x-user']);
    expect(namesIn(await request.get('/').expect(200))).not.toContain('read');
    expect(namesIn(await request.get('/').set('x-user', 'ann'))).toContain('read');
    await request.get('/1').expect(401);
    await request.get('/2').expect(401);
    await request.get('/1').set('x-user', 'ann').expect(200);
  });

  test('is left to the host app when there is no identify', () => membersOnly().get('/1').expect(200));
});

describe('a write from another site', () => {
  const post = (headers) =>
    supertest(notesService({ trustedOrigins: ['https://app.example'] }).service.handler())
      .post('/notes/1/pin')
      .set({ host: 'notes.example', ...headers });

  test.each([
    [{ 'sec-fetch-site': 'cross-site' }],
    [{ 'sec-fetch-site': 'same-site', origin: 'http://evil.notes.example' }],
    [{ origin: 'http://notes.example:81' }],
    [{ origin: 'null' }],
  ])('is refused: %j', (headers) => post(headers).expect(403));

  test.each([
    [{}],
    [{ 'sec-fetch-site': 'same-origin', origin: 'null' }],
    [{ origin: 'http://notes.example' }],
    [{ 'sec-fetch-site': 'cross-site', origin: 'https://app.example' }],
  ])('is not what this is: %j', (headers) => post(headers).expect(200));
});

test('the policy lets a search form go to the other site that the table names', async () => {
  const transitions = [
    { name: 'home', href: '/' },
    { name: 'web', href: 'https://search.example/find', inputs: [{ name: 'q' }] },
    { name: 'help', href: 'https://help.example/' },
  ];
  const request = supertest(
    createService({ transitions })
      .on('home', () => ({}))
      .handler(),
  );
  await request
    .get('/')
    .accept('html')
    .expect('content-security-policy', /form-action 'self' https:\/\/search\.example;/);
});
