// What a page of a resource costs at 1,000,000 rows, against what it costs at 1,000, and how soon 500 tables are served.
// Run: npm run build && node --import tsx bench/resources.js [start|pages]
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { sql } from 'kysely';
import Sqlite from 'libsql';
import { openDatabase } from 'westl/sql';
import { query, startPostgres } from '../test/support/postgres.js';
import { LABELLED, queriesFor, salesScript, serveSales } from '../test/support/sales.js';

const SIZES = [1000, 1_000_000];
const [WARM_UP, ROUNDS] = [20, 200];
const PAGE = 25;
const LIMITS = [1, PAGE, 100];
const WORST_RATIO = 2;
const [TABLES, STARTS, SLOWEST_START_MS] = [500, 3, 3000];
const JSON_TYPE = 'application/json';

/** Each order as `_sort` and as SQL, and the number of rows before each page. */
const ORDERS = { id: 'id', '-amount': 'amount desc, id desc' };
const PLACES = { first: () => 0, middle: (size) => size / 2, last: (size) => size - PAGE };

const get = (url) => fetch(url, { headers: { accept: JSON_TYPE } });
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** A page's URL, which is the `next` of the page before it, and the ids that the database says are on it. */
async function pageAt({ db, url }, sort, offset) {
  const text = `select id from sale order by ${ORDERS[sort]} limit ${PAGE} offset ${offset}`;
  const { rows } = await sql.raw(text).execute(db.kysely);
  const page = { href: `${url}/sales?_sort=${sort}`, ids: rows.map(({ id }) => Number(id)), times: [] };
  if (offset === 0) return page;
  const before = await get(`${page.href}&_offset=${offset - PAGE}`);
  await before.text();
  const [, next] = /<([^>]*_cursor=[^>]*)>; rel="next"/.exec(before.headers.get('link'));
  return { ...page, href: new URL(next, url).href };
}

async function time({ href, ids }) {
  const start = performance.now();
  const body = await (await get(href)).text();
  const elapsed = performance.now() - start;
  const rows = JSON.parse(body);
  assert.deepEqual(
    rows.map(({ id }) => id),
    ids,
  );
  for (const name of LABELLED) assert.equal(rows[0][`${name}_id_label`], `${name} ${rows[0][`${name}_id`]}`);
  return elapsed;
}

async function measure(database, create) {
  const services = [];
  try {
    for (const size of SIZES) {
      const source = await create(size);
      const db = await openDatabase(source);
      services.push({ size, source, db, ...(await serveSales(db)) });
    }
    const pairs = [];
    for (const sort of Object.keys(ORDERS)) {
      for (const [place, offsetIn] of Object.entries(PLACES)) {
        const pages = await Promise.all(services.map((service) => pageAt(service, sort, offsetIn(service.size))));
        pairs.push({ name: `${place}, by ${sort}`, pages });
      }
    }
    // The sizes take turns, and swap places each round, so that whatever else the machine does falls on both.
    for (let round = -WARM_UP; round < ROUNDS; round++) {
      for (const { pages } of pairs) {
        for (const page of round % 2 ? pages : pages.toReversed()) {
          const elapsed = await time(page);
          if (round >= 0) page.times.push(elapsed);
        }
      }
    }
    for (const { name, pages } of pairs) {
      const [small, large] = pages.map(({ times }) => median(times));
      console.log(`| ${database} | ${name} | ${[small, large, large / small].map((n) => n.toFixed(2)).join(' | ')} |`);
      if (large / small > WORST_RATIO) process.exitCode = 1;
    }
    const paths = LIMITS.map((limit) => `/sales?_limit=${limit}`);
    const counts = [];
    for (const { source } of services)
      counts.push((await queriesFor(source, paths, JSON_TYPE)).map(({ queries }) => queries));
    console.log(`| ${database} | queries for ${LIMITS.join(', ')} rows | ${counts.join(' | ')} | |`);
    if (counts.some((each) => new Set(each).size > 1)) process.exitCode = 1;
  } finally {
    for (const { db, close } of services) await close().then(db.close);
  }
}

/** Tables of ten columns, each with a unique rule and two foreign keys, one of them to the same first table. */
function manyTablesScript() {
  const table = (n) => `create table thing_${n} (
    id integer primary key, name varchar(80) not null unique, notes text, price numeric(8, 2), amount integer,
    is_open boolean, due date, changed timestamp, owner_id integer references thing_0,
    other_id integer references thing_${Math.max(n - 1, 0)})`;
  return Array.from({ length: TABLES }, (_, n) => table(n)).join(';');
}

/** From starting `westl serve --write` to its first list: the time that passed, and the CPU time of its process. */
async function timeStart(source) {
  const reporter = 'data:text/javascript,process.on("message", () => process.send(process.cpuUsage()))';
  const start = performance.now();
  const child = fork(new URL('../dist/cli/main.js', import.meta.url), ['serve', source, '--write', '--port', '0'], {
    execArgv: ['--import', reporter],
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  });
  const ended = once(child, 'exit');
  try {
    const [said] = await Promise.race([once(child.stdout, 'data'), ended]);
    const [, url] = / at (http:\S+)/.exec(said) ?? assert.fail('westl serve did not start.');
    assert.deepEqual(await (await get(`${url}thing_${TABLES - 1}`)).json(), []);
    const elapsed = performance.now() - start;
    child.send('usage');
    const [{ user, system }] = await once(child, 'message');
    return { elapsed, cpu: (user + system) / 1000 };
  } finally {
    child.kill('SIGKILL');
    await ended;
  }
}

async function measureStart(database, source) {
  const starts = [];
  for (let round = 0; round < STARTS; round++) starts.push(await timeStart(source));
  const [elapsed, cpu] = ['elapsed', 'cpu'].map((name) => median(starts.map((each) => each[name])));
  console.log(`| ${database} | ${elapsed.toFixed(0)} | ${cpu.toFixed(0)} |`);
  if (Math.min(elapsed, cpu) > SLOWEST_START_MS) process.exitCode = 1;
}

const [only] = process.argv.slice(2);
assert([undefined, 'start', 'pages'].includes(only), 'Give start, pages or nothing.');
const postgres = await startPostgres();
const folder = mkdtempSync(join(tmpdir(), 'westl-resources-'));

function inSqlite(name, script) {
  const path = join(folder, `${name}.db`);
  const file = new Sqlite(path);
  file.exec(`pragma synchronous = off; ${script}`);
  file.close();
  return path;
}

async function inPostgres(script) {
  const url = await postgres.createDatabase();
  // Skips the checks of the foreign keys, which would take most of the time.
  await query(url, `set session_replication_role = replica; ${script}`);
  await query(url, 'vacuum');
  return url;
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}.`);
try {
  if (only !== 'pages') {
    console.log(`\n${TABLES} tables. Medians of ${STARTS} starts.\n`);
    console.log('| database | to the first answer, ms | CPU time, ms |\n| --- | --- | --- |');
    await measureStart('SQLite', inSqlite('tables', manyTablesScript()));
    await measureStart('PostgreSQL', await inPostgres(manyTablesScript()));
  }
  if (only !== 'start') {
    console.log(`\nMedians of ${ROUNDS} requests.\n`);
    console.log('| database | page | 1,000 rows, ms | 1,000,000 rows, ms | ratio |\n| --- | --- | --- | --- | --- |');
    await measure('SQLite', (size) => inSqlite(size, salesScript(size)));
    await measure('PostgreSQL', (size) => inPostgres(salesScript(size)));
  }
} finally {
  await postgres.close();
  rmSync(folder, { recursive: true, force: true });
}
