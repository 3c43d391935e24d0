// What proxies and load balancers do to requests, and what they take of answers.
import { randomUUID } from 'node:crypto';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { createService } from 'westl';
import { listen } from '../../support/listen.js';
import { sendRaw } from '../../support/raw.js';

function serviceOf({ version, ...options } = {}) {
  const row = { revision: 1 };
  const load = () => row;
  return createService({
    transitions: [
      { name: 'list', href: '/', paging: 'offset', inputs: [{ name: 'id', multiple: true }] },
      { name: 'read', href: '/row' },
      { name: 'edit', href: '/row', action: 'diff' },
    ],
    ...options,
  })
    .on('list', ({ page }) => page.slice(Array.from({ length: 140 }, (_, id) => ({ id }))))
    .on('read', { load }, () => ({ data: row }))
    .on('edit', { load, version }, ({ updated }) => {
      row.revision++;
      return updated('read');
    })
    .handler();
}

const suffixed = (suffix) => (tag) => tag.replace(/"$/, `${suffix}"`);

test.each([
  ['nginx', (tag) => `W/${tag}`],
  ['Apache', suffixed('-gzip')],
  ['Apache with Brotli', suffixed('-br')],
  ['Caddy', suffixed('-zstd')],
  ['Jetty', suffixed('--gzip')],
  ['two of them', (tag) => `W/${suffixed('-gzip')(tag)}`],
])('an ETag that %s has rewritten lets one write through, and not a stale one', async (_, rewrite) => {
  for (const version of [undefined, ({ item }) => item.revision, ({ item }) => `${item.revision}-`]) {
    const request = supertest(await listen(serviceOf({ version })));
    const tag = rewrite((await request.get('/row')).headers.etag);
    await request.get('/row').set('if-none-match', tag).expect(304);
    await request.patch('/row').set('if-match', tag).expect(200);
    await request.patch('/row').set('if-match', tag).expect(412);
  }
});

test('a version that ends like a coding is not taken for the one without', async () => {
  const request = supertest(await listen(serviceOf({ version: ({ item }) => (item.revision === 1 ? 'a-br' : 'a') })));
  const { etag } = (await request.get('/row')).headers;
  await request.patch('/row').set('if-match', etag).expect(200);
  await request.patch('/row').set('if-match', etag).expect(412);
});

test.each([
  [10, ['first', 'prev', 'next', 'service-desc', 'service-doc']],
  [60, ['next', 'service-desc', 'service-doc']],
  [140, ['service-desc', 'service-doc']],
])('a list filtered by %i UUIDs has headers under 4 kB, and every link in its body', async (count, relations) => {
  const query = Array.from({ length: count }, () => `id=${randomUUID()}`).join('&');
  const answer = await sendRaw(
    await listen(serviceOf()),
    `GET /?${query}&_offset=50&_format=hal HTTP/1.0\r\nHost: a\r\n\r\n`,
  );
  const [head, body] = answer.split('\r\n\r\n');
  expect(head.length).toBeLessThan(4096);
  expect(Array.from(head.matchAll(/rel="(.*?)"/g), ([, relation]) => relation)).toEqual(relations);
  for (const relation of ['first', 'prev', 'next']) expect(JSON.parse(body)._links[relation].href).toContain(query);
});

test.each([
  [{}, undefined],
  [{ allowedHosts: ['shop.example'] }, 'http://shop.example'],
  [{ publicUrl: 'https://shop.example' }, 'https://shop.example'],
])('HTTP/1.0 needs no Host under %o, and HTTP/1.1 still does', async (options, origin) => {
  const url = await listen(serviceOf(options));
  const answer = await sendRaw(url, 'GET /row HTTP/1.0\r\n\r\n');
  expect(answer).toMatch(/^HTTP\/1.1 200/);
  expect(answer).toContain(`"${origin ?? url}/row"`);
  expect(await sendRaw(url, 'GET /row HTTP/1.1\r\nHost:\r\nConnection: close\r\n\r\n')).toMatch(/^HTTP\/1.1 400/);
});
