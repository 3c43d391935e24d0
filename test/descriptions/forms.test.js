// Groups, decimals, typed variables, searches and nested kinds: the schemas and the service have to agree.
import Ajv from 'ajv/dist/2020.js';
import { beforeAll, expect, test } from 'vitest';
import { createService } from 'westl';
import { completeTransition } from '../../transitions/transition.js';
import { readDesign } from '../../transitions/wstl/read.js';
import { transitions } from '../support/invoices.ts';
import { listen } from '../support/listen.js';
import { descriptionOf, send, useServices } from './described.js';
import { judgeOf, MEDIA_TYPES } from './openapi-judge.js';

const services = useServices();
const JSON_ONLY = { accept: 'application/json' };
let [invoices, orders] = [];
beforeAll(async () => {
  [invoices, orders] = [await judgeOf(services.invoices), await judgeOf(services.orders)];
  await invoices.ask('addInvoice', 201, 'POST', '/', JSON_ONLY, { customer: 'Ann', lines: [{ trackId: 1 }] });
});

test('a query takes a decimal as a string or a number', () => {
  const { schema } = orders.operation('readOrder').parameters.find(({ name }) => name === 'above');
  expect(['1.5', 1.5, '1.55'].map((value) => orders.faultsOf(schema, value).length === 0)).toEqual([true, true, false]);
});

test.each(MEDIA_TYPES)('nested rows in %s meet their schemas, and wrong ones do not', async (accept) => {
  await invoices.ask('listInvoices', 200, 'GET', '/', { accept });
  const invoice = await invoices.ask('readInvoice', 200, 'GET', '/1', { accept });
  const order = await orders.ask('readOrder', 200, 'GET', '/orders/1000', { accept });
  for (const [judge, { schema, body }, right, wrong] of [
    [invoices, invoice, '"price":"0.99"', '"price":0.99'],
    [invoices, invoice, '"price":"0.99"', '"price":"0.9"'],
    [orders, order, '"yen":"7"', '"yen":"7.0"'],
    [orders, order, '"total":"1.000"', '"total":null'],
  ])
    expect(judge.faultsOf(schema, JSON.parse(JSON.stringify(body).replaceAll(right, wrong))), wrong).not.toEqual([]);
});

const line = (more) => ({ customer: 'Ann', lines: [{ trackId: 1 }, { trackId: 2, ...more }] });
const parcel = { contents: [{ partId: 1 }] };
const order = (more) => ({ total: 11, colours: ['red', 'blue'], parcels: [parcel, parcel], ...more });
const inParcel = (more) => order({ parcels: [parcel, { contents: [{ partId: 1 }, { partId: 2, ...more }] }] });
const REQUESTS = {
  addInvoice: [() => invoices, 201, 'POST', '/'],
  editInvoice: [() => invoices, 200, 'PATCH', '/2'],
  addOrder: [() => orders, 200, 'POST', '/orders'],
  editOrder: [() => orders, 200, 'PATCH', '/orders/1000'],
  rate: [() => orders, 200, 'POST', '/ratings'],
};

test.each([
  ['addInvoice', true, line({ price: '19.99' })],
  ['addInvoice', true, line({ price: 19.99 })],
  ['addInvoice', true, line({ price: '1.500' })],
  ['addInvoice', false, line({ price: '1.505' })],
  ['addInvoice', false, line({ price: '-1' })],
  ['addInvoice', false, line({ price: -1 })],
  ['addInvoice', false, line({ price: '1,50' })],
  ['addInvoice', false, line({ quantity: 0 })],
  ['addInvoice', false, line({ trackId: undefined })],
  ['addInvoice', false, { customer: 'Ann' }],
  ['addInvoice', false, { customer: 'Ann', lines: [] }],
  ['addInvoice', false, { customer: 'Ann', lines: [1] }],
  ['addInvoice', false, { customer: 'Ann', lines: Array(201).fill({ trackId: 1 }) }],
  ['editInvoice', true, {}],
  ['editInvoice', true, { gifts: null }],
  ['editInvoice', false, { lines: null }],
  ['editInvoice', false, { lines: [{ quantity: 2 }] }],
  ['addOrder', true, order({ total: '99999999999999999999.999' })],
  ['addOrder', true, inParcel({ yen: 5 })],
  ['addOrder', false, inParcel({ yen: 5.5 })],
  ['addOrder', false, inParcel({ yen: '5.5' })],
  ['addOrder', false, order({ total: 10.4 })],
  ['addOrder', false, order({ colours: ['red'] })],
  ['addOrder', false, order({ colours: undefined })],
  ['addOrder', false, order({ address: { box: '7' } })],
  ['addOrder', false, order({ parcels: [parcel, { contents: [] }] })],
  ['editOrder', true, { address: null }],
  ['editOrder', true, { address: { street: 'High Street' } }],
  ['editOrder', false, { address: { city: null } }],
  ['editOrder', false, { colours: null }],
  ['editOrder', false, { parcels: [parcel, { contents: [] }] }],
  ['rate', true, { share: 0.5, stars: [{ topic: 'price', count: 5 }] }],
  ['rate', false, { share: 0.5, stars: [{ topic: 'price', count: 6 }] }],
])('%s and its schema agree (%s, case %#)', async (name, isValid, body) => {
  const [judgeFor, status, method, path] = REQUESTS[name];
  const judge = judgeFor();
  await judge.ask(name, isValid ? status : 422, method, path, JSON_ONLY, body);
  const { schema } = judge.operation(name).requestBody.content['application/json'];
  expect(judge.faultsOf(schema, JSON.parse(JSON.stringify(body))).length === 0).toBe(isValid);
});

test.each([
  [true, {}],
  [true, { 'parcels.0.notes': '', 'parcels.1.contents.0.yen': '5', 'parcels.1.contents.10.partId': '3' }],
  [false, { 'parcels.0.contents.0.partId': undefined }],
  [false, { 'parcels.0.contents.0.yen': '5.5' }],
  [false, { 'parcels.1.contents.0.yen': '5.5' }],
  [false, { 'parcels.0.contents.10.partId': '1', 'parcels.0.contents.10.yen': '5.5' }],
  [false, { 'parcels.1.notes': 'text' }],
])('a form and its schema agree (%s, %j)', async (isValid, more) => {
  const all = {
    total: '11',
    colours: ['red', 'blue'],
    'parcels.0.contents.0.partId': '1',
    'parcels.1.contents.0.partId': '2',
    ...more,
  };
  const fields = JSON.parse(JSON.stringify(all));
  const { content } = orders.operation('addOrder').requestBody;
  for (const [type, body] of [
    ['application/x-www-form-urlencoded', new URLSearchParams()],
    ['multipart/form-data', new FormData()],
  ]) {
    for (const [name, value] of Object.entries(fields)) for (const entry of [value].flat()) body.append(name, entry);
    const { status } = await send(`${services.orders}/orders`, { method: 'POST', headers: JSON_ONLY, body });
    expect([status, orders.faultsOf(content[type].schema, fields).length === 0]).toEqual([
      isValid ? 200 : 422,
      isValid,
    ]);
  }
});

test('a file in a line is in the multipart body alone', () => {
  const { content } = orders.operation('addOrder').requestBody;
  expect(content['multipart/form-data'].schema.properties['parcels.0.label']).toMatchObject({ format: 'binary' });
  const without = [content['application/x-www-form-urlencoded'], orders.document.components.schemas['AddOrder.input']];
  expect(JSON.stringify(without)).not.toContain('binary');
  expect(Object.keys(orders.operation('scan').requestBody.content)).toEqual(['multipart/form-data']);
});

test('a variable has its declared rules, also where a search form calls it otherwise, and a miss is a 404', async () => {
  const { parameters, responses } = orders.operation('readOrder');
  expect(parameters[0]).toMatchObject({ name: 'number', in: 'path', schema: { type: 'integer', minimum: 1000 } });
  expect(responses[404].description).toContain('breaks its rules');
  await orders.ask('readOrder', 404, 'GET', '/orders/999', JSON_ONLY);
  expect(await descriptionOf(services.orders, 'blueprint')).toContain('+ n (number, required) - N. From 1000.');
});

test.each(['html', 'openapi', 'openapi-plain', 'restdoc', 'spore', 'sos', 'blueprint', 'alps', 'tree'])(
  'every search that %s names answers',
  async (format) => {
    for (const [url, q, match] of [
      [services.invoices, 'shark', { value: 2, text: 'Fast As a Shark' }],
      [services.orders, 'wash', { value: 3, text: 'Washer' }],
    ]) {
      const text = (await (await send(`${url}/_description?_format=${format}`)).text())
        .replace(/&#(x?\w+);/g, (_, code) => String.fromCodePoint(Number(`0${code}`)))
        .replaceAll('&amp;', '&');
      const searches = new Set(text.match(/http:\S+(?=\{&q\})/g));
      expect(searches.size).toBeGreaterThan(1);
      for (const search of searches) {
        const filled = search.replace('{id}', '1').replace('{number}', '1000');
        expect(await (await send(`${filled}&q=${q}`)).json(), search).toEqual([match]);
      }
    }
  },
);

test("RestDoc's schemas stand alone, and its examples are accepted", async () => {
  const { schemas, resources } = await descriptionOf(services.orders, 'restdoc');
  const compile = (types) =>
    new Ajv({ strictTypes: false }).compile(
      schemas[types.find(({ type }) => type === 'application/json').schema].schema,
    );
  for (const [method, { examples, accepts }] of resources.flatMap(({ methods }) => Object.entries(methods)))
    for (const { path, headers, body } of examples) {
      const response = await send(new URL(path, services.orders), { method, headers, body: body || undefined });
      expect(response.status, await response.text()).toBeLessThan(300);
      if (headers['Content-Type'] === 'application/json') expect(compile(accepts)(JSON.parse(body)), body).toBe(true);
    }
  const validate = compile(resources[0].methods.GET.response.types);
  const text = await (await send(`${services.orders}/orders/1000?_format=json`)).text();
  expect([text, text.replace('"yen":"7"', '"yen":7')].map((json) => validate(JSON.parse(json)))).toEqual([true, false]);
});

test.each(['invoices', 'orders'])('the WeSTL of the %s can be served, and then is the same', async (name) => {
  const written = await descriptionOf(services[name], 'wstl');
  const design = readDesign(written);
  // The orders name their list only inside a group.
  expect(design.related).toEqual(name === 'orders' ? { parts: [] } : { tracks: [] });
  const service = createService(design);
  for (const { name } of design.transitions) if (name !== 'findInOrder') service.on(name, () => ({}));
  expect(await descriptionOf(await listen(service.handler()), 'wstl')).toEqual(written);
  if (name === 'invoices')
    expect(design.transitions.map(completeTransition)).toEqual(transitions.map(completeTransition));
});
