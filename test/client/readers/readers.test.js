import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createClient } from 'westl/client';
import { READERS } from '../../../client/readers/index.js';
import { formOf, namesOf, stub } from '../stub.js';

/** Enters a document at `/shop/orders`. `others` are the answers at other paths. */
async function serve(type, body, others = {}) {
  const server = await stub(({ method, path }) =>
    method === 'GET' && path === '/shop/orders' ? { type, body } : (others[path] ?? {}),
  );
  return { ...server, page: await createClient().enter(`${server.url}/shop/orders`) };
}

describe('HAL', () => {
  const orders = {
    waiting: 2,
    page: { totalElements: 9 },
    _links: {
      self: { href: 'orders{?projection}', templated: true },
      next: { href: '?page=2' },
      curies: [{ name: 'shop', href: 'https://docs.example/{rel}', templated: true }],
      'shop:find': { href: '../orders/{id}{?fields}', templated: true },
      'shop:clerk': [{ href: '/clerks/1' }, { href: '/clerks/2' }, { href: '/clerks/3', name: 'chief' }, null],
      broken: { href: '/{', templated: true },
    },
    _embedded: {
      'shop:order': [
        {
          sum: 3,
          _links: { self: { href: 'orders/1' }, 'shop:basket': { href: '/baskets/1' } },
          _embedded: { buyer: { name: 'Ann' } },
        },
      ],
    },
  };

  test.each(['application/hal+json; charset=UTF-8', 'application/json'])(
    'as %s: links, CURIEs and embedded rows',
    async (type) => {
      const { page, url, last } = await serve(type, orders);
      expect(page.links).toEqual({ self: `${url}/shop/orders`, next: `${url}/shop/orders?page=2` });
      expect([page.data.waiting, page.total, namesOf(page)]).toEqual([
        2,
        9,
        ['shop:find', 'shop:clerk', 'shop:clerk-2', 'chief'],
      ]);
      const [order] = page.items;
      expect([order.url, order.data, order.embedded('buyer')[0].data]).toEqual([
        `${url}/shop/orders/1`,
        { sum: 3 },
        { name: 'Ann' },
      ]);
      expect(page.embedded('https://docs.example/order')).toHaveLength(1);
      expect(page.document.items[0].actions).toEqual({ 'shop:basket': `${url}/baskets/1` });
      await order.follow('https://docs.example/basket');
      expect(last().path).toBe('/baskets/1');
    },
  );

  test('the variables of a templated link are its inputs', async () => {
    const { page, last } = await serve('application/hal+json', orders);
    await page.do('shop:find', { id: 'a/b é', fields: ['x', 'y'] });
    expect(last().path).toBe('/orders/a%2Fb%20%C3%A9?fields=x,y');
    for (const input of [{}, { id: '' }, { id: '..' }])
      await expect(page.do('shop:find', input)).rejects.toMatchObject({ code: 'invalid-input' });
  });
});

describe('HAL-FORMS', () => {
  const linked = (href, type) => ({ link: { href, type }, valueField: 'code', promptField: 'label', maxItems: 1 });
  const form = {
    _links: { self: { href: '/orders/1' }, edit: { href: '/editor' } },
    _templates: {
      default: {
        method: 'put',
        properties: [
          { name: 'title', required: true, regex: '[a-z]+', value: 'old' },
          { name: 'extra' },
          {
            name: 'carrier',
            options: { inline: ['Post', { value: 'air', prompt: 'By air' }], selectedValues: ['air'] },
          },
          { name: '' },
        ],
      },
      edit: {
        method: 'POST',
        target: 'ship',
        contentType: 'application/x-www-form-urlencoded',
        properties: [
          { name: 'days', options: { inline: ['mo', 'tu'], minItems: 1, maxItems: 2 } },
          { name: 'land', options: linked('/lands') },
          { name: 'port', options: linked('/ports', 'text/csv') },
        ],
      },
      search: { target: '/find?v=1&q=old', properties: [{ name: 'q' }] },
    },
  };
  const lists = {
    '/lands': { body: [{ code: 'NO', label: 'Norway' }] },
    '/ports': { type: 'text/csv', body: '"Oslo, ""east""",OSL\r\nRiga\r\n' },
  };

  test('a template goes to its target or else to self, in its own encoding', async () => {
    const { page, last } = await serve('application/prs.hal-forms+json', form);
    await page.do('default', { extra: { deep: [1] } });
    expect(last()).toMatchObject({
      method: 'PUT',
      path: '/orders/1',
      text: '{"title":"old","extra":{"deep":[1]},"carrier":"air"}',
    });
    await page.do('edit', { days: ['mo', 'tu'], land: 'NO' });
    expect(last()).toMatchObject({ method: 'POST', path: '/shop/ship', text: 'days=mo&days=tu&land=NO' });
    await page.follow('edit');
    expect(last()).toMatchObject({ method: 'GET', path: '/editor' });
    await page.do('search', { q: 'a b' });
    expect(last()).toMatchObject({ method: 'GET', path: '/find?v=1&q=a%20b' });
  });

  test('inline options are checked, and linked ones are fetched on request', async () => {
    const { page, last } = await serve('application/prs.hal-forms+json', form, lists);
    await expect(page.do('default', { title: 'A', carrier: 'sea' })).rejects.toMatchObject({
      problem: { errors: [{ code: 'pattern' }, { code: 'option' }] },
    });
    await expect(page.do('edit')).rejects.toMatchObject({ problem: { errors: [{ name: 'days', code: 'required' }] } });
    expect(await page.optionsOf('edit', 'land')).toEqual([{ value: 'NO', text: 'Norway' }]);
    expect(await page.optionsOf('edit', 'port')).toEqual([
      { value: 'OSL', text: 'Oslo, "east"' },
      { value: 'Riga', text: 'Riga' },
    ]);
    expect(last().headers.accept).toBe('text/csv');
  });
});

describe('Siren', () => {
  const order = {
    title: 'Order 42',
    properties: { number: 42 },
    entities: [
      { rel: ['https://rels.example/lines'], href: '42/lines' },
      { rel: ['buyer'], properties: { name: 'Ann' }, links: [{ rel: ['self'], href: '/people/1' }] },
    ],
    links: [
      { rel: ['previous'], href: '41' },
      { rel: ['help', 'about'], href: '/help' },
    ],
    actions: [
      {
        name: 'add-line',
        method: 'POST',
        href: '42/lines',
        fields: [
          { name: 'order', type: 'hidden', value: 42 },
          { name: 'amount', type: 'number' },
          { name: 'gift', type: 'checkbox', value: 'yes' },
          { name: 'size', type: 'radio', value: [{ value: 's' }, { value: 'l', title: 'Large', selected: true }] },
        ],
      },
      { name: 'attach', method: 'POST', href: '/files', type: 'multipart/form-data', fields: [{ name: 'note' }] },
      { name: 'probe', method: 'HEAD', href: '/probe' },
    ],
  };

  test('properties, links, sub-entities and embedded links', async () => {
    const { page, url, last } = await serve('application/vnd.siren+json', order);
    expect(page).toMatchObject({
      title: 'Order 42',
      data: { number: 42 },
      items: [],
      links: { prev: `${url}/shop/41` },
    });
    expect(page.embedded('buyer')[0]).toMatchObject({ url: `${url}/people/1`, data: { name: 'Ann' } });
    await page.follow('https://rels.example/lines');
    expect(last().path).toBe('/shop/42/lines');
    await page.follow('about');
    expect(last().path).toBe('/help');
  });

  test('an action is urlencoded unless it says otherwise', async () => {
    const { page, last } = await serve('application/vnd.siren+json', order);
    await page.do('add-line', { amount: '2' });
    expect(last()).toMatchObject({
      text: 'order=42&amount=2&size=l',
      headers: { 'content-type': 'application/x-www-form-urlencoded' },
    });
    await page.do('attach', { note: 'é' });
    expect(await formOf(last())).toEqual([['note', 'é']]);
    await page.do('probe');
    expect(last().method).toBe('HEAD');
  });
});

test('WeSTL with relative hrefs and templates', async () => {
  const actions = [
    { name: 'open', target: 'item', href: 'orders/{id}' },
    { name: 'find', href: '/find/{word}' },
  ];
  const { page, lines } = await serve('application/vnd.wstl+json', { wstl: { actions, data: [{ id: 'a b' }] } });
  await page.items[0].do('open');
  await page.do('find', { word: 1 });
  expect(lines().slice(1)).toEqual(['GET /shop/orders/a%20b', 'GET /find/1']);
});

test.each(READERS.filter(({ name }) => !name.startsWith('resource-')))(
  '$name passes over whatever is malformed inside a document',
  ({ name, read }) => {
    const keys = `_links _embedded _templates x-westl self item curies href templated name rel class links entities actions
    fields properties options inline link value type method target inputs itemActions data collection template queries link relationships attributes meta id __proto__ constructor`;
    const { tree } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 5 },
        fc.constantFrom(null, true, 0, '', 'a', '/{x}', '{', 'http://[', 'checkbox'),
        fc.array(tie('value'), { maxLength: 3 }),
        tie('tree'),
      ),
      tree: fc.dictionary(fc.constantFrom(...keys.split(/\s+/)), tie('value'), { maxKeys: 8 }),
    }));
    const isAbsolute = ({ href }) => href === undefined || URL.canParse(href);
    const roots = {
      wstl: (wstl) => ({ wstl }),
      cj: (body) => ({ collection: { ...body, items: [{ ...body, data: [body] }] } }),
      jsonapi: (body) => ({ ...body, data: [body] }),
    };
    const holds = (body) =>
      read(JSON.parse(JSON.stringify(roots[name]?.(body) ?? body)), 'http://127.0.0.1/a').actions.every(isAbsolute);
    fc.assert(fc.property(tree, holds), { seed: 7, numRuns: 400 });
  },
);

test('of several HAL links to self or next the first counts, and a plain value in _embedded is a row', async () => {
  const two = (path) => [{ href: `/${path}1` }, { href: `/${path}2` }];
  const body = { _links: { self: two('me'), next: two('on') }, _embedded: { words: ['first', 0, null] } };
  const { page, url, last } = await serve('application/hal+json', body);
  expect(page.links).toEqual({ self: `${url}/me1`, next: `${url}/on1` });
  expect(page.items.map(({ data }) => data)).toEqual([{ value: 'first' }, { value: 0 }]);
  await page.follow('self-2');
  expect(last().path).toBe('/me2');
});

test('a Siren link is found by its relation, and else by any of its classes', async () => {
  const links = [
    { class: ['task'], rel: ['home'], href: '/home' },
    { class: ['task'], rel: ['task', 'collection'], href: '/tasks' },
    { class: ['person', 'staff'], rel: ['author'], href: '/ann' },
    { class: ['manual'], rel: ['help'], href: '/help' },
  ];
  const { page, lines } = await serve('application/vnd.siren+json', { links });
  for (const word of ['task', 'home', 'author', 'staff', 'manual', 'help']) await page.follow(word);
  expect(lines().slice(1).join().replaceAll('GET ', '')).toBe('/tasks,/home,/ann,/ann,/help,/help');
});

describe('a HAL-FORMS template behind a relation', () => {
  async function site() {
    const form = (method, properties) => ({
      type: 'application/prs.hal-forms+json',
      body: { _templates: { default: { method, properties } } },
    });
    const other = await stub(() => form('DELETE'));
    const links = (href) => ({
      curies: [{ name: 'x', href: `${server.url}/rels/{rel}`, templated: true }],
      'x:edit': { href },
      'x:help': { href: '/help' },
      [`${other.url}/wipe`]: { href: '/all' },
    });
    const server = await stub(({ path }) => {
      if (path === '/rels/edit') return form('PUT', [{ name: 'title', required: true }, { name: 'note' }]);
      if (path === '/rels/help') return { type: 'text/html', body: '<p>' };
      const item = [1, 2].map((id) => ({ note: `n${id}`, _links: links(`/notes/${id}`) }));
      return { type: 'application/hal+json', body: { _links: links('/list'), _embedded: { item } } };
    });
    return { ...server, other };
  }

  test('is not looked for by default', async () => {
    const { url, lines } = await site();
    await (await createClient().enter(url)).do('x:edit');
    expect(lines()).toEqual(['GET /', 'GET /list']);
  });

  test("is asked for once, on trusted origins alone, and is sent to the link's URL", async () => {
    const { url, requests, lines, other } = await site();
    const page = await createClient({ relationForms: true }).enter(url);
    await page.items[1].do('x:edit', { title: 'New' });
    await page.follow('x:edit');
    expect(lines().sort()).toEqual(['GET /', 'GET /list', 'GET /rels/edit', 'GET /rels/help', 'PUT /notes/2']);
    expect(requests.find(({ method }) => method === 'PUT').text).toBe('{"title":"New","note":"n2"}');
    expect([page.action('x:help').method, page.action(`${other.url}/wipe`).method]).toEqual(['GET', 'GET']);
    expect(other.requests).toEqual([]);
    expect(namesOf(await page.withForms())).toEqual(namesOf(page));
  });
});

describe('a server that labels any answer with the first type in Accept', () => {
  const echoing = (body) => stub(({ headers }) => ({ type: headers.accept.split(',')[0], body }));

  test.each([
    ['Collection+JSON', { collection: { version: '1.0', links: [{ rel: 'task', href: '/t' }] } }],
    ['Siren', { class: ['home'], links: [{ rel: ['task'], href: '/t' }] }],
    ['HAL', { _links: { task: { href: '/t' } } }],
  ])('is read as the %s that it sends', async (_, body) => {
    expect(namesOf(await createClient().enter((await echoing(body)).url))).toEqual(['task']);
  });

  test('is read as plain JSON, unless it insists on the label', async () => {
    expect((await createClient().enter((await echoing({ task: [] })).url)).data).toEqual({ task: [] });
    await expect(serve('application/prs.wstl+json', { task: [] })).rejects.toThrow('not a WeSTL document');
  });
});

test('with no format, Accept names the first four formats alone, and plain JSON is not taken for another', async () => {
  const body = { data: [{ type: 'a', id: '1', attributes: {} }], collection: { items: [] }, _type: 'a', href: '/' };
  const { page, last } = await serve('application/json', body);
  expect(page.data).toEqual(body);
  expect(last().headers.accept).not.toMatch(/collection|api|resource/);
});
