import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { createService, loadDesign } from 'westl';
import { stringify } from 'yaml';
import { parseSource, parseText } from '../../../transitions/syntax/parse-text.js';
import { ACTION_KEYS, allKeys, DOCUMENT_KEYS, FIELD_KEYS, INPUT_KEYS } from '../../../transitions/wstl/keys.js';
import { writeDesign } from '../../../transitions/wstl/write.js';
import { listen } from '../../support/listen.js';
import { saved } from '../../support/saved.js';

const DESIGN = { title: 'Café ☕', transitions: [{ name: 'home', href: '/', description: 'One\nTwo\n' }] };
const TEXTS = {
  json: '// Ours\n{ "wstl": {\n /* 1 */ "title": "Café ☕",\n "actions": [{ "name": "home", "href": "/", "description": "One\\nTwo\\n", },],\n} }\n',
  yaml: '# Ours\nwstl:\n  title: Café ☕\n  actions:\n    - name: home\n      href: /\n      description: |\n        One\n        Two\n',
};
const utf16 = (text) => Buffer.from(text, 'utf16le');
const SAVINGS = {
  'UTF-8': (text) => text,
  'UTF-8 with a mark': (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'UTF-16LE': utf16,
  'UTF-16LE with a mark and CRLF': (text) => utf16(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
  'UTF-16BE': (text) => utf16(text).swap16(),
  'UTF-16BE with a mark': (text) => utf16(`\uFEFF${text}`).swap16(),
};

describe.each(Object.keys(TEXTS))('%s', (syntax) => {
  test.each(Object.keys(SAVINGS))('loads when saved as %s, whatever its name', async (how) => {
    for (const name of [`design.${syntax}`, 'design.wstl'])
      expect(await loadDesign(saved(name, SAVINGS[how](TEXTS[syntax])))).toEqual(DESIGN);
  });
});

test('a design spreads into createService, from a path or a file URL', async () => {
  const url = pathToFileURL(saved('my design.yaml', TEXTS.yaml));
  expect(await loadDesign(url.href)).toEqual(DESIGN);
  const service = createService({ ...(await loadDesign(url)) }).on('home', () => ({ data: { up: true } }));
  expect(await (await fetch(`${await listen(service.handler())}/?_format=json`)).json()).toEqual({ up: true });
  await expect(loadDesign('https://example.org/design.json')).rejects.toThrow('loadDesign reads files');
});

test.each([
  ['a.json', '{\n  "required: true,\n  "b": 1\n}', '2:3: This quote is not closed'],
  ['a.json', '{ "a": [\r\n  {}\r\n} }', '3:1: Expected a comma or a closing bracket, but found "}"'],
  ['a.json', '{ "a": 1', '1:9: Expected "}", but found the end of the file'],
  ['a.json', '{ “a”: 1 }', '1:3: Found "“a”", which is not JSON'],
  ['a.json', '{\u00a0"a": 1 }', '1:2: Found "<U+00A0>"'],
  ['a.json', '{ "a": "\\d+" }', '1:8: This text has an escape that JSON lacks'],
  ['a.json', '{ "a": 1,\n  "a": 2 }', '2:3: The key "a" is here twice'],
  ['a.json', 'wstl: {}', '1:1: Found "wstl", which is not JSON'],
  ['a.json', '['.repeat(100_000), '1:201: This is nested more than 200 levels deep'],
  ['a.json', ' \n', '1:1: The text is empty'],
  ['a.txt', '{ wstl: {} }', '1:3: Found "wstl"'],
  ['a.yaml', 'a: 1\nb: "two\nc: 3\n', '2:4: Missing closing "quote'],
  ['a.yaml', 'a:\n\tb: 1', '2:1: Tabs are not allowed'],
  ['a.yaml', '- a: 1\n\tb: 1', '2:1: Tabs are not allowed'],
  ['a.yaml', '```yaml\na: 1\n```', '1:1: This is a Markdown fence'],
  ['a.yaml', 'a:\n  b:\u00a0x\n  c: y', '2:5: This only looks like a space'],
  ['a.yaml', 'a: 1\na: 2', '2:1: The key "a" is here twice'],
  ['a.yaml', 'a: 1\n---\na: 2', '2:1: A second document starts here'],
  ['a.yaml', 'a: !important note', '1:4: Tags are not read'],
  ['a.yaml', 'a: *bold*', '1:4: No anchor "bold*"'],
  ['a.yaml', 'a: &a [*a]', '1:8: This alias is inside what it refers to'],
  ['a.yaml', `a: ${'['.repeat(300)}${']'.repeat(300)}`, '1:203: This is nested more than 200 levels deep'],
  ['a.yaml', `${'{a: '.repeat(201)}1${'}'.repeat(201)}`, '1:801: This is nested more than 200 levels deep'],
  ['a.yaml', Buffer.from('a: 1\nb: caf\xe9 noir', 'latin1'), '2:7: The text is not UTF-8 or UTF-16'],
  ['a.yaml', Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), '1:1: The text is not UTF-8 or UTF-16'],
])('a true error gives file, line and column (%#)', async (name, text, message) => {
  const path = saved(name, text);
  await expect(loadDesign(path)).rejects.toThrow(`${path}:${message}`);
});

test('aliases and merge keys work, but cannot multiply without bound', async () => {
  expect(await parseText('a: &a { x: 1 }\nb: { <<: *a, y: 2 }')).toEqual({ a: { x: 1 }, b: { x: 1, y: 2 } });
  const levels = Array.from({ length: 12 }, (_, n) => `k${n + 1}: &k${n + 1} [${`*k${n},`.repeat(9)}]`);
  await expect(parseText(['k0: &k0 [x]', ...levels].join('\n'))).rejects.toThrow('Excessive alias count');
});

test('what a number would change stays text', async () => {
  expect(await parseText('[9007199254740993, 1e999, 1.50]')).toEqual(['9007199254740993', '1e999', 1.5]);
  expect(await parseText('%YAML 1.1\n---\n[9007199254740993, 01234, +4930123, .inf, no, 2027-03-04, 0.5]')).toEqual([
    ...['9007199254740993', '01234', '+4930123', '.inf', 'no', '2027-03-04'],
    0.5,
  ]);
});

test.each(['{ "__proto__": { "admin": true } }', '__proto__: { admin: true }'])('%s is a plain key', async (text) => {
  const value = await parseText(text);
  expect([Object.keys(value), value.admin, {}.admin]).toEqual([['__proto__'], undefined, undefined]);
});

test('any JSON value reads the same from either syntax', async () => {
  const property = fc.asyncProperty(fc.jsonValue(), async (value) => {
    const json = JSON.stringify({ value });
    expect(JSON.stringify(await parseText(json))).toBe(json);
    expect(JSON.stringify(await parseText(stringify(JSON.parse(json))))).toBe(json);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each([
  ['{ "a": [\n  1,\n  { "b": 2 }] }', { line: 3, column: 3 }],
  ['a:\n  - 1\n  - b: 2', { line: 3, column: 5 }],
])('a path is located at its key, or else at the nearest entry (%#)', async (text, entry) => {
  const { locate } = await parseSource(text);
  expect([locate(['a', 1, 'b']), locate(['a', 1, 'c', 0])]).toEqual([{ line: 3, column: 5 }, entry]);
});

test('a value that would be lost is refused, all of them at once', async () => {
  const path = saved('a.yaml', 'wstl:\n  version: 1.10\n  actions:\n    - nmae: a\n    - { name: b, action: remvoe }');
  const error = await loadDesign(path).catch((caught) => caught);
  expect(error.message.replaceAll(`${path}:`, '').split('\n')).toEqual([
    '2:3: "version" must be text, not 1.1. Put it in quotes.',
    '4:7: An entry of "actions" needs a "name".',
    '4:7: There is no key "nmae". Did you mean "name"?',
    '5:18: "action" cannot be "remvoe". Did you mean "remove"?',
  ]);
});

test('a misspelt key loads, with a warning', async () => {
  const warning = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const path = saved(
    'a.yaml',
    'wstl:\n  actions:\n    - { name: a, type: unsafe, inputs: [{ name: b, requried: true }] }',
  );
  expect((await loadDesign(path)).transitions).toEqual([
    { name: 'a', type: 'unsafe', action: 'append', inputs: [{ name: 'b', extensions: { requried: true } }] },
  ]);
  expect(warning.mock.calls).toEqual([
    [`${path}:3:52: There is no key "requried". Did you mean "required"?`, 'WestlDesignWarning'],
  ]);
  warning.mockRestore();
});

describe('the design files of each release', () => {
  const releases = ['1.0.0', '1.1.0'].map((release) => `test/fixtures/design-${release}`);
  const written = (release) => JSON.parse(readFileSync(`${release}.json`, 'utf8'));

  test.each(releases.flatMap((release) => ['yaml', 'json'].map((ending) => [release, ending])))(
    '%s.%s keeps its meaning, and starts a service',
    async (release, ending) => {
      const design = await loadDesign(`${release}.${ending}`);
      expect(writeDesign(design)).toEqual(written(release));
      const service = createService({ ...design });
      for (const { name } of design.transitions) service.on(name, () => ({}));
      expect((await fetch(await listen(service.handler()))).status).toBe(200);
    },
  );

  test('hold every key that a design has', () => {
    const keys = [DOCUMENT_KEYS.wstl, DOCUMENT_KEYS.design, allKeys(ACTION_KEYS), allKeys(INPUT_KEYS)].flat();
    const text = JSON.stringify(releases.map(written));
    const kinds = JSON.stringify(releases.map((release) => written(release).wstl['x-westl'].kinds));
    // These are for runtime documents alone.
    expect(keys.filter((key) => !text.includes(`"${key}":`))).toEqual(['partial', 'options', 'rows']);
    expect(FIELD_KEYS.filter((key) => !kinds.includes(`"${key}":`))).toEqual([]);
  });
});

test('an object under a name that is ours elsewhere stays an extension', async () => {
  const theirs = {
    schema: { type: 'object' },
    params: { id: 'a number' },
    export: { as: 'pdf' },
    sort: { by: 'id' },
    bulk: { size: 9 },
    once: { a: 'day' },
  };
  const action = { name: 'read', href: '/{id}', ...theirs, 'x-westl': { params: [{ name: 'id', type: 'integer' }] } };
  const design = await loadDesign(saved('a.json', JSON.stringify({ wstl: { actions: [action] } })));
  expect(design.transitions).toEqual([
    { name: 'read', href: '/{id}', params: [{ name: 'id', type: 'integer' }], extensions: theirs },
  ]);
  expect(writeDesign(design).wstl.actions[0]).toMatchObject(theirs);
  const service = createService({ ...design }).on('read', ({ params }) => ({ data: params }));
  expect(await (await fetch(`${await listen(service.handler())}/7?_format=json`)).json()).toEqual({ id: 7 });
});

test.each(['image/*', ['png'], { types: 1 }])('a flat accept of %j stays an extension', async (accept) => {
  const warning = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const actions = [{ name: 'add', href: '/', action: 'append', inputs: [{ name: 'scan', accept }] }];
  const design = await loadDesign(saved('a.json', JSON.stringify({ wstl: { actions } })));
  expect(design.transitions[0].inputs).toEqual([{ name: 'scan', extensions: { accept } }]);
  expect(writeDesign(design).wstl.actions[0].inputs).toEqual([{ name: 'scan', accept }]);
  warning.mockRestore();
});

test('an object under "once" at the top stays an extension, and a word under "bulk" reads as false', async () => {
  const warning = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const actions = [{ name: 'a', action: 'remove', bulk: 'no' }];
  const design = await loadDesign(saved('a.json', JSON.stringify({ wstl: { once: { a: 'day' }, actions } })));
  expect(design).toEqual({ transitions: [{ name: 'a', action: 'remove' }], extensions: { once: { a: 'day' } } });
  expect(warning.mock.calls).toEqual([[expect.stringContaining('so "no" reads as false'), 'WestlDesignWarning']]);
  warning.mockRestore();
});
