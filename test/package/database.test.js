// `westl serve DATABASE` and `westl init`, from the packed package in an empty folder.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'libsql';
import { expect, test } from 'vitest';
import { cloneTo, scratchFolder } from './clone.js';
import { filesOf, scriptsOf } from './manual.js';
import { run, serve } from './shell.js';

const folder = scratchFolder();

test('serve stores a row, and the program that init writes compiles and shows it', async () => {
  const app = join(folder, 'shop');
  await cloneTo(join(folder, 'westl'));
  mkdirSync(app);
  await run(scriptsOf('README.md')[1], app);
  const file = new Sqlite(join(app, 'shop.db'));
  file.exec('create table album (id integer primary key, title text not null)');
  file.close();

  await expect(run('npx westl serve shop.db', app)).rejects.toThrow('Run: npm install kysely@0.28 libsql');
  await run('npm install kysely@0.28 libsql', app);
  const headers = { accept: 'application/json', 'content-type': 'application/json' };
  const served = await serve('npx westl serve shop.db --write --port $PORT', app);
  expect((await fetch(`${served}/album`, { method: 'POST', headers, body: '{"title":"Blue"}' })).status).toBe(201);

  writeFileSync(join(app, 'tsconfig.json'), filesOf('docs/guides/start-from-nothing.md')['tsconfig.json']);
  await run('npx westl init shop.db\nnpx tsc', app);
  const own = await serve('npx tsx app.ts', app);
  expect(await (await fetch(`${own}/album`, { headers })).json()).toEqual([{ id: 1, title: 'Blue' }]);
}, 600_000);
