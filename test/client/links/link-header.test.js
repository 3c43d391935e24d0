import { expect, test } from 'vitest';
import { createClient } from 'westl/client';
import { linksInHeader } from '../../../client/links/link-header.js';
import { stub } from '../stub.js';

const base = 'http://a.invalid/';

test.each([
  ['<1>; REL=Next, <2>;rel = "previous last"', { next: '1', prev: '2', last: '2' }],
  ['<1>; rel=next; rel=prev, <2>; rel=next', { next: '1' }],
  ['<1>; title="a; rel=prev"; rel=next', { next: '1' }],
  [String.raw`<1>; title="a \", <2>; rel=prev"; rel=next`, { next: '1' }],
  ['<1>; rel=next; anchor="/other", <2>; rel=prev; anchor=""', { prev: '2' }],
  ['<1>; rel="https://a.invalid/Owner"', { 'https://a.invalid/Owner': '1' }],
  ['<1>; title=next, nonsense, <http://[>; rel=next', {}],
])('%s', (header, links) => {
  const expected = Object.entries(links).map(([relation, href]) => [relation, base + href]);
  expect(Object.entries(linksInHeader(header, base))).toEqual(expected);
});

test('any relation in the header can be followed', async () => {
  const { url } = await stub(({ path }) => ({ body: [{ path }], headers: { link: '</9>; rel="last"' } }));
  const last = await (await createClient().enter(url)).follow('last');
  expect(last.items[0].data).toEqual({ path: '/9' });
});
