// `westl serve DATABASE` and `westl init`. Each start of the command is slow, so one start answers many questions.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { createService, defineResource } from 'westl';
import { check } from 'westl/check';
import { planOf } from '../../cli/database/plan.js';
import { isDatabase, openGiven } from '../../cli/database/source.js';
import { ON_BUILD, spawnWestl, westl } from '../support/command.js';
import { corpora, readCorpus } from '../support/corpora.js';
import { databasesOf, onBothDatabases } from '../support/databases.js';
import { listen } from '../support/listen.js';

const schemaFor = (kind) => {
  const [id, bytes] = kind === 'sqlite' ? ['integer primary key', 'blob'] : ['serial primary key', 'bytea'];
  return `
    create table person (id ${id}, name text not null, password_hash text not null, secretary text, has_token boolean);
    create table tag (id ${id}, name text, a_b ${bytes}, "aB" ${bytes});
    create table person_tag (person_id integer references person, tag_id integer references tag, primary key (person_id, tag_id));
    create table follows (fan integer references person, idol integer references person, primary key (fan, idol));
    create table session (token text primary key, person_id integer references person);
    create table visit (id ${id}, session text references session, day date);
    create table "Order Details" (id ${id}, "it's \\ ""x""" text, tag_id integer references tag);
    create table "Order_Details" (id ${id});
    create table "OrderDetails" (id ${id});
    create table "größe" (id ${id});
    create table log (line text);
    create view names as select name from person;
    insert into person (name, password_hash) values ('Ada', 'hunter2'), ('Bob', 'hunter2');
    insert into tag (name) values ('red'), ('red');
    insert into person_tag values (1, 1);
    insert into follows values (1, 2);
    insert into log values ('started');`;
};

const folder = mkdtempSync(join(tmpdir(), 'westl-database-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

async function started(child) {
  onTestFinished(() => child.kill());
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  const [said] = await Promise.race([once(child.stdout.setEncoding('utf8'), 'data'), once(child, 'close')]);
  expect(said, errors).toMatch(/^Serving .*at http:\/\/127\.0\.0\.1:\d+\//);
  return { child, said, url: said.match(/http:\S+(?=\/)/)[0] };
}
const serve = (...args) => started(spawnWestl(['serve', ...args, '--port', '0']));
const read = async (url) => (await fetch(url, { headers: { accept: 'application/json' } })).json();
async function post(url, row) {
  const headers = { accept: 'application/json', 'content-type': 'application/json' };
  return (await fetch(url, { method: 'POST', headers, body: JSON.stringify(row) })).status;
}
async function statusForForeignHost(url) {
  const [response] = await once(get(url, { headers: { host: 'example.org' } }), 'response');
  return response.resume().statusCode;
}
async function plan(source, flags = {}) {
  const opened = await openGiven(source, !flags.write);
  onTestFinished(() => opened.db.close());
  return planOf(opened, flags);
}

onBothDatabases(({ kind, create }) => {
  test('serve --write has every table at its own name, leaves out secrets, and says so', async () => {
    const source = await create(schemaFor(kind));
    const { child, said, url } = await serve(source, '--write');
    expect(said.split('\n').slice(1)).toEqual([
      '11 tables. Changes are stored in the database. Ctrl-C stops it.',
      'Left out, as their names suggest secrets: person.password_hash, session.token. That is a guess: --show and --hide decide.',
      'Left out, as they hold the values of hidden columns: visit.session. --show keeps them.',
      'The table session is left out, since its key has the hidden token.',
      'No row can be added to person, since its required column password_hash is hidden.',
      '',
    ]);
    if (kind === 'postgres') expect(said).not.toContain(new URL(source).password);
    const [ada] = await read(`${url}/person?q=ada`);
    expect(Object.keys(ada).slice(0, 4)).toEqual(['id', 'name', 'secretary', 'has_token']);
    expect(await read(`${url}/person/1`)).toMatchObject({ tag: [1], follows_idol: [2], follows_fan: [] });
    expect(await read(`${url}/tag/1/person`)).toMatchObject([{ name: 'Ada' }]);
    expect(await read(`${url}/log`)).toEqual([{ line: 'started' }]);
    expect(await read(`${url}/names?q=bob`)).toEqual([{ name: 'Bob' }]);
    expect(await post(`${url}/Order_Details_2`, { it_s_x: 'kept', tag_id: 1 })).toBe(201);
    expect(await read(`${url}/Order_Details_2?tag_id=1`)).toMatchObject([{ it_s_x: 'kept' }]);
    const options = `${url}/Order_Details_2?_form=listOrderDetails2&_options=tag_id`;
    for (const text of ['red (1)', 'red (2)'])
      expect(await read(`${options}&q=${text}`)).toEqual([{ value: Number(text[5]), text }]);
    for (const table of ['Order_Details', 'OrderDetails', 'größe']) expect(await read(`${url}/${table}`)).toEqual([]);
    expect([await post(`${url}/person`, { name: 'Cy' }), (await fetch(`${url}/session`)).status]).toEqual([405, 404]);
    expect(await statusForForeignHost(url)).toBe(421);
    child.kill('SIGINT');
    expect(await once(child, 'close')).toEqual([0, null]);
  });

  test('init writes a program that compiles and runs, with short resources and no password', async () => {
    const source = await create(schemaFor(kind));
    const cwd = mkdtempSync(join(folder, 'app-'));
    expect(await westl(['init', source], { cwd })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('app.ts'),
    });
    const text = readFileSync(join(cwd, 'app.ts'), 'utf8');
    expect(text).not.toMatch(/postgres:|hunter2/);
    const lengths = text.match(/^const \S+ = defineResource\(.*?^\}\);/gms).map((each) => each.split('\n').length);
    expect([lengths.length, lengths.filter((length) => length > 10)]).toEqual([9, []]);

    const paths = { westl: 'index.ts', 'westl/sql': 'sql/index.ts', kysely: 'node_modules/kysely/dist/esm/index.d.ts' };
    const compilerOptions = {
      paths: Object.fromEntries(Object.entries(paths).map(([name, path]) => [name, [resolve(path)]])),
      typeRoots: [resolve('node_modules/@types')],
    };
    const config = { extends: resolve('tsconfig.json'), compilerOptions, files: ['app.ts'] };
    writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify(config));
    writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
    const compiling = promisify(execFile)(process.execPath, ['node_modules/typescript/bin/tsc', '-p', cwd]);
    expect((await compiling.catch((error) => error)).stdout).toBe('');

    const env = { ...ON_BUILD, PORT: '0', DATABASE_URL: source };
    const { url } = await started(spawn(process.execPath, ['--import', 'tsx', join(cwd, 'app.ts')], { env }));
    expect(await read(`${url}/person/1`)).toMatchObject({ name: 'Ada', tag: [1] });
    expect([await post(`${url}/tag`, { name: 'blue' }), await statusForForeignHost(url)]).toEqual([405, 421]);
  }, 180_000);

  test.skipIf(!corpora)(
    'Chinook passes the check, writes too',
    async () => {
      const script = readCorpus('chinook', kind === 'sqlite' ? 'sqlite.sql' : 'postgresql.sql');
      // PostgreSQL's begins by making a database and connecting to it.
      const { url } = await serve(await create(script.split(/^\\c .*/m).at(-1)), '--write');
      const report = await check(url, { write: true, maxTime: 380_000 });
      expect(report.results.filter(({ status }) => status === 'failed')).toEqual([]);
      // The bound ends the walk through 15,000 rows, but only after each resource was added to, edited and removed from.
      const written = report.results.filter(({ rule, status }) => rule === 'write-succeeds' && status === 'passed');
      expect([report.ok, written.length]).toEqual([true, 30]);
    },
    400_000,
  );
});

describe('on any database', () => {
  const { create } = databasesOf('sqlite');

  test('without --write nothing is written, and a SQLite file is known whatever its name', async () => {
    const file = join(folder, 'design.json');
    copyFileSync(await create(schemaFor('sqlite')), file);
    const before = readFileSync(file);
    const { said, url } = await serve(
      file,
      '--only',
      'tag,person',
      '--show',
      'person.password_hash',
      '--hide',
      '*.secretary',
    );
    expect(said).toMatch(/\n2 tables\. Read-only.*\n$/);
    expect(await read(`${url}/person/1`)).toEqual({ id: 1, name: 'Ada', password_hash: 'hunter2', has_token: null });
    expect([await post(`${url}/tag`, { name: 'blue' }), (await fetch(`${url}/log`)).status]).toEqual([405, 404]);
    expect(readFileSync(file).equals(before)).toBe(true);
  });

  test('a design stays a design, whatever its name', async () => {
    writeFileSync(join(folder, 'design.db'), 'wstl:\n  actions: []');
    const given = [
      join(folder, 'design.db'),
      'missing.yaml',
      '-',
      'missing.db',
      'mysql://a:b@c/d',
      'host=a password=b',
    ];
    expect(await Promise.all(given.map(isDatabase))).toEqual([false, false, false, true, true, true]);
  });

  test('init overwrites nothing', async () => {
    const file = join(folder, 'mine.ts');
    writeFileSync(file, 'mine');
    const stderr = `westl: ${file} exists already. Move it, or name another file with --output.\n`;
    expect(await westl(['init', await create('create table a (b)'), '-o', file])).toEqual({
      code: 1,
      stdout: '',
      stderr,
    });
    expect(readFileSync(file, 'utf8')).toBe('mine');
  });

  test.each([
    [{ only: ['persn'] }, '--only: there is no table "persn". Did you mean "person"?'],
    [{ hide: ['person.nmae'] }, '--hide: there is no table or column "person.nmae". Did you mean "person.name"?'],
    [{ show: ['token'] }, /^--show: there is no column "token"\. .*\*\.token/],
    [{ only: ['session'] }, /^No table is left\..*session\.token/],
  ])('%j is refused', async (flags, message) => {
    await expect(plan(await create(schemaFor('sqlite')), flags)).rejects.toThrow(message);
  });

  test.each([
    ['missing.db', /^There is no SQLite file at/],
    ['', /DATABASE_URL unset/],
    ['postgres://ada:hunter2/x@host/db', /^The database URL is malformed/],
    ['ada:hunter2@host/db', /^The database is named by neither/],
  ])('"%s" gets one line, with no password', async (source, message) => {
    const error = await plan(source).catch((each) => each);
    expect([error.message, error.exitCode]).toEqual([expect.stringMatching(message), 2]);
    expect(error.message).not.toMatch(/hunter2|\n/);
  });

  test('many tables are links on the home page, and each has its search', async () => {
    const tables = Array.from({ length: 20 }, (_, at) => `create table t${at} (id integer primary key, name text);`);
    const { resources } = await plan(await create(tables.join('')));
    const url = await listen(createService({ resources: resources.map(defineResource) }).handler());
    const pageAt = async (path) => (await fetch(url + path, { headers: { accept: 'text/html' } })).text();
    const [home, list] = [await pageAt('/'), await pageAt('/t7')];
    expect([home.match(/href="\/t\d+"/g).length, home.includes('<form')]).toEqual([20, false]);
    expect([list.includes('href="/t8"'), list.includes('name="q"')]).toEqual([false, true]);
  });
});
