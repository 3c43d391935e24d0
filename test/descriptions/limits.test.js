// The tables in docs/reference/descriptions.md of what each format says and leaves out, held against the shop's descriptions.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { DESCRIPTION_FORMATS } from '../../descriptions/formats.js';
import { db } from '../../examples/shop/database.js';
import { service } from '../../examples/shop/service.js';
import { start } from '../support/listen.js';

const ALL = DESCRIPTION_FORMATS.map(({ name }) => name);
const texts = {};
beforeAll(async () => {
  const server = await start(service.handler());
  for (const name of ALL) {
    const text = await (await fetch(`${server.url}/_description?_format=${name}`)).text();
    texts[name] = text.replace(/&#(x?\w+);/g, (_, code) => String.fromCodePoint(Number(`0${code}`)));
  }
  await server.close();
});
afterAll(() => db.close());

test.each([
  ['a group, by the names of a form', /lines\.0\.quantity/, ['wstl', 'openapi-plain', 'restdoc', 'blueprint', 'alps']],
  ['the count of lines', /maxItems": 1000|at most 1000/, []],
  ["a field of an answer's nested rows", /product_id_label/, []],
  ['the search of a select', /_options=lines\.product_id/, ['wstl']],
  ["a decimal's scale", /"scale": 2|after the point: at most 2/, []],
  ["a decimal's currency", /EUR/, []],
  ["a filter's options", /shipped/, []],
  ['the fields of an order', /_sort|"sort"/, []],
  ['the export', /\b_all\b|"export"/, []],
  ['paging', /_cursor|"paging"/, ['alps']],
  ['a file', /The answer is a file|"returns": "file"/, []],
  ['a bulk operation', /_rows\b/, ['wstl']],
  ['the key', /Idempotency-Key|"once"/, ['alps']],
  ['the total', /X-Total-Count/, ['wstl', 'alps']],
  ['If-Match', /^\s*(?:"name": |"Name": )?"?If-Match|<code>If-Match/m, ['wstl', 'spore', 'blueprint', 'alps', 'tree']],
  ['Content-Disposition', /Content-Disposition/, ['wstl', 'spore', 'blueprint', 'alps', 'tree']],
  ['error statuses', /\b422\b/, ['wstl', 'spore', 'alps', 'tree']],
  ['the scheme of credentials', /\bbasic\b/i, ['wstl', 'spore', 'alps', 'tree']],
  ['a rule that only the database has', /unique/i, ALL],
])('%s is left out of just these', (_, pattern, without) => {
  expect(ALL.filter((name) => !pattern.test(texts[name]))).toEqual(without);
});

test('a decimal and an id have the types that the tables give', () => {
  const [full, plain] = ['openapi', 'openapi-plain'].map((name) => JSON.parse(texts[name]));
  expect(full.components.schemas['AddOrder.input'].properties.customer_id.type).toEqual([
    'string',
    'number',
    'boolean',
  ]);
  const { schema } = plain.paths['/orders'].post.requestBody.content['application/json'];
  expect(schema.properties.customer_id.type).toBe('integer');
  expect(texts.blueprint).toContain('`price` (string, required)');
  expect(texts.sos).toMatch(/"Name": "price",\s+"Type": "string"/);
  expect(texts.tree).toMatch(/- price:\n.*\n.*\n\s+type: numeric/);
});

test('SPORE lists no parameter twice, and has the rules of each in words', () => {
  for (const { required_params, optional_params, documentation } of Object.values(JSON.parse(texts.spore).methods)) {
    const names = [...required_params, ...optional_params];
    expect([...new Set(names)]).toEqual(names);
    for (const name of names) expect(documentation).toContain(`${name}: `);
  }
});
