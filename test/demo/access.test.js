import { expect, test } from 'vitest';
import { readSettings } from '../../demo/settings.js';
import { transitionsOf } from '../support/demo.js';
import { sendRaw } from '../support/raw.js';
import { runDemo } from './instances.js';
import { addTask, open } from './walker.js';

const DEMO_PASSWORD = 'sésame: open';
const as = (password) => ({ headers: { authorization: `Basic ${Buffer.from(`me:${password}`).toString('base64')}` } });
const PAGES = ['/', '/tasks', '/tasks/1', '/tasks/2', '/tasks/1/notes', '/tasks/1/notes/1', '/users', '/users/1'];

async function writesOf(root) {
  const writes = (await transitionsOf(root)).filter(({ action = 'read' }) => action !== 'read');
  expect(writes).toHaveLength(12);
  return writes;
}

async function writesOnOffer(root, init) {
  const pages = await Promise.all(PAGES.map((path) => open(root + path, init)));
  expect(pages.map(({ status }) => status)).toEqual(PAGES.map(() => 200));
  const actions = pages.flatMap((page) => page.actions).filter(({ type }) => type === 'unsafe');
  return new Set(actions.map(({ name }) => name));
}

test('with a password, visitors read and see no write controls, and signing in brings them all', async () => {
  const root = await runDemo({ DEMO_PASSWORD });
  for (const init of [{}, as('wrong'), as(''), { headers: { authorization: 'Basic !' } }])
    expect(await writesOnOffer(root, init)).toEqual(new Set());
  expect(await writesOnOffer(root, as(DEMO_PASSWORD))).toEqual(new Set((await writesOf(root)).map(({ name }) => name)));

  const home = await open(root);
  const challenge = await home.go('signIn');
  expect([challenge.status, challenge.headers.get('www-authenticate')]).toEqual([
    401,
    'Basic realm="Tasks", charset="UTF-8"',
  ]);
  const signedIn = await home.go('signIn', {}, as(DEMO_PASSWORD).headers);
  expect([signedIn.offers('signIn'), signedIn.offers('addTask')]).toEqual([false, true]);
});

test('a visitor who sends a write anyway gets 401', async () => {
  const root = await runDemo({ DEMO_PASSWORD });
  const methods = { append: 'POST', replace: 'PUT', diff: 'PATCH', remove: 'DELETE' };
  for (const { name, href, action } of await writesOf(root)) {
    const { status } = await open(root + href.replace(/\{\w+\}/g, '1'), { method: methods[action], ...as('wrong') });
    expect(status, name).toBe(401);
  }
});

test('a task that is sent again with its key is added once for each name, even an empty one', async () => {
  const root = await runDemo({ DEMO_PASSWORD });
  const ids = [];
  for (const name of ['me', 'me', '', '']) {
    const authorization = `Basic ${Buffer.from(`${name}:${DEMO_PASSWORD}`).toString('base64')}`;
    const init = { method: 'POST', headers: { authorization, 'idempotency-key': 'one' } };
    ids.push((await open(`${root}/tasks?title=Once`, init)).row?.id);
  }
  expect(ids).toEqual([7, 7, 8, 8]);
});

test('without a password, the demo stays on loopback', () => {
  for (const HOST of ['0.0.0.0', '::', '192.0.2.1', '127.example.com']) {
    expect(() => readSettings({ HOST, DEMO_PASSWORD: '' })).toThrow(/DEMO_PASSWORD/);
    expect(readSettings({ HOST, DEMO_PASSWORD }).host).toBe(HOST);
  }
  for (const env of [{ TRUST_PROXY: '1' }, { PUBLIC_URL: 'https://example.com' }])
    expect(() => readSettings(env)).toThrow(/DEMO_PASSWORD/);
  expect(readSettings({})).toMatchObject({ host: '127.0.0.1', port: 3000, databaseUrl: 'file:data/tasks.db' });
});

test('a foreign Host is refused unless there is a password', async () => {
  const statusAt = async (root, host) =>
    (
      await sendRaw(root, `GET / HTTP/1.1\r\nHost: ${host}\r\nX-Forwarded-Host: localhost\r\nConnection: close\r\n\r\n`)
    ).split(' ')[1];
  const root = await runDemo();
  expect(await statusAt(root, 'localhost:3000')).toBe('200');
  expect(await statusAt(root, 'tasks.example')).toBe('421');
  expect(await statusAt(await runDemo({ DEMO_PASSWORD }), 'tasks.example')).toBe('200');
  expect((await addTask(root, { title: 'No password needed' })).status).toBe(201);
});

test('links follow PUBLIC_URL, or a proxy that TRUST_PROXY names', async () => {
  const headers = { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'tasks.example' };
  const selfWith = async (env) => (await open(await runDemo({ DEMO_PASSWORD, ...env }), { headers })).actions[0].href;
  expect(await selfWith({ TRUST_PROXY: '1' })).toBe('https://tasks.example/');
  expect(await selfWith({ TRUST_PROXY: '10.0.0.0/8, loopback' })).toBe('https://tasks.example/');
  expect(await selfWith({ PUBLIC_URL: 'https://example.com/team' })).toBe('https://example.com/team/');
  expect(await selfWith({})).toMatch(/^http:\/\/127\.0\.0\.1:/);
});

test.each([
  ['PORT', 'http'],
  ['PORT', '65536'],
  ['DATABASE_URL', 'mysql://me:secret@localhost/tasks'],
  ['DATABASE_URL', 'file:'],
  ['PUBLIC_URL', 'example.com'],
  ['TRUST_PROXY', 'loopback, proxy.example'],
  ['TRUST_PROXY', 'true'],
  ['LOG_LEVEL', 'loud'],
])('%s=%s is refused by name', async (name, value) => {
  const { message } = await runDemo({ DEMO_PASSWORD, [name]: value }).catch((error) => error);
  expect(message).toContain(name);
  expect(message).not.toContain('secret');
});
