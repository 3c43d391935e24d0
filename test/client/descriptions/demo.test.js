// Every description that we both write and read, as the map of the demo.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createClient } from 'westl/client';
import { startDemo } from '../../support/demo.js';
import { failureOf, onlyTo } from '../stub.js';

const OWN = { list: 'listTasks', add: 'addTask', read: 'readTask', edit: 'editTask', remove: 'removeTask' };
const RELATIONS = {
  list: 'list-tasks',
  search: 'search-tasks',
  add: 'add-task',
  read: 'read-task',
  edit: 'edit-task',
  remove: 'remove-task',
};
const BY_PATH = {
  list: 'getTasks',
  add: 'postTasks',
  read: 'getTasksById',
  edit: 'patchTasksById',
  remove: 'deleteTasksById',
};

let demo;
beforeAll(async () => {
  demo = await startDemo();
});
afterAll(() => demo.close());

async function enter(format, options) {
  const warnings = [];
  const client = createClient({ fetch: onlyTo(demo.url), logger: { debug() {}, warn: (line) => warnings.push(line) } });
  const api = await client.enterDescription(`${demo.url}/_description?_format=${format}`, options);
  expect(warnings).toEqual([]);
  return api;
}

test.each([
  ['wstl', { ...OWN, search: 'searchTasks' }],
  ['openapi', OWN],
  ['openapi-plain', OWN],
  ['restdoc', BY_PATH],
  ['tree', BY_PATH],
  ['spore', { ...OWN, search: 'searchTasks', body: (payload) => ({ payload }) }],
  ['blueprint', { ...RELATIONS, options: { offerAll: true } }],
])('a client made from %s lists, searches, adds, reads, edits and removes', async (format, names) => {
  const { list, search = list, add, read, edit, remove, body = (fields) => fields, options } = names;
  const api = await enter(format, options);
  const found = async (q) => (await api.do(search, { q })).items.map(({ data }) => data.title);
  expect((await api.do(list)).items).toHaveLength(6);

  const task = { title: `Zoë's ${format} & more`, tags: ['a', 'b c'], due: '2030-01-31' };
  const { id } = (await api.do(add, body(task))).data;
  expect(await found(`zoe's ${format} &`)).toEqual([task.title]);
  expect((await api.do(read, { id })).data).toMatchObject(task);

  await api.do(edit, { id, ...body({ title: 'Renamed', due: null }) });
  expect((await api.do(read, { id })).data).toMatchObject({ ...task, title: 'Renamed', due: null });

  await api.do(remove, { id });
  expect((await failureOf(api.do(read, { id }))).problem.status).toBe(404);
  expect(await found('Renamed')).toEqual([]);
});

test.each([
  ['openapi', 'listTasks', 'listNotes', ['readNote', 'removeNote']],
  ['restdoc', 'getTasks', 'getTasksByTaskIdNotes', ['getTasksByTaskIdNotesById', 'deleteTasksByTaskIdNotesById']],
  ['tree', 'getTasks', 'getTasksByIdNotes', ['getTasksByTasksIdNotesById', 'deleteTasksByTasksIdNotesById']],
])('by %s, a task leads to its notes, and a note offers only what is its own', async (format, list, notes, own) => {
  const tasks = await (await enter(format)).do(list);
  const { items } = await tasks.items.find(({ data }) => data.id === 1).do(notes);
  const note = items.find(({ data }) => data.id === 2);
  expect(note.actions.map(({ name, href }) => [name, href])).toEqual(
    own.map((name) => [name, `${demo.url}/tasks/1/notes/2`]),
  );
  expect((await note.do(own[0])).data).toEqual(note.data);
});
