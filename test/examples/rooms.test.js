import { once } from 'node:events';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { check, formatReport } from 'westl/check';
import { createClient } from 'westl/client';
import { createApp } from '../../examples/rooms/app.js';

const standup = { purpose: 'Standup', start: '2030-02-01T09:00Z', end: '2030-02-01T10:00Z', attendees: 3 };
const at = (hour) => ({ ...standup, start: `2030-02-01T${hour}:00Z`, end: `2030-02-01T${hour + 1}:00Z` });

let server;
let url;

beforeEach(async () => {
  server = createApp().listen(0, '127.0.0.1');
  await once(server, 'listening');
  url = `http://127.0.0.1:${server.address().port}`;
});

afterEach(() => {
  server.close();
});

const headersOf = (name, password = `${name}-secret`) => ({ authorization: `Basic ${btoa(`${name}:${password}`)}` });
const enter = (name, address = url) => createClient({ headers: headersOf(name) }).enter(address);
const openLibrary = async (name) => (await enter(name)).items[0].do('readRoom');
const book = async (name, input = standup) => (await openLibrary(name)).do('requestBooking', input);
const list = async (name, transition) => (await enter(name)).do(transition);
const post = (name, path, body, headers) =>
  fetch(url + path, {
    method: 'POST',
    headers: { ...headersOf(name), accept: 'application/json', 'content-type': 'application/json', ...headers },
    body: JSON.stringify(body),
  });
const refusal = (status) => ({ code: 'refused', problem: { status } });

/** Sends an action as somebody to whom it is not on offer, which the client would decline to do. */
async function statusOf(name, { method, href }) {
  return (await fetch(href, { method, headers: { ...headersOf(name), 'if-match': '*' } })).status;
}

test('a member requests and edits a booking, and a manager approves it', async () => {
  const requested = await book('alice');
  expect(requested.data).toMatchObject({ owner: 'alice', status: 'pending' });
  const edited = await requested.do('editBooking', { attendees: 4 });

  const queue = await list('carol', 'listQueue');
  await queue.items[0].do('approveBooking');

  expect((await queue.reload()).items).toEqual([]);
  const approved = await edited.reload();
  expect(approved.data).toMatchObject({ status: 'approved', attendees: 4 });
  for (const name of ['editBooking', 'cancelBooking']) {
    expect(approved.can(name)).toBe(false);
    expect(await statusOf('alice', edited.action(name))).toBe(409);
  }
});

test('a rejection needs a reason, and frees the room', async () => {
  const booking = await book('alice');
  const [row] = (await list('carol', 'listQueue')).items;
  await expect(row.do('rejectBooking')).rejects.toMatchObject({ code: 'invalid-input' });
  await row.do('rejectBooking', { reason: 'Being painted.' });

  expect((await booking.reload()).data).toMatchObject({ status: 'rejected', reason: 'Being painted.' });
  expect((await book('bob')).status).toBe(201);
});

test('a member cancels a pending booking', async () => {
  await (await book('alice')).do('cancelBooking');
  expect((await list('alice', 'listMyBookings')).total).toBe(0);
});

test('clashes, crowds and backward times are refused on their fields', async () => {
  const errorsOf = (input) =>
    book('bob', input).catch(({ problem }) => problem.errors.map(({ name, code }) => `${name}: ${code}`));
  await book('alice');

  expect(await errorsOf({ ...standup, attendees: 5 })).toEqual(['start: clash', 'attendees: capacity']);
  expect(await errorsOf({ ...standup, end: standup.start })).toEqual(['end: before-start']);
  expect((await book('bob', at(10))).status).toBe(201);
});

test('a manager cannot approve a booking that has changed since they read it', async () => {
  const booking = await book('alice');
  const [row] = (await list('carol', 'listQueue')).items;
  await booking.do('editBooking', { attendees: 4 });
  await expect(row.do('approveBooking')).rejects.toMatchObject(refusal(412));
});

test('a member cannot decide, see the queue or add a room', async () => {
  const booking = await book('alice');
  const home = await enter('carol');
  const [row] = (await home.do('listQueue')).items;

  for (const name of ['approveBooking', 'rejectBooking']) {
    expect(booking.can(name)).toBe(false);
    expect(await statusOf('alice', row.action(name))).toBe(403);
  }
  for (const name of ['listQueue', 'addRoom']) {
    expect((await enter('alice')).can(name)).toBe(false);
    expect(await statusOf('alice', home.action(name))).toBe(403);
  }
});

test("a member cannot see or cancel another's booking", async () => {
  const booking = await book('alice');
  expect((await (await openLibrary('bob')).do('listBookings')).items).toEqual([]);
  await expect(enter('bob', booking.url)).rejects.toMatchObject(refusal(404));
  expect(await statusOf('bob', booking.action('cancelBooking'))).toBe(404);
});

test("a manager cannot edit or cancel a member's booking", async () => {
  const booking = await book('alice');
  const seen = await enter('carol', booking.url);
  for (const name of ['editBooking', 'cancelBooking']) {
    expect(seen.can(name)).toBe(false);
    expect(await statusOf('carol', booking.action(name))).toBe(403);
  }
});

test('a missing or wrong password is asked for again', async () => {
  for (const headers of [{}, headersOf('alice', 'wrong')]) {
    const response = await fetch(url, { headers });
    expect(response.status).toBe(401);
    expect(response.headers.get('www-authenticate')).toMatch(/^Basic /);
  }
});

test('the queue comes in pages, earliest first', async () => {
  for (const hour of [12, 10, 11]) await book('alice', at(hour));
  const queue = await enter('carol', `${url}/queue?_limit=2`);
  expect([queue.items.length, queue.total]).toEqual([2, 3]);

  const hours = [];
  for await (const { data } of queue.allItems()) hours.push(new Date(data.start).getUTCHours());
  expect(hours).toEqual([10, 11, 12]);
});

test('the queue is sorted and exported, by a manager alone', async () => {
  for (const [hour, attendees] of [
    [10, 2],
    [11, 4],
    [12, 1],
  ])
    await book('alice', { ...at(hour), attendees });
  const exportBy = (name) => fetch(`${url}/queue?_sort=-attendees&_limit=1&_all=true`, { headers: headersOf(name) });
  expect((await (await exportBy('carol')).json()).map(({ attendees }) => attendees)).toEqual([4, 2, 1]);
  expect((await exportBy('alice')).status).toBe(403);
});

test('a bulk approval leaves out a booking that has changed since it was read', async () => {
  const [, changed] = [await book('alice', at(10)), await book('bob', at(11))];
  const offers = (await list('carol', 'listQueue')).items.map((row) => row.action('approveBooking'));
  await changed.do('editBooking', { attendees: 4 });
  const _rows = offers.map(({ href, version }) => `${href}?_version=${version}`);
  const results = await (await post('carol', '/_bulk/approveBooking', { _rows })).json();
  expect(results.map(({ status }) => status)).toEqual([200, 412]);
  expect((await list('carol', 'listQueue')).items.map(({ data }) => data.owner)).toEqual(['bob']);
});

test('a request that is sent again is one booking, and each member has their own keys', async () => {
  const send = (name) => post(name, '/rooms/1/bookings', standup, { 'idempotency-key': 'one' });
  const [first, again] = [await send('alice'), await send('alice')];
  expect([again.status, again.headers.get('location')]).toEqual([201, first.headers.get('location')]);
  expect((await (await send('bob')).json()).errors).toMatchObject([{ code: 'clash' }]);
});

test('an approved booking is a calendar file, in which text stays text', async () => {
  const booking = await book('alice', { ...standup, purpose: `Plan, do; \\\nEND:VEVENT ${'é'.repeat(50)}` });
  const download = (name) => fetch(`${booking.url}/calendar`, { headers: headersOf(name) });
  expect((await download('alice')).status).toBe(409);
  await (await list('carol', 'listQueue')).items[0].do('approveBooking');
  expect((await download('bob')).status).toBe(404);

  const response = await download('alice');
  expect(response.headers.get('content-type')).toBe('text/calendar; charset=utf-8');
  const text = await response.text();
  expect(Math.max(...text.split('\r\n').map((line) => Buffer.byteLength(line)))).toBeLessThanOrEqual(75);
  expect(text.replaceAll('\r\n ', '').split('\r\n')).toEqual(
    expect.arrayContaining([
      'DTSTART:20300201T090000Z',
      'DTEND:20300201T100000Z',
      String.raw`SUMMARY:Plan\, do\; \\\nEND:VEVENT ${'é'.repeat(50)}`,
    ]),
  );
});

test('a person signs in from a deep link, books in local time and signs out', async () => {
  const visit = (path, cookie = '', fields = undefined) =>
    fetch(new URL(path, url), {
      method: fields ? 'POST' : 'GET',
      body: fields && new URLSearchParams(fields),
      headers: { accept: 'text/html', cookie },
      redirect: 'manual',
    });
  const door = (await visit('/rooms/1/bookings')).headers.get('location');
  expect((await visit(door, '', { name: 'alice', password: 'wrong' })).status).toBe(422);
  const { headers } = await visit(door, '', { name: 'alice', password: 'alice-secret' });
  expect(headers.get('location')).toBe('/rooms/1/bookings');
  const [cookie] = /rooms-session=[\w-]+/.exec(headers.get('set-cookie'));
  expect(await (await visit('/', cookie)).text()).toMatch(/class="user">[^<]*alice/);

  await visit('/rooms/1/bookings', cookie, { ...standup, start: '2030-07-01T09:00', end: '2030-07-01T10:00' });
  expect((await list('alice', 'listMyBookings')).items[0].data.start).toBe('2030-07-01T07:00:00.000Z');

  await visit('/sign-out', cookie, {});
  expect((await visit('/', cookie)).headers.get('location')).toContain('/sign-in');
});

// The crawl writes only below rows that it made, and a member cannot make a room, so a member's write is given.
const memberCases = [{ method: 'POST', path: '/rooms/1/bookings', parameters: standup, expect: { status: 201 } }];

test.each([
  ['a member', 'alice', {}],
  ["a member's request", 'alice', { cases: memberCases }],
  ['a manager', 'carol', {}],
])('check passes with writes for %s', { timeout: 60_000 }, async (_, name, options) => {
  const report = await check(url, { write: true, headers: headersOf(name), ...options });
  expect(report.ok, formatReport(report)).toBe(true);
});
