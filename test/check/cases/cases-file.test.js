// biome-ignore-all lint/suspicious/noTemplateCurlyInString: cases have placeholders of their own
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, it } from 'vitest';
import { check } from 'westl/check';
import { behind, FORMAT_RULES, resultsOf, shop } from '../shop.js';

const folder = mkdtempSync(join(tmpdir(), 'westl-cases-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(content, name = 'cases.yaml') {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const yaml = '- name: Café\n  path: /books/1\n  expect: { body: { id: 1 } }\n';

it.each([
  ['YAML', () => saved(yaml)],
  ['YAML in UTF-16 with CRLF', () => saved(Buffer.from(`\uFEFF${yaml.replaceAll('\n', '\r\n')}`, 'utf16le'))],
  ['JSON, by its URL', () => pathToFileURL(saved('[{ "name": "Café", "path": "/books/1" }]', 'cases.json'))],
])('cases are read from %s', async (_, file) => {
  const report = await check(shop().handler, { cases: file(), skip: FORMAT_RULES });
  expect(resultsOf(report, 'written-case')).toEqual([{ rule: 'written-case', subject: 'Café', status: 'passed' }]);
});

it.each([
  ['', '1:1: The text is empty.'],
  ['path: /', '1:1: The cases must be a list'],
  ['- /books', '1:3: A case must be a map'],
  ['- path: /\n- method: GET', '2:3: A case needs a path.'],
  ['- path: /\n  path: /books', '2:3: The key "path" is here twice'],
  ['- path: /\n  expcet: {}', '2:3: There is no key "expcet". Did you mean "expect"?'],
  ['- path: /\n  expect:\n    status: ok', '3:5: "status" must be a number from 200 to 599, without quotes.'],
  ['- path: /\n  method: FETCH', '2:3: "method" must be GET,'],
  ['- path: /\n  headers: { x-price: 5 € }', '2:3: "headers" must be a map from header names to single values'],
  ['- path: /\n  save: { id: id }', '2:3: "save" must be a map from names to parts of the answer'],
  ['- path: /\n  save: { id: body.id }\n- path: /${ id}', '3:3: No earlier case saves " id". Did you mean "id"?'],
  ['- path: /${env.WESTL_UNSET}', '1:3: The variable WESTL_UNSET is not set.'],
])('nothing is sent for %j', async (text, message) => {
  const { url, seen } = await behind(shop().handler);
  const cases = saved(text);
  await expect(check(url, { cases })).rejects.toThrow(`${cases}:${message}`);
  expect(seen).toEqual([]);
});

it('all faults are named at once, also of cases that come from code', async () => {
  await expect(check(shop().handler, { cases: [{ path: 1 }, { path: '/', expect: { status: 1 } }] })).rejects.toThrow(
    /^cases\.0\.path: .*\ncases\.1\.expect\.status: /,
  );
});

it('a file that cannot be read is named', async () => {
  await expect(check(shop().handler, { cases: 'none.yaml' })).rejects.toThrow('There is no file none.yaml.');
  await expect(check(shop().handler, { cases: folder })).rejects.toThrow(`${folder} cannot be read`);
});
