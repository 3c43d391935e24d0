import { describe, expect, test } from 'vitest';
import { createService } from 'westl';
import { createClient } from 'westl/client';
import { memoryCache } from '../../../client/plugins/memory-cache.js';
import { retryAfter } from '../../../client/transport/retry.js';
import { listen } from '../../support/listen.js';
import { notesService } from '../../support/notes.js';
import { failureOf, stub, wstl } from '../stub.js';

const VERBS = ['read', 'append', 'replace', 'diff', 'remove'];
const NOW = { 'retry-after': '0' };

/** A page with one action of each verb, named by it, that all lead to `/x`. */
async function enterStub(answer, options) {
  const actions = VERBS.map((action) => ({ name: action, action, href: '/x' }));
  const server = await stub((request, more) => (request.path === '/' ? wstl(actions) : answer(request, more)));
  const page = await createClient(options).enter(server.url);
  server.requests.length = 0;
  return { ...server, page };
}

describe('Location', () => {
  test('is read when a 201 has no body', async () => {
    const { page, lines, url } = await enterStub(({ method }) =>
      method === 'POST' ? { status: 201, headers: { location: 'new' } } : { body: { id: 1 } },
    );
    expect(await page.do('append')).toMatchObject({ url: `${url}/new`, data: { id: 1 } });
    expect(lines()).toEqual(['POST /x', 'GET /new']);
  });

  test('that may not be read leaves the write a success', async () => {
    const { page, url } = await enterStub(({ method }) => ({
      status: method === 'POST' ? 201 : 403,
      headers: { location: '/new' },
    }));
    expect(await page.do('append')).toMatchObject({
      status: 201,
      url: `${url}/new`,
      error: undefined,
      body: undefined,
    });
  });

  test.each([
    [303, 'replace', 'GET /y'],
    [302, 'append', 'GET /y'],
    [302, 'replace', 'PUT /y'],
    [307, 'append', 'POST /y'],
  ])('of a %i after %s leads to %s', async (status, verb, line) => {
    const { page, lines } = await enterStub(({ path }) =>
      path === '/x' ? { status, headers: { location: '/y' } } : {},
    );
    await page.do(verb);
    expect(lines()[1]).toBe(line);
  });

  test('that goes round for ever is an error', async () => {
    const { page } = await enterStub(() => ({ status: 302, headers: { location: '/x' } }));
    await expect(page.do('read')).rejects.toThrow('redirected more than 20 times');
  });
});

describe('pages', () => {
  test('plain JSON is paged by the Link header, and a circle is an error', async () => {
    const { page } = await enterStub(({ path }) => ({
      body: [{ path }],
      headers: { link: `</a,b>; title="x, rel=next", <${path === '/x' ? '/2' : '/x'}>; rel="last next"` },
    }));
    const seen = [];
    const readAll = async () => {
      for await (const { data } of (await page.do('read')).allItems()) seen.push(data.path);
    };
    await expect(readAll()).rejects.toThrow('circle');
    expect(seen).toEqual(['/x', '/2']);
  });

  test('a page that fails is thrown, so that it cannot pass for the end', async () => {
    const answer = ({ path }) => (path === '/x' ? { body: [], headers: { link: '</2>; rel=next' } } : { status: 500 });
    const { page } = await enterStub(answer, { throwOnError: false });
    await expect((await page.do('read')).allItems().next()).rejects.toMatchObject({ problem: { status: 500 } });
  });
});

describe('long work', () => {
  const status = (progress) => wstl([], { progress }, NOW);
  const work = (steps) =>
    enterStub(({ method, path }) => {
      if (method === 'POST') return { status: 202, headers: { location: '/job', ...NOW } };
      return path === '/job' ? steps.shift() : { type: 'text/csv', body: 'a,b' };
    });
  const toResult = { status: 303, headers: { location: '/result' } };

  test('is waited for, with its progress', async () => {
    const { page } = await work([status({ state: 'running', completed: 1, total: 2 }), toResult]);
    const reports = [];
    const result = await page.do('append', {}, { onProgress: (progress) => reports.push(progress) });
    expect(reports).toEqual([{ state: 'running' }, { state: 'running', completed: 1, total: 2 }, { state: 'done' }]);
    expect(result.body).toBe('a,b');
  });

  test('can be waited for later, on a server that only says 202', async () => {
    const { page, url, lines } = await work([{ status: 202, headers: NOW }, toResult]);
    const job = await page.do('append', {}, { wait: false });
    expect([job.status, job.url, lines()]).toEqual([202, `${url}/job`, ['POST /x']]);
    expect((await job.finished()).url).toBe(`${url}/result`);
  });

  test('that fails is an error with its reason', async () => {
    const { page } = await work([status({ state: 'failed', detail: 'The disk is full.' })]);
    expect(await failureOf(page.do('append'))).toMatchObject({
      code: 'work-failed',
      problem: { detail: 'The disk is full.' },
    });
  });

  test('ends with the signal', async () => {
    const { page } = await enterStub(() => ({ status: 202, headers: { location: '/job', 'retry-after': '3600' } }));
    const stop = new AbortController();
    await expect(
      page.do('append', {}, { signal: stop.signal, onProgress: () => stop.abort(new Error('enough')) }),
    ).rejects.toThrow('enough');
  });
});

describe('changed()', () => {
  test('is one held request', async () => {
    let count = 0;
    let onHeld;
    const held = new Promise((resolve) => {
      onHeld = resolve;
    });
    const service = createService({
      transitions: [
        { name: 'read', href: '/' },
        { name: 'add', href: '/', action: 'append' },
      ],
    })
      .on('read', ({ request }) => {
        if (request.headers.prefer) onHeld();
        return { data: { count }, actions: ['add'] };
      })
      .on('add', ({ removed }) => ++count && removed('read'));
    const log = [];
    const page = await createClient({ logger: { debug: (line) => log.push(line), warn() {} } }).enter(
      await listen(service.handler()),
    );
    const next = page.changed();
    await held;
    await page.do('add');
    expect((await next).data).toEqual({ count: 1 });
    expect(log.filter((line) => line.startsWith('GET'))).toHaveLength(2);
  });

  test('asks again if the server neither holds nor tags', async () => {
    const server = await stub((_, { count }) => ({ body: { late: count > 2 }, headers: NOW }));
    expect((await (await createClient().enter(server.url)).changed()).data).toEqual({ late: true });
  });
});

describe('retries', () => {
  test.each([
    ['read', 3],
    ['replace', 3],
    ['remove', 3],
    ['append', 1],
    ['diff', 1],
  ])('%s is sent %i times to a server that is down', async (verb, times) => {
    const { page, requests } = await enterStub(() => ({ status: 503, headers: NOW }));
    expect((await failureOf(page.do(verb))).problem).toEqual({ title: 'Service Unavailable', status: 503 });
    expect(requests).toHaveLength(times);
  });

  test('a broken connection is tried again for a read, and never for a POST', async () => {
    const { page, lines } = await enterStub((_, { socket, count }) =>
      count === 2 ? { body: { ok: true } } : void socket.destroy(),
    );
    expect((await page.do('read')).data).toEqual({ ok: true });
    await expect(page.do('append')).rejects.toMatchObject({ code: 'network' });
    expect(lines()).toEqual(['GET /x', 'GET /x', 'POST /x']);
  });

  test('Retry-After sets the pause, and one beyond the timeout ends the retries', async () => {
    const stop = new AbortController();
    const logger = { debug() {}, warn: (line) => stop.abort(new Error(line)) };
    const { page, requests } = await enterStub(() => ({ status: 429, headers: { 'retry-after': '20' } }), { logger });
    await expect(page.do('read', {}, { signal: stop.signal })).rejects.toThrow('gave 429; trying again in 20000 ms');
    await expect(page.do('read', {}, { timeout: 19_000 })).rejects.toMatchObject({ problem: { status: 429 } });
    expect(requests).toHaveLength(2);
  });

  test('a date in Retry-After counts from the clock of the server', () => {
    const date = 'Sun, 06 Nov 1994 08:49:37 GMT';
    const delays = ['Sun, 06 Nov 1994 08:49:40 GMT', 'soon', '-1'].map((value) =>
      retryAfter(new Headers({ date, 'retry-after': value })),
    );
    expect(delays).toEqual([3000, undefined, undefined]);
  });
});

describe('limits', () => {
  test('a timeout holds for a silent server and for a fetch that ignores its signal', async () => {
    const { page } = await enterStub(() => undefined);
    await expect(page.do('read', {}, { timeout: 20 })).rejects.toMatchObject({ code: 'timeout' });
    const deaf = createClient({ timeout: 20, fetch: () => new Promise(() => {}) });
    await expect(deaf.enter(page.url)).rejects.toThrow('no answer within 20 ms');
  });

  test('a signal ends a request under way, and closes its connection', async () => {
    const stop = new AbortController();
    let closed;
    const { page } = await enterStub((_, { socket }) => {
      closed = new Promise((resolve) => socket.on('close', resolve));
      stop.abort();
    });
    await expect(page.do('read', {}, { signal: stop.signal })).rejects.toMatchObject({ name: 'AbortError' });
    await closed;
  });

  test('an answer that is too large or malformed is an error that says so', async () => {
    const { page } = await enterStub(({ method }) => ({ body: method === 'GET' ? 'x'.repeat(2000) : '{"a":' }), {
      maxBytes: 1000,
    });
    await expect(page.do('read')).rejects.toThrow('is over maxBytes');
    await expect(page.do('append')).rejects.toThrow('gave 200, with a body that cannot be read');
  });

  test('a byte-order mark, a declared charset and a long id lose nothing', async () => {
    const marked = { body: '\uFEFF{"id":9007199254740993,"n":1,"s":"\\": 12345678901234567891"}' };
    const latin = { type: 'application/json; charset=ISO-8859-1', body: Buffer.from('{"s":"é"}', 'latin1') };
    const { page } = await enterStub(({ method }) => (method === 'GET' ? marked : latin));
    expect((await page.do('read')).data).toEqual({ id: '9007199254740993', n: 1, s: '": 12345678901234567891' });
    expect((await page.do('append')).data).toEqual({ s: 'é' });
  });
});

describe('the cache', () => {
  /** Its ETag is the same for every caller, as a careless server's is. */
  const careless = ({ headers }) =>
    headers['if-none-match'] === '"1"'
      ? { status: 304 }
      : { body: { user: headers['x-key'] }, headers: { etag: '"1"', 'set-cookie': 'id=c00kie' } };

  test.each([
    ['is over', 'Sun, 06 Nov 1994 08:49:38 GMT', true],
    ['may see another change', 'Sun, 06 Nov 1994 08:49:37 GMT', false],
  ])('with no ETag, and a Last-Modified whose second %s', async (_, date, isUsed) => {
    const modified = 'Sun, 06 Nov 1994 08:49:37 GMT';
    const { url, last } = await stub(({ headers }) =>
      headers['if-modified-since']
        ? { status: 304 }
        : { body: { id: 1 }, headers: { date, 'last-modified': modified } },
    );
    const page = await createClient().enter(url);
    expect((await page.reload()).document).toEqual(page.document);
    expect(last().headers['if-modified-since']).toBe(isUsed ? modified : undefined);
  });

  test('revalidates by ETag, and sees a change', async () => {
    const { service, notes } = notesService();
    const statuses = [];
    const spy = async (request) => {
      const response = await fetch(request);
      statuses.push(response.status);
      return response;
    };
    const page = await createClient({ fetch: spy }).enter(`${await listen(service.handler())}/notes`);
    expect((await page.reload()).document).toEqual(page.document);
    notes.delete('1');
    expect((await page.reload()).items).toHaveLength(1);
    expect(statuses).toEqual([200, 304, 200]);
  });

  test('never shows one caller the page of another, and holds no credentials', async () => {
    const { url, requests } = await stub(careless);
    const cache = new Map();
    const signed = (request, key) =>
      new Request(request, { headers: { ...Object.fromEntries(request.headers), 'x-key': key } });
    const ways = [
      (key) => ({ headers: { 'x-key': key } }),
      (key) => ({ plugins: [{ name: 'sign', middleware: (request, next) => next(signed(request, key)) }] }),
      (key) => ({ fetch: (request) => fetch(signed(request, key)) }),
    ];
    for (const [index, way] of ways.entries()) {
      for (const key of [`ann${index}`, `bob${index}`]) {
        const page = await createClient({ cache, ...way(key) }).enter(url);
        expect([page.data.user, (await page.reload()).data.user]).toEqual([key, key]);
        expect(requests.at(-1).headers).toMatchObject({ 'if-none-match': '"1"', 'cache-control': 'max-age=0' });
      }
    }
    expect(JSON.stringify([...cache.keys()])).not.toMatch(/ann\d|bob\d/);
    expect(JSON.stringify([...cache.values()])).not.toContain('c00kie');
  });

  test('keeps nothing under no-store or when it is off, and may fail', async () => {
    const cache = new Map();
    const server = await stub(({ path }) => ({
      body: {},
      headers: { etag: '"1"', 'cache-control': path === '/' ? 'private' : 'no-store' },
    }));
    await createClient({ cache }).enter(`${server.url}/secret`);
    await (await createClient({ cache: false }).enter(server.url)).reload();
    expect([cache.size, server.last().headers['if-none-match']]).toEqual([0, undefined]);
    const warnings = [];
    const down = () => Promise.reject(new Error('down'));
    await createClient({
      cache: { get: down, set: down },
      logger: { debug() {}, warn: (line) => warnings.push(line) },
    }).enter(server.url);
    expect(warnings).toHaveLength(2);
  });

  test('is bounded in count and in size, and drops what was used longest ago', () => {
    const cache = memoryCache();
    for (let key = 0; key < 500; key++) cache.set(`${key}`, 'x');
    cache.get('0');
    cache.set('new', 'x');
    expect(['0', '1', '2'].map(cache.get)).toEqual(['x', undefined, 'x']);
    for (const key of ['a', 'b']) cache.set(key, 'x'.repeat(9_000_000));
    expect(['a', 'b'].map((key) => cache.get(key)?.length)).toEqual([undefined, 9_000_000]);
  });
});
