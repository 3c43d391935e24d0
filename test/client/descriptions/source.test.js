// Where a description comes from, and what its references may reach.
import { symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { createClient } from 'westl/client';
import { saved } from '../../support/saved.js';
import { namesOf, stub } from '../stub.js';

const fromFile = { fromFile: true };

async function enter(source, options) {
  const warnings = [];
  const logger = { debug() {}, warn: (line) => warnings.push(line) };
  const api = await createClient({ logger }).enterDescription(source, { baseUrl: 'http://127.0.0.1', ...options });
  return { api, warnings, inputs: api.actions[0].inputs.map(({ name }) => name) };
}

const referring = (...references) =>
  JSON.stringify({ openapi: '3.1.0', paths: { '/a': { get: { parameters: references.map(($ref) => ({ $ref })) } } } });
const parameter = (name) => `name: ${name}\nin: query\n`;

const TEXTS = {
  OpenAPI: 'openapi: 3.1.0\npaths:\n  /a:\n    get: {}\n',
  RestDoc: '{\n"resources": [{ "path": "/a", "methods": { "GET": {} } }]\n}',
  tree: 'a:\n  kind: literal\n  GET: {}\n',
  SPORE: '{\n"methods": { "getA": { "method": "GET", "path": "/a" } }\n}',
  WeSTL: 'wstl:\n  actions:\n    - { name: getA, href: /a }\n',
  Blueprint: '# API\n\n## Get a [GET /a]\n+ Response 200\n',
};

test.each(Object.entries(TEXTS))('%s is read from a path or a file URL, however it was saved', async (_, text) => {
  const windows = `\uFEFF${text.replaceAll('\n', '\r\n')}`;
  const sources = [saved('my api', windows), pathToFileURL(saved('api.txt', Buffer.from(windows, 'utf16le')))];
  for (const source of sources) expect(namesOf((await enter(source, fromFile)).api)).toEqual(['getA']);
});

test('without fromFile no source reads the disk, and none but a bare URL is fetched', async () => {
  const home = await stub(() => ({ body: TEXTS.OpenAPI }));
  const [file, spaced] = [saved('api.yaml', TEXTS.OpenAPI), saved('my api.yaml', TEXTS.OpenAPI)];
  for (const source of [file, relative('.', file), `${file}\n`, pathToFileURL(file), pathToFileURL(file).href])
    await expect(enter(source)).rejects.toThrow(/is not a description.*fromFile: true/);
  for (const source of [spaced, Buffer.from(file), `${home.url}/my api`, ` ${home.url}`, Buffer.from(home.url)])
    await expect(enter(source)).rejects.toThrow(TypeError);
  for (const source of [home.url, new URL(home.url), Buffer.from(file), { file }])
    await expect(enter(source, fromFile)).rejects.toThrow('given by its path or its file URL');
  expect(home.requests).toEqual([]);
});

test('a file that cannot be read says why, and where', async () => {
  const file = saved('api.yaml', 'openapi: 3.1.0\npaths:\n\t/a: {}\n');
  await expect(enter(file, fromFile)).rejects.toThrow(`${file}:3:1: Tabs are not allowed`);
  await expect(enter(dirname(file), fromFile)).rejects.toThrow('it is not a file');
  await expect(enter('swagger: "2.0"\n')).rejects.toThrow('1:1: This is Swagger 2.0, and only OpenAPI 3 is read.');
  await expect(enter(new Uint8Array(32_000_001))).rejects.toThrow('at most 32 MB');
});

test('a description at a URL reaches its own origin, and neither another host nor a local file', async () => {
  const other = await stub(() => ({ body: parameter('far') }));
  const local = saved('local.yaml', parameter('local'));
  const references = [
    'near.yaml',
    `${other.url}/p`,
    `${other.url.slice(5)}/q`,
    'moved',
    pathToFileURL(local).href,
    local,
  ];
  const home = await stub(
    ({ path }) =>
      ({
        '/api': { body: referring(...references) },
        '/near.yaml': { body: parameter('near') },
        '/moved': { status: 302, headers: { location: `${other.url}/r` } },
        '/path': { body: saved('api.yaml', TEXTS.OpenAPI) },
      })[path] ?? { status: 404 },
  );
  const { inputs, warnings } = await enter(`${home.url}/api`);
  expect([inputs, other.requests]).toEqual([['near'], []]);
  expect(warnings).toEqual(references.slice(1).map((one) => expect.stringContaining(`"${one}" is not followed`)));
  expect(warnings[0]).toMatch(/\/api:1:\d+: /);
  await expect(enter(`${home.url}/path`)).rejects.toThrow('describes no request');
});

test('a file reaches the files in its folder, and nothing else', async () => {
  const other = await stub(() => ({ body: parameter('far') }));
  const [file, secret] = [saved('api.json', ''), saved('secret.yaml', parameter('secret'))];
  const folder = dirname(file);
  writeFileSync(join(folder, 'chain.yaml'), 'first: { $ref: "./near%20by.yaml" }');
  writeFileSync(join(folder, 'near by.yaml'), parameter('near'));
  symlinkSync(secret, join(folder, 'link.yaml'));
  writeFileSync(file, referring('chain.yaml#/first', relative(folder, secret), secret, 'link.yaml', `${other.url}/p`));
  const { inputs, warnings } = await enter(file, fromFile);
  expect([inputs, warnings.length, other.requests]).toEqual([['near'], 4, []]);
  expect((await enter(referring(pathToFileURL(secret).href, secret))).inputs).toEqual([]);
});

test('a SPORE parameter that is both required and optional is required, and is named even with no logger', async () => {
  const text = 'methods:\n  find: { method: GET, path: /a, required_params: [q], optional_params: [q, page] }\n';
  const { api, warnings, inputs } = await enter(text);
  expect(inputs).toEqual(['q', 'page']);
  await expect(api.do('find')).rejects.toMatchObject({ problem: { errors: [{ name: 'q', code: 'required' }] } });
  expect(warnings).toEqual([
    '2:3: "find" lists "q" as both required and optional, which SPORE forbids. It is required.',
  ]);
  const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  await createClient().enterDescription(text, { baseUrl: 'http://127.0.0.1' });
  expect(emit.mock.calls).toEqual([[warnings[0], 'WestlDescriptionWarning']]);
  emit.mockRestore();
});
