import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { createClient } from 'westl/client';
import { failureOf, namesOf } from './stub.js';

const collect = async (iterable) => {
  const all = [];
  for await (const each of iterable) all.push(each);
  return all;
};

/** The demo's whole workflow. It knows the root URL and the names of transitions, and nothing else. */
async function workflow(url, options) {
  const home = await createClient({ ...options, headers: { authorization: `Basic ${btoa('ann:sesame')}` } }).enter(url);
  expect(home.data).toEqual({ open: 4, completed: 2, archived: 0 });
  expect(namesOf(home).sort()).toEqual(['addTask', 'archiveTasks', 'home', 'listTasks', 'listUsers']);

  const users = await home.do('listUsers');
  let user = await users.do('addUser', { name: 'Zoë & Co', email: 'zoe@example.com' });
  expect([user.status, user.data.name]).toEqual([201, 'Zoë & Co']);
  const taken = await failureOf(users.do('addUser', { name: 'Zoë & Co' }));
  expect(taken).toMatchObject({ code: 'refused', problem: { status: 422, errors: [{ name: 'name', code: 'taken' }] } });
  user = await user.do('editUser', { email: null });
  expect([user.data.name, user.data.email ?? null]).toEqual(['Zoë & Co', null]);

  const invalid = await failureOf(home.do('addTask', { title: 'x'.repeat(201), due: '2027-02-30', assigneeId: 99 }));
  expect(invalid.code).toBe('invalid-input');
  expect(invalid.problem.errors.map(({ code }) => code)).toEqual(['max-length', 'date', 'option']);

  const added = await home.do('addTask', {
    title: 'Buy oat milk',
    tags: ['home', 'food'],
    due: new Date('2030-01-31'),
  });
  expect(added.data).toMatchObject({
    title: 'Buy oat milk',
    tags: expect.arrayContaining(['home', 'food']),
    due: '2030-01-31',
  });
  expect(added.action('editTask').inputs.map(({ name }) => name)).toEqual(['title', 'description', 'tags', 'due']);
  expect(await added.optionsOf('assignTask', 'assigneeId')).toContainEqual({
    value: Number(user.data.id),
    text: 'Zoë & Co',
  });
  const edited = await added.do('editTask', { description: 'Two\nlitres', due: null });
  expect([edited.data.title, edited.data.description, edited.data.due ?? null]).toEqual([
    'Buy oat milk',
    'Two\nlitres',
    null,
  ]);
  expect((await failureOf(added.do('editTask', { title: 'Lost' }))).problem.status).toBe(412);
  expect((await failureOf(added.do('removeTask'))).problem.status).toBe(412);
  const assigned = await edited.do('assignTask', { assigneeId: Number(user.data.id) });
  expect((await assigned.follow('assigneeId')).data.name).toBe('Zoë & Co');
  expect((await assigned.do('assignTask')).data.assigneeId).toBe(Number(user.data.id));

  const notes = await assigned.do('listNotes');
  expect(notes.items).toEqual([]);
  await notes.do('addNote', { text: 'The blue one.' });
  const [note] = (await notes.reload()).items;
  expect((await note.do('readNote')).data.text).toBe('The blue one.');
  expect((await note.do('removeNote')).status).toBe(204);

  const tasks = await home.do('listTasks');
  const found = await tasks.do('searchTasks', { q: 'oat milk', status: 'open' });
  expect(found.items.map(({ data }) => data.title)).toEqual(['Buy oat milk']);
  expect((await found.do('searchTasks', { status: 'completed' })).items).toHaveLength(2);
  expect(namesOf(found.items[0]).sort()).toEqual(['completeTask', 'readTask', 'removeTask']);
  const completed = await found.items[0].do('completeTask');
  expect([completed.can('completeTask'), completed.can('reopenTask')]).toEqual([false, true]);
  await (await completed.do('reopenTask')).do('completeTask');

  const paged = await createClient(options).enter(`${tasks.url}?_limit=3`);
  expect((await collect(paged.pages())).map(({ items }) => items.length)).toEqual([3, 3, 1]);
  expect((await collect(paged.allItems())).map(({ data }) => Number(data.id))).toEqual([7, 6, 5, 4, 3, 2, 1]);
  expect(paged.can('addTask')).toBe(false);

  const archived = await home.do('archiveTasks');
  expect(archived.items.map(({ data }) => `${data.id} ${data.status}`)).toEqual([
    '7 archived',
    '4 archived',
    '2 archived',
  ]);
  await (await archived.items[0].follow('self')).do('removeTask');
  await user.do('removeUser');
  expect((await home.reload()).data).toEqual({ open: 4, completed: 0, archived: 2 });
  return tasks;
}

/** Every path but the root's gets other words, and a prefix. */
const moved = (href) =>
  href === '/' ? href : `/v2${href.replace(/\/([a-z-]+)/g, (_, word) => `/${[...word].reverse().join('')}`)}`;

const FORMATS = [
  ['wstl', 'application/prs.wstl+json'],
  ['hal-forms', 'application/prs.hal-forms+json'],
  ['siren', 'application/vnd.siren+json'],
  ['hal', 'application/hal+json'],
  ['cj', 'application/vnd.collection+json'],
  ['jsonapi', 'application/vnd.api+json'],
  ['resource', 'application/x-collection+json'],
  ['resource-yaml', 'application/x-collection+yaml'],
  ['resource-xml', 'application/x-collection+xml'],
];

/** Gives the path that the list of tasks had. */
async function run(format, mediaType) {
  const { startDemo } = await import('../support/demo.js');
  const { url, close } = await startDemo({ env: { DEMO_PASSWORD: 'sesame' } });
  onTestFinished(close);
  const tasks = await workflow(url, { format });
  expect(tasks.headers.get('content-type')).toBe(mediaType);
  return new URL(tasks.url).pathname;
}

test.each(FORMATS)('one script runs the whole workflow in %s', async (format, mediaType) => {
  expect(await run(format, mediaType)).toBe('/tasks');
});

describe('when every href but the root has changed', () => {
  beforeAll(() => {
    vi.resetModules();
    vi.doMock('../../demo/transitions.js', async (original) => ({
      ...(await original()),
      transitions: (await original()).transitions.map((each) => ({ ...each, href: moved(each.href) })),
    }));
    vi.doMock('westl', async (original) => {
      const westl = await original();
      const defineResource = (each) => westl.defineResource({ ...each, path: moved(each.path ?? `/${each.name}s`) });
      return { ...westl, defineResource };
    });
  });

  afterAll(() => {
    vi.doUnmock('../../demo/transitions.js');
    vi.doUnmock('westl');
  });

  test.each(FORMATS)('it still does in %s', async (format, mediaType) => {
    expect(await run(format, mediaType)).toBe('/v2/sksat');
  });
});
