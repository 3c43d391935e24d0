// Each guide opens with a whole app. It is compiled and run here, and answers as the guide shows.
import { exec, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { filesOf, sessionsOf } from './package/manual.js';
import { start } from './support/listen.js';

const run = promisify(exec);
const guides = readdirSync('docs/guides');
// Inside the project, so that its packages are found.
const folder = mkdtempSync(resolve('.guides-'));

beforeAll(() => {
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ extends: '../tsconfig.json', include: ['**/*.ts'], exclude: [] }),
  );
  for (const guide of guides) {
    mkdirSync(join(folder, guide));
    for (const [name, source] of Object.entries(filesOf(`docs/guides/${guide}`)))
      writeFileSync(join(folder, guide, name), source);
  }
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('their code compiles under strict', async () => {
  const { stdout } = await run(`npx tsc -p "${folder}"`).catch((error) => error);
  expect(stdout).toBe('');
});

test.each(guides)('%s answers as it shows', async (guide) => {
  const { url, close } = await start(() => {});
  await close();
  const { port } = new URL(url);
  const cwd = join(folder, guide);
  const env = { ...process.env, PORT: port, TSX_TSCONFIG_PATH: join(folder, 'tsconfig.json') };
  const child = spawn(process.execPath, ['--import', 'tsx', 'app.ts'], {
    cwd,
    env,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  onTestFinished(() => child.kill() && once(child, 'exit'));
  await vi.waitFor(() => fetch(url), { timeout: 40_000, interval: 100 });
  const sessions = sessionsOf(`docs/guides/${guide}`);
  expect(sessions).not.toEqual([]);
  for (const { command, output } of sessions) {
    const { stdout } = await run(command.replace(':3000', `:${port}`).replace(/^curl/, 'curl --noproxy localhost'), {
      cwd,
    });
    expect(stdout.replaceAll(`:${port}`, ':3000').replace(/\r?\n/g, ''), command).toMatch(output);
  }
});
