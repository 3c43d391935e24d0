import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { stub, wstl } from '../client/stub.js';
import { westl } from '../support/command.js';
import { startDemo } from '../support/demo.js';

const get = (...args) => westl(['get', ...args]);
const getJson = async (...args) => JSON.parse((await get(...args, '--json')).stdout);

describe('on the demo', () => {
  let demo;
  beforeAll(async () => {
    demo = await startDemo();
  });
  afterAll(() => demo.close());

  test('a collection is a table, with what the page and its rows offer', async () => {
    expect(await get(demo.url, 'listUsers')).toEqual({
      code: 0,
      stderr: '',
      stdout: `Users  (${demo.url}/users)

id  Name   Email
1   Ada    ada@example.com
2   Björn  bjorn@example.com
3   Chidi
3 rows

On offer:
  home        GET     Home
  listTasks   GET     Tasks
  listUsers   GET     Users
  addUser     POST    Add a user  name= [email=]

On rows, with --item ID:
  readUser    GET     View user
  editUser    PATCH   Edit        [name=] [email=]
  removeUser  DELETE  Remove

On the list:
  get --sort [-]FIELD,…  id, name, email
  get --export csv|json  every page as one file
  do --rows ID,…         removeUser
`,
    });
  });

  test('--item opens a row, even one on a later page', async () => {
    const { stdout } = await get(`${demo.url}/tasks?_limit=2`, '--item', '1');
    expect(stdout).toMatch(/^Title +Write the release notes$/m);
    expect(stdout).toMatch(/^Assignee +Ada$/m);
    expect(stdout).toMatch(/^ {2}editTask +PATCH +Edit +\[title=\]/m);
  });

  test.each(['wstl', 'hal', 'hal-forms', 'siren'])('--json gives the same rows and offers from %s', async (format) => {
    const page = await getJson(demo.url, 'listTasks', 'searchTasks', 'tag=ops', 'assigneeId=björn', '--format', format);
    expect(page.data.map(({ title }) => title)).toEqual(['Test the backups', 'Renew the domain']);
    expect(page.items.map(({ actions, ...item }) => ({ ...item, actions: actions.sort() }))).toEqual([
      { id: '5', url: `${demo.url}/tasks/5`, actions: ['completeTask', 'readTask', 'removeTask'] },
      { id: '2', url: `${demo.url}/tasks/2`, actions: ['readTask', 'removeTask', 'reopenTask'] },
    ]);
    const addTask = page.actions.find(({ name }) => name === 'addTask');
    expect(addTask).toMatchObject({ method: 'POST', href: `${demo.url}/tasks` });
    expect(addTask.inputs.at(-1)).toEqual({
      name: 'assigneeId',
      prompt: 'Assignee',
      type: 'select',
      suggest: ['Ada', 'Björn', 'Chidi'].map((text, index) => ({ value: index + 1, text })),
    });
  });

  test('--all reads every page, and a step may be a link or belong to the page of a row', async () => {
    const list = `${demo.url}/tasks?_limit=2`;
    const ids = async (...args) => (await getJson(list, ...args)).data.map(({ id }) => id);
    expect(await ids('--all')).toEqual([6, 5, 4, 3, 2, 1]);
    expect(await ids('next')).toEqual([4, 3]);
    expect((await ids('listNotes', '--item', '1')).sort()).toEqual([1, 2]);
  });

  test.each([
    [['listTask'], 1, 'Did you mean "listTasks"? On offer: home, listTasks'],
    [['archiveTasks'], 2, '"archiveTasks" changes something'],
    [['listTasks', 'readTask'], 2, 'Say which with --item ID'],
    [['listTasks', '--item', '99'], 1, 'has the id "99"'],
    [['q=milk'], 2, 'Name a transition before its input "q"'],
  ])('%j exits with %i and says why', async (args, code, message) => {
    expect(await get(demo.url, ...args)).toEqual({ code, stdout: '', stderr: expect.stringContaining(message) });
  });

  test('with --json a refusal prints its problem details', async () => {
    const { code, stdout, stderr } = await get(`${demo.url}/tasks/99`, '--json');
    expect([code, JSON.parse(stdout).status, stderr]).toEqual([1, 404, expect.stringContaining('gave 404')]);
  });
});

test('a URL without its scheme is wrong usage', async () => {
  expect(await get('example')).toMatchObject({ code: 2, stderr: expect.stringContaining('not an http or https URL') });
});

test('-H is sent, and the control characters of a server are shown and not obeyed', async () => {
  const text = 'a\x1b[2J\u009b\u202eb';
  const { url, last } = await stub(() =>
    wstl([{ name: 'go', prompt: text, href: '/' }], { title: text, data: [{ text }] }),
  );
  const { stdout } = await get(url, '-H', 'X-Key: one', '-H', 'X-Key: two');
  expect(last().headers['x-key']).toBe('one, two');
  expect(stdout.split(String.raw`a\u001b[2J\u009b\u202eb`)).toHaveLength(4);
  const json = (await get(url, '--json')).stdout;
  expect([JSON.parse(json).title, /[\u009b\u202e]/.test(json)]).toEqual([text, false]);
});

test('an answer that is not JSON goes into a pipe as it is', async () => {
  const { url } = await stub(() => ({ type: 'text/csv', body: 'a,b\r\n1,2' }));
  expect((await get(url)).stdout).toBe('a,b\r\n1,2');
});
