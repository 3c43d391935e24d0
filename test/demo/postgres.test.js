import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { query } from '../support/postgres.js';
import { runDemo, spawnDemo, withPostgres } from './instances.js';
import { addTask, open, search } from './walker.js';
import { health, hold } from './writes.js';

const postgres = withPostgres();
const PATIENTLY = { timeout: 30_000 };

test('instances that start together migrate once', async () => {
  const DATABASE_URL = await postgres.createDatabase();
  const roots = await Promise.all(Array.from({ length: 6 }, () => runDemo({ DATABASE_URL })));
  for (const root of roots) expect((await open(root)).row).toEqual({ open: 4, completed: 2, archived: 0 });
  expect(await query(DATABASE_URL, 'select name from users')).toHaveLength(3);
});

test('50 clients over two processes each add to one row, and no addition is lost', async () => {
  const env = { DATABASE_URL: await postgres.createDatabase(), LOG_LEVEL: 'silent' };
  const roots = await Promise.all([spawnDemo(env).started(), spawnDemo(env).started()]);
  await addTask(roots[0], { title: 'Shared' });
  const lists = await Promise.all(roots.map((root) => search(root, { q: 'Shared' })));
  const read = (client) => lists[client % 2].goFrom(lists[client % 2].row, 'readTask');
  const tags = Array.from({ length: 50 }, (_, client) => `client-${client}`);
  let refusals = 0;

  async function add(tag, client) {
    for (let attempt = 1; ; attempt++) {
      const task = await read(client);
      const ifMatch = { 'if-match': task.headers.get('etag') };
      const { status } = await task.go('editTask', { tags: [...task.row.tags, tag] }, ifMatch);
      if (status === 200) return;
      expect(status).toBe(412);
      refusals++;
      await sleep(client * 20 * Math.min(attempt, 4));
    }
  }
  await Promise.all(tags.map(add));
  expect((await read(0)).row.tags.sort()).toEqual(tags.sort());
  expect(refusals).toBeGreaterThan(0);
});

test('a long poll on one instance wakes on a write through another', async () => {
  const env = { DATABASE_URL: await postgres.createDatabase() };
  const [one, other] = [await runDemo(env), await runDemo(env)];
  const { answer } = await hold(one);
  await addTask(other, { title: 'Wake up' });
  expect(await answer).toMatchObject({ status: 200, row: { open: 5 } });
});

test('a change made while the listening connection was lost still wakes a long poll', async () => {
  const DATABASE_URL = await postgres.createDatabase();
  const { answer } = await hold(await runDemo({ DATABASE_URL }));
  await query(DATABASE_URL, 'delete from tasks where id = 1');
  const ended = await query(
    DATABASE_URL,
    `select pg_terminate_backend(pid) from pg_stat_activity where datname = current_database() and query = 'select 1'`,
  );
  expect(ended).toHaveLength(1);
  expect(await answer).toMatchObject({ status: 200, row: { open: 3 } });
});

test('the answer is 503 while the database is down, and all is well once it is back', async () => {
  const env = { DATABASE_URL: await postgres.createDatabase() };
  const [one, other] = [await runDemo(env), await runDemo(env)];
  const task = await addTask(one, { title: 'Survivor' });
  expect(await health(one)).toBe(200);

  // Readers keep on through the shutdown, so that some are cut off in the middle of a query.
  const seen = new Set();
  const read = async () => {
    while ([...seen].every((status) => status === 200)) seen.add((await task.go('self')).status);
  };
  await Promise.all([read(), read(), read(), postgres.stop()]);
  try {
    expect([...seen].filter((status) => status !== 200)).toEqual([503]);
    expect(await health(one)).toBe(503);
    const refused = await task.go('completeTask');
    expect([refused.status, refused.headers.get('retry-after')]).toEqual([503, '2']);
    expect((await fetch(one, { headers: { accept: 'text/html' } })).status).toBe(503);
    await expect(runDemo(env)).rejects.toThrow(/^Cannot open the database at DATABASE_URL\..* Nothing answers there\./);
  } finally {
    await postgres.start();
  }

  for (const root of [one, other]) await expect.poll(() => health(root), PATIENTLY).toBe(200);
  const { answer } = await hold(other);
  await task.go('completeTask');
  expect(await answer).toMatchObject({ status: 200, row: { completed: 3 } });
});
