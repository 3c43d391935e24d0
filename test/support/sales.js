// A list of sales with three labelled foreign keys, for the test and the benchmark of what a page costs.
import { Kysely, PostgresDialect, SqliteDialect } from 'kysely';
import Sqlite from 'libsql';
import pg from 'pg';
import { createService, defineResource } from 'westl';
import { openDatabase } from 'westl/sql';
import { start } from './listen.js';

export const LABELLED = ['customer', 'product', 'clerk'];

const upTo = (last) => `with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < ${last})`;

/** SQL for either database. `amount` has an index and four rows to a value, and does not follow the key. */
export function salesScript(size) {
  const named = LABELLED.map(
    (name) => `create table ${name} (id integer primary key, name text not null);
      ${upTo(200)} insert into ${name} select n, '${name} ' || n from numbers;`,
  );
  return `${named.join('')}
    create table sale (id integer primary key, amount integer not null,
      ${LABELLED.map((name) => `${name}_id integer not null references ${name}`).join()});
    ${upTo(size)} insert into sale
      select n, n * 1009 % ${size / 4}, 1 + n % 200, 1 + n * 3 % 200, 1 + n * 7 % 200 from numbers;
    create index sale_by_amount on sale (amount, id);
    analyze`;
}

export function serveSales(db) {
  const resources = ['sale', ...LABELLED].map((name) => defineResource({ name, store: db.table(name), fields: 'all' }));
  return start(createService({ resources }).handler());
}

/** How many statements the database is sent for each of these requests, and what each is answered. */
export async function queriesFor(source, paths, accept) {
  const dialect = source.startsWith('postgres:')
    ? new PostgresDialect({ pool: new pg.Pool({ connectionString: source }) })
    : new SqliteDialect({ database: new Sqlite(source) });
  let queries = 0;
  const kysely = new Kysely({ dialect, log: () => void queries++ });
  const db = await openDatabase(kysely);
  const { url, close } = await serveSales(db);
  try {
    // A service's first page also learns the type of each select's values, and whether the table is large.
    await (await fetch(url + paths[0], { headers: { accept } })).text();
    const answers = [];
    for (const path of paths) {
      queries = 0;
      const body = await (await fetch(url + path, { headers: { accept } })).text();
      answers.push({ queries, body });
    }
    return answers;
  } finally {
    await close();
    await db.close();
    await kysely.destroy();
  }
}
