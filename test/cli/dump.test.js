import {
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { stub, wstl } from '../client/stub.js';
import { westl } from '../support/command.js';
import { startDemo } from '../support/demo.js';

const dump = (...args) => westl(['dump', ...args]);
const pathsIn = (text) => Object.keys(JSON.parse(text).answers).map((url) => new URL(url).pathname);

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'westl-dump-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test.each(['wstl', 'siren'])('with the server gone, a dump in %s gives the same help and pages', async (format) => {
  const file = join(scratch(), 'tasks.json');
  const { url, close } = await startDemo();
  const commands = [
    ['do', url, 'listTasks', 'listNotes', 'addNote', '--item', '1', '--help'],
    ['get', url, 'listTasks', '--item', '3'],
  ];
  const runAll = (...more) => Promise.all(commands.map((words) => westl([...words, ...more])));
  const [live, saved] = await Promise.all([
    runAll('--format', format),
    dump(url, '-o', file, '--format', format),
  ]).finally(close);
  expect([saved, statSync(file).mode & 0o777]).toEqual([{ code: 0, stdout: '', stderr: 'Saved 20 pages.\n' }, 0o600]);
  expect(live.map(({ code }) => code)).toEqual([0, 0]);
  expect(await runAll('--offline', file)).toEqual(live);
});

describe('a dump that 1.0.0 saved', () => {
  const [url, file] = ['http://tasks.invalid', 'test/fixtures/dump-1.0.0.json'];
  const offline = (...args) => westl([...args, '--offline', file]);

  test('gives its forms and its rows', async () => {
    const { stdout } = await offline('do', url, 'listTasks', 'assignTask', '--item', '6', '--help');
    expect(stdout).toContain(`PUT ${url}/tasks/6/assignee`);
    expect(stdout).toContain('one of 1 (Ada), 2 (Björn), 3 (Chidi)');
    const { data } = JSON.parse((await offline('get', url, 'listUsers', '--json')).stdout);
    expect(data.map(({ name }) => name)).toEqual(['Ada', 'Björn', 'Chidi']);
  });

  test('says what it lacks, and performs nothing', async () => {
    expect(await offline('get', url, 'listTasks', '--item', '1')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`${url}/tasks/1 is not in ${file}`),
    });
    expect(await offline('do', url, 'archiveTasks')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Nothing can be done offline'),
    });
  });

  test('opens as PowerShell saves it, in UTF-16', async () => {
    const copy = join(scratch(), 'copy.json');
    writeFileSync(copy, `\uFEFF${readFileSync(file, 'utf8').replaceAll('\n', '\r\n')}`, 'utf16le');
    expect((await westl(['get', url, 'listUsers', '--offline', copy])).stdout).toContain('Björn');
  });

  test('opens from standard input, with a comment that somebody added', async () => {
    const input = `// Ours\n${readFileSync(file, 'utf8')}`;
    expect((await westl(['get', url, 'listUsers', '--offline', '-'], { input })).stdout).toContain('Björn');
  });
});

test.each([
  ['{"format":"westl-dump","version":2,"pages":[]}', 'a dump of version 2, and this westl reads version 1'],
  ['{"wstl":{}}', 'is not a dump'],
  ['{"format":', 'other.json:1:11: Expected a value'],
  [
    '{"format":"westl-dump","version":1,"answers":{"http://tasks.invalid/":{"status":7}}}',
    'is damaged at http://tasks.invalid/',
  ],
])('--offline refuses %s', async (text, message) => {
  const file = join(scratch(), 'other.json');
  writeFileSync(file, text);
  expect(await westl(['get', 'http://tasks.invalid', '--offline', file])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(message),
  });
});

test('it only reads, stays in its origin, passes over failures, and shares its limit between transitions', async () => {
  const other = await stub(() => wstl([]));
  const { url, requests } = await stub(({ path }, { count }) => {
    if (path === '/broken') return { status: 500 };
    if (path === '/moved') return { status: 302, headers: { location: other.url } };
    return wstl([
      { name: 'endless', href: `/endless/${count}` },
      ...['broken', 'moved', 'rare'].map((name) => ({ name, href: `/${name}` })),
      { name: 'away', href: other.url },
      { name: 'search', href: '/search', inputs: [{ name: 'q', required: true }] },
      { name: 'wipe', href: '/wipe', action: 'remove' },
    ]);
  });
  const { code, stdout, stderr } = await dump(url, '--max-pages', '6');
  expect(pathsIn(stdout)).toEqual(['/', '/endless/1', '/moved', '/rare', '/endless/2']);
  expect([code, JSON.parse(stdout).complete, other.requests]).toEqual([1, false, []]);
  expect(requests.map(({ method }) => method)).toEqual(Array(6).fill('GET'));
  expect(stderr).toMatch(/broken gave 500.*another origin.*Saved 4 pages\. There are more/s);
  expect(stderr.split('It lacks ')[1]).toBe(`1 page:\n  ${url}/broken\n`);
  expect((await dump(url, '--max-pages', '1.5')).code).toBe(2);
});

test('a dump that lacks a page which failed is not complete, though the limit was not reached', async () => {
  const { url } = await stub(({ path }) => (path === '/' ? wstl([{ name: 'gone', href: '/gone' }]) : { status: 404 }));
  const { code, stdout, stderr } = await dump(url);
  expect([code, JSON.parse(stdout).complete, pathsIn(stdout)]).toEqual([1, false, ['/']]);
  expect(stderr).toContain(`It lacks 1 page:\n  ${url}/gone`);
});

test('it keeps no credentials, and still opens at the URL that held one', async () => {
  const { url } = await stub(({ headers }) =>
    wstl(
      [{ name: 'save', href: '/?api_key=in-a-link', action: 'append', inputs: [{ name: 'csrf', value: 'in-a-form' }] }],
      { data: [{ said: `Hello ${headers.authorization}`, accessToken: 'in-a-row', title: 'Kept' }] },
      { 'set-cookie': 'id=in-a-cookie' },
    ),
  );
  const [file, entry] = [join(scratch(), 'dump.json'), `${url}/?key=in-a-query`];
  await dump(entry, '-H', 'Authorization: Bearer in-a-header', '-o', file);
  expect(readFileSync(file, 'utf8')).not.toContain('in-a-');
  expect((await westl(['get', entry, '--offline', file])).stdout).toContain('Kept');
});

test('pages that only a secret tells apart do not pass for each other, and a plain "key" is kept', async () => {
  const talks = ['1', '2'].map((id) => ({ name: `talk${id}`, href: `/talks?session=${id}` }));
  const { url } = await stub(({ path }, { count }) =>
    wstl(path === '/' ? talks : [], { data: [{ key: `K-${count}` }] }),
  );
  const { stdout, stderr } = await dump(url, '-o', '-');
  expect([pathsIn(stdout), stdout]).toEqual([['/'], expect.stringContaining('"key": "K-')]);
  expect(stderr).toContain(`Several pages are at ${url}/talks?session=REDACTED`);
});

test('a failure leaves the earlier dump whole, and a link is written through', async () => {
  const { url } = await stub(({ path }) => (path === '/' ? wstl([]) : { type: 'text/html', body: '<p>' }));
  const folder = scratch();
  const [file, link] = [join(folder, 'dump.json'), join(folder, 'link.json')];
  writeFileSync(file, 'earlier');
  expect((await dump(`${url}/page`, '-o', file)).stderr).toContain('does not answer with JSON');
  expect((await dump(url, '-o', join(folder, 'none', 'dump.json'))).stderr).toContain('no such file or directory');
  expect([readFileSync(file, 'utf8'), readdirSync(folder)]).toEqual(['earlier', ['dump.json']]);
  symlinkSync(file, link);
  await dump(url, '-o', link);
  expect([lstatSync(link).isSymbolicLink(), pathsIn(readFileSync(file, 'utf8'))]).toEqual([true, ['/']]);
});
