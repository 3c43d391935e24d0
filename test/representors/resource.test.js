import { describe, expect, test } from 'vitest';
import { createService, render } from 'westl';
import { withFormats } from '../../representors/formats.js';
import { listen } from '../support/listen.js';
import { fromXml, fromYaml } from './support/readers.js';
import { BOOK, startShelf } from './support/shelf.js';

const typeFor = (what, suffix) => `application/x-${what}+${suffix}`;

describe.each([
  ['json', JSON.parse],
  ['yaml', fromYaml],
  ['xml', fromXml],
])('in %s', (suffix, parse) => {
  const mediaType = typeFor('resource', suffix);
  async function open(shelf, path, what) {
    const response = await shelf.get(path, mediaType);
    expect(response.headers.get('content-type')).toBe(typeFor(what, suffix));
    return parse(await response.text());
  }

  test('a collection and its resources link to their forms', async () => {
    const shelf = await startShelf();
    const { link, items } = await open(shelf, '/books', 'collection');
    expect(link.map(({ rel }) => rel)).toEqual(
      expect.arrayContaining(['collection/listBooks', 'form/search', 'form/create']),
    );
    expect(items[0]).toMatchObject({ _type: 'book', href: `${shelf.url}/books/1`, ...BOOK });
    expect(items[0].link.map(({ rel }) => rel)).toEqual([
      'resource/readBook',
      'form/update',
      'form/editBook',
      'form/delete',
      'form/lendBook',
      'resource/ownerId',
    ]);
  });

  test('a form has its fields, and a constraint for every one', async () => {
    const shelf = await startShelf();
    const { link } = await open(shelf, '/books/1', 'resource');
    const formAt = (relation) => open(shelf, link.find(({ rel }) => rel === relation).href, 'form');
    const update = await formAt('form/update');
    expect(update).toMatchObject({ _type: 'form', method: 'PUT', url: `${shelf.url}/books/1`, type: 'book' });
    expect(update.fields.slice(0, 3)).toMatchObject([
      { name: 'title', type: 'string', maxlen: 20, regex: '[^!]+', 'x-westl': { value: 'Été' } },
      { name: 'type' },
      { name: 'copies', type: 'number', min: 0 },
    ]);
    expect(update.constraints[0]).toEqual({ sense: 'mandatory', field: 'title' });
    expect((await formAt('form/lendBook')).constraints).toMatchObject([
      { sense: 'optional', field: 'note' },
      { sense: 'optional', field: '_version' },
      { sense: 'mandatory', exclusive: true, constraints: [{ field: 'email' }, { field: 'phone' }] },
    ]);
  });

  test.each([
    ['/notes/{slug}', '/notes/7', undefined, 'notes'],
    ['/notes/{slug}', '/notes/milk', undefined, 'notes'],
    ['/notes/{year}/{id}', '/notes/2030/1', undefined, 'notes'],
    ['/notes/{id}', '/notes/1.json?_format=FORMAT', undefined, 'notes'],
    ['/notes/{id}', '/notes/1?_form=read', undefined, 'notes'],
    ['/api/{table}/{id}', '/api/notes/1', undefined, 'notes'],
    ['/caf%C3%A9s/{id}', '/caf%C3%A9s/1', undefined, 'cafes'],
    ['/notes/{id}', '/notes/1', 'задача', 'задача'],
    ['/notes/{id}', '/notes/1', '3dModel', suffix === 'xml' ? '_3dModel' : '3dModel'],
  ])('the type at %s, asked for as %s with the kind %s, is %s', async (href, path, kind, type) => {
    const kinds = kind && { [kind]: { fields: [{ name: 'id' }] } };
    const service = createService({ transitions: [{ name: 'read', href, kind }], kinds, formatSuffix: true });
    const url = await listen(service.on('read', () => ({ data: { id: 1 } })).handler());
    const name = suffix === 'json' ? 'resource' : `resource-${suffix}`;
    const response = await fetch(url + path.replace('FORMAT', name), { headers: { accept: mediaType } });
    const body = parse(await response.text());
    expect(body.type ?? body._type).toBe(type);
  });

  test('every object with an href is a link that answers', async () => {
    const row = {
      id: 1,
      href: 'not a link',
      cover: { href: '/tracks/9' },
      style: { marks: [{ href: 'javascript:void 0' }] },
      blank: { href: null },
      lines: [{ track: 3 }],
    };
    const fields = Object.keys(row).map((name) =>
      name === 'lines' ? { name, kind: 'line', multiple: true } : { name },
    );
    const service = createService({
      transitions: [
        { name: 'readOrder', href: '/orders/{id}', kind: 'order' },
        { name: 'readTrack', href: '/tracks/{id}' },
      ],
      kinds: { order: { fields }, line: { fields: [{ name: 'track', link: 'readTrack' }] } },
    });
    const url = await listen(
      service
        .on('readOrder', () => ({ data: row }))
        .on('readTrack', () => ({}))
        .handler(),
    );
    const { 'x-westl': ours, ...body } = parse(
      await (await fetch(`${url}/orders/1`, { headers: { accept: mediaType } })).text(),
    );
    const linksIn = (value) =>
      value && typeof value === 'object'
        ? [...('href' in value ? [value.href] : []), ...Object.values(value).flatMap(linksIn)]
        : [];
    expect(linksIn(body)).toEqual([`${url}/orders/1`, '/tracks/9', `${url}/tracks/3`]);
    expect(body.link).toEqual([{ rel: 'resource/lines.0.track', href: `${url}/tracks/3` }]);
    expect(ours.shadowed).toEqual({ href: row.href, style: row.style, blank: row.blank });
  });

  test('a resource that is sent back as it came loses nothing', async () => {
    const { get, send, received } = await startShelf();
    await send('PUT', '/books/1', mediaType, await (await get('/books/1', mediaType)).text());
    const { id: _, ...fields } = BOOK;
    expect(received).toEqual([fields]);
  });
});

describe('bodies', () => {
  test.each([
    [
      'yaml',
      'title: 007\nprice: ~\nlent: no\ntags: [1.10]',
      { title: '007', price: null, lent: false, tags: ['1.10'] },
    ],
    ['yaml', '{"title": "Hiver", "copies": 3}', { title: 'Hiver', copies: 3 }],
    ['yaml', 'title: |-\r  a\r  b\rcopies: 3\r', { title: 'a\nb', copies: 3 }],
    ['yaml', 'usual: &usual {copies: 3, title: A}\n<<: *usual\ntitle: B', { title: 'B', copies: 3 }],
    ['xml', '<book><tags>\n<tag>x</tag>\n<tag>y</tag>\n</tags></book>', { tags: ['x', 'y'] }],
    ['xml', '<book title="A"><tags>x</tags><tags>y</tags></book>', { title: 'A', tags: ['x', 'y'] }],
    ['xml', '<book>\n<title>&lt;<![CDATA[&]]>&#233;</title><tags type="xs:list"/></book>', { title: '<&é', tags: [] }],
    ['xml', '<book><title encoding="json">"\\u0001"</title></book>', { title: '\u0001' }],
  ])('%s: reads %j', async (suffix, body, input) => {
    const { send, received } = await startShelf();
    await send('PATCH', '/books/1', typeFor('resource', suffix), body);
    expect(received).toEqual([input]);
  });

  test.each([
    ['windows-1252', '', 'latin1'],
    ['UTF-16', '', 'utf8'],
    ['windows-1252', '; charset=utf-8', 'utf8'],
  ])('xml: reads a body that declares %s, with the parameter "%s"', async (declared, parameter, encoding) => {
    const { url, received } = await startShelf();
    const body = Buffer.from(`<?xml version="1.0" encoding="${declared}"?><book><title>Noël</title></book>`, encoding);
    const headers = { 'content-type': typeFor('resource', 'xml') + parameter };
    await fetch(`${url}/books/1`, { method: 'PATCH', headers, body });
    expect(received).toEqual([{ title: 'Noël' }]);
  });

  const aliases = Array.from({ length: 8 }, (_, n) => `k${n + 1}: &a${n + 1} [${`*a${n},`.repeat(8)}]`).join('\n');
  test.each([
    ['yaml', 'a repeated key', 'title: a\ntitle: b', 400, /YAML.*unique/],
    ['yaml', 'two documents', 'title: a\n---\ntitle: b', 400, /YAML/],
    ['yaml', 'a list', '- a', 400, /object/],
    ['yaml', 'aliases that multiply', `k0: &a0 x\n${aliases}`, 400, /alias/],
    ['yaml', 'an alias to itself', 'tags: &a [*a]', 413, /depth/],
    ['yaml', 'very many values', `tags: [${'a,'.repeat(50_000)}]`, 413, /fields/],
    ['yaml', 'deep nesting', `tags: ${'['.repeat(100)}${']'.repeat(100)}`, 413, /depth/],
    ['xml', 'an entity', '<!DOCTYPE b [<!ENTITY e "x">]><b><title>&e;</title></b>', 400, /DOCTYPE|entity/],
    ['xml', 'a DOCTYPE', '<!DOCTYPE b SYSTEM "b.dtd"><b><title>a</title></b>', 400, /DOCTYPE/],
    ['xml', 'an open tag', '<b><title>a</b>', 400, /not valid XML/],
    ['xml', 'JSON', '{"title":"Hiver"}', 400, /not valid XML/],
    ['xml', 'a value with no resource round it', '<title>Hiver</title>', 400, /<title>/],
    ['xml', 'deep nesting', `${'<a>'.repeat(100)}${'</a>'.repeat(100)}`, 413, /depth/],
    ['xml', 'very many values', `<b>${'<a/>'.repeat(50_000)}</b>`, 413, /fields/],
  ])('%s: refuses %s', async (suffix, _, body, status, detail) => {
    const { send, received } = await startShelf();
    const response = await send('PATCH', '/books/1', typeFor('resource', suffix), body);
    expect([response.status, (await response.json()).detail, received]).toEqual([
      status,
      expect.stringMatching(detail),
      [],
    ]);
  });
});

test('XML types each value, and spells what it could not hold', async () => {
  const data = { 'a b': 1, boxes: [2 ** 40], note: 'a\r\n', bell: '\u0007', gone: null };
  const xml = await render({ wstl: { data } }, 'resource-xml');
  expect(xml).toContain('<field name="a b" type="xs:int">1</field>');
  expect(xml).toContain('<boxes type="xs:list"><box type="xs:long">1099511627776</box></boxes>');
  expect(xml).toContain('<note type="xs:string">a&#13;\n</note>');
  expect(xml).toContain('<bell type="xs:string" encoding="json">"\\u0007"</bell><gone xsi:nil="true"/>');
});

test.each(withFormats().flatMap(({ name }) => (['html', 'xml', 'yaml'].includes(name) ? [] : name)))(
  'a suffix changes nothing in %s but the URL of the page',
  async (name) => {
    const { get } = await startShelf({ formatSuffix: true, kinds: { book: { fields: [{ name: 'id' }] } } });
    const [accept] = withFormats().find((format) => format.name === name).mediaTypes;
    for (const path of ['/books', '/books/1', '/people/2', '/books/1?_form=editBook']) {
      const suffixed = await (await get(path.replace(/\?|$/, `.${name}$&`), 'text/html')).text();
      expect(suffixed.replaceAll(`.${name}`, ''), path).toBe(await (await get(path, accept)).text());
    }
  },
);
