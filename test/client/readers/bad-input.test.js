import { expect, test } from 'vitest';
import { createClient } from 'westl/client';
import { westl } from '../../support/command.js';
import { failureOf, stub } from '../stub.js';

const [CJ, API] = ['collection', 'api'].map((name) => `application/vnd.${name}+json`);
const [JSON_TYPE, YAML, XML] = ['json', 'yaml', 'xml'].map((suffix) => `application/x-resource+${suffix}`);
const aliases = Array.from({ length: 9 }, (_, at) => `a${at + 1}: &a${at + 1} [${`*a${at},`.repeat(9)}]`);

test.each([
  ['application/json', '{\n "a": 1,\n "b": }', 'Line 3, column 7: Expected a value'],
  [CJ, '{"collection": {"items": [],}}', 'Line 1, column 29'],
  [CJ, '{"collection": {"items": {}}}', '/collection/items must be a list'],
  [CJ, '{"collection": {"items": [{}, {"data": [7]}]}}', '/collection/items/1/data/0 must be an object'],
  [API, '{"data": [{}, "a"]}', '/data/1 must be an object'],
  [API, '[]', 'its root must be an object'],
  ['application/x-form+json', '{"method": "PUT"}', '/url must be the URL'],
  ['application/x-collection+json', '{"vms": []}', 'have one in /items'],
  [JSON_TYPE, Buffer.from('{\n"a": "caf\xE9"}', 'latin1'), 'Line 2, column 10: The text is not UTF-8'],
  [YAML, '!vm\na: 1\nb: "open\n', 'Line 3, column 4'],
  [YAML, 'a: &a\n  b: *a\n', 'Line 2, column 6: This alias is inside what it refers to'],
  [YAML, ['a0: &a0 [x]', ...aliases].join('\n'), 'alias count'],
  [XML, '\n<vm>\n<a></b></vm>', 'Line 3'],
  [XML, '<vm>\n<a type="xs:int">many</a></vm>', 'Line 2, column 1: <a> does not hold a number'],
  [XML, '<!DOCTYPE vm [<!ENTITY a "b">]><vm><a>&a;</a></vm>', 'A DOCTYPE is not read'],
  [XML, `${'<a>'.repeat(300)}${'</a>'.repeat(300)}`, 'more than 200 levels'],
  [YAML, `a: ${'['.repeat(300)}${']'.repeat(300)}`, 'more than 200 levels'],
  [
    'application/hal+json',
    `${'{"_embedded":{"a":'.repeat(9000)}{}${'}}'.repeat(9000)}`,
    '200 levels deep, at /_embedded/a/',
  ],
])('%s %#: the message names the cause and the place', async (type, body, message) => {
  const { url } = await stub(() => ({ type, body }));
  const error = await failureOf(createClient().enter(url));
  expect([error.code, error.message]).toEqual(['bad-answer', expect.stringContaining(message)]);
});

const utf16 = (text) => Buffer.from(text, 'utf16le');
const SAVED = [
  (text) => `\uFEFF${text}`,
  (text) => text.replaceAll('\n', '\r\n'),
  (text) => text.replaceAll('\n', '\r'),
  (text) => utf16(`\uFEFF${text}`),
  (text) => utf16(`\uFEFF${text}`).swap16(),
  utf16,
];

test.each([
  ['application/hal+json', '{\n"name": "Zoë"\n}'],
  [CJ, '{"collection":\n{"items": [{"href": "/", "data": [{"name": "name", "value": "Zoë"}]}]}}'],
  [API, '{"data":\n{"attributes": {"name": "Zoë"}}}'],
  [`${JSON_TYPE}; charset=utf-8`, '{"_type": "pal",\n"name": "Zoë"}'],
  [YAML, '!pal\nname: Zoë\n'],
  [XML, '<?xml version="1.0"?>\n<pal>\n<name>Zoë</name>\n</pal>\n'],
])('%s reads the same with a byte-order mark, other line ends or in UTF-16, from the cache too', async (type, text) => {
  for (const save of SAVED) {
    const { url } = await stub(({ headers }) =>
      headers['if-none-match'] ? { status: 304 } : { type, body: save(text), headers: { etag: '"1"' } },
    );
    const page = await createClient().enter(url);
    expect([page.data, (await page.reload()).data]).toEqual([{ name: 'Zoë' }, { name: 'Zoë' }]);
  }
});

test('XML is read in the encoding that it declares', async () => {
  const body = Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><pal><name>Zoë</name></pal>', 'latin1');
  expect((await createClient().enter((await stub(() => ({ type: XML, body }))).url)).data).toEqual({ name: 'Zoë' });
});

const many = (count, entry) => `[${`${entry},`.repeat(count)}${entry}]`;

test.each([
  ['values of JSON', 'application/json', () => many(3_400_000, '{}')],
  ['rows', 'application/json', () => many(100_000, `{"id":1,"title":"${'x'.repeat(80)}"}`)],
  ['objects and entries', 'application/hal+json', () => `{"_embedded":{"item":${many(700_000, '1')}}}`],
])(
  'under a heap of 256 MiB, too many %s are refused by their limit',
  { timeout: 120_000 },
  async (what, type, make) => {
    const { url } = await stub(() => ({ type, body: make() }));
    const { code, stderr } = await westl(['get', url], { env: { NODE_OPTIONS: '--max-old-space-size=256' } });
    expect([code, stderr]).toEqual([1, expect.stringContaining(`${what}, which is the limit under a heap`)]);
  },
);
