import supertest from 'supertest';
import { describe, expect, test } from 'vitest';
import { createService } from 'westl';
import { codesOf } from '../../support/echo.js';

const rows = Array.from({ length: 130 }, (_, id) => ({ id }));
const byOffset = ({ page }) => page.slice(rows);
const byCursor = ({ page }) => {
  const start = page.cursor ? Number(page.cursor.slice(4)) : page.offset;
  const end = start + page.limit;
  return {
    data: rows.slice(start, end),
    next: end < rows.length ? `a&b ${end}` : null,
    prev: start > 0 ? `a&b ${Math.max(0, start - page.limit)}` : null,
  };
};

function list(paging, handler, options) {
  const service = createService({
    transitions: [{ name: 'list', href: '/r', paging, inputs: [{ name: 'q', multiple: true }] }],
    ...options,
  });
  const request = supertest(service.on('list', handler).handler());
  return (url) => request.get(url.replace('http://h', '')).set('host', 'h').accept('json');
}
const linksOf = ({ headers }) =>
  Object.fromEntries(Array.from((headers.link ?? '').matchAll(/<(.*?)>; rel="(\w+)"/g), ([, url, rel]) => [rel, url]));

describe.each([
  ['offset', byOffset],
  ['offset', (context) => ({ data: byOffset(context).data })],
  ['cursor', byCursor],
  ['both', byCursor],
])('paging by %s (%#)', (paging, handler) => {
  test('next leads through every row and prev back again, keeping the whole query', async () => {
    const get = list(paging, handler);
    const pages = [await get('/r?q=a%26b&q=%C3%A9&other=1&_limit=50')];
    while (linksOf(pages.at(-1)).next) pages.push(await get(linksOf(pages.at(-1)).next));
    expect(pages.flatMap(({ body }) => body)).toEqual(rows);
    expect(pages.map((page) => Object.keys(linksOf(page)))).toEqual([
      ['next'],
      ['first', 'prev', 'next'],
      ['first', 'prev'],
    ]);
    for (const url of pages.flatMap((page) => Object.values(linksOf(page))))
      expect(url).toContain('/r?q=a%26b&q=%C3%A9&other=1&_limit=50');
    expect((await get(linksOf(pages[2]).prev)).body).toEqual(pages[1].body);
  });
});

test('the page size has a default and a cap, and a bad one is named', async () => {
  const get = list('offset', byOffset);
  expect([(await get('/r')).body.length, (await get('/r?_limit=5000')).body.length]).toEqual([25, 100]);
  expect(codesOf(await get('/r?_limit=0&_offset=x'))).toEqual({ _limit: 'min', _offset: 'integer' });
});

test('WeSTL has the links as actions, and the total', async () => {
  const { wstl } = (await list('offset', byOffset)('/r?_format=wstl')).body;
  expect(wstl.actions).toContainEqual({
    name: 'next',
    type: 'safe',
    action: 'read',
    rel: ['next'],
    href: 'http://h/r?_format=wstl&_offset=25',
  });
  expect(wstl['x-westl']).toEqual({ total: 130 });
});

test('a handler that ignores the page is told so', async () => {
  const errors = [];
  await list('offset', () => ({ data: rows }), { onError: (error) => errors.push(error.message) })('/r').expect(500);
  expect(errors).toEqual([expect.stringContaining('page.slice(rows)')]);
});

describe('Range', () => {
  test.each([
    ['0-24', 'resources 0-24/130', 25],
    ['120-999', 'resources 120-129/130', 10],
    ['5-', 'resources 5-104/130', 100],
  ])('resources=%s is a 206', async (range, contentRange, length) => {
    const { body } = await list(
      'offset',
      byOffset,
    )('/r')
      .set('range', `resources=${range}`)
      .expect(206)
      .expect('content-range', contentRange);
    expect([body.length, body[0].id]).toEqual([length, Number.parseInt(range, 10)]);
  });

  test('works beside cursors, whose links carry its size', async () => {
    const response = await list(
      'both',
      byCursor,
    )('/r')
      .set('range', 'resources=2-4')
      .expect(206)
      .expect('content-range', 'resources 2-4/*');
    expect(linksOf(response).next).toBe('http://h/r?_limit=3&_cursor=a%26b%205');
  });

  test('past the end or backwards is a 416', async () => {
    await list(
      'offset',
      byOffset,
    )('/r')
      .set('range', 'resources=130-140')
      .expect(416)
      .expect('content-range', 'resources */130');
    await list('offset', byOffset)('/r').set('range', 'resources=9-2').expect(416);
  });

  test('is advertised where it works, and ignored elsewhere', async () => {
    await list('offset', byOffset)('/r').set('range', 'bytes=0-1').expect(200).expect('accept-ranges', 'resources');
    const { headers } = await list('cursor', byCursor)('/r').set('range', 'resources=0-1').expect(200);
    expect(headers['accept-ranges']).toBeUndefined();
  });
});
