import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createClient } from 'westl/client';
import { corpora, readCorpus } from '../../support/corpora.js';
import { failureOf, formOf, namesOf, onlyTo, stub } from '../stub.js';

async function enter(description, options, answer = () => ({ body: { ok: true } })) {
  const server = await stub(answer);
  const api = await createClient({ fetch: onlyTo(server.url) }).enterDescription(description, {
    baseUrl: `${server.url}/v1/`,
    ...options,
  });
  return { ...server, api };
}

const one = (method, rest) => ({
  base_url: 'https://api.invalid',
  ...rest,
  methods: { call: { method: 'GET', ...method } },
});

test.each([
  [
    'current',
    { base_url: 'https://api.invalid', formats: ['xml', 'json'] },
    { required_params: ['id'], optional_params: ['q'], expected_status: ['404'] },
  ],
  [
    'early',
    { api_base_url: 'https://api.invalid', api_format: ['xml', 'json'] },
    { required: ['id'], params: ['q'], expected: [404] },
  ],
])('the %s spelling of the keys', async (_, top, keys) => {
  const description = { ...top, methods: { show: { method: 'GET', path: '/users/:id.:format', ...keys } } };
  const { api, lines } = await enter(JSON.stringify(description), {}, ({ path }) => ({
    status: path.includes('xml') ? 200 : 404,
  }));
  expect((await api.do('show', { id: 'a/b é', q: 'x&y' })).status).toBe(404);
  await expect(api.do('show', { id: 0, format: 'xml' })).rejects.toThrow('The description expects 404.');
  await expect(api.do('show')).rejects.toMatchObject({ problem: { errors: [{ name: 'id', code: 'required' }] } });
  expect(lines()).toEqual(['GET /v1/users/a%2Fb%20%C3%A9.json?q=x%26y', 'GET /v1/users/0.xml']);
  expect((await createClient().enterDescription(description)).url).toBe('https://api.invalid/');
});

test.each([
  [{ path: '/a/:b/:c', optional_params: ['b', 'c'] }, { b: 1 }, '/v1/a/1'],
  [{ path: '/a(/by/:b).:format' }, {}, '/v1/a'],
  [{ path: '/a(/by/:b).:format' }, { b: 1, format: 'csv' }, '/v1/a/by/1.csv'],
  [{ path: 'a?acl', optional_params: ['t'] }, { t: [1, 2] }, '/v1/a?acl&t=1&t=2'],
  [{ path: '/~:fields', required_params: ['fields'] }, { fields: ':(id,name)' }, '/v1/~:(id,name)'],
  [{ path: '', unattended_params: true }, { any: 'thing' }, '/v1?any=thing'],
  [{ path: '/a', base_url: 'https://api.invalid/beta' }, {}, '/v1/beta/a'],
  [{ path: '/a', base_url: 'https://other.invalid/x' }, {}, '/v1/a'],
  [{ path: 'https://api.invalid/a/:b' }, { b: 1 }, '/v1/a/1'],
  [{ path: 'https://other.invalid/a' }, {}, '/v1/a'],
])('%j with %j asks for %s', async (method, input, path) => {
  const { api, last } = await enter(one(method));
  await api.do('call', input);
  expect(last().path).toBe(path);
});

test.each([
  [{ path: '/a/:unlisted' }, {}, 'required'],
  [{ path: '/a/:b' }, { b: '..' }, 'segment'],
  [{ path: '/a' }, { b: 1 }, 'unknown'],
  [{ path: '/a', method: 'POST', required_payload: true }, {}, 'required'],
  [{ path: '/a', headers: { 'X-A': ':a' } }, { a: 'one\r\ntwo' }, 'header'],
])('%j with %j is not sent', async (method, input, code) => {
  const { api, requests } = await enter(one(method));
  expect((await failureOf(api.do('call', input))).problem.errors).toMatchObject([{ code }]);
  expect((await api.do('call', input, { throwOnError: false })).error.code).toBe('invalid-input');
  expect(requests).toEqual([]);
});

test('headers, form-data and payloads', async () => {
  const methods = [
    {
      copy: {
        method: 'COPY',
        path: '/a',
        headers: { Destination: ':to', Authorization: 'Key :key', 'X-Absent': ':gone' },
        optional_params: ['to', 'key', 'gone'],
      },
    },
    {
      form: {
        method: 'POST',
        path: '/a',
        'form-data': { 'user[name]': ':name', file: ':file', left: ':out' },
        optional_params: ['name', 'file', 'out'],
      },
    },
    { put: { method: 'PUT', path: '/a' } },
  ];
  const { api, last } = await enter({ methods });
  await api.do('copy', { to: 'b', key: 'k' });
  expect(last()).toMatchObject({
    method: 'COPY',
    path: '/v1/a',
    headers: { destination: 'b', authorization: 'Key k' },
  });
  expect(last().headers).not.toHaveProperty('x-absent');
  await api.do('form', { name: 'Zoë', file: new File(['x'], 'x.txt') });
  expect(await formOf(last())).toMatchObject([
    ['user[name]', 'Zoë'],
    ['file', { name: 'x.txt' }],
  ]);
  await api.do('put', { payload: { a: [1] } });
  expect(last()).toMatchObject({ text: '{"a":[1]}', headers: { 'content-type': 'application/json' } });
  await api.do('put', { payload: new Blob(['<a/>'], { type: 'text/xml' }) });
  expect(last()).toMatchObject({ text: '<a/>', headers: { 'content-type': 'text/xml' } });
});

test('default parameters go with every request, under what the call gives', async () => {
  const { api, lines } = await enter(one({ path: '/:user', required_params: ['user'] }), {
    defaultParams: { user: 'ann', key: 'k' },
  });
  await (await api.do('call')).do('call', { user: 'bob' });
  expect(lines()).toEqual(['GET /v1/ann?key=k', 'GET /v1/bob?key=k']);
});

test('a method can be added from an answer, and another origin gets no credentials through it', async () => {
  const other = await stub(() => ({}));
  const home = await stub(() => ({ body: { near: `${home.url}/foo`, far: `${other.url}/foo` } }));
  const client = createClient({ headers: { 'x-key': 'k' } });
  const api = await client.enterDescription(one({ path: '/' }), { baseUrl: home.url, defaultParams: { key: 'k' } });
  const page = await api.do('call');
  const more = page
    .withMethod('near', { method: 'POST', path: page.data.near })
    .withMethod('far', { method: 'POST', path: page.data.far });
  await (await more.do('near', { payload: { bar: 'baz' } })).do('far');
  expect([namesOf(page), namesOf(more)]).toEqual([['call'], ['call', 'near', 'far']]);
  expect(home.last()).toMatchObject({
    method: 'POST',
    path: '/foo?key=k',
    text: '{"bar":"baz"}',
    headers: { 'x-key': 'k' },
  });
  expect([other.last().path, other.last().headers['x-key']]).toEqual(['/foo', undefined]);
});

test('a description that cannot be used says why', async () => {
  const client = createClient();
  await expect(client.enterDescription({ methods: { a: { method: 'GET', path: '/' } } })).rejects.toThrow('"baseUrl"');
  await expect(client.enterDescription(one({}))).rejects.toThrow(
    '"call" needs a "method", such as "GET", and a "path"',
  );
  await expect(client.enterDescription({ asyncapi: '3.0.0' })).rejects.toThrow('SPORE "methods"');
  await expect(client.enterDescription(new Uint8Array())).rejects.toThrow('is empty');
  await expect(client.enterDescription('./api.json', { fromFile: true })).rejects.toThrow(
    'Cannot read ./api.json: there is no such file.',
  );
});

describe.skipIf(!corpora)('the public SPORE descriptions', () => {
  const files = corpora
    ? readdirSync(join(corpora, 'spore'), { recursive: true }).filter((file) => file.endsWith('.json'))
    : [];

  test.each(files)('every method of %s sends its request', async (file) => {
    const text = readCorpus('spore', file);
    const description = JSON.parse(text);
    let status;
    const { api, last, url } = await enter(text, {}, () => ({ status }));
    expect(namesOf(api)).toEqual(Object.keys(description.methods));

    for (const [name, method] of Object.entries(description.methods)) {
      const { path, headers = {}, 'form-data': form, required_params = [], optional_params = [] } = method;
      const wordsIn = (texts) => texts.flatMap((each) => each.match(/(?<=:)\w+/g) ?? []);
      const filled = (template) => template.replace(/:(\w+)/g, 'my-$1');
      const listed = [...required_params, ...optional_params];
      const placed = wordsIn([path, ...Object.values({ ...headers, ...form })]);
      const payload = method.required_payload || method.optional_payload ? 'the payload' : undefined;
      status = Number((method.expected_status ?? description.expected_status ?? [200])[0]);
      const input = Object.fromEntries([...listed, ...placed].map((key) => [key, `my-${key}`]));
      await api.do(name, { ...input, payload });

      const sent = new URL(last().path, url);
      const [wantedPath, fixedQuery] = filled(path).split('?');
      expect(`${name}: ${last().method} ${sent.pathname}`).toBe(
        `${name}: ${method.method} /v1${wantedPath.replace(/^(?=\w)/, '/')}`,
      );
      const query = [...new Set(listed)].filter((key) => !placed.includes(key)).map((key) => [key, `my-${key}`]);
      expect([...sent.searchParams]).toEqual([...new URLSearchParams(fixedQuery), ...query]);
      for (const [key, value] of Object.entries(headers)) expect(last().headers[key.toLowerCase()]).toBe(filled(value));
      if (form) expect(await formOf(last())).toEqual(Object.entries(form).map(([key, value]) => [key, filled(value)]));
      else expect(last().text).toBe(payload ?? '');
    }
  });
});
