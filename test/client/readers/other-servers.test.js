// Collection+JSON, JSON:API and Jansen's resources as their specifications have them, with no extension.
import { describe, expect, test } from 'vitest';
import { createClient } from 'westl/client';
import { failureOf, namesOf, stub } from '../stub.js';

/** `pages` are the answers to GET by path. Any other request gets `otherwise`. */
async function serve(type, pages, otherwise = { status: 204 }) {
  const server = await stub(({ method, path }) => {
    const page = method === 'GET' ? pages[path] : undefined;
    return page === undefined ? otherwise : page.status ? page : { type, body: page };
  });
  const sent = () => {
    const { method, path, headers, text } = server.last();
    return [
      `${method} ${path}`,
      headers['content-type'],
      /json/.test(headers['content-type']) ? JSON.parse(text) : text,
    ];
  };
  return { ...server, sent, open: (path) => createClient().enter(server.url + path) };
}

describe('Collection+JSON', () => {
  const CJ = 'application/vnd.collection+json';
  const entries = (values) => Object.entries(values).map(([name, value]) => ({ name, value }));
  const ann = {
    href: '/pals/ann',
    data: entries({ name: 'Ann', age: 30 }),
    links: [{ rel: 'blog feed', href: '/blog' }],
  };
  const collection = {
    version: '1.0',
    href: '/pals',
    links: [{ rel: 'next', href: '/pals?page=2' }],
    items: [ann, { href: '/pals/bob', readOnly: 'true', data: [{ name: 'name', value: 'Bob' }, { name: 'age' }] }],
    queries: [{ rel: 'search', href: '/find', data: entries({ q: '', in: 'all' }) }],
    template: { data: [{ name: 'name', value: '', required: 'true' }, ...entries({ age: '' })] },
  };
  const pages = { '/pals': { collection }, '/pals/ann': { collection: { ...collection, items: [ann] } } };

  test('items, links and queries', async () => {
    const { open, url, sent } = await serve(CJ, pages);
    const page = await open('/pals');
    expect(page.items.map(({ data }) => data)).toEqual([{ name: 'Ann', age: 30 }, { name: 'Bob' }]);
    expect([page, ...page.items].map(namesOf)).toEqual([['search', 'create'], ['blog', 'update', 'delete'], []]);
    expect(page.links.next).toBe(`${url}/pals?page=2`);
    await page.do('search', { q: 'a b' });
    expect(sent()[0]).toBe('GET /find?q=a%20b&in=all');
    await page.items[0].follow('feed');
    expect(sent()[0]).toBe('GET /blog');
  });

  test('the template is POSTed to the collection and PUT to an item, which can be deleted', async () => {
    const { open, sent } = await serve(CJ, pages);
    const one = await (await open('/pals')).items[0].follow('self');
    expect(one.data).toEqual({ name: 'Ann', age: 30 });
    await one.do('update', { name: 'Anna' });
    expect(sent()).toEqual(['PUT /pals/ann', CJ, { template: { data: entries({ name: 'Anna', age: 30 }) } }]);
    await one.do('create', { name: 'Cy', age: 3 });
    expect(sent()).toEqual(['POST /pals', CJ, { template: { data: entries({ name: 'Cy', age: 3 }) } }]);
    await one.do('delete');
    expect(sent()).toEqual(['DELETE /pals/ann', undefined, '']);
    expect((await failureOf(one.do('create'))).code).toBe('invalid-input');
  });

  test('an error is the problem', async () => {
    const body = { collection: { error: { title: 'Full', code: 'X1', message: 'No room.' } } };
    const { open } = await serve(CJ, {}, { status: 409, type: CJ, body });
    expect((await failureOf(open('/'))).problem).toEqual({
      status: 409,
      title: 'Full',
      code: 'X1',
      detail: 'No room.',
    });
  });
});

describe('JSON:API', () => {
  const API = 'application/vnd.api+json';
  const [ann, post] = [
    { type: 'people', id: '9' },
    { type: 'posts', id: '1' },
  ];
  const relationships = {
    author: { data: ann },
    tags: { data: [{ type: 'tags', id: '2' }], links: { related: { href: '/posts/1/tags' } } },
    editor: { data: null },
  };
  const pages = {
    '/posts': {
      links: { next: '/posts?page[number]=2', prev: null, last: '/posts?page[number]=2' },
      meta: { total: 2 },
      data: [{ ...post, attributes: { title: 'One' }, relationships }],
      included: [
        {
          ...ann,
          attributes: { name: 'Ann' },
          relationships: { posts: { data: [post] } },
          links: { self: '/people/9' },
        },
      ],
    },
    '/posts?page[number]=2': { data: [{ type: 'posts', id: '2', attributes: { title: 'Two' } }] },
  };

  test('rows, relationships, paging, and included resources that name each other', async () => {
    const { open, url } = await serve(API, pages);
    const page = await open('/posts');
    const [row] = page.items;
    expect([page.total, row.data]).toEqual([2, { id: '1', title: 'One', author: '9', tags: ['2'], editor: null }]);
    expect(row.links).toEqual({ self: `${url}/posts/1`, author: `${url}/people/9`, tags: `${url}/posts/1/tags` });
    expect(row.embedded('author')[0].embedded('posts')[0].embedded('author')[0].data.name).toBe('Ann');
    expect(JSON.stringify(page.document)).toContain('One');
    const titles = [];
    for await (const { data } of page.allItems()) titles.push(data.title);
    expect(titles).toEqual(['One', 'Two']);
  });

  test('writes have its own shape, and a search its own parameters', async () => {
    const { open, sent } = await serve(API, pages);
    const page = await open('/posts');
    const [row] = page.items;
    await row.do('update', { title: 'New', tags: [], editor: ann });
    const changed = { attributes: { title: 'New' }, relationships: { tags: { data: [] }, editor: { data: ann } } };
    expect(sent()).toEqual(['PATCH /posts/1', API, { data: { ...post, ...changed } }]);
    await page.do('create', { title: 'Three', size: { words: 3 }, author: 9, blog: { type: 'blogs', id: 1 } });
    expect(sent()[2].data).toEqual({
      type: 'posts',
      attributes: { title: 'Three', size: { words: 3 } },
      relationships: { author: { data: ann }, blog: { data: { type: 'blogs', id: '1' } } },
    });
    await page.do('search', { include: ['author', 'tags'], page: { size: 5 }, 'filter[author.name]': 'Ann' });
    expect(decodeURIComponent(sent()[0])).toBe('GET /posts?include=author,tags&page[size]=5&filter[author.name]=Ann');
    await row.do('delete');
    expect(sent()[0]).toBe('DELETE /posts/1');
    expect((await failureOf(row.do('update', { editor: '9' }))).problem.errors).toMatchObject([{ name: 'editor' }]);
  });

  test('error objects name their inputs', async () => {
    const errors = [
      { title: 'Invalid', code: 'short', detail: 'Too short.', source: { pointer: '/data/attributes/size/a~1b' } },
      { title: 'Unknown', source: { parameter: 'include' } },
      { detail: 'Try later.' },
    ];
    const { open } = await serve(API, {}, { status: 422, type: API, body: { errors } });
    expect((await failureOf(open('/'))).problem).toMatchObject({
      title: 'Invalid',
      detail: 'Try later.',
      errors: [
        { name: 'size.a/b', code: 'short', detail: 'Too short.' },
        { name: 'include', detail: 'Unknown' },
      ],
    });
  });
});

describe("Jansen's resources", () => {
  const SYNTAXES = {
    json: [
      [
        {
          _type: 'vm',
          id: '7',
          href: '/vms/7',
          memory: 512,
          link: { rel: 'form/update', href: '/form' },
          nics: [{ net: { href: '/nets/1' } }],
        },
      ],
      {
        _type: 'form',
        method: 'PUT',
        url: '/vms/7',
        type: 'vm',
        fields: [{ name: 'memory', type: 'number', min: 512 }],
        constraints: [
          { sense: 'mandatory', field: 'memory' },
          { sense: 'optional', field: 'cpu.cores' },
        ],
      },
      { _type: 'vm', memory: 512, cpu: { cores: 2 } },
    ],
    yaml: [
      '- !vm\n  id: "7"\n  href: /vms/7\n  memory: 512\n  link: {rel: form/update, href: /form}\n  nics:\n  - net: !net {href: /nets/1}\n',
      '!form\nmethod: PUT\naction: /vms/7\ntype: vm\nfields:\n- {name: memory, type: number, min: 512}\nconstraints:\n- {sense: mandatory, field: memory}\n- {sense: optional, field: cpu.cores}\n',
      '!vm\nmemory: 512\ncpu:\n  cores: 2\n',
    ],
    xml: [
      '<vms><vm id="7" href="/vms/7"><memory type="xs:int">512</memory><link rel="form/update" href="/form"/><nics><nic><net href="/nets/1"/></nic></nics></vm></vms>',
      '<form><method>PUT</method><url>/vms/7</url><type>vm</type><fields><field name="memory" type="number" min="512"/></fields><constraints type="xs:list"><c sense="mandatory" field="memory"/><c sense="optional" field="cpu.cores"/></constraints></form>',
      expect.stringMatching(
        /<vm .*><memory type="xs:int">512<\/memory><cpu><cores type="xs:int">2<\/cores><\/cpu><\/vm>$/,
      ),
    ],
  };

  test.each(Object.entries(SYNTAXES))(
    'in %s: a bare list, object links, and a form',
    async (suffix, [list, form, body]) => {
      const { open, url, sent } = await serve(`application/x-collection+${suffix}`, {
        '/vms': list,
        '/form': { status: 200, type: `application/x-form+${suffix}`, body: form },
      });
      const [vm] = (await open('/vms')).items;
      expect(vm.data).toEqual({ id: '7', memory: 512, nics: [{ net: { href: '/nets/1' } }] });
      expect(vm.links).toEqual({ self: `${url}/vms/7`, 'nics.0.net': `${url}/nets/1` });
      expect(vm.action('form/update')).toMatchObject({
        name: 'update',
        method: 'PUT',
        inputs: [{ required: true, value: 512 }, {}],
      });
      expect((await failureOf(vm.do('update', { memory: 1 }))).code).toBe('invalid-input');
      await vm.do('update', { 'cpu.cores': 2 });
      expect(sent()).toEqual(['PUT /vms/7', `application/x-resource+${suffix}`, body]);
    },
  );

  const linking = (...hrefs) => ({ link: hrefs.map((href, index) => ({ rel: `form/f${index}`, href })) });

  test('a form on another origin is not read, by a link or by a redirect', async () => {
    const other = await stub(() => ({
      type: 'application/x-form+json',
      body: { method: 'DELETE', url: `${url}/all` },
    }));
    const { open, url, lines } = await serve('application/x-resource+json', {
      '/': linking(`${other.url}/linked`, '/moved'),
      '/moved': { status: 302, headers: { location: `${other.url}/moved` } },
    });
    const page = await open('/');
    for (const name of ['f0', 'f1']) await expect(page.do(name)).rejects.toThrow('trustedOrigins');
    expect([new Set(other.lines()), new Set(lines())]).toEqual([
      new Set(['GET /moved']),
      new Set(['GET /', 'GET /moved']),
    ]);
  });

  test('50 forms are read with a page, and none that a form links to', async () => {
    const paths = Array.from({ length: 60 }, (_, index) => `/${index}`);
    const { open, requests } = await serve('', {}, { type: 'application/x-resource+json', body: linking(...paths) });
    expect((await open('/')).actions).toHaveLength(60);
    expect(requests).toHaveLength(51);
  });
});
