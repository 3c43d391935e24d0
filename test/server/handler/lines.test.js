// Lists of objects, and plain groups, over HTTP.
import express from 'express';
import { Ketting } from 'ketting';
import supertest from 'supertest';
import { describe, expect, test } from 'vitest';
import { codesOf, echoService } from '../../support/echo.js';
import { invoiceService } from '../../support/invoices.ts';
import { listen } from '../../support/listen.js';

const LINES = [
  { trackId: 1, price: '0.99', quantity: 1 },
  { trackId: 2, price: '12345678901234567890.10', quantity: 2 },
  { trackId: 4, price: '1.50', quantity: 3 },
];
const FLAT = LINES.flatMap((line, index) =>
  Object.entries(line).map(([name, value]) => [`lines.${index}.${name}`, value]),
);
const INVOICE = { customer: 'Bo', lines: LINES };
const xmlOf = (line) =>
  Object.entries(line)
    .map(([name, value]) => `<${name}>${value}</${name}>`)
    .join('');
const form = (pairs) => new URLSearchParams([['customer', 'Bo'], ...pairs]).toString();

describe('the same invoice', () => {
  test.each([
    ['application/json', JSON.stringify(INVOICE).replace('"12345678901234567890.10"', '12345678901234567890.10')],
    ['application/merge-patch+json', JSON.stringify({ customer: 'Bo', ...Object.fromEntries(FLAT) })],
    ['application/x-www-form-urlencoded', form(FLAT)],
    ['application/x-www-form-urlencoded', form(FLAT.map(([name, value]) => [name.replace(/\.(\w+)/g, '[$1]'), value]))],
    ['application/vnd.siren+json', JSON.stringify({ properties: INVOICE })],
    ['application/vnd.api+json', JSON.stringify({ data: { type: 'invoice', attributes: INVOICE } })],
    [
      'application/vnd.collection+json',
      JSON.stringify({
        template: {
          data: [
            { name: 'customer', value: 'Bo' },
            { name: 'lines', array: LINES },
          ],
        },
      }),
    ],
    [
      'application/vnd.collection+json',
      JSON.stringify({
        template: {
          data: [['customer', 'Bo'], ['lines', ''], ...FLAT, ['lines.3.price', '']].map(([name, value]) => ({
            name,
            value,
          })),
        },
      }),
    ],
    ['application/x-resource+json', JSON.stringify(INVOICE)],
    [
      'application/x-resource+yaml',
      `customer: Bo\nlines:\n${LINES.map((line) => `- ${JSON.stringify(line).replaceAll('"', '').replaceAll(':', ': ')}`).join('\n')}`,
    ],
    [
      'application/x-resource+xml',
      `<invoice><customer>Bo</customer><lines>${LINES.map((line) => `<line>${xmlOf(line)}</line>`).join('')}</lines></invoice>`,
    ],
    [
      'application/x-resource+xml',
      `<invoice><customer>Bo</customer>${LINES.map((line) => `<lines>${xmlOf(line)}</lines>`).join('')}</invoice>`,
    ],
  ])('is read from %s (%#)', async (type, body) => {
    const { handler, seen } = invoiceService();
    const { status, text } = await supertest(handler).post('/').type(type).send(body);
    expect(status, text).toBe(201);
    expect(seen).toEqual([INVOICE]);
  });

  test('is read from multipart, and after the host app has parsed brackets', async () => {
    const { handler, seen } = invoiceService();
    await supertest(handler)
      .post('/')
      .field({ customer: 'Bo', ...Object.fromEntries(FLAT) })
      .expect(201);
    const app = express().use(express.urlencoded({ extended: true }), handler);
    await supertest(app)
      .post('/')
      .type('form')
      .send(form(FLAT.map(([name, value]) => [name.replace(/\.(\d)\.(\w+)/, '[$1000][$2]'), value])))
      .expect(201);
    expect(seen).toEqual([INVOICE, INVOICE]);
  });

  test.each(['application/prs.hal-forms+json', 'application/vnd.siren+json'])(
    'is entered and edited by Ketting in %s',
    async (accept) => {
      const { handler, invoices } = invoiceService();
      const client = new Ketting(await listen(handler));
      client.use((request, next) => {
        request.headers.set('accept', accept);
        return next(request);
      });
      await (await client.go('/').get()).action('addInvoice').submit(INVOICE);
      await (await client.go('/1').refresh())
        .action('editInvoice')
        .submit({ 'lines.1.quantity': 9, 'lines.3.trackId': 7 });
      expect(invoices.get(1).lines).toEqual(
        [LINES[0], { ...LINES[1], quantity: 9 }, LINES[2], { trackId: 7, price: '0.99', quantity: 1 }].map(
          (line, index) => ({ ...line, id: `L${index + 1}` }),
        ),
      );
    },
  );

  test('is sent back trimmed to its kinds, with the links of its lines', async () => {
    const request = supertest(invoiceService().handler);
    await request.post('/').send(INVOICE);
    const { lines, _links } = JSON.parse((await request.get('/1?_format=hal')).text);
    expect(lines[2]).toEqual({ ...LINES[2], id: 'L3', trackName: '1979' });
    expect(Object.values(_links).flat()).toContainEqual(
      expect.objectContaining({ name: 'lines.2.trackId', title: '1979', href: expect.stringMatching(/\/tracks\/4$/) }),
    );
  });
});

const line = [
  { name: 'sku', required: true },
  { name: 'quantity', type: 'integer', min: 1, value: 1 },
];
const lines = (more, inputs = line) => ({ inputs: [{ name: 'lines', multiple: true, inputs, ...more }] });

async function send(transition, body, row) {
  const { request, seen } = echoService(transition, { row });
  const call = request[{ diff: 'patch', replace: 'put' }[transition.action] ?? 'post']('/things');
  const response = await (typeof body === 'string' ? call.type('form') : call).send(body);
  return response.status === 200 ? seen[0] : response.status === 422 ? codesOf(response) : response.status;
}

test.each([
  [
    'lines.7.sku=b&lines.999999999999999999999.sku=c&lines.2.sku=a',
    { lines: ['a', 'b', 'c'].map((sku) => ({ sku, quantity: 1 })) },
  ],
  ['lines.0.sku=&lines.0.quantity=1&lines.1.sku=a', { lines: [{ sku: 'a', quantity: 1 }] }],
  ['lines=&lines.999999999.x=1', { lines: [] }],
  ['lines.0.sku=a&lines.0.__proto__.polluted=1&lines.0.constructor=1', { lines: [{ sku: 'a', quantity: 1 }] }],
  ['lines.4.sku=a&lines.9.quantity=0', { 'lines.9.sku': 'required', 'lines.9.quantity': 'min' }],
  ['lines.__proto__.sku=a', { lines: 'list' }],
  ['lines[][sku]=a', { lines: 'list' }],
  ['lines=a', { lines: 'list' }],
  ['lines.0=a', { 'lines.0': 'object' }],
  [{ lines: { sku: 'a' } }, { lines: 'list' }],
  [{ lines: {} }, { lines: 'list' }],
  [{ lines: [[{ sku: 'a' }], null, {}] }, { 'lines.0': 'object', 'lines.1': 'object', 'lines.2.sku': 'required' }],
  [{ lines: [{ sku: ['a', 'b'] }] }, { 'lines.0.sku': 'repeated' }],
  [{}, {}],
  [{ lines: Array(1001).fill({}) }, 413],
  [{ lines: JSON.parse(`${'['.repeat(40)}${']'.repeat(40)}`) }, 413],
])('%j gives %j', async (body, expected) => {
  expect(await send(lines(), body)).toEqual(expected);
  expect({}.polluted).toBeUndefined();
});

test('minItems and maxItems count lines and values, and a patch may leave the list out', async () => {
  const bounded = {
    inputs: [...lines({ minItems: 1, maxItems: 2 }).inputs, { name: 'tags', multiple: true, maxItems: 1 }],
  };
  expect(await send(bounded, {})).toEqual({ lines: 'min-items' });
  expect(await send(bounded, { lines: Array(3).fill({ sku: 'a' }), tags: ['a', 'b'] })).toEqual({
    lines: 'max-items',
    tags: 'max-items',
  });
  expect(await send({ ...bounded, action: 'diff' }, {})).toEqual({});
  expect(await send({ ...bounded, action: 'diff' }, { lines: null })).toEqual({ lines: 'min-items' });
});

test('200 lines of 6 fields pass with maxItems, as a form, multipart and JSON, and only on that transition', async () => {
  const names = [...'abcdef'];
  const rows = Array(200).fill(Object.fromEntries(names.map((name) => [name, 'x'])));
  const pairs = rows.flatMap((_, index) => names.map((name) => [`lines.${index}.${name}`, 'x']));
  const inputs = names.map((name) => ({ name }));
  const { request, seen } = echoService(lines({ maxItems: 200 }, inputs));
  await request.post('/things').send({ lines: rows }).expect(200);
  await request
    .post('/things')
    .type('form')
    .send(String(new URLSearchParams(pairs)))
    .expect(200);
  await request.post('/things').field(Object.fromEntries(pairs)).expect(200);
  expect(seen).toEqual(Array(3).fill({ lines: rows }));
  expect(await send(lines({}, inputs), { lines: rows })).toBe(413);
});

test('groups nest, with presence rules, dotted names, checkboxes and files inside a line', async () => {
  const inner = [
    { name: 'card' },
    { name: 'iban' },
    { name: 'gift', type: 'boolean' },
    { name: 'scan', type: 'file' },
    { name: 'parts', multiple: true, inputs: [{ name: 'size.height', type: 'number', required: true }] },
  ];
  const constraints = [
    {
      sense: 'mandatory',
      exclusive: true,
      constraints: ['card', 'iban'].map((field) => ({ sense: 'mandatory', field })),
    },
  ];
  const transition = lines({ constraints }, inner);
  expect(
    await send(
      transition,
      'lines.0.card=1&lines.0.parts.5.size.height=2&lines.0.gift=false&lines.0.gift=true&lines.1.gift=false&lines.1.parts=',
    ),
  ).toEqual({
    lines: [{ card: '1', gift: true, parts: [{ size: { height: 2 } }] }],
  });
  const { request, seen } = echoService(transition);
  const { body } = await request
    .post('/things')
    .send({ lines: [{ card: '1', iban: '2', parts: [{ size: { height: 1 } }, {}] }] });
  expect(body.errors).toEqual([
    { name: 'lines.0.parts.1.size.height', code: 'required', detail: 'Lines (1): Parts (2): Size height is required.' },
    { name: 'lines.0.iban', code: 'exclusive', detail: 'Lines (1): Iban cannot be given together with Card.' },
  ]);
  await request.post('/things').field('lines.0.card', '1').attach('lines.0.scan', Buffer.from('x'), 'a.txt');
  expect(seen[0].lines[0].scan.name).toBe('a.txt');
});

test('a plain group is optional as a whole, and is patched in part', async () => {
  const inputs = [{ name: 'address', inputs: [{ name: 'city', required: true }, { name: 'zip' }] }];
  const row = { address: { city: 'Oslo', zip: '1' } };
  expect(await send({ inputs }, 'address.city=&address.zip=')).toEqual({});
  expect(await send({ inputs }, 'address[zip]=1')).toEqual({ 'address.city': 'required' });
  expect(await send({ inputs }, { address: [{ city: 'Oslo' }] })).toEqual({ address: 'object' });
  expect(await send({ inputs, action: 'diff' }, { address: { zip: '2' } }, row)).toEqual({ address: { zip: '2' } });
  expect(await send({ inputs, action: 'diff' }, { address: { zip: '2' } }, { address: null })).toEqual({
    'address.city': 'required',
  });
  expect(await send({ inputs, action: 'diff' }, 'address.city=&address.zip=', row)).toEqual({ address: null });
});

describe('inside a stored line', () => {
  const inner = [
    { name: 'email', type: 'email' },
    { name: 'size', type: 'select', suggest: ['s'] },
    { name: 'price', type: 'integer', readOnly: true },
  ];
  const row = {
    lines: [
      { id: 7, email: 'zoë@example.com', size: 'xl', price: 1, cost: 'hidden' },
      { id: 8, email: 'bø@example.com', size: 's', price: 2 },
    ],
  };
  const [first, second] = row.lines.map(({ email, size, price }) => ({ email, size, price }));
  const edit = (inputs) => ({ action: 'diff', ...lines({}, inputs) });

  test("untouched and read-only values go by the form's index, or by an array's values", async () => {
    expect(await send(edit(inner), 'lines.1.email=bø@example.com&lines.1.size=s&lines.2.size=s', row)).toEqual({
      lines: [second, { size: 's' }],
    });
    expect(await send(edit(inner), { lines: [second, first] }, row)).toEqual({ lines: [second, first] });
    expect(await send(edit(inner), 'lines.0.size=xl&lines.0.price=2', row)).toEqual({ 'lines.0.price': 'read-only' });
    expect(await send(edit(inner), { lines: [{ email: 'a@b.c', size: 'xl', price: 0 }] }, row)).toEqual({
      lines: [{ email: 'a@b.c', size: 'xl' }],
    });
  });

  test('a key says which line is meant, wherever it stands', async () => {
    const keyed = edit([{ name: 'id', type: 'hidden' }, ...inner]);
    expect(await send(keyed, { lines: [{ id: 8, email: 'bø@example.com' }] }, row)).toEqual({
      lines: [{ id: '8', email: 'bø@example.com', price: 2 }],
    });
    expect(await send(keyed, { lines: [{ id: 7, email: 'bø@example.com' }] }, row)).toEqual({
      'lines.0.email': 'email',
    });
  });

  test('a form holds what its inputs name and no more, and a removed line leaves its index to no other', async () => {
    const { request, seen } = echoService(edit(inner), { row });
    const { wstl } = (await request.get('/things?_form=send')).body;
    expect(wstl.actions.at(-1).inputs[0]['x-westl'].rows).toEqual([first, second]);
    const { text } = await request
      .post('/things')
      .accept('html')
      .type('form')
      .send('_method=PATCH&lines.0.size=xl&lines.1.size=s&_redraw=remove:lines.1')
      .expect(200);
    expect(text.match(/(?<=name="lines\.)\d+(?=\.size")/g)).toEqual(['0', '2']);
    expect(seen).toEqual([]);
  });
});

test("a handler's error on a line is named by the index that was sent", async () => {
  const response = await supertest(invoiceService().handler)
    .post('/')
    .type('form')
    .send('customer=Bo&lines.2.price=0.99&lines.5.trackId=1&lines.5.quantity=13');
  expect(codesOf(response)).toEqual({ 'lines.5.quantity': 'invalid' });
});

test('the 412 page keeps the typed lines, and says how the saved ones differ', async () => {
  const request = supertest(invoiceService().handler);
  await request.post('/').send(INVOICE);
  await request.patch('/1').send({ lines: [{ id: 'L2', trackId: 3, quantity: 2 }, { trackId: 7 }] });
  const typed =
    '_method=PATCH&_version=1&lines.0.id=L1&lines.0.trackId=1&lines.1.id=L2&lines.1.trackId=2&lines.1.quantity=2';
  const { text } = await request.post('/1').accept('html').type('form').send(typed).expect(412);
  expect(Array.from(text.matchAll(/<li><a href="#(.*?)">(.*?)</g), ([, ...parts]) => parts)).toEqual([
    ['editInvoice--lines-0', 'Lines (1) is no longer saved.'],
    ['editInvoice--lines-1-trackId', 'Lines (2): Track is saved as: Restless and Wild'],
    ['editInvoice--lines', 'Lines is saved with a line that is not here: Été &lt;b&gt;, 0.99, 1'],
  ]);
  expect(text).toContain('value="Fast As a Shark"');
  expect(text).toContain('name="_version" value="2"');
});

test.each([
  [{ name: 'g', inputs: [] }, 'a group needs an array of inputs'],
  [{ name: 'g', type: 'text', inputs: line }, 'a group has no type'],
  [{ name: 'g', maxItems: 1, inputs: line }, 'maxItems is for a list'],
  [{ name: 'g', inputs: [{ name: 'a', tpye: 'x' }] }, 'input "g": input "a": there is no property "tpye"'],
  [{ name: 'g', inputs: [{ name: '0' }] }, "could be taken for a line's index"],
  [{ name: 'g', inputs: line, constraints: [{ sense: 'mandatory', field: 'skew' }] }, 'there is no input "skew"'],
  [{ name: 'a', scale: 2 }, 'are for the type decimal'],
  [{ name: 'a', type: 'decimal', currency: '$' }, 'three capitals'],
])('%j cannot start', (input, fault) => {
  expect(() => echoService({ inputs: [input] })).toThrow(fault);
});
