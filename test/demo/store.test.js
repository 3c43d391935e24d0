import { copyFileSync } from 'node:fs';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { createTaskService } from '../../demo/service.js';
import { readSettings } from '../../demo/settings.js';
import { archiveBatch, findJob, startJob } from '../../demo/store/jobs.js';
import { connect } from '../../demo/store/store.js';
import { countTasks } from '../../demo/store/task-list.js';
import { listen } from '../support/listen.js';
import { newFile, onBothDatabases, queriesOn, runDemo, spawnDemo } from './instances.js';
import { addTask, listTasks, open, pagesFrom, search } from './walker.js';

/** Makes the number of completed tasks 500, with the two samples. */
async function withManyCompleted(url) {
  const { kysely: db, close } = await connect(url);
  await sql`with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < 498)
    insert into tasks (title, "foldedTitle", status) select 'Old', 'OLD', 'completed' from numbers`.execute(db);
  await close();
  return url;
}

onBothDatabases((newDatabase) => {
  test('a write that comes between the load and the lock is noticed', async () => {
    const db = await connect(await newDatabase());
    onTestFinished(db.close);
    /** What somebody else does once a request has loaded its row, and before its transaction begins. */
    let meanwhile;
    const table = (name) => ({
      ...db.table(name),
      transaction: (work) =>
        sql
          .raw(meanwhile)
          .execute(db.kysely)
          .then(() => db.table(name).transaction(work)),
    });
    const root = await listen(createTaskService({ ...db, table }, readSettings({}), console.error).handler());
    const edit = (name, set) => `update ${name} set ${set}, version = version + 1 where id = 1`;
    for (const [other, request, body, isConditional, status] of [
      [edit('tasks', 'due = null'), 'PATCH /tasks/1', { title: 'Stale' }, true, 412],
      [edit('tasks', 'due = null'), 'DELETE /tasks/1', {}, true, 412],
      [edit('tasks', 'due = null'), 'POST /tasks/1/complete', {}, true, 412],
      [edit('users', 'email = null'), 'PATCH /users/1', { name: 'Stale' }, true, 412],
      [edit('users', 'email = null'), 'DELETE /users/1', {}, true, 412],
      [edit('tasks', `status = 'completed'`), 'PUT /tasks/1/assignee', { assigneeId: 2 }, false, 409],
      [edit('tasks', 'due = null'), 'PATCH /tasks/1', { title: 'Either way' }, false, 200],
      ['delete from tasks where id = 6', 'POST /tasks/6/notes', { text: 'Orphan' }, false, 422],
      ['delete from users where id = 3', 'POST /tasks', { title: 'Orphan', assigneeId: 3 }, false, 422],
    ]) {
      const [method, path] = request.split(' ');
      const row = await open(root + path.split('/', 3).join('/'));
      const headers = {
        'content-type': 'application/json',
        ...(isConditional && { 'if-match': row.headers.get('etag') }),
      };
      meanwhile = other;
      expect((await open(root + path, { method, headers, body: JSON.stringify(body) })).status, request).toBe(status);
    }
    expect((await open(`${root}/tasks/1`)).row).toMatchObject({
      title: 'Either way',
      status: 'completed',
      assigneeId: 1,
    });
    expect((await search(root, { q: 'orphan' })).rows).toEqual([]);
  });

  test('the archive job carries on after a restart, and wakes long polls', async () => {
    const DATABASE_URL = await withManyCompleted(await newDatabase());
    const db = await queriesOn(DATABASE_URL);
    const { id } = await startJob(db);
    await archiveBatch(db);
    expect(await startJob(db)).toEqual({ id });
    expect(await findJob(db, id)).toMatchObject({ state: 'running', completed: 200, total: 500 });

    const root = await runDemo({ DATABASE_URL });
    let home = await open(root);
    while (home.row.completed > 0) {
      home = await open(root, { headers: { 'if-none-match': home.headers.get('etag'), prefer: 'wait=60' } });
    }
    expect(home.row).toEqual({ open: 4, completed: 0, archived: 500 });
    expect(await findJob(db, id)).toMatchObject({ state: 'done', completed: 500 });
  });

  test('instances share a job without counting a task twice, and leave a reopened one alone', async () => {
    const url = await withManyCompleted(await newDatabase());
    const db = await queriesOn(url);
    const started = await Promise.all([startJob(db), startJob(db), startJob(db)]);
    // On PostgreSQL each start draws an id, and any of them may be the first to insert.
    const [{ id }] = started;
    expect(started).toEqual([{ id }, { id }, { id }]);
    await db.updateTable('tasks').set({ status: 'open' }).where('id', '=', 2).execute();
    const worked = await Promise.all(Array.from({ length: 5 }, () => archiveBatch(db)));
    expect(worked.filter(Boolean)).toHaveLength(3);
    expect(await findJob(db, id)).toMatchObject({ state: 'done', completed: 499 });
    expect(await countTasks(db)).toEqual({ open: 5, completed: 0, archived: 499 });
  });

  test('a retry with the same key adds no second row, also at another instance', async () => {
    const env = { DATABASE_URL: await newDatabase() };
    const [one, other] = [await runDemo(env), await runDemo(env)];
    const add = async (root) =>
      (await listTasks(root)).go('addTask', { title: 'Once' }, { 'idempotency-key': 'a-key' });
    expect([await add(one), await add(other)].map(({ status, row }) => [status, row.id])).toEqual([
      [201, 7],
      [201, 7],
    ]);
    expect((await search(other, { q: 'once' })).titles).toEqual(['Once']);
  });

  test('a database that a later version has migrated is refused, and left as it was', async () => {
    const DATABASE_URL = await newDatabase();
    const { kysely: db, close } = await connect(DATABASE_URL);
    onTestFinished(close);
    await sql`insert into kysely_migration values ('999-later', '2999-01-01T00:00:00.000Z')`.execute(db);
    await expect(runDemo({ DATABASE_URL })).rejects.toThrow(/later version of the demo .*"999-later"/);
    await sql`delete from kysely_migration where name = '999-later'`.execute(db);
    expect((await listTasks(await runDemo({ DATABASE_URL }))).rows).toHaveLength(6);
  });

  test('every acknowledged write is there after kill -9', async () => {
    const env = { DATABASE_URL: await newDatabase() };
    const demo = spawnDemo(env);
    const list = await listTasks(await demo.started());
    const acknowledged = [];
    async function write(_, writer) {
      for (let n = 0; ; n++) {
        const title = `Write ${n} of writer ${writer}`;
        const answer = await list.go('addTask', { title }).catch(() => undefined);
        if (answer === undefined) return;
        expect(answer.status).toBe(201);
        if (acknowledged.push(title) === 60) demo.kill('SIGKILL');
      }
    }
    await Promise.all(Array.from({ length: 6 }, write));
    expect((await demo.ended).code).toBe(null);

    const root = await runDemo(env);
    const kept = (await pagesFrom(await search(root, { q: 'writer' }), 'next')).flatMap(({ titles }) => titles);
    expect(acknowledged.length).toBeGreaterThanOrEqual(60);
    expect(kept).toEqual(expect.arrayContaining(acknowledged));
    expect((await open(root)).row.open).toBe(4 + kept.length);
  });
});

// Version 1.0.0 made this file. It is never made again: a later version has to migrate it.
test('a database file of version 1.0.0 opens, with all that it held', async () => {
  const file = newFile();
  copyFileSync(new URL('../fixtures/tasks-1.0.0.db', import.meta.url), file);
  const root = await runDemo({ DATABASE_URL: `file:${file}` });
  const found = await search(root, { q: 'creme' });
  expect(found.rows).toMatchObject([
    {
      title: 'Crème brûlée 🍮',
      description: 'Two\nlines',
      tags: ['a, b', 'ü'],
      due: '2030-01-31',
      assigneeName: 'Zoë',
    },
  ]);
  const notes = await (await found.goFrom(found.row, 'readTask')).go('listNotes');
  expect(notes.rows).toMatchObject([{ text: 'Kept since 1.0.0.' }]);
  expect((await addTask(root, { title: 'New' })).row.id).toBe(8);
  // The file holds an archive job that had not finished.
  await expect
    .poll(async () => (await open(root)).row, { timeout: 30_000 })
    .toEqual({ open: 6, completed: 0, archived: 2 });
});
