import { describe, expect, test } from 'vitest';
import { createClient } from 'westl/client';
import { failureOf, formOf, namesOf, onlyTo, stub } from '../stub.js';

const TEXT = { type: 'string' };
const LIST = { type: 'array', items: TEXT };
const object = (properties, more) => ({ type: 'object', properties, ...more });
const json = (schema) => ({ content: { 'application/json': { schema } } });
const openapi = (paths, more) => ({ openapi: '3.0.3', paths, ...more });
const one = (operation, method = 'get', path = '/a') =>
  openapi({ [path]: { [method]: { operationId: 'call', ...operation } } });

async function enter(description, answer = () => ({ body: {} }), options = {}) {
  const server = await stub(answer);
  const client = createClient({ fetch: onlyTo(server.url), logger: { debug() {}, warn() {} } });
  return { ...server, api: await client.enterDescription(description, { baseUrl: server.url, ...options }) };
}

describe('OpenAPI', () => {
  const [list, color] = [['a', 'b,c'], { R: 1, G: 2 }];
  test.each([
    [{}, LIST, list, 'v=a&v=b%2Cc'],
    [{ explode: false }, LIST, list, 'v=a,b%2Cc'],
    [{ style: 'spaceDelimited' }, LIST, list, 'v=a%20b%2Cc'],
    [{ style: 'pipeDelimited' }, LIST, list, 'v=a%7Cb%2Cc'],
    [{}, object({ R: TEXT }), color, 'R=1&G=2'],
    [{ explode: false }, { type: 'object' }, color, 'v=R,1,G,2'],
    [{ style: 'deepObject' }, { type: 'object' }, color, 'v%5BR%5D=1&v%5BG%5D=2'],
    [json({ type: 'object' }), undefined, { R: 1 }, 'v=%7B%22R%22%3A1%7D'],
    [{}, { type: 'string', format: 'uri' }, 'urn:a', 'v=urn%3Aa'],
  ])('a query parameter with %j', async (style, schema, v, query) => {
    const { api, last } = await enter(one({ parameters: [{ name: 'v', in: 'query', schema, ...style }] }));
    await api.do('call', { v });
    expect(last().path).toBe(`/a?${query}`);
  });

  test.each([
    ['/a/{v}', {}, '/a/a,b%2Cc'],
    ['/a/{v}', { style: 'label', explode: true }, '/a/.a.b%2Cc'],
    ['/a{v}', { style: 'matrix', explode: true }, '/a;v=a;v=b%2Cc'],
  ])('the path %s with %j', async (path, style, sent) => {
    const { api, last } = await enter(
      one({ parameters: [{ name: 'v', in: 'path', schema: LIST, ...style }] }, 'get', path),
    );
    await api.do('call', { v: list });
    expect(last().path).toBe(sent);
  });

  test('each value goes to its own place, whatever it is called', async () => {
    const at = (place, name, schema = TEXT) => ({ name, in: place, schema });
    const { api, last } = await enter(
      openapi({
        '/f/{file-id}.{ext}?beta=true': {
          parameters: [at('path', 'file-id', { type: 'integer' }), at('query', 'page.size'), at('header', 'X-Tags')],
          post: {
            operationId: 'call',
            parameters: [
              ...[at('header', 'x-tags', LIST), at('cookie', 'sid'), at('query', 'name'), at('query', 'ids[]', LIST)],
              ...[at('query', 'filter[a]'), at('query', 'limit', { type: 'integer', default: 20 })],
            ],
            requestBody: json(object({ name: TEXT, '@odata.type': TEXT, 'first name': TEXT, _rev: TEXT })),
          },
        },
      }),
    );
    const body = { name: 'n', '@odata.type': 't', _rev: 'r' };
    const rest = {
      'page.size': '5',
      'x-tags': ['a', 'b'],
      sid: 'a;b',
      query_name: 'q',
      'ids[]': ['1'],
      'filter[a]': 'z',
    };
    await api.do('call', { file_id: 7, ext: 'a/b', first_name: 'f', ...body, ...rest });
    expect(last()).toMatchObject({
      path: '/f/7.a%2Fb?beta=true&page.size=5&name=q&ids%5B%5D=1&filter%5Ba%5D=z',
      headers: { 'x-tags': 'a,b', cookie: 'sid=a%3Bb' },
    });
    expect(JSON.parse(last().text)).toEqual({ ...body, 'first name': 'f' });
    const { problem } = await failureOf(api.do('call', { file_id: 'x', ext: 'a' }));
    expect(problem.errors).toMatchObject([{ name: 'file_id', code: 'integer' }]);
    expect((await failureOf(api.do('call', { file_id: 1, ext: 'a', 'x-tags': ['a\nb'] }))).code).toBe('invalid-input');
  });

  test('what no form holds is sent as it is given, and what is needed is sent or asked for', async () => {
    const node = object({ name: TEXT });
    node.properties.next = node;
    const properties = {
      either: { oneOf: [TEXT, { type: 'number' }] },
      map: { type: 'object', additionalProperties: TEXT },
      node,
      owner: { ...TEXT, nullable: true },
      tags: LIST,
      id: { type: 'integer', readOnly: true },
    };
    const { api, last } = await enter(
      one({ requestBody: json(object(properties, { required: ['owner', 'tags', 'id'] })) }, 'put'),
    );
    const sent = { either: 3, map: { 'a.b': 'c' }, node: { next: { next: { name: 'x' } } }, tags: [] };
    await api.do('call', sent);
    expect(JSON.parse(last().text)).toEqual({ ...sent, owner: null });
    expect((await failureOf(api.do('call'))).problem.errors).toMatchObject([{ name: 'tags', code: 'required' }]);
  });

  test.each([
    [json(LIST), { payload: ['a'] }, 'application/json', '["a"]'],
    [json(TEXT), { payload: 'a' }, 'application/json', '"a"'],
    [json({ type: 'object' }), { a: { b: 1 } }, 'application/json', '{"a":{"b":1}}'],
    [{ content: { 'text/csv': {} } }, { payload: 'a,b' }, 'text/csv', 'a,b'],
    [{ content: { 'image/*': {} } }, { payload: new Blob(['x'], { type: 'image/png' }) }, 'image/png', 'x'],
    [
      {
        content: {
          'application/x-www-form-urlencoded': {
            schema: object({ a: LIST, card: object({ cvc: TEXT }) }),
            encoding: { card: { style: 'deepObject' } },
          },
        },
      },
      { a: ['1', '2'], card: { cvc: '007' } },
      'application/x-www-form-urlencoded',
      'a=1&a=2&card%5Bcvc%5D=007',
    ],
  ])('the body %j', async (requestBody, input, type, text) => {
    const { api, last } = await enter(one({ requestBody }, 'post'));
    await api.do('call', input);
    expect([last().headers['content-type'], last().text]).toEqual([type, text]);
  });

  test('a multipart body has files, and objects as JSON', async () => {
    const schema = object({ file: { ...TEXT, format: 'binary' }, about: object({ by: TEXT }) });
    const { api, last } = await enter(one({ requestBody: { content: { 'multipart/form-data': { schema } } } }, 'post'));
    await api.do('call', { file: new File(['x'], 'x.txt'), about: { by: 'me' } });
    expect(await formOf(last())).toMatchObject([
      ['file', { name: 'x.txt' }],
      ['about', '{"by":"me"}'],
    ]);
  });

  test('the first server is used with its defaults, and a key comes from the default parameters', async () => {
    const { url, lines } = await stub(() => ({ body: {} }));
    const description = openapi(
      { '/a': { get: {}, head: { servers: [{ url: `${url}/other` }], security: [] } } },
      {
        servers: [{ url: `${url}/{version}/`, variables: { version: { default: 'v2' } } }],
        security: [{ key: [] }],
        components: { securitySchemes: { key: { type: 'apiKey', in: 'query', name: 'token' } } },
      },
    );
    const api = await createClient({ fetch: onlyTo(url) }).enterDescription(description, {
      defaultParams: { token: 't' },
    });
    await (await api.do('getA')).do('headA');
    expect(lines()).toEqual(['GET /v2/a?token=t', 'HEAD /other/a']);
    expect(api.actions.map(({ authentication }) => authentication)).toEqual([true, undefined]);
  });

  test('rows get the operations of their path or their kind, and never with a guessed key', async () => {
    const Pet = object({ id: { type: 'integer' }, name: TEXT });
    const gives = (operationId, schema) => ({ operationId, responses: { 200: json(schema) } });
    const { api, url } = await enter(
      openapi({
        '/pets/found': {
          get: gives('find', object({ data: { type: 'array', items: Pet }, total: { type: 'integer' } })),
        },
        '/pets/{petId}': { get: gives('read', Pet), delete: { operationId: 'remove' } },
        '/pets/{petId}/owner': { get: gives('owner', object({ id: TEXT, email: TEXT })) },
        '/users': { get: { operationId: 'users' } },
        '/users/{username}': { delete: { operationId: 'ban' } },
      }),
      ({ path }) => ({
        body: { '/pets/found': { data: [{ id: 3 }], total: 1 }, '/users': [{ id: 1 }, { username: 'a/b' }] }[path] ?? {
          id: 9,
        },
      }),
    );
    const found = await api.do('find');
    expect([found.data, namesOf(found.items[0])]).toEqual([{ total: 1 }, ['read', 'remove', 'owner']]);
    const hrefOf = ({ actions }, name) => actions.find((action) => action.name === name)?.href;
    expect(hrefOf(await found.items[0].do('read'), 'remove')).toBe(`${url}/pets/3`);
    expect(hrefOf(await found.items[0].do('owner'), 'remove')).toBeUndefined();
    expect((await api.do('users')).items.map((user) => hrefOf(user, 'ban'))).toEqual([undefined, `${url}/users/a%2Fb`]);
  });
});

test('RestDoc is asked for with OPTIONS, and its paths start at the host', async () => {
  const restdoc = {
    resources: [
      {
        id: 'Greeting',
        path: '/v1/greetings{/language}{?tone,tag*}',
        params: { language: { validations: [{ type: 'match', pattern: '^[a-z]{2}$' }] } },
        methods: { GET: {}, PUT: { accepts: [{ type: 'text/plain' }], headers: { 'X-By': {} } } },
      },
    ],
  };
  const { url, lines, last } = await stub(({ method, path }) =>
    path === '/v1' ? (method === 'OPTIONS' ? { body: restdoc } : { status: 404 }) : { body: {} },
  );
  const api = await createClient({ fetch: onlyTo(url) }).enterDescription(`${url}/v1`, { baseUrl: `${url}/v1` });
  await api.do('getGreeting', { language: 'en', tag: ['a', 'b'] });
  await api.do('putGreeting', { language: 'de', payload: 'Hallo', 'X-By': 'me' });
  expect(lines().slice(2)).toEqual(['GET /v1/greetings/en?tag=a&tag=b', 'PUT /v1/greetings/de']);
  expect(last()).toMatchObject({ text: 'Hallo', headers: { 'content-type': 'text/plain', 'x-by': 'me' } });
  expect((await failureOf(api.do('getGreeting', { language: 'english' }))).code).toBe('invalid-input');
});

test('a tree sends the parameters of a write as a form, with its lines', async () => {
  const { api, last } = await enter(`
orders:
  kind: literal
  POST:
    parameters:
      - note
      - rush:
        type: boolean
      - lines: { type: list }
      - lines.0.count: { type: numeric }
`);
  await api.do('postOrders', { note: 'a b', rush: true, lines: [{ count: 2 }, { count: 3 }] });
  expect(last().text).toBe('note=a%20b&rush=true&lines.0.count=2&lines.1.count=3');
});
