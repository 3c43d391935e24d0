// A browser opens every row's edit form and saves it as it is.
import { sql } from 'kysely';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createService, defineResource } from 'westl';
import { launchBrowser } from '../support/browser.js';
import { corpora, readCorpus } from '../support/corpora.js';
import { onBothDatabases } from '../support/databases.js';
import { listen } from '../support/listen.js';

const ODD = {
  sqlite: `
    create table odd (
      id integer primary key, "First name" text not null, "a.b" text, _hidden integer, "order" numeric(6, 2), at datetime,
      day date, flag boolean, notes text, doc json, raw blob, size real, double integer generated always as (id * 2)
    );
    insert into odd (id, "First name", "a.b", _hidden, "order", at, day, flag, notes, doc, raw, size) values
      (1, '', '', 'abc', 1.005, '2020-01-02 03:04:05', '2020-1-2', null, char(10) || 'a' || char(13, 10) || 'b' || char(13), '{ "a": 1.0 }', x'00ff', 0.1 + 0.2),
      (2, ' two' || char(10) || 'lines ', null, 9007199254740993, 'n/a', 1700000000, null, 'yes', '', 'not json', null, 1e300),
      (9007199254740993, 'Zoë', ' ', null, null, '2020-01-02T03:04:05.123456+02:00', '2020-01-02', 0, null, null, x'', null);`,
  postgres: `
    create type mood as enum ('sad', 'so so');
    create table odd (
      id bigserial primary key, "First name" text not null, "a.b" char(4), _hidden bigint, "order" numeric, at timestamptz,
      wall timestamp, flag boolean, notes text, doc json, raw bytea, size float8, tags text[], sizes int[], mood mood,
      spot point, span interval, double bigint generated always as (id * 2) stored
    );
    insert into odd values
      (1, '', 'a', 9007199254740993, 1.500, '2020-01-02 03:04:05.123456+02', 'infinity', null, e'\\na\\r\\nb\\r', '{ "a": 1.0 }', '\\x00ff', 'NaN', e'{"a,b","",null,"two\\nlines"," x "}', '{}', 'so so', '(1,2)', '1 day'),
      (9007199254740993, e' two\\nlines ', null, null, 'NaN', null, '2020-01-02 03:04:05', false, '', 'null', null, 0.1, null, '{2,1,2}', null, null, null);`,
};

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

/** Gives how many forms were saved, and what reached the stores. */
async function saveUntouched(db, rowsOfEach) {
  let saved = 0;
  const writes = [];
  const counted = (store) => ({ ...store, update: (...rest) => writes.push(rest[1]) && store.update(...rest) });
  const resources = db.tables.map((store) =>
    defineResource({ name: store.name, path: `/${store.name}`, store: counted(store), fields: 'all' }),
  );
  const url = await listen(createService({ resources }).handler());
  const page = await browser.newPage();
  for (const { name } of db.tables) {
    await page.goto(`${url}/${name}?_limit=${rowsOfEach}`);
    for (const href of await page
      .getByRole('link', { name: 'Edit' })
      .evaluateAll((links) => links.map((link) => link.href))) {
      await page.goto(href);
      await page.getByRole('button', { name: 'Save' }).click();
      await expect.poll(() => page.locator('main').innerText(), { message: href }).toContain('Saved.');
      saved++;
    }
  }
  await page.close();
  return { saved, writes };
}

onBothDatabases((databases) => {
  test('changes no byte of odd values', async () => {
    const db = await databases.open(ODD[databases.kind]);
    const rows = (await sql`select count(*) as n from odd`.execute(db.kysely)).rows[0].n;
    expect(await saveUntouched(db, 10)).toEqual({ saved: Number(rows), writes: [] });
  });

  test.skipIf(!corpora)('changes no byte of Chinook', async () => {
    const script = readCorpus('chinook', databases.kind === 'sqlite' ? 'sqlite.sql' : 'postgresql.sql');
    const db = await databases.open(script.split(/^\\c .*/m).at(-1));
    expect(await saveUntouched(db, 1)).toEqual({ saved: 10, writes: [] });
  });
});
