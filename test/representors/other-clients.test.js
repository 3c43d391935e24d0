// Other people's clients, at the demo.
import { promisify } from 'node:util';
import { Client } from 'ketting';
import Kitsu from 'kitsu';
import sirenParser from 'siren-parser';
import traverson from 'traverson';
import JsonHalAdapter from 'traverson-hal';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { createService } from 'westl';
import { corpora } from '../support/corpora.js';
import { startDemo } from '../support/demo.js';
import { listen } from '../support/listen.js';
import { demoAnswers } from './support/demo-answers.js';
import { schemaFaults } from './support/schemas.js';
import { BOOK, startShelf } from './support/shelf.js';

const HAL_FORMS = 'application/prs.hal-forms+json';
const SIREN = 'application/vnd.siren+json';
const JSONAPI = 'application/vnd.api+json';

function ketting(url, mediaType) {
  const client = new Client(url);
  client.contentTypeMap = { [mediaType]: client.contentTypeMap[mediaType] };
  return client;
}

describe('at the demo', () => {
  let demo;
  beforeEach(async () => {
    demo = await startDemo();
  });
  afterEach(() => demo.close());
  const at = (path) => new URL(path, demo.url).href;
  const relation = (name) => at(`/_description#${name}`);

  test.each([HAL_FORMS, SIREN])('Ketting adds, edits, completes and removes a task in %s', async (mediaType) => {
    const tasks = await ketting(demo.url, mediaType).follow(relation('listTasks'));
    const fields = { title: 'Tea', description: 'Green', tags: ['a', 'b'], due: '2030-01-31', assigneeId: 2 };
    const added = await (await tasks.get()).action('addTask').submit(fields);
    expect(added.headers.get('content-type')).toBe(mediaType);
    const task = added.follow('self');

    await (await task.refresh()).action('editTask').submit({ title: 'Coffee' });
    await (await task.refresh()).action('assignTask').submit({});
    const stale = await task.refresh();
    expect(stale.data).toMatchObject({ ...fields, title: 'Coffee', status: 'open' });
    expect((await stale.follow(relation('readUser')).get()).data.id).toBe(2);

    await stale.action('completeTask').submit({});
    await expect(stale.action('editTask').submit({ title: 'Late' })).rejects.toMatchObject({ status: 412 });
    const done = await task.refresh();
    expect([done.data.status, done.hasAction('completeTask')]).toEqual(['completed', false]);

    const found = await (await tasks.refresh()).action('searchTasks').submit({ q: 'coffee' });
    expect(found.links.getMany('item').map(({ href }) => href)).toEqual([task.uri]);
    await done.action('removeTask').submit({});
    await expect(task.refresh()).rejects.toMatchObject({ status: 404 });
  });

  test.each(['application/hal+json', 'application/vnd.collection+json', JSONAPI])(
    'Ketting walks the pages in %s',
    async (mediaType) => {
      for (let count = 0; count < 30; count++)
        await fetch(at('/tasks'), { method: 'POST', body: new URLSearchParams({ title: `Task ${count}` }) });
      const client = ketting(demo.url, mediaType);
      const home = await client.go().get();
      // JSON:API has no place for a link of the service's own.
      const start =
        mediaType === JSONAPI
          ? client.go(home.data.meta.actions.find(({ name }) => name === 'listTasks').href)
          : home.follow(relation('listTasks'));
      const pages = [await start.get()];
      while (pages.at(-1).links.has('next')) pages.push(await pages.at(-1).follow('next').get());
      expect(pages.length).toBeGreaterThan(1);
      expect(new Set(pages.flatMap((page) => page.links.getMany('item').map(({ href }) => href))).size).toBe(36);
      expect((await pages[0].follow('item').refresh()).headers.get('content-type')).toBe(mediaType);
    },
  );

  test.each([HAL_FORMS, SIREN, 'application/vnd.collection+json'])(
    "in %s Ketting does not take the link to the notes' task for one of the notes",
    async (mediaType) => {
      const notes = await ketting(demo.url, mediaType).go('/tasks/1/notes').get();
      expect(notes.links.getMany('item').map(({ href }) => href)).toEqual(
        [1, 2].map((id) => at(`/tasks/1/notes/${id}`)),
      );
      expect(notes.links.get(relation('readTask')).href).toBe(at('/tasks/1'));
    },
  );

  test('Traverson walks the HAL, and posts to it', async () => {
    traverson.registerMediaType(JsonHalAdapter.mediaType, JsonHalAdapter);
    const from = (...relations) =>
      traverson
        .from(demo.url)
        .jsonHal()
        .withRequestOptions({ headers: { accept: 'application/hal+json', 'content-type': 'application/hal+json' } })
        .follow(relation('listTasks'), ...relations);
    const call = (builder, method, ...rest) => promisify(builder[method].bind(builder))(...rest);
    const search = from('search', 'item[0]', 'self', relation('readUser')).withTemplateParameters({ q: 'backups' });
    expect(await call(search, 'getResource')).toMatchObject({ id: 2, name: 'Björn' });
    const response = await call(from(relation('addTask')), 'post', { title: 'Tea' });
    expect([response.statusCode, JSON.parse(response.body).title]).toEqual([201, 'Tea']);
  });

  test('kitsu reads and writes JSON:API', async () => {
    const api = new Kitsu({ baseURL: demo.url, axiosOptions: { proxy: false } });
    expect((await api.get('tasks')).data).toHaveLength(6);
    const assignee = { data: { type: 'users', id: '3' } };
    const { data: added } = await api.post('tasks', { title: 'Tea', tags: ['a'], assignee });
    expect(added).toMatchObject({ type: 'task', id: '7', title: 'Tea', tags: ['a'], assigneeId: 3 });
    const { data: edited } = await api.patch('tasks', { id: added.id, title: 'Coffee' });
    expect(edited).toMatchObject({ title: 'Coffee', tags: ['a'], assignee: { links: { related: at('/users/3') } } });
    await expect(api.post('tasks', { title: '' })).rejects.toMatchObject({
      errors: [{ status: '422', code: 'required', source: { pointer: '/data/attributes/title' } }],
    });
    expect((await api.delete('tasks', added.id)).status).toBe(204);
    await expect(api.get(`tasks/${added.id}`)).rejects.toMatchObject({ errors: [{ status: '404' }] });
  });
});

describe('every answer of the demo', () => {
  test('is one that siren-parser accepts', async () => {
    const parse = sirenParser.default ?? sirenParser;
    const answers = await demoAnswers(SIREN);
    const entities = new Map(answers.map(({ request, body }) => [request, parse(body)]));
    expect(entities.get('GET /tasks').getSubEntitiesByRel('item')).toHaveLength(6);
    expect(entities.get('GET /tasks/1').getActionByName('editTask').getFieldByName('due').type).toBe('date');
    // Siren has no shape for an error.
    for (const { request, status, type } of answers)
      expect(type, request).toBe(status < 400 ? SIREN : 'application/problem+json');
  });

  test('in JSON:API has data or errors, as its status says', async () => {
    for (const { request, status, type, body } of await demoAnswers(JSONAPI)) {
      const expected = status < 400 ? [true, undefined] : [false, String(status)];
      expect([type, 'data' in body, body.errors?.[0].status], request).toEqual([JSONAPI, ...expected]);
    }
  });

  describe.skipIf(!corpora)('meets the public schema', () => {
    test.each([
      ['siren', SIREN, { links: [{ rel: ['made-up'], href: 'https://example.com/' }] }],
      ['jsonapi', JSONAPI, { data: { type: 'task', id: 1 } }],
    ])('of %s', async (format, mediaType, faulty) => {
      const faultsOf = schemaFaults()[format];
      expect(faultsOf(faulty)).not.toEqual([]);
      for (const { request, body } of await demoAnswers(mediaType)) expect(faultsOf(body), request).toEqual([]);
    });
  });
});

describe.each([HAL_FORMS, SIREN])('an edit through Ketting in %s', (mediaType) => {
  test.each(['replaceBook', 'editBook'])('%s keeps 0, false, lists and every other value', async (name) => {
    const { url, received } = await startShelf();
    const state = await ketting(url, mediaType).go('/books/1').get();
    await state.action(name).submit({ title: 'Hiver' });
    const { id: _, ...fields } = BOOK;
    const untouched = name === 'editBook' ? fields : {};
    expect({ ...untouched, ...received[0] }).toEqual({ ...fields, title: 'Hiver' });
  });
});

test.each([
  [HAL_FORMS, 'removeNote'],
  [HAL_FORMS, 'default'],
  [SIREN, 'removeNote'],
])("in %s Ketting's default action is not the removal %s, though that is offered first", async (mediaType, removal) => {
  const done = [];
  const item = { href: '/notes/{id}', target: 'item' };
  const transitions = [
    { name: 'listNotes', href: '/notes' },
    { name: 'readNote', rel: ['item'], ...item },
    { name: removal, action: 'remove', ...item },
    { name: 'editNote', action: 'diff', inputs: [{ name: 'title' }], ...item },
  ];
  const service = createService({ transitions })
    .on('listNotes', () => ({ data: [{ id: 1 }], actions: ['readNote', removal, 'editNote'] }))
    .on('readNote', () => ({ data: { id: 1 }, actions: [removal, 'editNote'] }));
  for (const name of [removal, 'editNote']) service.on(name, ({ updated }) => done.push(name) && updated('readNote'));
  const client = ketting(await listen(service.handler()), mediaType);
  const state = await client.go('/notes/1').get();
  await state.action().submit({ title: 'Tea' });
  const list = await (await fetch(client.go('/notes').uri, { headers: { accept: mediaType } })).json();
  const inRow = list.entities?.[0].actions[0].name ?? Object.keys(list._embedded.item[0]._templates)[0];
  expect([done, inRow, state.hasAction('default')]).toEqual([['editNote'], 'editNote', false]);
});
