import { expect, onTestFinished, test, vi } from 'vitest';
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
  [301, 'POST /new'],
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
