// The apps in the manual are compiled and run here, and answer as their pages show.
import { exec, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { transformSync } from 'esbuild';
import Sqlite from 'libsql';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { filesOf, sessionsOf } from './package/manual.js';
import { COMMAND, ON_BUILD } from './support/command.js';
import { BUILD, NODE_FLAGS } from './support/global-setup.js';
import { start } from './support/listen.js';

const run = promisify(exec);
const guides = readdirSync('docs/guides').map((name) => `docs/guides/${name}`);
const pages = ['README.md', ...guides, 'docs/reference/forms.md'];
/** Pages that go on with another page's files. */
const BUILDS_ON = {
  'README.md': 'docs/guides/start-from-a-database.md',
  'docs/guides/testing.md': 'docs/guides/start-from-nothing.md',
};
// Inside the build, so that westl and the project's packages are found.
const folder = mkdtempSync(join(BUILD, 'guides-'));
const folderOf = (page) => join(folder, page.replaceAll('/', '-'));
const asScript = (path) => path.replace(/\.ts$/, '.js');
const NODE = `"${process.execPath}" ${NODE_FLAGS.join(' ')}`;

function sourcesOf(page) {
  // The project's own tsconfig.json stands in for the reader's, since it knows where westl is.
  const { 'tsconfig.json': _, ...files } = { ...(BUILDS_ON[page] && filesOf(BUILDS_ON[page])), ...filesOf(page) };
  return files;
}

beforeAll(() => {
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ extends: resolve('tsconfig.json'), include: ['**/*.ts'], exclude: [] }),
  );
  for (const page of pages) {
    mkdirSync(folderOf(page));
    for (const [name, source] of Object.entries(sourcesOf(page))) {
      const path = join(folderOf(page), name);
      writeFileSync(path, source);
      if (name.endsWith('.ts')) writeFileSync(asScript(path), transformSync(source, { loader: 'ts' }).code);
    }
    const database = new Sqlite(join(folderOf(page), 'app.db'));
    database.exec(sourcesOf(page)['schema.sql'] ?? '');
    database.close();
  }
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** Starts a page's app until the running test ends. Gives the process, and a way to run the page's commands. */
async function startApp(page, entry = 'main.ts' in sourcesOf(page) ? 'main.ts' : 'app.ts') {
  const { url, close } = await start(() => {});
  await close();
  const { port } = new URL(url);
  const cwd = folderOf(page);
  const env = {
    ...ON_BUILD,
    PORT: port,
    HOST: '127.0.0.1',
    DATABASE_URL: 'app.db',
  };
  const child = spawn(process.execPath, [...NODE_FLAGS, asScript(entry)], {
    cwd,
    env,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  onTestFinished(() => child.kill() && once(child, 'exit'));
  await vi.waitFor(() => fetch(url), { timeout: 40_000, interval: 100 });
  const answerTo = async (command) => {
    const line = command
      .replace(':3000', `:${port}`)
      .replace(/^curl/, 'curl --noproxy localhost')
      .replace(/^npx tsx/, `${NODE} --import tsx`)
      .replace(/^npx westl/, `${NODE} "${COMMAND}"`);
    const { stdout } = await run(line, { cwd, env });
    return stdout.replaceAll(`:${port}`, ':3000').replace(/\r?\n/g, '');
  };
  return { child, answerTo };
}

test('the guides together have at most 8,000 words, code included', () => {
  const words = guides.flatMap((guide) => readFileSync(guide, 'utf8').match(/\S+/g));
  expect(words.length).toBeLessThanOrEqual(8000);
});

test.each(guides)('%s opens with a file that is run here', (guide) => {
  const [opening] = readFileSync(guide, 'utf8').split(/^## /m);
  expect(opening.slice(opening.indexOf('```'))).toMatch(/^```ts\n\/\/ app(\.test)?\.ts\n/);
});

test('their code compiles under strict', async () => {
  const { stdout } = await run(`npx tsc -p "${folder}"`).catch((error) => error);
  expect(stdout).toBe('');
});

test.each(pages)(
  '%s answers as it shows',
  async (page) => {
    const { answerTo } = await startApp(page);
    expect(sessionsOf(page)).not.toEqual([]);
    for (const { command, output } of sessionsOf(page)) expect.soft(await answerTo(command), command).toMatch(output);
  },
  180_000,
);

test("the README's table in one line is searched", async () => {
  const { answerTo } = await startApp('README.md', 'books.ts');
  const titles = async (q) =>
    JSON.parse(await answerTo(`curl 'http://localhost:3000/books?q=${q}&_format=json'`)).map(({ title }) => title);
  expect([await titles('emma'), await titles('ulysses')]).toEqual([['Emma'], []]);
});

test('only the admin of the sign-in guide is shown Delete', async () => {
  const { answerTo } = await startApp('docs/guides/sign-in.md');
  const pageOf = (name) =>
    answerTo(
      `curl -L http://localhost:3000/sign-in -c ${name}.txt -H 'Accept: text/html' -d 'name=${name}&password=${name}-secret'`,
    );
  const [ann, bob] = [await pageOf('ann'), await pageOf('bob')];
  expect([ann, bob].map((page) => ['Milk', 'Sign out', 'Delete'].filter((text) => page.includes(text)))).toEqual([
    ['Milk', 'Sign out', 'Delete'],
    ['Milk', 'Sign out'],
  ]);
});

test('the app for production ends by itself on SIGTERM', async () => {
  const { child } = await startApp('docs/guides/deployment.md');
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([0, null]);
});
