// Groups, lists of objects, searched options and decimals, in each format that the client reads.
import { describe, expect, test } from 'vitest';
import { createService } from 'westl';
import { createClient } from 'westl/client';
import { z } from 'zod';
import { invoiceService, transitions } from '../../support/invoices.ts';
import { listen } from '../../support/listen.js';
import { FORMATS, failureOf, formOf, stub, wstl } from '../stub.js';

const LINES = [
  { trackId: 1 },
  { trackId: 3000n, price: 2.5, quantity: 2n },
  { trackId: 4, price: '12345678901234567.89' },
];
const SENT = [
  { trackId: 1, price: '0.99', quantity: 1 },
  { trackId: 3000, price: '2.50', quantity: 2 },
  { trackId: 4, price: '12345678901234567.89', quantity: 1 },
];
const STORED = SENT.map((line, index) => ({ id: `L${index + 1}`, ...line }));

async function faultsOf(promise) {
  const { code, problem } = await failureOf(promise);
  expect(code).toBe('invalid-input');
  return problem.errors.map((error) => `${error.name} ${error.code}`);
}

const ORDER = [
  { name: 'ship', inputs: [{ name: 'city', required: true }, { name: 'zip' }] },
  {
    name: 'boxes',
    multiple: true,
    inputs: [
      { name: 'label', value: 'Box' },
      { name: 'scan', type: 'file' },
      {
        name: 'parts',
        multiple: true,
        inputs: [
          { name: 'due', type: 'date' },
          { name: 'tags', multiple: true },
        ],
      },
    ],
  },
];

async function orderService(row) {
  const seen = [];
  const keep = ({ input, updated }) => {
    seen.push(input);
    return updated('read');
  };
  const load = () => row;
  const service = createService({
    transitions: [
      { name: 'read', href: '/' },
      { name: 'put', href: '/', action: 'replace', target: 'item', inputs: ORDER },
      { name: 'patch', href: '/', action: 'diff', target: 'item', inputs: ORDER },
    ],
  })
    .on('read', () => ({ data: row, actions: ['put', 'patch'] }))
    .on('put', { load }, keep)
    .on('patch', { load }, keep);
  return { url: await listen(service.handler()), seen };
}

describe.each(FORMATS)('in %s', (format) => {
  async function shop() {
    const service = invoiceService();
    const methods = [];
    const noting = (request) => {
      methods.push(request.method);
      return fetch(request);
    };
    const home = await createClient({ format, fetch: noting }).enter(await listen(service.handler));
    return {
      ...service,
      methods,
      home,
      add: () => home.do('addInvoice', { customer: 'Ann', lines: LINES, gifts: [7] }),
    };
  }

  test('an invoice of three lines is sent, and no option is searched for it', async () => {
    const { home, add, seen, methods } = await shop();
    expect(home.action('addInvoice').inputs.map(({ name }) => name)).toEqual(['customer', 'lines', 'gifts']);
    const invoice = await add();
    expect(seen).toEqual([{ customer: 'Ann', lines: SENT, gifts: [7] }]);
    // These formats read each form from a link.
    const reads = { cj: [1, 1], resource: [3, 3] }[format.split('-')[0]] ?? [1, 0];
    expect(methods.join(' ')).toBe(`${'GET '.repeat(reads[0])}POST${' GET'.repeat(reads[1])}`);
    const lines = invoice.action('editInvoice').inputs[1];
    expect(lines).toMatchObject({ multiple: true, minItems: 1, maxItems: 200, rows: STORED });
    expect([lines.type, lines.extensions, lines.inputs[1].extensions]).toEqual([undefined, undefined, undefined]);
    expect(lines.inputs[1].suggest).toContainEqual({ value: 4, text: '1979' });
  });

  test('each fault names its line and field, and nothing is sent', async () => {
    const { home, seen } = await shop();
    const faults = (input) => faultsOf(home.do('addInvoice', { customer: 'Ann', ...input }));
    expect(await faults({ lines: [{ trackId: 1, quantty: 2 }, { price: 0.999 }, 'x', new Date()] })).toEqual([
      'lines.0.quantty unknown',
      'lines.1.trackId required',
      'lines.1.price scale',
      'lines.2 object',
      'lines.3 object',
    ]);
    expect(await faults({})).toEqual(['lines min-items']);
    expect(await faults({ lines: { 0: { trackId: 1, quantty: 2 } } })).toEqual(['lines list']);
    expect(await faults({ lines: JSON.parse('[{"trackId":1,"__proto__":{}}]') })).toEqual([
      'lines.0.__proto__ unknown',
    ]);
    expect(await faults({ 'lines[999999999][quantity]': 1, 'lines.price': 1 })).toEqual([
      'lines.price unknown',
      'lines.999999999.trackId required',
    ]);
    expect(seen).toEqual([]);
  });

  test('a patch sends the lines only when given, and takes a row’s own back', async () => {
    const { home, add, seen } = await shop();
    await (await add()).do('editInvoice', { customer: 'Bo' });
    expect(seen.at(-1)).toEqual({ customer: 'Bo' });
    const [row] = (await home.reload()).items;
    const [first, , third] = row.data.lines;
    expect(await faultsOf(row.do('editInvoice', { lines: [{ ...first, trackName: 'Other' }] }))).toEqual([
      'lines.0.trackName unknown',
    ]);
    await row.do('editInvoice', { ...row.data, lines: [third, { ...first, trackId: 9 }] });
    expect(seen.at(-1).lines).toEqual([STORED[2], { ...STORED[0], trackId: 9 }]);
  });

  test('a name with an index changes, removes or adds one line, and the others stay', async () => {
    const { add, seen } = await shop();
    await (await add()).do('editInvoice', { 'lines.0.quantity': 5, 'lines.1': null, 'lines[7][trackId]': 2 });
    expect(seen.at(-1)).toEqual({ lines: [{ ...STORED[0], quantity: 5 }, STORED[2], { ...SENT[0], trackId: 2 }] });
  });

  test('options are searched, in a line and for a row’s own form', async () => {
    const { home, add, invoices } = await shop();
    const shark = [{ value: 2, text: 'Fast As a Shark' }];
    expect(await home.searchOptions('addInvoice', 'lines.trackId', 'shark')).toEqual(shark);
    expect(await home.searchOptions('listInvoices', 'trackId', 'é <b')).toEqual([{ value: 7, text: 'Été <b>' }]);
    expect(await home.optionsOf('addInvoice', 'gifts')).toHaveLength(25);
    await add();
    await add();
    const [, second] = (await home.reload()).items;
    invoices.delete(1);
    expect(await second.searchOptions('editInvoice', 'lines.2.trackId', 'shark')).toEqual(shark);
    await expect(home.searchOptions('addInvoice', 'lines.trakId', '')).rejects.toThrow('"lines.trackId"');
  });

  test('groups nest: a replacement keeps them, a patch changes a part, and a file in a line arrives', async () => {
    const row = {
      ship: { city: 'Oslo', zip: '1' },
      boxes: [{ label: 'A', parts: [{ due: '2030-01-02', tags: ['x'] }] }],
    };
    const { url, seen } = await orderService(row);
    const page = await createClient({ format }).enter(url);
    await page.do('put', { ship: { zip: '2' } });
    expect(seen.at(-1)).toEqual({ ...row, ship: { city: 'Oslo', zip: '2' } });
    await page.do('patch', { 'ship.zip': '3', 'boxes.0.parts.1.due': new Date('2031-05-06') });
    expect(seen.at(-1)).toEqual({
      ship: { zip: '3' },
      boxes: [{ label: 'A', parts: [...row.boxes[0].parts, { due: '2031-05-06' }] }],
    });
    const scan = new File(['Hi'], 'a.txt');
    await page.do('patch', {
      boxes: [
        { label: 'B', parts: [] },
        { scan, parts: [{ tags: ['a', 'b'] }] },
      ],
    });
    const [first, second] = seen.at(-1).boxes;
    expect([first, second.parts, await second.scan.text()]).toEqual([
      { label: 'B', parts: [] },
      [{ tags: ['a', 'b'] }],
      'Hi',
    ]);
    expect(await faultsOf(page.do('patch', { boxes: [{ scan }, {}] }))).toEqual(['boxes.1 required']);
    expect(
      await faultsOf(page.do('put', { ship: { zpi: '' }, boxes: [{ parts: [{ due: new Date('?'), x: 1 }] }] })),
    ).toEqual(['ship.zpi unknown', 'boxes.0.parts.0.x unknown', 'boxes.0.parts.0.due date']);
  });
});

test('single lines are not changed in a form that was not given the stored ones', async () => {
  const { url } = await stub(() => wstl([{ name: 'edit', href: '/', action: 'diff', inputs: ORDER }]));
  const page = await createClient().enter(url);
  expect(await faultsOf(page.do('edit', { 'boxes.0.label': 'B' }))).toEqual(['boxes list']);
});

test('a form has a field for each part of a line, and a blank for an empty list', async () => {
  const fields = ORDER.map(({ name, ...ours }) => ({ name, type: 'hidden', 'x-westl': ours }));
  const body = { actions: [{ name: 'add', method: 'POST', href: '/', fields }] };
  const { url, last } = await stub(() => ({ type: 'application/vnd.siren+json', body }));
  const page = await createClient().enter(url);
  await page.do('add', {
    ship: { city: 'Oslo' },
    boxes: [{ label: 'A', parts: [] }, { parts: [{ tags: ['a', 'b'] }] }],
  });
  expect(last().headers['content-type']).toBe('application/x-www-form-urlencoded');
  expect((await formOf(last())).map((field) => field.join('='))).toEqual([
    'ship.city=Oslo',
    'boxes.0.label=A',
    'boxes.0.parts=',
    'boxes.1.label=Box',
    'boxes.1.parts.0.tags=a',
    'boxes.1.parts.0.tags=b',
  ]);
});

describe('from a design', () => {
  test('lines are sent and held, and a path variable keeps to its rules', async () => {
    const { handler, seen } = invoiceService();
    const baseUrl = await listen(handler);
    const api = await createClient({ headers: { accept: 'application/json' } }).enterDescription(transitions, {
      baseUrl,
    });
    await api.do('addInvoice', { customer: 'Ann', lines: LINES });
    expect(seen).toEqual([{ customer: 'Ann', lines: SENT }]);
    expect(await faultsOf(api.do('readInvoice', { id: 0 }))).toEqual(['id min']);
    await (await api.do('readInvoice', { id: 1 })).do('editInvoice', { 'lines.2': null });
    expect(seen.at(-1)).toEqual({ lines: STORED.slice(0, 2) });
  });

  test('a schema gives the inputs', async () => {
    const { url, last } = await stub(() => ({ body: {} }));
    const schema = z.object({ lines: z.array(z.object({ count: z.int().min(1) })) });
    const api = await createClient().enterDescription([{ name: 'add', href: '/', action: 'append', schema }], {
      baseUrl: url,
    });
    expect(await faultsOf(api.do('add', { lines: [{ count: 0 }] }))).toEqual(['lines.0.count min']);
    await api.do('add', { lines: [{ count: 2 }] });
    expect(last().text).toBe('{"lines":[{"count":2}]}');
  });
});

describe('searching other servers’ options', () => {
  const CITIES = ['New York', 'Yorkton', 'York', 'Oslo'];

  async function pageWith(options, clientOptions) {
    const properties = [{ name: 'city', options }, { name: 'country' }];
    const form = {
      type: 'application/prs.hal-forms+json',
      body: { _templates: { go: { method: 'POST', properties } } },
    };
    const server = await stub(({ path }) => (path === '/' ? form : { body: CITIES }));
    const page = await createClient(clientOptions).enter(server.url);
    const search = async (text) => (await page.searchOptions('go', 'city', text)).map(({ value }) => value);
    return { ...server, search };
  }

  test('an inline list is searched in place, best first', async () => {
    const { search, lines } = await pageWith({ inline: CITIES });
    expect([await search('YORK'), lines()]).toEqual([['York', 'Yorkton', 'New York'], ['GET /']]);
  });

  test.each([
    ['/cities{?page,q}', '/cities?q=york', 4],
    ['/cities{?startsWith,size}', '/cities?startsWith=york', 4],
    ['/cities/{term}', '/cities/york', 4],
    ['/cities{?country}', '/cities', 3],
    ['/cities', '/cities', 3],
  ])('%s is asked as %s', async (href, path, count) => {
    const { search, last } = await pageWith({ link: { href, templated: true } });
    expect([(await search('york')).length, last().path]).toEqual([count, path]);
  });

  test('a search at another origin goes without the credentials', async () => {
    const other = await stub(() => ({ body: ['York'] }));
    const link = { href: `${other.url}/{?q}`, templated: true };
    const { search, last } = await pageWith({ link }, { headers: { authorization: 'Bearer mine' } });
    expect(await search('y')).toEqual(['York']);
    expect([last().headers.authorization, other.last().headers.authorization]).toEqual(['Bearer mine', undefined]);
  });
});
