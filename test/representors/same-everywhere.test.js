import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { render } from 'westl';
import { withFormats } from '../../representors/formats.js';
import { corpora } from '../support/corpora.js';
import { listen } from '../support/listen.js';
import { build, plan, row } from './support/generated.js';
import { fromPlainXml, fromYaml, READERS } from './support/readers.js';
import { schemaFaults } from './support/schemas.js';

/** Calls `check` for each page of each generated service, with a function that gets it in a format. */
async function forEachPage(numRuns, check) {
  let handler;
  const url = await listen((request, response) => handler(request, response));
  const property = fc.asyncProperty(plan, async (generated) => {
    const { service, pages } = build(generated, url);
    handler = service.handler();
    for (const [href, expected] of pages) {
      await check(expected, async (format) => {
        const response = await fetch(`${href}?_format=${format}`);
        expect(response.status, format).toBe(200);
        return response.text();
      });
    }
  });
  await fc.assert(property, { seed: 5, numRuns });
}

/** Plain XML has no types, so an empty object is an empty text too. */
function asTexts(value) {
  if (value === null) return null;
  if (typeof value !== 'object') return String(value);
  if (Array.isArray(value)) return value.map(asTexts);
  const entries = Object.entries(value).map(([name, entry]) => [name, asTexts(entry)]);
  return entries.length === 0 ? '' : Object.fromEntries(entries);
}

function expectCsv(text, rows) {
  const [header = [], ...records] = parse(text, { bom: true });
  const guarded = (cell) => (/^(?:[\t\r\n]|\s*[=+@-])/.test(cell) ? `'${cell}` : cell);
  const cellOf = (value) => (typeof value === 'string' ? guarded(value) : value === null ? '' : JSON.stringify(value));
  expect(records).toHaveLength(rows.length);
  for (const [index, fields] of rows.entries()) {
    const cells = Object.fromEntries(header.map((name, column) => [name, records[index][column]]));
    const blank = Object.fromEntries(header.map((name) => [name, '']));
    const filled = Object.entries(fields).map(([name, value]) => [guarded(name), cellOf(value)]);
    expect(cells).toEqual({ ...blank, ...Object.fromEntries(filled) });
  }
}

test('every machine format has a reader here', () => {
  const names = withFormats().map(({ name }) => name);
  expect([...Object.keys(READERS), 'json', 'xml', 'yaml', 'csv', 'html'].sort()).toEqual(names.sort());
});

test('every format gives the same rows, and the same controls if it has any', async () => {
  await forEachPage(60, async (expected, get) => {
    for (const [format, read] of Object.entries(READERS)) expect(read(await get(format)), format).toEqual(expected);
    expect([JSON.parse(await get('json'))].flat()).toEqual(expected.rows);
    expect([fromYaml(await get('yaml'))].flat()).toEqual(expected.rows);
    expect(fromPlainXml(await get('xml'))).toEqual(expected.rows.map(asTexts));
    expectCsv(await get('csv'), expected.rows);
  });
});

// Few runs, because each new service compiles its views.
test('HTML has the same controls', async () => {
  await forEachPage(8, async (expected, get) => {
    const html = await get('html');
    for (const href of [expected.page, ...expected.controls].flatMap(Object.values))
      expect(html).toContain(`="${new URL(href).pathname}`);
  });
});

test('YAML means the same to a reader of version 1.1', async () => {
  const property = fc.asyncProperty(fc.array(row, { maxLength: 3 }), async (data) => {
    const text = await render({ wstl: { data } }, 'resource-yaml');
    expect(fromYaml(text, '1.1')).toEqual(fromYaml(text));
  });
  await fc.assert(property, { seed: 5, numRuns: 200 });
});

describe.skipIf(!corpora)('the public schemas', () => {
  test('accept every generated page', async () => {
    const faults = Object.entries(schemaFaults());
    await forEachPage(60, async (_, get) => {
      for (const [format, faultsOf] of faults) expect(faultsOf(JSON.parse(await get(format))), format).toEqual([]);
    });
  });
});
