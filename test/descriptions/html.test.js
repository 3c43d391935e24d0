import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { HtmlValidate } from 'html-validate';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { describeDesign } from '../../descriptions/formats.js';
import { violationsOn } from '../support/axe.js';
import { launchBrowser } from '../support/browser.js';
import { startDemo } from '../support/demo.js';
import { listen } from '../support/listen.js';
import { awkwardService, TEXT } from './awkward.js';
import { descriptionOf, PASSWORD, send, useServices } from './described.js';

const services = useServices();
let [browser, page] = [];
beforeAll(async () => {
  browser = await launchBrowser();
  page = await browser.newPage();
});
afterAll(() => browser.close());

/** The curl lines as a person would copy them, with the note below each. */
async function linesAt(url) {
  await page.goto(`${url}/_description`);
  return page.$$eval('pre', (blocks) =>
    blocks.map((block) => ({
      name: block.closest('article').id,
      line: block.textContent,
      note: block.nextElementSibling.matches('.hint') ? block.nextElementSibling.textContent : undefined,
    })),
  );
}

async function statusOf(line) {
  const env = { PATH: process.env.PATH, LOGIN: 'ann', PASSWORD, TOKEN: 'open sesame' };
  const { stdout } = await promisify(execFile)('sh', ['-c', `${line} -sS -o /dev/null -w '%{http_code}'`], { env });
  return Number(stdout);
}

test("each of the demo's curl lines works in a shell, from top to bottom, and gets a status that the page lists", async () => {
  const demo = await startDemo({ env: { DEMO_PASSWORD: PASSWORD } });
  try {
    const lines = await linesAt(demo.url);
    expect(lines.filter(({ note }) => note)).toEqual([]);
    expect(await page.locator('.content').first().textContent()).toContain('variables of your shell: LOGIN, PASSWORD.');
    const { wstl } = await descriptionOf(demo.url, 'wstl');
    const inBulk = wstl.actions.filter((action) => action['x-westl']?.bulk);
    expect(new Set(lines.map(({ name }) => name)).size).toBe(inBulk.length + wstl.actions.length);
    for (const { name, line } of lines) {
      const status = await statusOf(line);
      expect(status, line).toBeLessThan(400);
      expect(await page.locator(`#${name} dt`).allTextContents(), name).toContain(String(status));
    }
  } finally {
    await demo.close();
  }
});

test('text in a curl line reaches the handler as it was written', async () => {
  for (const { line } of await linesAt(services.awkward)) expect(await statusOf(line), line).toBeLessThan(300);
  const { list, read, edit, add, upload, remove } = services.seen;
  expect(list).toContainEqual({ q: TEXT, tag: ['a&b', 'c'] });
  expect(read[0]).toEqual({ id: "1+2 /é?'" });
  expect(edit[0]).toEqual({ key: 'a b', address: { city: `${TEXT}\nsecond line` } });
  expect(add).toEqual([{ code: 'EXA', count: 7, weight: 2.5, day: '2001-01-01', email: 'name@example.com' }]);
  expect(upload).toMatchObject([{ path: 'a/[1-2]', caption: '@not-a-file;type=x', file: { name: 'example.txt' } }]);
  expect(remove).toMatchObject([{ why: TEXT }]);
});

test('a line says which of its values are only made up', async () => {
  const inputs = [{ name: 'code', required: true, pattern: 'x-\\d' }];
  const design = { transitions: [{ name: 'add', href: '/a/{id}', action: 'append', inputs }] };
  expect(await describeDesign(design, 'html', { formats: [] })).toContain('Put in values of your own for: id, code.');
});

test("the URI of a transition's relation leads to its section, where text stays text", async () => {
  await page.goto(`${services.awkward}/_description#read%2Fthing`);
  expect(await page.locator(':target > h2 code').textContent()).toBe('read/thing');
  expect(await page.locator('#list2 > .content').textContent()).toContain('<script>alert(1)</script>');
  expect(await page.locator('script, style, [style]').count()).toBe(0);
  const dangling = await page.$$eval('a[href^="#"]', (links) =>
    links.filter(({ hash }) => !document.getElementById(decodeURIComponent(hash.slice(1)))).map(({ hash }) => hash),
  );
  expect(dangling).toEqual([]);
});

test('descriptions are Markdown that can run and load nothing, and rules stay as they are', async () => {
  const description = [
    '# Heading',
    '**Bold**, `code` and [a link](https://example.com/).',
    '- <img src=x onerror=alert(1)> <script>alert(1)</script>\n- [a](javascript:alert(1)) [b](data:text/html,x)',
    '![picture](https://example.com/a.png) [c](/c "\\" onclick=\\"alert(1)")',
  ].join('\n\n');
  const inputs = [{ name: 'code', description, pattern: '_a*b*_' }];
  const transitions = [{ name: 'list', href: '/', kind: 'row', description, inputs, examples: [{ description }] }];
  const kinds = { row: { description, fields: [{ name: 'id', description }] } };
  await page.setContent(await describeDesign({ description, transitions, kinds }, 'html', { formats: [] }));

  expect(await page.locator('.content strong').allTextContents()).toEqual(Array(6).fill('Bold'));
  const levels = await page.getByText('Heading', { exact: true }).evaluateAll((all) => all.map((one) => one.tagName));
  expect(levels).toEqual(['H2', 'H3', 'H4', 'H4', 'H3', 'H4']);
  expect(await page.locator('script, img, [onerror], [onclick]').count()).toBe(0);
  const targets = await page.$$eval('.content a', (links) => links.map((link) => link.getAttribute('href')));
  expect([...new Set(targets)]).toEqual(['https://example.com/', 'https://example.com/a.png', '/c']);
  expect(await page.locator('#list dd').first().textContent()).toContain('Matches the pattern _a*b*_');
});

test("a section has the transition's description, inputs, statuses and response fields", async () => {
  await page.goto(`${services.demo}/_description`);
  const text = await page.locator('#editTask').textContent();
  for (const part of [
    'PATCH',
    '/tasks/{id}',
    'Null clears one.',
    'Takes a list of such values.',
    'Title. Cannot be cleared. At most 200 characters.',
    'Description. At most 10000 characters.',
    '412',
    'assigneeName',
    'If-Match',
  ])
    expect(text).toContain(part);
});

test.each(['demo', 'orders'])('the page of the %s service is valid HTML', async (service) => {
  const report = await new HtmlValidate({ extends: ['html-validate:recommended'] }).validateString(
    await descriptionOf(services[service], 'html'),
  );
  expect(report.results.flatMap(({ messages }) => messages.map(({ message }) => message))).toEqual([]);
});

test.each([
  [1280, 'light', 'awkward'],
  [360, 'dark', 'awkward'],
  [360, 'light', 'orders'],
])('at %i pixels, %s, axe finds no fault and nothing overflows (%s)', async (width, colorScheme, service) => {
  await page.setViewportSize({ width, height: 800 });
  await page.emulateMedia({ colorScheme });
  await page.goto(`${services[service]}/_description`);
  const violations = await violationsOn(page);
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
});

test("the page's words come from the catalogue", async () => {
  const phrases = { lang: 'de', 'reference.inputs': 'Eingaben', 'reference.404': 'Gibt es nicht.' };
  const html = await descriptionOf(await listen(awkwardService({ phrases }).service.handler()), 'html');
  expect(html).toMatch(/<html lang="de".*<h3>Eingaben<\/h3>.*Gibt es nicht\./s);
});

test('curl lines with groups, files in lines, decimals, typed variables and a schema are accepted', async () => {
  const lines = await linesAt(services.orders);
  for (const { line } of lines) expect(await statusOf(line), line).toBeLessThan(300);
  const { addOrder, editOrder, scan, cancel, rate } = services.ordered;
  const parcel = { contents: [{ partId: 2 }] };
  expect(addOrder).toEqual([
    {
      address: { city: "St John's", street: 'Example' },
      total: '10.500',
      colours: ['red', 'green'],
      parcels: [parcel, parcel],
    },
  ]);
  expect(editOrder).toEqual([{ parcels: [{ contents: [{ partId: 3, yen: '5' }] }, parcel] }, { address: null }]);
  const scanned = { page: { name: 'example.txt' }, marks: [{ text: 'Example' }] };
  expect(scan).toMatchObject([{ scans: [scanned, scanned] }]);
  expect(cancel).toEqual([{ why: { text: 'Example' } }]);
  expect(rate).toEqual([{ share: 0.5, stars: [{ topic: 'speed', count: 2 }] }]);
  expect(lines.find(({ name }) => name === 'scan').note).toBeUndefined();
});

test('the page says how to find the value that a line lacks', async () => {
  const { line, note } = (await linesAt(services.invoices)).find(({ name }) => name === 'addInvoice');
  expect(note).toBe('Put in values of your own for: lines.0.trackId.');
  const text = await page.locator('#addInvoice dl > div', { hasText: 'lines.0.trackId' }).textContent();
  const [{ value }] = await (await send(text.match(/GET (\S+)/)[1].replace('{&q}', '&q=shark'))).json();
  expect(await statusOf(line.replace(':"trackId"', `:${value}`))).toBe(201);
  expect(await page.locator('#westl-kind-invoice dd a').getAttribute('href')).toBe('#westl-kind-line');
});
