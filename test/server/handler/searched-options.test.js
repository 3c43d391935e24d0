import supertest from 'supertest';
import { expect, test } from 'vitest';
import { createService } from 'westl';
import { codesOf, echoService } from '../../support/echo.js';
import { invoiceService, tracks } from '../../support/invoices.ts';

const kindsOf = (calls) => calls.splice(0).map(([kind]) => kind);
const lines = (count) => Array.from({ length: count }, (_, index) => ({ trackId: index + 1 }));

test('200 lines need one find to be checked, one to be shown, and one to be refused and shown again', async () => {
  const { handler, calls } = invoiceService();
  const request = supertest(handler);
  await request.get('/?_format=html');
  expect(kindsOf(calls)).toEqual(['search']);
  await request
    .post('/')
    .accept('html')
    .send({ customer: 'Bo', lines: lines(200) })
    .expect(303);
  expect(calls.splice(0)).toEqual([['find', lines(200).map(({ trackId }) => trackId)]]);
  await request.get('/1?_form=editInvoice').expect(200);
  expect(kindsOf(calls)).toEqual(['find']);
  await request
    .post('/')
    .accept('html')
    .send({ lines: lines(200) })
    .expect(422);
  expect(kindsOf(calls)).toEqual(['find', 'search']);
});

test('a value that find does not give is refused unless the row holds it, and text is not asked of numbers', async () => {
  const { handler, invoices, calls } = invoiceService();
  const request = supertest(handler);
  const refused = await request
    .post('/')
    .type('form')
    .send("customer=Bo&lines.0.trackId=9999&lines.1.trackId=1'--&lines.2.trackId=3");
  expect(codesOf(refused)).toEqual({ 'lines.0.trackId': 'option', 'lines.1.trackId': 'option' });
  expect(calls.at(-1)).toEqual(['find', [9999, 3]]);
  invoices.set(1, { id: 1, revision: 1, customer: 'Bo', lines: [{ id: 'L', trackId: 9999 }] });
  await request
    .patch('/1')
    .send({ lines: [{ id: 'L', trackId: 9999, quantity: 2 }] })
    .expect(200);
});

test('no format repeats the options for each row, and each row can search its own form', async () => {
  const request = supertest(invoiceService().handler);
  for (let count = 0; count < 3; count++)
    await request.post('/').send({ customer: 'Bo', gifts: [count + 10], lines: lines(1) });
  for (const format of ['wstl', 'hal', 'hal-forms', 'siren', 'cj', 'jsonapi', 'resource']) {
    const { text } = await request.get(`/?_format=${format}`);
    expect(text, format).not.toMatch(/Track 20|"cost"|"margin"/);
    expect((text.match(/Track 10"/g) ?? []).length, format).toBeLessThan(2);
  }
  const { _embedded } = JSON.parse((await request.get('/?_format=hal-forms')).text);
  const { options } = _embedded.item[1]._templates.editInvoice.properties.find(({ name }) => name === 'gifts');
  expect(options).toMatchObject({
    link: { templated: true },
    promptField: 'text',
    valueField: 'value',
    selectedValues: [11],
  });
  expect(options.inline).toBeUndefined();
  const { pathname, search } = new URL(options.link.href.replace('{&q}', '&q=INTRO'));
  expect(pathname).toBe('/2');
  await request
    .get(pathname + search)
    .accept('html')
    .expect('content-type', 'application/json')
    .expect([
      { value: 5, text: 'Intro' },
      { value: 6, text: 'Intro' },
    ]);
});

function guarded(people, allow) {
  const inputs = [
    { name: 'owner', type: 'select', suggest: { related: 'people', value: 'id', text: 'name' } },
    { name: 'title' },
  ];
  return supertest(
    createService({
      transitions: [{ name: 'send', href: '/{team}', action: 'append', inputs }],
      identify: ({ headers }) => headers['x-user'],
      related: { people },
    })
      .on('send', { allow, when: ({ params }) => params.team !== 'closed' }, () => undefined)
      .handler(),
  );
}

test("a search passes the form's guards, and is told who asks and where", async () => {
  const search = ({ user, params, text, limit }) => [
    { id: 1, name: `${user} ${params.team} ${text} ${limit}`, salary: 1 },
  ];
  const request = guarded({ search, find: () => [] }, ({ user }) => user === 'ann');
  const get = (path, user) => request.get(path).set(user ? { 'x-user': user } : {});
  await get('/a?_form=send&_options=owner&q=b', 'ann').expect([{ value: 1, text: 'ann a b 25' }]);
  await get('/a?_form=send&_options=owner&q=%00', 'ann').expect([]);
  await get('/a?_form=send&_options=owner').expect(401);
  await get('/a?_form=send&_options=owner', 'bob').expect(403);
  await get('/closed?_form=send&_options=owner', 'ann').expect(409);
  await get('/a?_form=send&_options=title', 'ann').expect(404, /has no options to search/);
});

test.each([
  [3, true],
  [0, false],
  [60, false],
])('where the first search gives %i rows, a page has a plain select: %s', async (count, isPlain) => {
  const request = guarded({ search: ({ limit }) => tracks.slice(0, Math.min(count, limit)), find: () => [] });
  const { text } = await request.get('/a?_form=send').accept('html');
  expect([text.includes('<select name="owner"'), text.includes('_text.owner'), text.includes('<script')]).toEqual([
    isPlain,
    !isPlain,
    !isPlain,
  ]);
});

test('a long array keeps its first rows inline, and gains the search', async () => {
  const inputs = [{ name: 'track', type: 'select', suggest: { related: 'tracks', value: 'id', text: 'name' } }];
  const { request, seen } = echoService(
    { action: 'diff', inputs },
    { row: { track: 3000 }, options: { related: { tracks } } },
  );
  const { _templates } = JSON.parse((await request.get('/things?_format=hal-forms')).text);
  expect(_templates.send.properties[0].options.inline.length).toBe(501);
  const { body } = await request.get('/things?_form=send&_options=track&q=track 350');
  expect(body.map(({ value }) => value)).toEqual([350, 3500, 3501, 3502, 3503]);
  expect((await request.get('/things').accept('html')).text).toContain('value="Track 3000"');
  await request.patch('/things').type('form').send('_text.track=track 350').expect(200);
  expect(seen).toEqual([{ track: 350 }]);
  expect(codesOf(await request.patch('/things').send({ '_text.track': 'shark' }))).toEqual({ track: 'ambiguous' });
  expect(codesOf(await request.patch('/things').send({ '_text.track': '3000 ' + 'x' }))).toEqual({ track: 'no-match' });
});

test('typed names come back even while the list is away', async () => {
  const fail = () => Promise.reject(new Error('away'));
  const inputs = [{ name: 'track', type: 'select', suggest: { related: 'tracks', value: 'id', text: 'name' } }];
  const { request } = echoService({ inputs }, { options: { related: { tracks: { search: fail, find: fail } } } });
  await request
    .post('/things')
    .accept('html')
    .type('form')
    .send('_text.track=Shark')
    .expect(500, /value="Shark"/);
  expect(() => echoService({ inputs }, { options: { related: { tracks: { search: fail } } } })).toThrow(
    'needs both a search and a find',
  );
});
