import { readdirSync, readFileSync } from 'node:fs';
import express from 'express';
import fc from 'fast-check';
import Handlebars from 'handlebars';
import { expect, test } from 'vitest';
import { render } from 'westl';
import { createMemo } from '../../representors/common/memo.js';
import { html } from '../../representors/html.js';
import { ENGLISH } from '../../transitions/phrases/catalogue.js';
import { readWstl } from '../../transitions/wstl/read.js';
import { viewFaults } from '../../views/index.js';
import { partsService } from '../browser/parts.js';
import { listen } from '../support/listen.js';

const headers = { accept: 'text/html' };
const get = async (url, init) => (await fetch(url, { headers, ...init })).text();

test.each([
  ['layout', '/parts', '[{{fullTitle}} {{stylesheet}}]{{{body}}}', '[Parts · Stores /_style.css]<div class="heading">'],
  ['page', '/parts', '[{{transition}} {{title}}]{{{rows}}}', '[listParts Parts]<section'],
  ['pager', '/parts?_limit=1', '[{{total}} {{links.0.rel}}]', '[3 in all next]'],
  ['progress', '/count', '[{{state}} {{value}}/{{max}}]', '[running 3/8]'],
  ['table', '/parts', '[{{columns.0.label}}]{{{rows}}}', '[Name]<tr>'],
  ['empty', '/parts?q=none', '[nothing]', '[nothing]'],
  ['row', '/parts', '[{{#if data.stock}}{{data.name}}{{else}}out{{/if}}]', '[Hex bolt][out][Wing nut]'],
  ['control', '/parts', '[{{name}} {{href}}]', '[retirePart /parts/3/retire]'],
  ['detail', '/parts/1', '[{{fields.0.label}} {{data.stock}}]', '[Name 120]'],
  ['form', '/parts/1', '[{{id}} {{method}} {{hidden.0.value}}]', '[editPart post PATCH]'],
  ['field', '/parts', '[{{name}} {{label}}]', '[q Name]'],
  ['problem', '/nowhere', '[{{status}}]', '[404]'],
  ['reference', '/_description', '[{{title}}]', '[API reference]'],
])('the %s view can be replaced', async (name, path, source, expected) => {
  const url = await listen(partsService({ views: { [name]: source } }).handler);
  expect(await get(url + path)).toContain(expected);
});

test('the stylesheet can be replaced or added to', async () => {
  const sheet = async (views) => get(`${await listen(partsService({ views }).handler)}/_style.css`);
  expect(await sheet({ stylesheet: 'a{}' })).toBe('a{}');
  expect(await sheet({ extraCss: 'b{}' })).toMatch(/--accent[\s\S]*\nb\{\}$/);
  const page = await render({ wstl: {} }, 'html', { views: { stylesheet: 'a{content:"</style>"}' } });
  expect(page).toContain('<style>a{content:"<\\/style>"}</style>');
});

test('a faulty view is named, with the cause', async () => {
  expect(viewFaults({ layout: '{{title}}', form: undefined, extraCss: 'a{{' })).toEqual([]);
  expect(viewFaults({ layot: '', row: '{{#if a}}', form: '{{shout a}}', page: 'page.hbs', field: 1 })).toEqual([
    expect.stringMatching(/^There is no view "layot"\. Choose from: layout,/),
    expect.stringMatching(/^The view "row" does not compile\. Parse error on line 1/),
    expect.stringMatching(/^The view "form" does not compile\..*unknown helper shout/),
    expect.stringMatching(/^The view "page" must be its source, not a file's name/),
    'The view "field" must be its source, as a string.',
  ]);
  await expect(render({ wstl: {} }, 'html', { views: { layot: '' } })).rejects.toThrow('no view "layot"');
});

test("the host app's Handlebars is left alone", async () => {
  await render({ wstl: {} }, 'html');
  expect(Handlebars.partials).toEqual({});
});

test('one service mounted twice links each page below its own path', async () => {
  const { handler } = partsService();
  const url = await listen(express().use('/a', handler).use('/b', handler));
  for (const [own, other] of ['ab', 'ba', 'ab']) {
    const page = await get(`${url}/${own}/parts`);
    expect([page.includes(`"/${own}/_style.css"`), page.includes(`"/${other}/`)]).toEqual([true, false]);
  }
});

test('an edit form says "Save" only in a language that has the word', async () => {
  const says = async (phrases) => get(`${await listen(partsService({ phrases }).handler)}/parts/1`);
  expect(await says({ lang: 'en-GB' })).toContain('>Save</button>');
  expect(await says({ lang: 'de' })).not.toContain('>Save</button>');
  expect(await says({ lang: 'de', 'page.save': 'Sichern' })).toContain('>Sichern</button>');
});

test('no English is left once the catalogue is replaced', async () => {
  // Each phrase becomes its placeholders alone, so any letter on a page is the service's own or the library's.
  const blanked = Object.entries(ENGLISH).map(([key, phrase]) => [
    key,
    `¤${phrase.match(/\{\w+\}/g)?.join(' ') ?? ''}`,
  ]);
  const phrases = { ...Object.fromEntries(blanked), lang: 'ar', dir: 'rtl' };
  const url = await listen(partsService({ phrases }).handler);
  const post = (fields) => ({ method: 'POST', body: new URLSearchParams(fields) });
  const paths = ['/', '/parts?_limit=1&_offset=1', '/parts?q=Z', '/parts/1', '/orders?_form=order', '/count', '/fail'];
  const pages = await Promise.all([
    ...paths.map((path) => get(url + path)),
    get(`${url}/parts`, post({ stock: '-1' })),
    get(`${url}/parts/1`, post({ _method: 'PATCH', _version: '0', name: '' })),
  ]);

  const wordsOf = (text) => text.toLowerCase().match(/[a-z]+/g) ?? [];
  const source = readFileSync(new URL('../browser/parts.js', import.meta.url), 'utf8');
  const given = new Set(wordsOf(source.replace(/^\s*\/[/*].*/gm, '').replace(/\\n/g, ' ')));
  const shown = pages.flatMap((page) => {
    expect(page).toContain('<html lang="ar" dir="rtl">');
    const text = page.replace(/<a rel="alternate".*<\/a>/, '').replace(/&[#\w]+;/g, ' ');
    const labels = Array.from(text.matchAll(/(?:aria-label|title|placeholder|data-label)="(.*?)"/g), ([, one]) => one);
    return wordsOf(`${text.replace(/<[^>]*>/g, ' ')} ${labels}`);
  });
  expect(shown).toContain('stocktaking');
  expect([...new Set(shown)].filter((word) => !given.has(word))).toEqual([]);
});

test('filling holes gives the same page as rendering every view in full', async () => {
  const source = (name) => [name, readFileSync(new URL(`../../views/${name}.hbs`, import.meta.url), 'utf8')];
  const shared = { base: 'http://a.test/api', serviceTitle: 'S', phrases: ENGLISH, memo: createMemo() };
  const formats = [html, { name: 'json', mediaTypes: ['application/json'] }];
  const quick = { ...shared, formats, views: {} };
  const plain = {
    ...shared,
    formats,
    views: Object.fromEntries(['layout', 'page', 'table', 'row', 'control'].map(source)),
  };
  const text = fc.oneof(fc.constant('S'), fc.string({ unit: fc.constantFrom(...'a1<>&"=?#$ \n', '{{x}}') }));
  const href = text.map((path) => `http://a.test/api/${path}`);
  const some = (values) => fc.dictionary(fc.constantFrom('open', 'pin', 'drop'), values);
  const controls = fc.record({ actions: some(fc.oneof(href, text)), versions: some(text) });
  const row = fc.tuple(fc.dictionary(text, fc.oneof(text, fc.jsonValue({ maxDepth: 1 })), { maxKeys: 3 }), controls);
  const actions = fc.record({ prompt: text, href }).chain(({ prompt, href }) =>
    fc.subarray([
      { name: 'self', rel: ['self'], href },
      { name: 'service-doc', rel: ['service-doc'], href },
      { name: 'home', target: 'menu', prompt, href },
      { name: 'open', target: 'item', prompt, rel: ['item'] },
      { name: 'pin', target: 'item', prompt, action: 'replace' },
      { name: 'drop', target: 'item', prompt, action: 'remove' },
    ]),
  );
  const property = fc.property(text, actions, fc.array(row, { maxLength: 3 }), (title, actions, rows) => {
    const data = rows.map(([fields, ours]) => ({ ...fields, 'x-westl': ours }));
    const document = readWstl({ wstl: { title, actions, data } });
    expect(html.render(document, quick)).toBe(html.render(document, plain));
  });
  fc.assert(property, { seed: 9, numRuns: 200 });
});

test('no built-in view has words of its own', () => {
  const folder = new URL('../../views/', import.meta.url);
  const files = readdirSync(folder).filter((file) => /^(?!reference).*\.hbs$/.test(file));
  const words = (file) => readFileSync(new URL(file, folder), 'utf8').replace(/\{\{.*?\}\}|<[^>]*>|\W/g, '');
  expect(files.length).toBeGreaterThan(0);
  expect(files.filter(words)).toEqual([]);
});
