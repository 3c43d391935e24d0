import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createService } from 'westl';
import { stub, wstl } from '../client/stub.js';
import { backOffice } from '../support/back-office.ts';
import { spawnWestl, westl } from '../support/command.js';
import { listen } from '../support/listen.js';

const AS_ANN = ['--sign-in', 'signIn', 'name=ann', 'password=secret'];

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'westl-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test('one command line signs in, sorts, and shows what the list can do', async () => {
  const url = await listen(backOffice({ languages: ['en', 'de'] }).handler);
  const { stdout } = await westl(['get', url, ...AS_ANN, 'listTickets', '_limit=2', '--sort', '-cost', '--lang', 'de']);
  expect(stdout).toMatch(/id +Titel.*\n120 .*\n119 .*\n2 of 120 rows/);
  expect(stdout).toMatch(/--sort.*title, cost, due; now -cost\n.*--export.*\n.*--rows.*editTicket, closeTicket/);
});

test('where every page needs a user, a 401 names the form, and the command signs in there', async () => {
  const transitions = [
    { name: 'home', href: '/' },
    { name: 'signIn', href: '/sign-in', action: 'append', inputs: [{ name: 'name' }] },
  ];
  const identify = ({ headers }) => headers.cookie?.slice('name='.length);
  const service = createService({ transitions, identify, authentication: true, signIn: 'signIn' })
    .on('home', ({ user }) => ({ title: `Hello, ${user}` }))
    .on('signIn', ({ input, redirect }) =>
      redirect('home', {}, { headers: { 'set-cookie': `name=${input.name}; Path=/` } }),
    );
  const url = await listen(service.handler());
  expect(await (await fetch(url)).json()).toMatchObject({ status: 401, signIn: `${url}/sign-in?_form=signIn` });
  expect((await westl(['get', url, '--sign-in', 'signIn', 'name=ann'])).stdout).toContain('Hello, ann');
});

test('--rows tells what became of each row, and fails unless all were done', async () => {
  const { handler, tickets } = backOffice();
  const run = await westl(['do', await listen(handler), ...AS_ANN, 'listTickets', 'removeTicket', '--rows', '31,10,1']);
  expect(run.stdout).toMatch(/^31 +done.*\n10 +failed.*\n1 +done/);
  expect([run.code, run.stderr, tickets.size]).toEqual([1, 'westl: removeTicket: done for 2 of 3 rows\n', 118]);
});

test('an export goes to standard output, and a file into a folder, replacing nothing unasked', async () => {
  const [url, cwd] = [await listen(backOffice().handler), scratch()];
  const list = ['get', url, ...AS_ANN, 'listTickets'];
  expect(JSON.parse((await westl([...list, 'status=closed', '--export', 'json'])).stdout)).toHaveLength(30);
  const [print, path] = [[...list, 'printTicket', '--item', '2', '-o', '.'], join(cwd, 'Ticket 002.txt')];
  writeFileSync(path, 'mine');
  expect([(await westl(print, { cwd })).code, readFileSync(path, 'utf8')]).toEqual([1, 'mine']);
  await westl([...print, '--force'], { cwd });
  expect([readdirSync(cwd), readFileSync(path, 'utf8')]).toEqual([['Ticket 002.txt'], 'Ticket 002']);
});

test.each(['is cut', 'is interrupted', 'ends'])('a download that %s leaves a whole file or none', async (fate) => {
  let answer;
  const url = await listen((_, response) => {
    answer = response.setHeader('content-disposition', 'attachment; filename="../up.txt"');
    response.write('half');
  });
  const cwd = scratch();
  const child = spawnWestl(['get', url, '-o', '.'], { cwd });
  await vi.waitFor(() => expect(readdirSync(cwd)).toEqual([expect.stringMatching(/\.part$/)]), 50_000);
  if (fate === 'is cut') answer.destroy();
  else if (fate === 'ends') answer.end();
  else child.kill('SIGINT');
  const [code] = await once(child, 'close');
  expect([code === 0, readdirSync(cwd)]).toEqual(fate === 'ends' ? [true, ['up.txt']] : [false, []]);
});

test('a dump holds no file, export or cookie', async () => {
  const actions = [
    { name: 'print', href: '/print', 'x-westl': { returns: 'file' } },
    { name: 'all', href: '/all' },
  ];
  const { url, lines } = await stub(({ path, headers }) => {
    if (path === '/all') return { headers: { 'content-disposition': 'attachment' }, body: ['exported'] };
    if (path === '/in') return { status: 204, headers: { 'set-cookie': 'sid=c00kie-value; HttpOnly' } };
    const signIn = { name: 'signIn', action: 'append', href: '/in' };
    return wstl(headers.cookie ? actions : [signIn], { title: `You are ${headers.cookie}` });
  });
  const { stdout, stderr } = await westl(['dump', url, '--sign-in', 'signIn']);
  expect(Object.values(JSON.parse(stdout).answers).map(({ body }) => body.wstl.title)).toEqual(['You are REDACTED']);
  expect(stderr).toContain('/all gives a file');
  expect(lines()).not.toContain('GET /print');
});

test('an unknown outcome comes with the key to try again with', async () => {
  const page = wstl([{ name: 'add', action: 'append', href: '/', 'x-westl': { once: true } }]);
  const { url, last } = await stub(({ method }) => (method === 'GET' ? page : { status: 500 }));
  const { stderr } = await westl(['do', url, 'add', '--key', 'order-7']);
  expect(stderr).toMatch(/--key order-7\.\n.*\nThe outcome is unknown/);
  expect(last().headers['idempotency-key']).toBe('"order-7"');
});
