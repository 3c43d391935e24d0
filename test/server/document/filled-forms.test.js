// What a form shows is what sending it stores, so a form that shows the wrong thing loses data.
import supertest from 'supertest';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { actionsOf, createService } from 'westl';
import { readWstl } from '../../../transitions/wstl/read.js';
import { codesOf, echoService } from '../../support/echo.js';

const valuesOf = ({ inputs }) => Object.fromEntries(inputs.map(({ name, value }) => [name, value]));
const actionIn = ({ body }, wanted) => readWstl(body).actions.find(({ name }) => name === wanted);

describe('a field that the handler leaves out of its data', () => {
  function notes({ isShared = true, action = 'replace' } = {}) {
    const load = vi.fn(({ params }) => ({ id: params.id, title: 'Milk', text: `Two pints for ${params.id}` }));
    const service = createService({
      transitions: [
        { name: 'list', href: '/' },
        { name: 'read', href: '/{id}' },
        { name: 'edit', href: '/{id}', action, target: 'item', inputs: [{ name: 'title' }, { name: 'text' }] },
      ],
    })
      .on('list', () => ({
        data: [
          { id: 'a', title: 'Milk' },
          { id: 'b', title: 'Eggs', text: null },
        ],
        actions: ['edit'],
      }))
      .on('read', isShared ? { load } : {}, ({ params }) => ({
        data: { id: params.id, title: 'MILK' },
        actions: ['edit'],
      }))
      .on('edit', { load }, ({ updated }) => updated('read'));
    return { request: supertest(service.handler()), load };
  }

  test.each([true, false])(
    "is in the form on the row's page, as it was loaded (one load for both: %s)",
    async (isShared) => {
      const { request, load } = notes({ isShared });
      expect(valuesOf(actionIn(await request.get('/a'), 'edit'))).toEqual({ title: 'Milk', text: 'Two pints for a' });
      expect(load).toHaveBeenCalledOnce();
    },
  );

  test("is loaded for a list's replacement, for the rows that lack it", async () => {
    const { request, load } = notes();
    const list = readWstl((await request.get('/')).body);
    expect(list.items.map((item) => valuesOf(actionsOf(list, item)[0]))).toEqual([
      { title: 'Milk', text: 'Two pints for a' },
      { title: 'Eggs', text: undefined },
    ]);
    expect(load).toHaveBeenCalledOnce();
  });

  test('is not loaded for a patch, which leaves it alone, nor for a page that only links to the form', async () => {
    const [patched, linked] = [notes({ action: 'diff' }), notes()];
    await patched.request.get('/').expect(200);
    await linked.request.get('/').accept('html').expect(200);
    expect([...patched.load.mock.calls, ...linked.load.mock.calls]).toEqual([]);
  });
});

test("a driver's own id and decimal objects are shown as their text", async () => {
  const spelt = (text) => ({ toJSON: () => text });
  const { request } = echoService(
    { href: '/things{?owner}', action: 'replace', inputs: [{ name: 'owner' }, { name: 'price', type: 'number' }] },
    { row: { owner: spelt('65f0c2'), price: spelt('19.90') } },
  );
  const action = actionIn(await request.get('/things'), 'send');
  expect(valuesOf(action)).toEqual({ owner: '65f0c2', price: '19.90' });
  expect(action.href).toMatch(/\/things\?owner=65f0c2$/);
});

test.each(['Asia/Tokyo', 'America/Los_Angeles', 'UTC'])('a Date that stands for a day keeps it in %s', async (zone) => {
  vi.stubEnv('TZ', zone);
  onTestFinished(() => vi.unstubAllEnvs());
  const fields = ['local', 'utc'].map((name) => ({ name, type: 'date' }));
  const service = createService({
    transitions: [
      { name: 'read', href: '/', kind: 'days' },
      { name: 'edit', href: '/', action: 'replace', inputs: fields },
    ],
    kinds: { days: { fields } },
    checkResponses: true,
  })
    .on('read', () => ({ data: { local: new Date(2027, 2, 4), utc: new Date('2027-03-04') }, actions: ['edit'] }))
    .on('edit', ({ updated }) => updated('read'));
  const response = await supertest(service.handler()).get('/').expect(200);
  const days = { local: '2027-03-04', utc: '2027-03-04' };
  expect([response.body.wstl.data[0], valuesOf(actionIn(response, 'edit'))]).toEqual([days, days]);
});

test('a replacement shows the default that it would store in place of a null', async () => {
  const inputs = [{ name: 'size', type: 'integer', value: 3 }];
  const formOf = async (action) =>
    valuesOf(actionIn(await echoService({ action, inputs }, { row: { size: null } }).request.get('/things'), 'send'));
  expect([await formOf('replace'), await formOf('diff')]).toEqual([{ size: 3 }, { size: undefined }]);
});

describe('a default that comes from the path is held to the rules', () => {
  const select = { type: 'select', suggest: { related: 'teams', value: 'id', text: 'id' } };
  test.each([
    [{ maxLength: 3 }, {}, 'max-length'],
    [{ maxLength: 3, readOnly: true }, {}, 'max-length'],
    [{ type: 'integer' }, {}, 'integer'],
    [select, {}, 'option'],
    [select, { team: 'theirs' }, 'option'],
  ])('%j, sent %j', async (rules, sent, code) => {
    const { request, seen } = echoService(
      { href: '/things/{teamId}', inputs: [{ name: 'team', value: '{teamId}', ...rules }] },
      { options: { related: { teams: [{ id: '7' }] } } },
    );
    expect(codesOf(await request.post('/things/theirs').send(sent).expect(422))).toEqual({ team: code });
    await request.post('/things/7').expect(200);
    expect(seen.map(({ team }) => String(team))).toEqual(['7']);
  });
});

test('a person sees a hidden input that a link has filled', async () => {
  const { request } = echoService({ inputs: [{ name: 'role', type: 'hidden', value: 'guest' }, { name: 'name' }] });
  const controlAt = async (url) =>
    (await request.get(url).accept('html')).text.match(/<input[^>]*name="role"[^>]*>/)[0];
  expect(await controlAt('/things?_form=send')).toMatch(/type="hidden".*value="guest"/);
  expect(await controlAt('/things?_form=send&role=admin')).toMatch(/^(?!.*hidden).*value="admin"/);
});

test("a related list is asked with the variables of its form's path, on the page as in the check", async () => {
  const asked = [];
  const inputs = [{ name: 'member', type: 'select', suggest: { related: 'members', value: 'id', text: 'id' } }];
  const members = ({ params }) => {
    asked.push(params);
    return [{ id: 'ann' }];
  };
  const service = createService({
    transitions: [
      { name: 'project', href: '/p/{id}' },
      { name: 'tasks', href: '/p/{projectId}/tasks' },
      { name: 'add', href: '/p/{projectId}/tasks', action: 'append', inputs },
      { name: 'assign', href: '/p/{projectId}/tasks/{id}', action: 'append', target: 'item', inputs },
    ],
    related: { members },
  })
    .on('project', ({ params }) => ({ actions: [{ name: 'add', params: { projectId: params.id } }] }))
    .on('tasks', () => ({ data: [{ id: 1 }, { id: 2 }], actions: ['assign'] }))
    .on('add', ({ removed }) => removed('tasks'))
    .on('assign', ({ removed }) => removed('tasks'));
  const request = supertest(service.handler());
  await request.get('/p/a%20b').expect(200);
  await request.post('/p/a%20b/tasks').send({ member: 'ann' }).expect(204);
  await request.get('/p/c/tasks').expect(200);
  await request.get('/p/c/tasks/2?_form=assign').expect(200);
  expect(asked).toEqual([{ projectId: 'a b' }, { projectId: 'a b' }, { projectId: 'c' }, { projectId: 'c', id: '2' }]);
});
