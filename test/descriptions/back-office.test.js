// Orders, exports, files, bulk actions, keys and languages in each description, against real answers.
import { execFile, execFileSync } from 'node:child_process';
import { promisify } from 'node:util';
import { validate } from '@readme/openapi-parser';
import spore from 'spore';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { describeDesign } from '../../descriptions/formats.js';
import { curlLine } from '../../descriptions/notation/raw-request.js';
import { outlineOf } from '../../descriptions/outline/outline.js';
import { backOffice, transitions } from '../support/back-office.ts';
import { NODE_FLAGS } from '../support/global-setup.js';
import { listen } from '../support/listen.js';
import { descriptionOf, send } from './described.js';
import { judgeOf, MEDIA_TYPES } from './openapi-judge.js';

const start = () => listen(backOffice({ languages: ['en', 'de'] }).handler);
const user = { cookie: 'session=ann', accept: 'application/json' };
const named = ({ parameters }, name) => parameters.find((parameter) => parameter.name === name);

test('OpenAPI has what a list takes and gives', async () => {
  const url = await start();
  const { document, operation, ask, faultsOf } = await judgeOf(url);
  expect(await validate(structuredClone(document))).toMatchObject({ valid: true, warnings: [] });
  const list = operation('listTickets');
  const { schema, explode } = named(list, '_sort');
  expect([explode, schema.items.enum]).toEqual([false, ['title', '-title', 'cost', '-cost', 'due', '-due']]);
  expect(faultsOf(schema, ['status'])).not.toEqual([]);
  await ask('listTickets', 422, 'GET', '/tickets?_sort=status', user);
  expect((await ask('listTickets', 200, 'GET', '/tickets?_sort=-cost,due&_all=true', user)).body).toHaveLength(120);
  expect(named(list, '_all').schema).toEqual({ type: 'boolean' });
  expect(named(list, 'Accept-Language').description).toContain('en, de');
  for (const [query, header] of [
    ['', 'X-Total-Count'],
    ['', 'Content-Language'],
    ['?_all=true', 'Content-Disposition'],
  ]) {
    const { headers } = await send(`${url}/tickets${query}`, { headers: { ...user, accept: 'text/csv' } });
    expect([headers.has(header), header in list.responses[200].headers], header).toEqual([true, true]);
  }
  expect(list.responses[200].content).toHaveProperty(['text/csv']);
  expect(operation('printTicket').responses[200].content).toEqual({
    '*/*': { schema: { type: 'string', format: 'binary' } },
  });
});

test.each(MEDIA_TYPES)('a bulk action answers in %s as OpenAPI says', async (accept) => {
  const url = await start();
  const { operation, ask, faultsOf } = await judgeOf(url);
  const values = { _rows: [1, 10, 999].map((id) => `${url}/tickets/${id}`), cost: null };
  const { schema } = operation('editTicketInBulk').requestBody.content['application/json'];
  expect(faultsOf(schema, values)).toEqual([]);
  await ask('editTicketInBulk', 200, 'POST', '/_bulk/editTicket', { ...user, accept }, values);
  for (const [status, _rows] of [
    [422, []],
    [413, Array(101).fill(values._rows[0])],
  ]) {
    expect(faultsOf(schema, { _rows })).not.toEqual([]);
    await ask('editTicketInBulk', status, 'POST', '/_bulk/editTicket', { ...user, accept }, { _rows });
  }
});

test('a key is described with its statuses, on the writes that take one', async () => {
  const { operation, ask } = await judgeOf(await start());
  const add = (status, key, title) =>
    ask('addTicket', status, 'POST', '/tickets', { ...user, 'idempotency-key': key }, { title });
  await add(201, 'a', 'One');
  await add(422, 'a', 'Two');
  await add(400, 'a'.repeat(256), 'Two');
  expect(operation('addTicket').responses[409].headers).toHaveProperty('Retry-After');
  const takesKey = (name) => named(operation(name), 'Idempotency-Key') !== undefined;
  expect(['addTicket', 'removeTicketInBulk', 'signIn', 'listTickets'].map(takesKey)).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect(operation('signIn').security).toEqual([]);
});

test("a design's own once reaches its writes, and our names give way to its own", async () => {
  const design = {
    once: true,
    kinds: { bulkResult: { fields: [] } },
    transitions: [
      { name: 'drop', href: '/{id}', action: 'remove', target: 'item', bulk: true },
      { name: 'dropInBulk', href: '/', action: 'append', once: false },
    ],
  };
  const { paths } = JSON.parse(await describeDesign(design, 'openapi', { formats: [] }));
  const { post } = paths['/_bulk/drop'];
  expect([post.operationId, post.tags]).toEqual(['dropInBulk_', ['bulkResult_']]);
  expect([post, paths['/'].post].map((one) => Boolean(named(one, 'Idempotency-Key')))).toEqual([true, false]);
});

test('the spore client sorts, exports and removes in bulk', async () => {
  const url = await start();
  const signedIn = (_, request, next) => {
    request.headers.cookie = user.cookie;
    next();
  };
  const client = spore.createClient(spore.middlewares.json(), signedIn, await descriptionOf(url, 'spore'));
  const call = async (name, ...values) => (await promisify(client[name])(...values)).body;
  expect((await call('listTickets', { _sort: '-cost', _all: true })).map(({ id }) => id).slice(118)).toEqual([2, 1]);
  // This client leaves the port out of Host, so the rows go by their paths.
  const _rows = ['/tickets/9', '/tickets/10'];
  expect(await call('removeTicketInBulk', JSON.stringify({ _rows }))).toMatchObject([{ status: 204 }, { status: 403 }]);
  expect(await call('printTicket', { id: 1 })).toBe('Ticket 001');
});

test('the blueprint parses without a warning', async () => {
  const text = await descriptionOf(await start(), 'blueprint');
  const script = new URL('parse-blueprints.js', import.meta.url).pathname;
  const parsed = String(
    execFileSync(process.execPath, [...NODE_FLAGS, script], { input: JSON.stringify([text]), maxBuffer: 2 ** 28 }),
  );
  expect(parsed).not.toContain('"annotation"');
  for (const part of [
    'remove-ticket-in-bulk',
    '_sort,_all',
    '"_rows"',
    'application/octet-stream',
    'Idempotency',
    'X-Total-Count',
  ])
    expect(parsed).toContain(part);
});

test("RestDoc's pattern for _sort agrees with the service, and OPTIONS describes a bulk URL", async () => {
  const url = await start();
  const { resources } = await descriptionOf(url, 'restdoc');
  const byId = (id) => resources.find((resource) => resource.id === id);
  const [{ pattern }] = byId('listTickets').params._sort.validations;
  for (const order of ['title', '-cost,due', 'status', '--cost'])
    expect(new RegExp(pattern).test(order)).toBe((await send(`${url}/tickets?_sort=${order}`, { headers: user })).ok);
  const { response, statusCodes } = byId('printTicket').methods.GET;
  expect([response.types, statusCodes[406]]).toEqual([[{ type: '*/*' }], undefined]);
  const options = await (await send(`${url}/_bulk/closeTicket`, { method: 'OPTIONS' })).json();
  expect(options.resources.map(({ id }) => id)).toEqual(['closeTicketInBulk']);
});

test('SOS, ALPS, the tree and the reference page have them too', async () => {
  const url = await start();
  const [sos, { alps }, tree, html] = await Promise.all(
    ['sos', 'alps', 'tree', 'html'].map((name) => descriptionOf(url, name)),
  );
  const method = (uri) => sos.Resources.find(({ BaseUri }) => BaseUri === uri).HttpMethods[0];
  expect(['/tickets/{id}/print', '/_bulk/editTicket'].map((uri) => method(uri).ReturnType)).toEqual([
    'file',
    'bulkResult[]',
  ]);
  expect(method('/tickets').Parameters.map(({ Name }) => Name)).toEqual(
    expect.arrayContaining(['_sort', '_all', 'Accept-Language', 'X-Total-Count']),
  );
  const descriptor = (id) => alps.descriptor.find((each) => each.id === id);
  expect(descriptor('listTickets').descriptor.map(({ name }) => name)).toEqual(['q', 'status', '_sort', '_all']);
  expect(['closeTicketInBulk', 'printTicket'].map((id) => descriptor(id).rt)).toEqual(['#bulkResult', undefined]);
  expect(parse(tree)._bulk.children.closeTicket.POST).toMatchObject({
    desc: expect.stringContaining('Idempotency-Key'),
    parameters: [{ _rows: { required: true } }],
  });
  for (const part of ['id="closeTicketInBulk"', 'id="westl-kind-bulkResult"', 'The answer is a file.', '_lang'])
    expect(html).toContain(part);
});

test('the curl line of each bulk action works', async () => {
  const outline = outlineOf({ transitions }, { formats: [], base: await start() });
  const statuses = [];
  for (const operation of outline.operations.filter(({ isBulk }) => isBulk)) {
    const line = `${curlLine(operation.samples[0], operation, outline)} -sS -b session=ann -H 'accept: application/json'`;
    statuses.push(JSON.parse((await promisify(execFile)('sh', ['-c', line])).stdout)[0].status);
  }
  expect(statuses).toEqual([200, 200, 204]);
});
