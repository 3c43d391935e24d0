import { expect, test } from 'vitest';
import { createClient } from 'westl/client';
import { failureOf, stub, wstl } from '../stub.js';

const signing = {
  name: 'sign',
  middleware: (request, next) => next(new Request(`${request.url}?key=s3cret`, request)),
};

/** Two origins. The first links and redirects to the second in every way that the client follows. */
async function twoOrigins(options) {
  const other = await stub(({ path }) =>
    path.startsWith('/back')
      ? { status: 302, headers: { location: `${home.url}/again` } }
      : { status: path === '/locked' ? 401 : 200, body: [] },
  );
  const home = await stub(({ path }) => {
    const [, status, to = ''] = /^\/(\d+)(\/\w+)?/.exec(path) ?? [];
    if (status) return { status: Number(status), headers: { location: other.url + to, 'retry-after': '0' } };
    return wstl(
      [
        { name: 'link', href: other.url },
        { name: 'locked', href: `${other.url}/locked` },
        { name: 'named', href: other.url.replace('//', '//user:s3cret@') },
        { name: 'bounce', href: '/302/back' },
        { name: 'file', href: 'file:///nowhere' },
        { name: 'data', href: 'data:application/json,1' },
        ...[301, 302, 307].map((status) => ({ name: `get${status}`, href: `/${status}` })),
        ...[201, 202, 303, 307].map((status) => ({
          name: `post${status}`,
          href: `/${status}`,
          action: 'append',
          inputs: [{ name: 'a' }],
        })),
      ],
      {},
      { link: `<${other.url}>; rel=next` },
    );
  });
  const client = createClient({
    headers: { 'x-key': 's3cret', cookie: 'id=s3cret' },
    plugins: [signing],
    ...options?.(other.url),
  });
  return { home, other, page: await client.enter(home.url.replace('//', '//ann:s3%C3%A9@')) };
}

const leaks = ({ path, headers, text }) => /s3cret|Basic/.test(JSON.stringify([path, headers, text]));

test('credentials go to the origin that was entered', async () => {
  const { home, page } = await twoOrigins();
  const authorization = `Basic ${Buffer.from('ann:s3é').toString('base64')}`;
  expect(home.last()).toMatchObject({
    path: '/?key=s3cret',
    headers: { 'x-key': 's3cret', cookie: 'id=s3cret', authorization },
  });
  expect(page.url).toBe(`${home.url}/`);
});

test('they go to no other, by link, redirect, Location or next page', async () => {
  const { other, page } = await twoOrigins();
  const options = { headers: { 'x-once': 's3cret' } };
  for (const name of ['link', 'named', 'get301', 'get302', 'get307']) await page.do(name, {}, options);
  for (const name of ['post201', 'post202', 'post303']) await page.do(name, { a: 's3cret' }, options);
  await page.follow('next', options);
  expect(other.requests.map(leaks)).toEqual(Array(9).fill(false));
});

test('a write is not repeated at another origin, and a redirect from there does not get them back', async () => {
  const { home, other, page } = await twoOrigins();
  await expect(page.do('post307', { a: 's3cret' })).rejects.toThrow(`unless "trustedOrigins" lists ${other.url}`);
  expect(other.requests).toEqual([]);
  await page.do('bounce');
  expect([home.last().path, leaks(home.last())]).toEqual(['/again', false]);
});

test('a refusal there says that none were sent, and `trustedOrigins` lets them go', async () => {
  expect((await failureOf((await twoOrigins()).page.do('locked'))).message).toContain('No credentials were sent');
  const { other, page } = await twoOrigins((url) => ({ trustedOrigins: [url] }));
  await page.do('post307', { a: 'b' });
  expect(other.last()).toMatchObject({ method: 'POST', text: '{"a":"b"}', headers: { 'x-key': 's3cret' } });
});

test('a plugin runs elsewhere only if it says so', async () => {
  const seen = [];
  const middleware = (request, next) => seen.push(request.url) && next(request);
  const { home, other, page } = await twoOrigins(() => ({ plugins: [{ name: 'log', anyOrigin: true, middleware }] }));
  await page.do('link');
  expect(seen).toEqual([`${home.url}/`, `${other.url}/`]);
});

test('only http and https links are followed', async () => {
  const { page } = await twoOrigins();
  for (const name of ['file', 'data']) await expect(page.do(name)).rejects.toThrow('Only http and https links');
  await expect(createClient().enter('localhost:3000')).rejects.toThrow('not an http or https URL');
});
