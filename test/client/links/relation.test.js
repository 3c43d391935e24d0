import { expect, test } from 'vitest';
import { createClient } from 'westl/client';
import { stub } from '../stub.js';

const OWNER = 'https://a.invalid/Owner';

test.each([
  [
    'application/hal+json',
    { _links: { Next: { href: '/2' }, [OWNER]: { href: '/ann' } }, _embedded: { Item: [{ n: 1 }], Tag: [{ n: 2 }] } },
  ],
  [
    'application/vnd.siren+json',
    {
      links: [
        { rel: ['Next'], href: '/2' },
        { rel: [OWNER], href: '/ann' },
      ],
      entities: [
        { rel: ['Item'], properties: { n: 1 } },
        { rel: ['Tag'], properties: { n: 2 } },
      ],
    },
  ],
])('the relations of %s match in any case', async (type, body) => {
  const headers = { 'content-type': type, link: '</bob>; rel="https://a.invalid/Editor"' };
  const { url } = await stub(({ path }) => (path === '/' ? { body, headers } : { body: { path } }));
  const page = await createClient().enter(url);
  const pathOf = async (relation) => (await page.follow(relation)).data.path;
  expect(page.links.next).toBe(new URL('/2', url).href);
  expect(await pathOf('https://a.invalid/owner')).toBe('/ann');
  expect(await pathOf('https://A.invalid/editor')).toBe('/bob');
  expect(page.items.map(({ data }) => data)).toEqual([{ n: 1 }]);
  expect(page.embedded('tag').map(({ data }) => data)).toEqual([{ n: 2 }]);
});

test.each(['previous', 'http://www.iana.org/assignments/relation/author'])(
  'what Siren embeds under "%s" is found under it',
  async (relation) => {
    const body = { entities: [{ rel: [relation], properties: { n: 1 } }] };
    const { url } = await stub(() => ({ body, headers: { 'content-type': 'application/vnd.siren+json' } }));
    const page = await createClient().enter(url);
    expect(page.embedded(relation).map(({ data }) => data)).toEqual([{ n: 1 }]);
  },
);

test("a HAL page has its self link's title, in any case", async () => {
  const body = { _links: { Self: { href: '/', title: 'Home' } } };
  const { url } = await stub(() => ({ body, headers: { 'content-type': 'application/hal+json' } }));
  expect((await createClient().enter(url)).title).toBe('Home');
});
