import { validate as validateOpenApi } from '@readme/openapi-parser';
import { beforeAll, describe, expect, test } from 'vitest';
import { createService } from 'westl';
import { listen } from '../support/listen.js';
import { descriptionOf, SIGNED_IN, send, useServices } from './described.js';
import { judgeOf, MEDIA_TYPES } from './openapi-judge.js';

const services = useServices();

let [demo, awkward] = [];
beforeAll(async () => {
  [demo, awkward] = [await judgeOf(services.demo), await judgeOf(services.awkward)];
});

describe.each(['demo', 'awkward', 'invoices', 'orders'])('the OpenAPI of the %s service', (service) => {
  const judge = () => judgeOf(services[service]);
  const parse = (document) => validateOpenApi(structuredClone(document), { resolve: { external: false } });

  test('passes @readme/openapi-parser', async () => {
    const { document } = await judge();
    expect(await parse(document)).toMatchObject({ valid: true, warnings: [] });
    expect((await parse({ ...document, info: {}, paths: {} })).valid).toBe(false);
  });

  test('has only schemas that compile, and examples that meet them', async () => {
    const { document, compile, faultsOf } = await judge();
    for (const name of Object.keys(document.components.schemas)) compile({ $ref: `#/components/schemas/${name}` });
    for (const { parameters, requestBody } of Object.values(document.paths).flatMap((path) => Object.values(path))) {
      for (const { schema = {}, examples = {} } of [...parameters, ...Object.values(requestBody?.content ?? {})]) {
        compile(schema);
        for (const value of [...(schema.examples ?? []), ...Object.values(examples).map((one) => one.value)])
          expect(faultsOf(schema, value)).toEqual([]);
      }
    }
  });
});

describe.each(MEDIA_TYPES)('real answers in %s', (accept) => {
  const [stranger, user] = [{ accept }, { accept, ...SIGNED_IN }];

  test("the demo's reads meet their schemas", async () => {
    await demo.ask('home', 200, 'GET', '/', user);
    await demo.ask('health', 200, 'GET', '/health', stranger);
    await demo.ask('listTasks', 200, 'GET', '/tasks?_limit=3', user);
    await demo.ask('listTasks', 200, 'GET', '/tasks?q=nothing+at+all', stranger);
    await demo.ask('listTasks', 206, 'GET', '/tasks', { ...user, range: 'resources=1-2' });
    await demo.ask('readTask', 200, 'GET', '/tasks/1', user);
    await demo.ask('readTask', 304, 'GET', '/tasks/1', { ...user, 'if-none-match': '*' });
    await demo.ask('listNotes', 200, 'GET', '/tasks/1/notes', user);
    await demo.ask('readNote', 200, 'GET', '/tasks/1/notes/1', user);
    await demo.ask('signIn', 303, 'GET', '/sign-in', user);
    await demo.ask('listUsers', 200, 'GET', '/users', user);
    await demo.ask('readUser', 200, 'GET', '/users/1', user);
  });

  test("the demo's writes and errors meet theirs", async () => {
    const { location: task } = await demo.ask('addTask', 201, 'POST', '/tasks', user, { title: 'New', assigneeId: 1 });
    await demo.ask('editTask', 200, 'PATCH', task, user, { tags: ['a'], due: '2030-01-31' });
    await demo.ask('assignTask', 200, 'PUT', `${task}/assignee`, user, {});
    const { location: note } = await demo.ask('addNote', 201, 'POST', `${task}/notes`, user, { text: 'Note' });
    await demo.ask('removeNote', 204, 'DELETE', note, user);
    await demo.ask('completeTask', 200, 'POST', `${task}/complete`, user);
    await demo.ask('completeTask', 409, 'POST', `${task}/complete`, user);
    await demo.ask('reopenTask', 200, 'POST', `${task}/reopen`, user);
    await demo.ask('editTask', 412, 'PATCH', task, { ...user, 'if-match': '"0"' }, {});
    await demo.ask('editTask', 422, 'PATCH', task, user, { title: null, due: 'soon' });
    await demo.ask('editTask', 415, 'PATCH', task, { ...user, 'content-type': 'text/plain' }, {});
    await demo.ask('removeTask', 401, 'DELETE', task, stranger);
    await demo.ask('removeTask', 204, 'DELETE', task, user);
    await demo.ask('readTask', 404, 'GET', task, user);
    await demo.ask('listTasks', 416, 'GET', '/tasks', { ...user, range: 'resources=900-' });
    await demo.ask('listTasks', 422, 'GET', '/tasks?status=other', user);
  });

  test("the demo's users and its long work meet theirs", async () => {
    const { location: person } = await demo.ask('addUser', 201, 'POST', '/users', user, { name: accept });
    await demo.ask('editUser', 200, 'PATCH', person, user, { email: null });
    await demo.ask('editUser', 422, 'PATCH', person, user, { name: 'Ada' });
    await demo.ask('removeUser', 204, 'DELETE', person, user);

    // The body of the 202 is the job's status, unless the job is done by then.
    let accepted;
    do {
      const { location: task } = await demo.ask('addTask', 201, 'POST', '/tasks', user, { title: 'Old' });
      await demo.ask('completeTask', 200, 'POST', `${task}/complete`, user);
      accepted = await demo.ask('archiveTasks', 202, 'POST', '/archive-jobs', user);
    } while (accepted.body === undefined);
    const { schema } = demo.operation('readArchiveJob').responses[200].content[accepted.type];
    expect(demo.faultsOf(schema, accepted.body)).toEqual([]);
  });

  test('awkward fields, pages with no data and writes that lead elsewhere meet theirs', async () => {
    const reason = { accept, 'x-reason': 'test' };
    await awkward.ask('list', 200, 'GET', '/things', stranger);
    await awkward.ask('read/thing', 200, 'GET', '/things/1', stranger);
    await awkward.ask('constructor', 200, 'GET', '/things/id/a:b/v1.txt', stranger);
    await awkward.ask('edit', 200, 'PATCH', '/things/1', { ...reason, 'if-match': '*' }, {});
    await awkward.ask('edit', 428, 'PATCH', '/things/1', reason, {});
  });

  test('a wrong type, a missing field and a wrong shape do not', async () => {
    const list = await demo.ask('listUsers', 200, 'GET', '/users', stranger);
    const one = await demo.ask('readUser', 200, 'GET', '/users/1', stranger);
    const error = await demo.ask('readUser', 404, 'GET', '/users/0', stranger);
    const { name } = await (await send(`${services.demo}/users/1?_format=json`)).json();
    for (const { schema, body } of [list, one]) {
      const text = JSON.stringify(body);
      const value = (key) => `"${key}":${JSON.stringify(name)}`;
      const mistyped = text.replace(value('name'), '"name":7').replace(value('value'), '"value":7');
      const renamed = text.replace(value('name'), value('other')).replace('"name":"name"', '"name":"email"');
      for (const wrong of [mistyped, renamed]) expect(demo.faultsOf(schema, JSON.parse(wrong))).not.toEqual([]);
    }
    expect(demo.faultsOf(one.schema, list.body)).not.toEqual([]);
    expect(demo.faultsOf(error.schema, one.body)).not.toEqual([]);
    const unstated = await awkward.ask('read/thing', 200, 'GET', '/things/1', stranger);
    const misdated = JSON.parse(JSON.stringify(unstated.body).replaceAll('1970-01-01T', 'long ago '));
    expect(awkward.faultsOf(unstated.schema, misdated)).not.toEqual([]);
  });
});

test.each(['text/html', 'text/csv', 'application/x-resource+xml'])('answers in %s are listed', async (accept) => {
  for (const [name, path] of Object.entries({ listTasks: '/tasks', readTask: '/tasks/1' })) {
    const [type] = (await send(services.demo + path, { headers: { accept } })).headers.get('content-type').split(';');
    expect(Object.keys(demo.operation(name).responses[200].content)).toContain(type);
  }
});

test('a 202 has the headers of long work', () => {
  expect(Object.keys(demo.operation('archiveTasks').responses[202].headers)).toEqual(['Location', 'Retry-After']);
});

test("a body's schema agrees with the service on what is valid", async () => {
  const { schema } = demo.operation('editTask').requestBody.content['application/json'];
  const bodies = [
    {},
    { due: null },
    { tags: ['a'] },
    { title: null },
    { title: 'x'.repeat(201) },
    { due: '2030-02-30' },
  ];
  for (const [index, body] of bodies.entries()) {
    await demo.ask('editTask', index < 3 ? 200 : 422, 'PATCH', '/tasks/1', SIGNED_IN, body);
    expect(demo.faultsOf(schema, body).length === 0, JSON.stringify(body)).toBe(index < 3);
  }
});

test("bodies in the formats' own shapes are accepted as described", async () => {
  const { content } = demo.operation('addTask').requestBody;
  const bodies = {
    'application/vnd.api+json': { data: { type: 'task', attributes: { title: 'A' } } },
    'application/vnd.collection+json': { template: { data: [{ name: 'title', value: 'A' }] } },
    'application/vnd.siren+json': { title: 'A' },
    'application/x-resource+json': { title: 'A' },
  };
  for (const [type, body] of Object.entries(bodies)) {
    expect(demo.faultsOf(content[type].schema, body)).toEqual([]);
    await demo.ask('addTask', 201, 'POST', '/tasks', { ...SIGNED_IN, 'content-type': type }, body);
  }
});

test('parameters, statuses and security follow from the table and its guards', () => {
  const namesOf = ({ parameters }) => parameters.flatMap(({ name }) => name ?? []);
  expect(namesOf(awkward.operation('list'))).toEqual([
    'q',
    'sort-by',
    'tag',
    '_limit',
    '_cursor',
    'If-None-Match',
    'Prefer',
  ]);
  expect(namesOf(awkward.operation('edit'))).toEqual(['id', 'If-Match', 'X-Reason']);
  expect(Object.keys(awkward.operation('edit').responses).join()).toBe('200,303,404,412,413,415,422,428,429,default');
  expect(Object.keys(awkward.operation('remove').responses).join()).toBe('204,303,404,409,422,default');
  expect(Object.keys(awkward.operation('upload').requestBody.content)).toEqual(['multipart/form-data']);
  expect(awkward.operation('upload').security).toEqual([{ bearer: [] }]);
  expect(demo.operation('listTasks').security).toEqual([]);
  expect(demo.operation('addTask').security).toContainEqual({ basic: [] });
});

test("a user's own format is listed with no schema, even under a built-in name", async () => {
  const representors = [{ name: 'hal', mediaTypes: ['application/hal+json'], render: () => '[]' }];
  const service = createService({ transitions: [{ name: 'home', href: '/' }], representors }).on('home', () => ({}));
  const { paths } = await descriptionOf(await listen(service.handler()), 'openapi');
  expect(paths['/'].get.responses[200].content['application/hal+json']).toEqual({});
});
