// The guide in docs/reference/own-format.md, run as its reader would run it, against the source.
import { exec, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { filesOf, sessionsOf } from '../package/manual.js';
import { ON_BUILD } from '../support/command.js';
import { start } from '../support/listen.js';

const PAGE = 'docs/reference/own-format.md';
const folder = mkdtempSync(join(tmpdir(), 'westl-own-format-'));
const run = async (command) =>
  (await promisify(exec)(command).catch(({ stdout, stderr }) => Promise.reject(new Error(stdout + stderr)))).stdout;

beforeAll(() => {
  const compilerOptions = { paths: { westl: [resolve('index.ts')] }, typeRoots: [resolve('node_modules/@types')] };
  const files = {
    'package.json': JSON.stringify({ type: 'module' }),
    'tsconfig.json': JSON.stringify({ extends: resolve('tsconfig.json'), compilerOptions, include: ['*.ts'] }),
    ...filesOf(PAGE),
  };
  for (const [name, source] of Object.entries(files)) writeFileSync(join(folder, name), source);
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('its representor is as short as it says, and its code type-checks', async () => {
  expect(filesOf(PAGE)['text.ts'].trim().split('\n').length).toBeLessThanOrEqual(30);
  const checked = await run(`npx tsc -p "${folder}" --listFiles`);
  for (const name of ['text.ts', 'app.ts']) expect(checked).toMatch(new RegExp(`own-format-\\w+/${name}`));
});

test('its app answers as the page shows', async () => {
  const { url, close } = await start(() => {});
  await close();
  const { port } = new URL(url);
  const child = spawn(process.execPath, ['--import', 'tsx', join(folder, 'app.ts')], {
    env: { ...ON_BUILD, PORT: port },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  onTestFinished(() => child.kill() && once(child, 'exit'));
  await vi.waitFor(() => fetch(url), { timeout: 30_000, interval: 100 });

  expect(sessionsOf(PAGE)).toHaveLength(2);
  for (const { command, output } of sessionsOf(PAGE)) {
    const answer = await run(`${command.replace(':3000', `:${port}`)} --silent --noproxy localhost`);
    expect(answer.replaceAll(`:${port}`, ':3000').replaceAll('\n', ''), command).toMatch(output);
  }
});
