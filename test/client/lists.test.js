import { describe, expect, test } from 'vitest';
import { createClient } from 'westl/client';
import { backOffice, transitions } from '../support/back-office.ts';
import { listen } from '../support/listen.js';
import { FORMATS, failureOf, stub, wstl } from './stub.js';

const textIn = ({ body }) => new Response(body).text();
/** JSON:API and Jansen's formats have an id as text. */
const idOf = ({ data }) => Number(data.id);
const idsOf = (rows) => rows.map(idOf);

/** Signed in to the back office. `lose` may cut the connection of a write as its answer is about to go. */
async function desk(way, { lose = () => false, delay, ...options } = {}) {
  const office = backOffice({ delay });
  const keys = [];
  const url = await listen((request, response) => {
    if (way === 'design' && !request.url.includes('_all')) request.headers.accept = 'application/json';
    if (request.method !== 'GET' && request.url !== '/session') {
      keys.push(request.headers['idempotency-key']);
      if (lose(keys.length, request)) response.end = () => request.socket.destroy();
    }
    office.handler(request, response);
  });
  const client = createClient({ cookies: true, format: way === 'design' ? undefined : way, ...options });
  const door = await (way === 'design'
    ? client.enterDescription({ once: true, transitions }, { baseUrl: url })
    : client.enter(url));
  return { ...office, keys, url, client, home: await door.do('signIn', { name: 'ann', password: 'secret' }) };
}

describe.each([...FORMATS, 'design'])('by %s', (way) => {
  test('the order and the size hold while paging, and a new order starts again', async () => {
    const { home } = await desk(way);
    const first = await home.do('listTickets', { status: 'closed', _sort: ['-cost', 'title'], _limit: 2 });
    const second = await first.follow('next');
    expect([idsOf(first.items), idsOf(second.items), second.total]).toEqual([[120, 116], [112, 108], 30]);
    expect(second.document.sort.by[0]).toEqual({ field: 'cost', descending: true });
    expect(idsOf((await second.sortBy('cost')).items)).toEqual([4, 8]);
    const error = await failureOf(home.do('listTickets', { _sort: 'cots', _limit: 0 }));
    expect([error.code, error.problem.errors.map(({ name }) => name)]).toEqual(['invalid-input', ['_sort', '_limit']]);
    expect((await failureOf(first.sortBy('status'))).code).toBe('invalid-input');
  });

  test('exports and files are streams that maxBytes does not cut', async () => {
    const { home } = await desk(way, { maxBytes: 8000 });
    const page = await (await home.do('listTickets', { _sort: '-cost', _limit: 1 })).follow('next');
    const rows = JSON.parse(await textIn(await page.export('json')));
    expect([rows.length, rows[0].id]).toEqual([120, 120]);
    const csv = await page.export('csv');
    expect([csv.name, csv.type]).toEqual([expect.stringMatching(/^Tickets .*\.csv$/), 'text/csv; charset=utf-8']);
    expect((await textIn(csv)).trim().split('\n')).toHaveLength(121);
    const file = await page.items[0].download('printTicket');
    expect([file.name, file.size, await textIn(file)]).toEqual(['Ticket 119.txt', 10, 'Ticket 119']);
  });

  test('a bulk action gives each row its own result', async () => {
    const { home, tickets } = await desk(way);
    const page = await home.do('listTickets', { _limit: 10 });
    const [one, two, three] = page.items;
    tickets.get(2).revision++;
    const edits = await page.bulk('editTicket', [one, two, one], { cost: 7 });
    expect(edits.map(({ status }) => status)).toEqual([200, way === 'design' ? 200 : 412, 200]);
    expect(tickets.get(1)).toMatchObject({ title: 'Ticket 001', cost: '7.00', revision: 2 });
    const removals = await page.bulk('removeTicket', [page.items[9], three]);
    expect(removals.map(({ row, ok }) => [idOf(row), ok])).toEqual([
      [10, false],
      [3, true],
    ]);
    expect([tickets.has(10), tickets.has(3)]).toEqual([true, false]);
    expect((await failureOf(page.bulk('editTicket', [two], { cost: 'x' }))).code).toBe('invalid-input');
    expect((await failureOf(page.bulk('printTicket', [two]))).message).toContain('In bulk: editTicket');
  });

  test('a dropped answer makes one row, and one change', async () => {
    const { home, tickets, keys } = await desk(way, { lose: (count) => count % 2 === 1 });
    const page = await home.do('listTickets', { _limit: 1 });
    expect(idOf(await page.do('addTicket', { title: 'Once' }))).toBe(121);
    await page.items[0].do('editTicket', { title: 'Changed' });
    expect([tickets.size, tickets.get(1).revision]).toEqual([121, 2]);
    expect([keys, new Set(keys).size]).toEqual([[keys[0], keys[0], keys[2], keys[2]], 2]);
  });
});

describe('once', () => {
  test('an unknown outcome has the key that settles it', async () => {
    const { home, tickets } = await desk('wstl', { lose: (count) => count <= 2, retries: 1 });
    const page = await home.do('listTickets');
    const { code, outcome, idempotencyKey } = await failureOf(page.do('addTicket', { title: 'Once' }));
    expect([code, outcome]).toEqual(['network', 'unknown']);
    expect(idOf(await page.do('addTicket', { title: 'Once' }, { idempotencyKey }))).toBe(121);
    const other = await failureOf(page.do('addTicket', { title: 'Other' }, { idempotencyKey }));
    expect([other.problem.status, other.outcome, tickets.size]).toEqual([422, undefined, 121]);
  });

  const running = { status: 409, headers: { 'retry-after': '0' } };
  test.each([
    [true, [{ status: 502 }, running, { status: 204 }], 'done'],
    [true, [running, running, running], 'unknown'],
    [true, [{ status: 504 }, { status: 401 }], 'unknown'],
    [true, [{ status: 504 }, { status: 422 }], undefined],
    [true, [{ status: 409, type: 'application/problem+json', body: { outcome: 'unknown' } }], 'unknown'],
    [true, [{ status: 409 }], undefined],
    [false, [{ status: 502 }], 'unknown'],
    [false, [running], undefined],
  ])('once is %s, and the answers are %j: %s', async (once, answers, expected) => {
    const page = wstl([{ name: 'add', action: 'append', href: '/', 'x-westl': { once } }]);
    const { url, requests } = await stub((_, { count }) => [page, ...answers][count - 1]);
    const outcome = await (await createClient().enter(url)).do('add').then(
      () => 'done',
      (error) => error.outcome,
    );
    expect([outcome, requests.length - 1]).toEqual([expected, answers.length]);
    expect('idempotency-key' in requests[1].headers).toBe(once);
  });

  test('a key that would protect nothing is refused', async () => {
    const { url } = await stub(() => wstl([{ name: 'add', action: 'append', href: '/' }]));
    await expect((await createClient().enter(url)).do('add', {}, { idempotencyKey: 'a' })).rejects.toThrow(
      /not offered as once/,
    );
  });
});

describe('bulk', () => {
  const list = (action, more) =>
    wstl([{ name: 'set', action, target: 'item', href: '/{id}', 'x-westl': { bulk: '/bulk', once: true }, ...more }], {
      data: [{ id: 1, note: 'keep' }],
    });

  test('a row that a lost try is still at is asked for again', async () => {
    const answers = [list('append'), { status: 504 }, { body: [{ status: 409 }] }, { body: [{ status: 200 }] }];
    const { url } = await stub((_, { count }) => answers[count - 1]);
    const page = await createClient().enter(url);
    expect(await page.bulk('set', page.items)).toMatchObject([{ ok: true, status: 200 }]);
  });

  test('a PUT does not clear what was left out', async () => {
    const { url, requests } = await stub(() =>
      list('replace', { inputs: [{ name: 'size' }, { name: 'note', value: '{note}' }] }),
    );
    const page = await createClient().enter(url);
    const error = await failureOf(page.bulk('set', page.items, { size: 'l' }));
    expect([error.problem.errors.map(({ name }) => name), requests.length]).toEqual([['note'], 1]);
  });
});

describe('cookies', () => {
  test('no user is shown the page of another, even where the tag is the same', async () => {
    const { url } = await stub(({ path, headers }) => {
      if (path !== '/')
        return {
          status: 303,
          headers: { location: '/', 'set-cookie': path === '/out' ? 'u=; Max-Age=0' : `u=${path.slice(1)}` },
        };
      return headers['if-none-match'] ? { status: 304 } : { headers: { etag: '"1"' }, body: { user: headers.cookie } };
    });
    const client = createClient({ cookies: true });
    const seen = [];
    for (const path of ['/', '/ann', '/', '/bob', '/out']) seen.push((await client.enter(url + path)).data.user);
    expect(seen).toEqual([undefined, 'u=ann', 'u=ann', 'u=bob', undefined]);
  });

  test('they go to no other port, and are kept only when asked', async () => {
    const other = await stub(() => ({ headers: { 'set-cookie': 'planted=1' }, body: {} }));
    const own = await stub(() => ({ status: 302, headers: { location: other.url, 'set-cookie': 'a=new' } }));
    for (const cookies of [true, false]) {
      const client = createClient({ cookies, headers: { cookie: 'a=old; b=2' } });
      await client.enter(own.url);
      await client.enter(own.url);
      expect(own.last().headers.cookie).toBe(cookies ? 'a=new; b=2' : 'a=old; b=2');
    }
    const client = createClient({ cookies: true, trustedOrigins: [other.url] });
    await client.enter(own.url);
    expect(other.requests.filter(({ headers }) => headers.cookie)).toEqual([]);
  });
});

describe('downloads', () => {
  test.each([
    ['attachment; filename="../../.profile"', 'profile'],
    ['attachment; filename="C:\\\\x\\\\nul.txt"', '_nul.txt'],
    ["attachment; filename=a; filename*=UTF-8''%E6%97%A5%0A.pdf", '日_.pdf'],
    ['attachment; filename=".."', 'a b.bin'],
    [`attachment; filename="${'x'.repeat(300)}.pdf"`, `${'x'.repeat(196)}.pdf`],
    [';;="', 'a b.bin'],
  ])('%s is named %s', async (header, name) => {
    const { url } = await stub(() => ({ headers: { 'content-disposition': header }, body: 'x' }));
    expect((await createClient().download(`${url}/a%20b.bin`)).name).toBe(name);
  });

  test.each([
    ['a cut', {}, { code: 'network' }],
    ['silence', { timeout: 1000 }, { code: 'timeout' }],
    ['an abort', {}, { name: 'AbortError' }],
  ])('%s fails the stream, after its first part has come', async (kind, options, expected) => {
    const stop = new AbortController();
    let answer;
    const url = await listen((_, response) => {
      answer = response;
      response.write('first');
    });
    const reader = (await createClient().download(url, { ...options, signal: stop.signal })).body.getReader();
    expect(Buffer.from((await reader.read()).value).toString()).toBe('first');
    const closed = new Promise((resolve) => answer.once('close', resolve));
    if (kind === 'a cut') answer.destroy();
    if (kind === 'an abort') stop.abort();
    expect(await failureOf(reader.read())).toMatchObject(expected);
    await closed;
  });

  test('a refusal is thrown with its problem', async () => {
    const url = await listen(backOffice().handler);
    expect((await failureOf(createClient().download(`${url}/tickets/1/print`))).problem.status).toBe(401);
  });

  test("a plugin's own download() still stands", async () => {
    const { url } = await stub(() => ({ body: {} }));
    const plugins = [{ name: 'mine', extend: { resource: () => ({ download: () => 'mine' }) } }];
    expect((await createClient({ plugins }).enter(url)).download()).toBe('mine');
  });
});
