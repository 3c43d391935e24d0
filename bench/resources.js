// What a page of a resource costs at 1,000,000 rows, against what it costs at 1,000.
// Run: node --import tsx bench/resources.js
import assert from 'node:assert/strict';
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

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}. Medians of ${ROUNDS} requests.\n`);
console.log('| database | page | 1,000 rows, ms | 1,000,000 rows, ms | ratio |\n| --- | --- | --- | --- | --- |');
const postgres = await startPostgres();
const folder = mkdtempSync(join(tmpdir(), 'westl-resources-'));
try {
  await measure('SQLite', (size) => {
    const path = join(folder, `${size}.db`);
    const file = new Sqlite(path);
    file.exec(salesScript(size));
    file.close();
    return path;
  });
  await measure('PostgreSQL', async (size) => {
    const url = await postgres.createDatabase();
    // Skips the checks of the foreign keys, which would take most of the time.
    await query(url, `set session_replication_role = replica; ${salesScript(size)}`);
    await query(url, 'vacuum');
    return url;
  });
} finally {
  await postgres.close();
  rmSync(folder, { recursive: true, force: true });
}
