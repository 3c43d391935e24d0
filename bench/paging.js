// What a page of the demo's task list costs at 1,000,000 tasks, against what it costs at 1,000.
// Run: node --import tsx bench/paging.js
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { sql } from 'kysely';
import { connect } from '../demo/store/store.js';
import { startDemo } from '../test/support/demo.js';
import { startPostgres } from '../test/support/postgres.js';

const SIZES = [1000, 1_000_000];
const [WARM_UP, ROUNDS] = [50, 300];
const SAMPLES = 6;
const CHUNK = 20_000;
const WORST_RATIO = 1.5;

/** Each page, and what its data must be. A cursor is what the page before gives as `next`. */
const PAGES = {
  'first page': { path: () => '/tasks', firstId: (size) => size },
  'middle page': { path: (size) => `/tasks?_cursor=older-${size / 2}`, firstId: (size) => size / 2 - 1 },
  'last page': { path: () => '/tasks?_cursor=older-26', firstId: () => 25 },
  'first page, open tasks': { path: () => '/tasks?status=open', firstId: (size) => size },
  'home page (counts)': { path: () => '/', firstId: () => undefined },
};

/** Adds tasks after the samples, a third of them completed and all of them assigned. */
async function fill(url, size) {
  const { kysely: db, close } = await connect(url);
  const isPostgres = url.startsWith('postgres');
  // PostgreSQL is slow to update one row many times in one transaction, so the counts are set afterwards.
  if (isPostgres) await sql`alter table tasks disable trigger count_added`.execute(db);
  for (let done = SAMPLES; done < size; done += CHUNK) {
    const [first, last] = [sql.lit(done + 1), sql.lit(Math.min(done + CHUNK, size))];
    await sql`
      with recursive numbers (n) as (select ${first} union all select n + 1 from numbers where n < ${last})
      insert into tasks (title, "foldedTitle", status, "assigneeId")
      select 'Task ' || n, 'TASK ' || n, case n % 3 when 0 then 'completed' else 'open' end, 1 + n % 3 from numbers
    `.execute(db);
  }
  if (isPostgres) {
    await sql`alter table tasks enable trigger count_added`.execute(db);
    await sql`update counts set open = (select count(*) from tasks where status = 'open'),
      completed = (select count(*) from tasks where status = 'completed')`.execute(db);
    await sql`vacuum analyze`.execute(db);
  }
  await close();
}

async function time(url, firstId) {
  const start = performance.now();
  const response = await fetch(url);
  const body = await response.text();
  const elapsed = performance.now() - start;
  const { data } = JSON.parse(body).wstl;
  assert.deepEqual([data[0].id, data.length], [firstId, firstId === undefined ? 1 : 25]);
  return elapsed;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function measure(database, createDatabase) {
  const demos = [];
  try {
    for (const size of SIZES) {
      const url = await createDatabase(size);
      await fill(url, size);
      demos.push({ size, ...(await startDemo({ env: { DATABASE_URL: url, NODE_ENV: 'production' } })) });
    }
    const times = Object.fromEntries(Object.keys(PAGES).map((page) => [page, { 1000: [], 1000000: [] }]));
    // The sizes take turns, and swap places each round, so that whatever else the machine does falls on both.
    for (let round = -WARM_UP; round < ROUNDS; round++) {
      for (const [page, { path, firstId }] of Object.entries(PAGES)) {
        for (const { size, url } of round % 2 ? demos : demos.toReversed()) {
          const elapsed = await time(url + path(size), firstId(size));
          if (round >= 0) times[page][size].push(elapsed);
        }
      }
    }
    for (const [page, bySize] of Object.entries(times)) {
      const [small, large] = SIZES.map((size) => median(bySize[size]));
      console.log(
        `| ${database} | ${page} | ${small.toFixed(2)} | ${large.toFixed(2)} | ${(large / small).toFixed(2)} |`,
      );
      if (large / small > WORST_RATIO) process.exitCode = 1;
    }
  } finally {
    await Promise.all(demos.map(({ close }) => close()));
  }
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}. Medians of ${ROUNDS} requests.\n`);
console.log('| database | page | 1,000 tasks, ms | 1,000,000 tasks, ms | ratio |\n| --- | --- | --- | --- | --- |');
const postgres = await startPostgres();
const folder = mkdtempSync(join(tmpdir(), 'westl-paging-'));
try {
  await measure('SQLite', (size) => `file:${join(folder, `${size}.db`)}`);
  await measure('PostgreSQL', postgres.createDatabase);
} finally {
  await postgres.close();
  rmSync(folder, { recursive: true, force: true });
}
