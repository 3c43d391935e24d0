import { expect, test } from 'vitest';
import { startDemo } from '../support/demo.js';
import { onBothDatabases, queriesOn, runDemo } from './instances.js';
import { addTask, listTasks, open, pagesFrom, search } from './walker.js';

const idsOf = (pages) => pages.map(({ rows }) => rows.map(({ id }) => id));
const countsOf = async (root) => (await open(root)).row;

onBothDatabases((newDatabase) => {
  const start = async () => runDemo({ DATABASE_URL: await newDatabase() });

  test('a client that knows the root URL and the names does everything, and the rows survive a restart', async () => {
    const env = { DATABASE_URL: await newDatabase() };
    const first = await startDemo({ env });
    try {
      expect(await countsOf(first.url)).toEqual({ open: 4, completed: 2, archived: 0 });
      expect((await addTask(first.url, { title: 'Feed the cat', tags: ['home'], due: '2030-01-31' })).status).toBe(201);
      const found = await search(first.url, { q: 'feed' });
      expect(found.titles).toEqual(['Feed the cat']);
      const task = await found.goFrom(found.row, 'readTask');
      expect([task.offers('completeTask'), task.offers('reopenTask')]).toEqual([true, false]);

      const { suggest } = task.actions.find(({ name }) => name === 'assignTask').inputs[0];
      const person = task.related[suggest.related].find((row) => row[suggest.text] === 'Björn');
      const assigned = await task.go('assignTask', { assigneeId: person[suggest.value] });
      const completed = await assigned.go('completeTask');
      expect([completed.offers('completeTask'), completed.offers('reopenTask')]).toEqual([false, true]);
      expect((await assigned.go('completeTask')).status).toBe(409);
      await completed.go('editTask', { title: 'Feed the dog', due: null });
    } finally {
      await first.close();
    }

    const root = await runDemo(env);
    expect(await countsOf(root)).toEqual({ open: 4, completed: 3, archived: 0 });
    expect((await search(root, { q: 'cat' })).rows).toEqual([]);
    const found = await search(root, { q: 'dog' });
    expect(found.rows).toMatchObject([{ status: 'completed', assigneeName: 'Björn', tags: ['home'], due: null }]);
    const reopened = await found.goFrom(found.row, 'reopenTask');
    expect((await reopened.go('removeTask')).status).toBe(204);
    expect((await reopened.go('self')).status).toBe(404);
    expect(await countsOf(root)).toEqual({ open: 4, completed: 2, archived: 0 });
  });

  test('search takes text as text, whatever its case and accents', async () => {
    const root = await start();
    const titles = ['100% done', '100 percent', 'a_b', 'axb', `it's "so"!`, 'C:\\temp', 'ÉCOLE Straße', 'ΟΔΟΣ Привет'];
    for (const title of titles) await addTask(root, { title });
    const cases = [
      ['%', ['100% done']],
      ['a_b', ['a_b']],
      ['!', [`it's "so"!`]],
      [`'s "so`, [`it's "so"!`]],
      [`' or 1=1 --`, []],
      ['\\', ['C:\\temp']],
      ['strasse école', ['ÉCOLE Straße']],
      ['e\u0301cole STRAẞE', ['ÉCOLE Straße']],
      ['οδός ПРИВЕТ', ['ΟΔΟΣ Привет']],
      ['CAFE', ['Book the café for the launch']],
      ['\ufdfa'.repeat(200), []],
      ['latest', ['Test the backups']],
      ['office', ['Order a whiteboard']],
    ];
    for (const [q, expected] of cases) expect((await search(root, { q })).titles, q).toEqual(expected);
  });

  test('filters combine, and a tag matches whole', async () => {
    const root = await start();
    expect((await search(root, { status: 'completed' })).titles).toEqual(['Order a whiteboard', 'Renew the domain']);
    expect((await search(root, { status: 'open', assigneeId: 2, tag: 'OPS' })).titles).toEqual(['Test the backups']);
    expect((await search(root, { tag: 'op' })).rows).toEqual([]);
    expect((await search(root, { assigneeId: 99 })).status).toBe(422);
  });

  test('text is stored as it came', async () => {
    const input = { title: ' <b>😀</b> 007 ', description: 'a\r\n\tb\n', tags: ['1', 'a,b', '"', 'null'] };
    expect((await (await addTask(await start(), input)).go('self')).row).toMatchObject(input);
  });

  test('cursors lead through the list both ways, keep the query, and are not shifted by a new task', async () => {
    const root = await start();
    const first = await search(root, { _limit: 2 });
    await addTask(root, { title: 'Newer', tags: ['ops'] });
    const pages = await pagesFrom(first, 'next');
    expect(first.offers('prev')).toBe(false);
    expect(idsOf(pages).join(' ')).toBe('6,5 4,3 2,1');
    expect(idsOf(await pagesFrom(pages.at(-1), 'prev')).join(' ')).toBe('2,1 4,3 6,5 7');
    expect(idsOf(await pagesFrom(await search(root, { tag: 'ops', _limit: 2 }), 'next')).join(' ')).toBe('7,5 2');
    for (const _cursor of ['x', 'older-', 'older-0', 'older--1', 'newer-1e3', 'older-2147483648', "older-1' --"]) {
      const { problem } = await search(root, { _cursor });
      expect(problem, _cursor).toMatchObject({ status: 400, detail: expect.stringContaining('cursor') });
    }
  });

  test('Range gives a part of the list', async () => {
    const home = await open(await start());
    const part = await home.go('listTasks', {}, { range: 'resources=1-2' });
    expect([part.status, part.headers.get('content-range')]).toEqual([206, 'resources 1-2/6']);
    expect(idsOf([await part.go('prev'), part, await part.go('next')]).join(' ')).toBe('6 5,4 3,2');
    expect((await home.go('listTasks', {}, { range: 'resources=999999999999999-' })).status).toBe(416);
  });

  test('an export has every page of a search', async () => {
    const root = await start();
    const add = (n) => open(`${root}/tasks`, { method: 'POST', body: new URLSearchParams({ title: `Chore ${n}` }) });
    for (let n = 0; n < 105; n++) await add(n);
    const rows = await (await fetch((await search(root, { q: 'chore', _limit: 2 })).extras.export)).json();
    expect(rows.map(({ title }) => title)).toEqual(Array.from({ length: 105 }, (_, n) => `Chore ${104 - n}`));
  });

  test('odd ids are 404', async () => {
    const root = await start();
    const ids = ['0', '-1', '01', '1.0', '1e0', 'x', '%20', '%27', '2147483648', '9'.repeat(400), '__proto__', '99'];
    for (const path of ['tasks/ID', 'users/ID', 'tasks/ID/notes', 'tasks/1/notes/ID', 'archive-jobs/ID']) {
      for (const id of ids) expect((await open(`${root}/${path.replace('ID', id)}`)).status, `${path} ${id}`).toBe(404);
    }
    expect((await open(`${root}/tasks/%00`)).status).toBe(400);
    expect((await open(`${root}/tasks/2/notes/1`)).status).toBe(404);
    expect(await (await fetch(`${root}/tasks/1.json`)).json()).toMatchObject({ id: 1, assigneeName: 'Ada' });
  });

  test('a name that is taken shows on its field, also when two callers race for it', async () => {
    const users = await (await open(await start())).go('listUsers');
    const answers = await Promise.all(['Zoë', 'zoe', ' ZOË '].map((name) => users.go('addUser', { name })));
    expect(answers.map(({ status }) => status).sort()).toEqual([201, 422, 422]);
    const ada = await users.goFrom(users.row, 'readUser');
    expect((await ada.go('editUser', { name: 'chidi' })).problem.errors).toMatchObject([
      { name: 'name', code: 'taken' },
    ]);
    expect((await ada.go('editUser', { name: 'ADA' })).row).toMatchObject({ name: 'ADA', email: 'ada@example.com' });
    expect((await ada.go('editUser', { email: null })).row).toMatchObject({ name: 'ADA', email: null });
  });

  test('removing a user or a task leaves nothing dangling', async () => {
    const DATABASE_URL = await newDatabase();
    const root = await runDemo({ DATABASE_URL });
    const task = await addTask(root, { title: 'Doomed', assigneeId: 1 });
    const note = await (await task.go('listNotes')).go('addNote', { text: 'So is this.' });
    await (await open(task.row['x-westl'].links.assigneeId)).go('removeUser');
    expect((await task.go('self')).row).toMatchObject({ assigneeId: null, assigneeName: null });
    expect((await task.go('removeTask', {}, { 'if-match': task.headers.get('etag') })).status).toBe(412);

    await task.go('removeTask');
    expect((await note.go('self')).status).toBe(404);
    const notes = (await queriesOn(DATABASE_URL)).selectFrom('notes').select('id');
    expect(await notes.execute()).toEqual([{ id: 1 }, { id: 2 }]);
    expect((await addTask(root, { title: 'Next' })).row.id).toBeGreaterThan(task.row.id);
  });

  test('of writes that race, those with one version give one winner and those with none all succeed', async () => {
    const task = await addTask(await start(), { title: 'Contested' });
    const race = async (send) =>
      (await Promise.all(Array.from({ length: 8 }, (_, n) => send(`Title ${n}`)))).map(({ status }) => status).sort();
    const oneWinner = (others) => [200, ...Array(7).fill(others)];
    const ifMatch = { 'if-match': task.headers.get('etag') };
    expect(await race((title) => task.go('editTask', { title }, ifMatch))).toEqual(oneWinner(412));
    const { version } = (await task.go('self')).actions.find(({ name }) => name === 'editTask')['x-westl'];
    expect(await race((title) => task.go('editTask', { title, _version: version }))).toEqual(oneWinner(412));
    expect(await race((title) => task.go('editTask', { title }))).toEqual(oneWinner(200));
    expect(await race((title) => task.go('editTask', { title }, { 'if-match': '*' }))).toEqual(oneWinner(200));
    expect(await race(() => task.go('completeTask'))).toEqual(oneWinner(409));
  });

  test('the archive job is accepted, reports progress and leads to its result', async () => {
    const root = await start();
    const accepted = await (await open(root)).go('archiveTasks');
    expect(accepted.status).toBe(202);
    const result = async () => (await open(accepted.headers.get('location'))).titles;
    await expect.poll(result, { timeout: 30_000 }).toEqual(['Order a whiteboard', 'Renew the domain']);
    expect(await countsOf(root)).toEqual({ open: 4, completed: 0, archived: 2 });
    expect((await listTasks(root)).rows.map(({ status }) => status)).toEqual(Array(4).fill('open'));
    expect((await open(root)).offers('archiveTasks')).toBe(false);
  });
});
