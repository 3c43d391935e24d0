// Writes on services that are made for the case.
import { expect, test } from 'vitest';
import { createService, defineResource, memoryStore, problem } from 'westl';
import { startDemo } from '../support/demo.js';
import { listen } from '../support/listen.js';
import { foreign, overHttp, recorded, rowsOf } from './agent.js';

/** Two seats. A seat that is taken is no option, and with both taken there is no booking. */
function cinema(options) {
  const bookings = [];
  const free = () =>
    ['A1', 'A2'].filter((seat) => !bookings.some((each) => each.seat === seat)).map((seat) => ({ seat }));
  const seat = {
    name: 'seat',
    type: 'select',
    required: true,
    suggest: { related: 'free', value: 'seat', text: 'seat' },
  };
  const service = createService({
    related: { free },
    transitions: [
      { name: 'list', href: '/' },
      { name: 'book', href: '/', action: 'append', once: true, inputs: [seat] },
      { name: 'cancel', href: '/bookings/{seat}', action: 'remove', target: 'item' },
      { name: 'upload', href: '/posters', action: 'append', inputs: [{ name: 'scan', type: 'file', required: true }] },
    ],
    ...options,
  })
    .on('list', () => ({ data: bookings, actions: ['cancel', 'upload', ...(free().length > 0 ? ['book'] : [])] }))
    .on('book', ({ input, created }) => bookings.push(input) && created('list'))
    .on('upload', ({ created }) => created('list'))
    .on('cancel', ({ params, removed }) => {
      bookings.splice(
        bookings.findIndex(({ seat }) => seat === params.seat),
        1,
      );
      return removed('list');
    });
  return { bookings, handler: service.handler() };
}
const book = (seat, key) => ({ url: '/', transition: 'book', input: { seat }, key });

test('a repeat makes one row, also when the first has used up its option or the whole offer', async () => {
  const { bookings, handler } = cinema();
  const { write, failing } = await overHttp(await listen(handler));
  await write(book('A1', 'first'));
  expect((await write(book('A1', 'first'))).done).toBe(true);
  expect((await failing.write(book('A1', 'second'))).fields).toMatchObject([{ name: 'seat' }]);
  await write(book('A2', 'second'));
  expect(await failing.write(book('A2', 'second'))).toMatchObject({
    error: 'not-offered',
    advice: expect.stringContaining('may have been done'),
  });
  expect(bookings).toEqual([{ seat: 'A1' }, { seat: 'A2' }]);
});

test('a write whose answers are lost gives its key, with which a repeat is safe', async () => {
  const { bookings, handler } = cinema();
  let isLosing = true;
  const url = await listen((request, response) => {
    if (isLosing && request.method === 'POST') response.end = () => response.destroy();
    handler(request, response);
  });
  const { write, failing } = await overHttp(url);
  const lost = await failing.write(book('A1'));
  expect(lost).toMatchObject({ error: 'outcome-unknown', advice: expect.stringContaining('same call') });
  isLosing = false;
  expect((await write(book('A1', lost.key))).done).toBe(true);
  expect(bookings).toEqual([{ seat: 'A1' }]);
});

test('a row with no page of its own has a url that does not pass to another row', async () => {
  const { bookings, handler } = cinema();
  bookings.push({ seat: 'A1' }, { seat: 'A2' });
  const { read, write, failing } = await overHttp(await listen(handler));
  const [first] = rowsOf(await read());
  expect(await read({ url: first._url })).toEqual({
    url: first._url,
    data: { seat: 'A1' },
    offers: { cancel: { write: 'DELETE' } },
  });
  await write({ url: first._url, transition: 'cancel' });
  expect((await failing.write({ url: first._url, transition: 'cancel' })).error).toBe('not-offered');
  expect(bookings).toEqual([{ seat: 'A2' }]);
});

test('a write that needs an upload is not offered, and says why', async () => {
  const { read, failing } = await overHttp(await listen(cinema().handler));
  expect(Object.keys((await read()).offers)).toEqual(['book']);
  expect((await failing.write({ url: '/', transition: 'upload' })).message).toContain('upload');
});

test("a write that a list offers and the row's own page does not is reached through the list", async () => {
  const tracks = [{ id: 1 }, { id: 2 }];
  const service = createService({
    transitions: [
      { name: 'list', href: '/' },
      { name: 'readTrack', href: '/tracks/{id}', target: 'item', rel: ['item'] },
      { name: 'takeOff', href: '/playlist/{id}', action: 'remove', target: 'item' },
    ],
  })
    .on('list', () => ({ data: tracks, actions: ['readTrack', 'takeOff'] }))
    .on('readTrack', ({ params }) => ({ data: { id: Number(params.id) } }))
    .on('takeOff', ({ removed }) => removed('list'));
  const { url, writes } = await recorded(service.handler());
  const { read, write, failing } = await overHttp(url);
  const [, { _url }] = rowsOf(await read());
  expect(_url).toBe('/#row=2');
  expect((await read({ url: _url, transition: 'readTrack' })).url).toBe('/tracks/2');
  expect((await failing.write({ url: '/tracks/2', transition: 'takeOff' })).message).toContain('#row=ID');
  await write({ url: _url, transition: 'takeOff' });
  expect(writes()).toEqual(['DELETE /playlist/2']);
});

test.each([
  'application/prs.hal-forms+json',
  'application/vnd.siren+json',
  'application/hal+json',
  'application/vnd.collection+json',
  'application/vnd.api+json',
])('versions and keys hold on a service that speaks only %s', async (format) => {
  const store = memoryStore([{ id: 1, name: 'Ann' }]);
  const resources = [defineResource({ name: 'guest', store, fields: ['name'] })];
  const handler = createService({ resources }).handler();
  const only = await listen((request, response) => {
    request.headers.accept = format;
    handler(request, response);
  });
  const { read, write, failing } = await overHttp(only);
  const page = await read({ url: '/guests' });
  const [{ _url: url, _version: version }] = rowsOf(page);
  expect(Object.keys(page.rowOffers.editGuest.input.properties)).toEqual(['name']);
  const edit = { url, version, key: page.key, transition: 'editGuest', input: { name: 'Bea' } };
  await write(edit);
  expect((await write(edit)).data.name).toBe('Bea');
  expect((await failing.write({ ...edit, key: 'another' })).error).toBe('stale');
  expect(await failing.write({ ...edit, input: { name: 'Cy' } })).toMatchObject({
    error: 'key-reused',
    advice: expect.stringContaining('newer result'),
  });
});

test('a failure that may have stored something says to look, and one that invites a retry says when', async () => {
  const service = createService({
    onError: () => {},
    transitions: [
      { name: 'home', href: '/' },
      { name: 'crash', href: '/crash', action: 'append' },
      { name: 'busy', href: '/busy', action: 'append' },
    ],
  })
    .on('home', () => ({ actions: ['crash', 'busy'] }))
    .on('crash', () => Promise.reject(new Error('Half done.')))
    .on('busy', () => Promise.reject(problem(503, 'Later.', { headers: { 'Retry-After': '60' } })));
  const { failing } = await overHttp(await listen(service.handler()));
  expect(await failing.write({ url: '/', transition: 'crash' })).toMatchObject({
    error: 'outcome-unknown',
    advice: 'Read and see before you write again.',
  });
  expect(await failing.write({ url: '/', transition: 'busy' })).toMatchObject({ error: 'refused', retryAfter: '60' });
});

test("the demo's long work is waited for", async ({ onTestFinished }) => {
  const demo = await startDemo();
  onTestFinished(demo.close);
  const { read, write } = await overHttp(demo.url);
  let result = await write({ url: '/', transition: 'archiveTasks' });
  while (result.progress?.state === 'running') result = await read({ url: result.url });
  expect(
    rowsOf(result)
      .map(({ id }) => id)
      .sort(),
  ).toEqual([2, 4]);
});

test('work that takes longer gives its state and where to ask, and work that fails is an error', async () => {
  const job = { state: 'running', completed: 1, total: 4 };
  const status = (_, response) =>
    response
      .writeHead(200, { 'content-type': 'application/hal+json', 'retry-after': 1 })
      .end(JSON.stringify({ 'x-westl': { progress: job } }));
  const { url, writes } = await foreign({
    'GET /': { _templates: { begin: { method: 'POST', properties: [] } } },
    'POST /': (_, response) => response.writeHead(202, { location: '/job', 'retry-after': 0 }).end(),
    'GET /job': status,
  });
  const { read, write, failing } = await overHttp(url);
  const begin = { url: '/', transition: 'begin' };
  expect(await write(begin)).toEqual({
    started: true,
    url: '/job',
    progress: job,
    note: expect.stringContaining('Read this url'),
  });
  job.state = 'done';
  expect(await read({ url: '/job' })).toEqual({ url: '/job', progress: job });
  expect(writes()).toHaveLength(1);
  Object.assign(job, { state: 'failed', detail: 'The disk is full.' });
  expect(await failing.write(begin)).toMatchObject({ error: 'work-failed', reason: 'The disk is full.' });
});

test("where a row has no version, its page's ETag is one", async () => {
  const note = { id: 1, text: 'a' };
  const service = createService({
    transitions: [
      { name: 'readNote', href: '/' },
      { name: 'editNote', href: '/', action: 'diff', inputs: [{ name: 'text' }] },
    ],
  })
    .on('readNote', () => ({ data: note, actions: ['editNote'] }))
    .on('editNote', ({ input, updated }) => Object.assign(note, input) && updated('readNote'));
  const { read, write, failing } = await overHttp(await listen(service.handler()));
  const edit = (text, { version }) => ({ url: '/', transition: 'editNote', input: { text }, version });
  const first = await read();
  expect((await failing.write(edit('b', {}))).error).toBe('version-needed');
  await write(edit('c', await write(edit('b', first))));
  expect((await failing.write(edit('d', first))).error).toBe('stale');
  expect(note.text).toBe('c');
});
