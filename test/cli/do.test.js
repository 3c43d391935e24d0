import { describe, expect, onTestFinished, test } from 'vitest';
import { createClient } from 'westl/client';
import { formOf, stub, wstl } from '../client/stub.js';
import { westl } from '../support/command.js';
import { startDemo } from '../support/demo.js';

const perform = (...args) => westl(['do', ...args]);

async function demoUrl(env) {
  const { url, close } = await startDemo({ env });
  onTestFinished(close);
  return url;
}

const dataAt = async (url) => (await createClient().enter(url)).data;

test('a write takes text, lists, labels and JSON, and shows what it led to', async () => {
  const url = await demoUrl();
  const added = await perform(
    url,
    'addTask',
    'title=a=b é',
    'tags=home',
    'tags=food',
    'due=2030-01-31',
    'assigneeId=Ada',
  );
  expect(added).toEqual({
    code: 0,
    stderr: 'addTask: done\n',
    stdout: expect.stringContaining(`a=b é  (${url}/tasks/7)`),
  });
  const edited = await perform(url, 'listTasks', 'editTask', 'due:=null', '--item', '7', '--json');
  expect([edited.stderr, JSON.parse(edited.stdout).data]).toMatchObject([
    '',
    { title: 'a=b é', tags: ['home', 'food'], due: null, assigneeId: 1 },
  ]);
  expect(await perform(`${url}/tasks/7`, 'removeTask')).toEqual({ code: 0, stderr: 'removeTask: done\n', stdout: '' });
  expect((await dataAt(url)).open).toBe(4);
});

test('--item is repeated for a row below a row, and one too many does nothing', async () => {
  const url = await demoUrl();
  const notesOf = async () => (await fetch(`${url}/tasks/1/notes?_format=json`)).json();
  const before = await notesOf();
  const steps = ['listTasks', 'listNotes', 'removeNote', '--item', '1', '--item', `${before[0].id}`];
  expect(await perform(url, ...steps, '--item', '9')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--item 9'),
  });
  expect(await notesOf()).toEqual(before);
  expect((await perform(url, ...steps)).code).toBe(0);
  expect(await notesOf()).toEqual(before.slice(1));
});

test('off a terminal nothing is asked, and bad input is named and not sent', async () => {
  const url = await demoUrl();
  const { code, stdout, stderr } = await westl(['do', url, 'addTask', 'titel=x', 'due=31/01/2030', '--json'], {
    input: 'An answer\n',
  });
  expect(JSON.parse(stdout).errors.map((error) => `${error.name} ${error.code}`)).toEqual([
    'titel unknown',
    'title required',
    'due date',
  ]);
  expect([code, stderr, (await dataAt(url)).open]).toEqual([1, expect.stringContaining('Did you mean "title"?'), 4]);
});

test('credentials come from the URL, and help does not repeat them', async () => {
  const url = await demoUrl({ DEMO_PASSWORD: 'sesame' });
  const signedIn = url.replace('//', '//ann:sesame@');
  expect((await perform(url, 'listTasks', 'completeTask', '--item', '1')).stderr).toContain('is not on offer');
  expect((await perform(signedIn, 'listTasks', 'completeTask', '--item', '1')).code).toBe(0);
  expect((await dataAt(`${url}/tasks/1`)).status).toBe('completed');
  expect((await perform(signedIn, 'addTask', '-h')).stdout).toContain(`Usage: westl do ${url} addTask title=TEXT`);
});

describe('long work', () => {
  test('is waited for, with no bar off a terminal', async () => {
    const { stdout, stderr } = await perform(await demoUrl(), 'archiveTasks');
    expect([stderr, stdout.match(/^\d+(?= .* archived)/gm)]).toEqual(['archiveTasks: done\n', ['4', '2']]);
  });

  const job = (progress) => ({ ...wstl([], { 'x-westl': { progress } }), status: 202 });
  const working = (last) =>
    stub(({ method, path }) => {
      if (method === 'POST') return { ...job({ state: 'running' }), headers: { location: '/job', 'retry-after': '0' } };
      return path === '/job' ? job(last) : wstl([{ name: 'start', href: '/', action: 'append' }]);
    });

  test('is left running by --no-wait, and `get` shows its state without waiting', async () => {
    const { url, lines } = await working({ state: 'running', completed: 1, total: 4 });
    expect((await perform(url, 'start', '--no-wait')).stderr).toBe(`start: started; see ${url}/job\n`);
    expect((await westl(['get', `${url}/job`])).stdout).toContain('running, 1 of 4');
    expect(lines()).toEqual(['GET /', 'POST /', 'GET /job']);
  });

  test('that fails exits with 1 and its reason', async () => {
    const { url } = await working({ state: 'failed', detail: 'The disk is full.' });
    expect(await perform(url, 'start')).toMatchObject({
      code: 1,
      stderr: 'westl: The work failed. The disk is full.\n',
    });
  });
});

describe('--help', () => {
  test('comes from the live form, and performs nothing', async () => {
    const url = await demoUrl();
    await (await createClient().enter(`${url}/users`)).do('addUser', { name: 'Mei' });
    expect((await perform(url, 'listTasks', 'assignTask', 'assigneeId=4', '--item', '1', '--help')).stdout).toBe(
      `Usage: westl do ${url} listTasks assignTask --item 1 [assigneeId=CHOICE]

Assign
Gives the task to a user, or to nobody.
PUT ${url}/tasks/1/assignee

Inputs:
  assigneeId=CHOICE  Assignee  one of 1 (Ada), 2 (Björn), 3 (Chidi), 4 (Mei); now "1"
`,
    );
    expect((await dataAt(`${url}/tasks/1`)).assigneeId).toBe(1);
  });

  test('without --item shows the form of any row, but none of its values', async () => {
    const url = await demoUrl();
    const { stdout } = await perform(url, 'listTasks', 'searchTasks', 'q=the release', 'editTask', '--help');
    expect(stdout).toContain(`listTasks searchTasks 'q=the release' editTask --item ID [title=TEXT]`);
    expect(stdout).not.toMatch(/now "|\/tasks\/\d/);
    expect(JSON.parse((await perform(url, 'listTasks', 'completeTask', '--help', '--json')).stdout)).toEqual({
      name: 'completeTask',
      method: 'POST',
      template: `${url}/tasks/{id}/complete`,
      bulk: `${url}/_bulk/completeTask`,
      prompt: 'Complete',
      inputs: [],
    });
  });

  test('lists what is on offer after a URL alone, and the flags without one', async () => {
    const { url } = await stub(() => wstl([{ name: 'start', href: '/', action: 'append' }]));
    expect(await perform(url, '--help')).toMatchObject({ code: 0, stdout: expect.stringContaining('start  POST') });
    expect(await perform(url)).toMatchObject({ code: 2, stderr: expect.stringContaining('start  POST') });
    expect(await perform('--help')).toMatchObject({ code: 0, stdout: expect.stringContaining('--no-wait') });
  });
});

test('a file is read only for an input that takes one, and only when it is named with "@"', async () => {
  const inputs = [{ name: 'scan', 'x-westl': { type: 'file' } }, { name: 'note' }];
  const { url, last } = await stub(() => wstl([{ name: 'upload', href: '/', action: 'append', inputs }]));
  await perform(url, 'upload', 'scan=@test/fixtures/polls.apib', 'note=@LICENSE');
  const { scan, note } = Object.fromEntries(await formOf(last()));
  expect([scan.name, await scan.text(), note]).toEqual(['polls.apib', expect.stringContaining('# Polls'), '@LICENSE']);
  await westl(['do', url, 'upload', 'scan=@-'], { input: 'Piped' });
  expect(await Object.fromEntries(await formOf(last())).scan.text()).toBe('Piped');
  expect(await perform(url, 'upload', 'scan=LICENSE')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Write scan=@LICENSE'),
  });
});
