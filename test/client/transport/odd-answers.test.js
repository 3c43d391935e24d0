import { setTimeout } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createClient } from 'westl/client';
import { retryAfter } from '../../../client/transport/retry.js';
import { failureOf, stub, wstl } from '../stub.js';

const offering = (action) => wstl([{ name: 'write', type: 'unsafe', action, href: '/old' }]);

test.each([
  ['replace', 412],
  ['remove', 404],
])('a %s whose answer was lost is not reported as a %i', async (action, status) => {
  const { url } = await stub((_, { socket, count }) =>
    count === 1 ? offering(action) : count === 2 ? void socket.destroy() : { status },
  );
  expect((await failureOf((await createClient().enter(url)).do('write'))).code).toBe('network');
});

test.each([
  [301, 'GET /new'],
  [308, 'POST /new'],
  [302, 'GET /new'],
])('after a %i a POST goes on as %s', async (status, line) => {
  const answers = { '/': offering('append'), '/old': { status, headers: { location: '/new' } }, '/new': { body: {} } };
  const { url, lines } = await stub(({ path }) => answers[path]);
  await (await createClient().enter(url)).do('write');
  expect(lines().at(-1)).toBe(line);
});

test('a date without a zone is in GMT', () => {
  vi.stubEnv('TZ', 'America/New_York');
  onTestFinished(() => vi.unstubAllEnvs());
  const headers = new Headers({ date: 'Sun, 06 Nov 1994 08:49:37 GMT', 'retry-after': 'Sun Nov  6 08:49:39 1994' });
  expect(retryAfter(headers)).toBe(2000);
});

test.each([
  ['200 Успех', 200],
  ['999 Denied', 500],
])('the status line %s is read as %i', async (line, status) => {
  const { url } = await stub((_, { socket }) => void socket.end(`HTTP/1.1 ${line}\r\nContent-Length: 0\r\n\r\n`));
  expect((await createClient({ throwOnError: false }).enter(url)).status).toBe(status);
});

test("a problem's relative type is resolved, and a member of the wrong type is ignored", async () => {
  const body = { type: '/no-credit', title: 'No credit', instance: {} };
  const { url } = await stub(() => ({ status: 403, type: 'application/problem+json', body }));
  const { problem } = await failureOf(createClient().enter(url));
  expect(problem).toEqual({ type: `${url}/no-credit`, title: 'No credit', status: 403 });
});

test('a 304 with another ETag does not bring back the stored body', async () => {
  const { url } = await stub(({ headers }, { count }) =>
    headers['if-none-match']
      ? { status: 304, headers: { etag: '"b"' } }
      : { body: { count }, headers: { etag: '"a"' } },
  );
  const client = createClient();
  await client.enter(url);
  expect((await client.enter(url)).data).toEqual({ count: 3 });
});

test('an answer to a request with no-store is not stored', async () => {
  const { url, last } = await stub(() => ({ body: {}, headers: { etag: '"a"' } }));
  const client = createClient();
  await client.enter(url, { headers: { 'cache-control': 'no-store' } });
  await client.enter(url);
  expect(last().headers['if-none-match']).toBeUndefined();
});

test.each([
  ['replace', 502, 412, {}],
  ['replace', 504, 412, { 'retry-after': '0' }],
  ['remove', 504, 404, {}],
])('a %s that got a %i is not reported as the %i of its repeat', async (action, first, then, headers) => {
  const { url } = await stub(
    (_, { count }) => [offering(action), { status: first, headers }, { status: then }][count - 1],
  );
  const error = await failureOf((await createClient().enter(url)).do('write'));
  expect([error.outcome, error.problem.status]).toEqual(['unknown', first]);
});

test('a POST that meets a 301 to its own URL is sent once', async () => {
  const { url, lines } = await stub(({ method }) =>
    method === 'POST' ? { status: 301, headers: { location: '/old' } } : offering('append'),
  );
  await (await createClient().enter(url)).do('write');
  expect(lines()).toEqual(['GET /', 'POST /old', 'GET /old']);
});

test('a URL in raw UTF-8 is encoded once, in each header that holds one', async () => {
  const raw = Buffer.from('/café/東').toString('latin1');
  const answers = {
    '/': offering('append'),
    '/old': { status: 201, headers: { location: raw } },
    '/moved': { status: 302, headers: { location: raw } },
  };
  const { url } = await stub(({ path }) => answers[path] ?? { body: [], headers: { link: `<${raw}2>; rel=next` } });
  const pages = [await (await createClient().enter(url)).do('write'), await createClient().enter(`${url}/moved`)];
  const expected = `${url}/caf%C3%A9/%E6%9D%B1`;
  for (const page of pages) expect([page.url, page.links.next]).toEqual([expected, `${expected}2`]);
});

describe("fetch's own limit of 300 s, here made short", () => {
  async function slowWrite(options, answer) {
    const { url, lines } = await stub(({ method }) => (method === 'GET' ? offering('replace') : answer()));
    const page = await createClient(options).enter(url);
    const key = Symbol.for('undici.globalDispatcher.1');
    const usual = globalThis[key];
    globalThis[key] = new usual.constructor({ headersTimeout: 1 });
    onTestFinished(() => {
      globalThis[key] = usual;
    });
    return { lines, outcome: await page.do('write', {}, { timeout: 600_000 }).catch((error) => error) };
  }

  test('is a timeout, and the write is sent once', async () => {
    const { lines, outcome } = await slowWrite({}, () => undefined);
    expect([outcome.code, outcome.outcome, lines()]).toEqual(['timeout', 'unknown', ['GET /', 'PUT /old']]);
  });

  test('gives way to a longer timeout of the client', async () => {
    const { lines, outcome } = await slowWrite({ timeout: 600_000 }, () => setTimeout(2500, { status: 204 }));
    expect([outcome.status, lines()]).toEqual([204, ['GET /', 'PUT /old']]);
  });
});
