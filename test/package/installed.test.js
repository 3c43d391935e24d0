// The package as users get it: by the manual's own lines, from an empty folder next to a clone.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { walkPrototype } from '../support/walk-prototype.js';
import { cloneTo, scratchFolder, TARBALL } from './clone.js';
import { filesOf, scriptsOf, sessionsOf } from './manual.js';
import { run, serve } from './shell.js';

const folder = scratchFolder();
const clone = join(folder, 'westl');
const app = join(folder, 'notes');
const [, install, start] = scriptsOf('README.md');
const [cjsBundle, esmBundle] = scriptsOf('docs/reference/deployment.md');
const TUTORIAL = 'docs/guides/start-from-nothing.md';
// The older compiler that comes with the API extractor stands for users who have not moved on.
const OLDER_TSC = `node "${resolve('node_modules/@microsoft/api-extractor/node_modules/typescript/bin/tsc')}"`;

function save(files, cwd) {
  for (const [name, source] of Object.entries(files)) writeFileSync(join(cwd, name), source);
}

async function expectSessions(page, count, url, cwd) {
  const { port } = new URL(url);
  expect(sessionsOf(page)).toHaveLength(count);
  for (const { command, output } of sessionsOf(page)) {
    const answer = await run(command.replace(':3000', `:${port}`).replace(/^curl/, 'curl --noproxy localhost'), cwd);
    expect(answer.replaceAll(`:${port}`, ':3000'), command).toMatch(output);
  }
}

beforeAll(async () => {
  await cloneTo(clone);
  mkdirSync(app);
  await run(install, app);
  save({ 'app.ts': filesOf('README.md')['app.ts'] }, app);
}, 600_000);

describe("the README's app", { timeout: 180_000 }, () => {
  test('answers as the page shows', async () => {
    await expectSessions('README.md', 3, await serve(start, app), app);
  });

  test('type-checks', async () => {
    save({ 'tsconfig.json': filesOf(TUTORIAL)['tsconfig.json'] }, app);
    await run(`npx tsc\n${OLDER_TSC}`, app);
  });

  test.each([
    ['app.cjs', cjsBundle],
    ['app.mjs', esmBundle],
  ])('answers the same when bundled into %s, with nothing beside it', async (file, script) => {
    const lines = script.trim().split('\n');
    const last = lines.pop();
    await run(lines.join('\n'), app);
    const alone = join(folder, `only-${file}`);
    cpSync(join(app, file), join(alone, file));
    await expectSessions('README.md', 3, await serve(last, alone), alone);
  });
});

test("the tutorial's app installs, type-checks, answers and passes its tests as the pages show", async () => {
  const testing = 'docs/guides/testing.md';
  const tools = join(folder, 'tools');
  mkdirSync(tools);
  await run(install, tools);
  save({ ...filesOf(TUTORIAL), ...filesOf(testing) }, tools);
  await run(OLDER_TSC, tools);
  const url = await serve(scriptsOf(TUTORIAL)[0], tools);
  await expectSessions(TUTORIAL, 4, url, tools);
  await expectSessions(testing, 2, url, tools);
}, 300_000);

test('westl serve runs the example that comes with it, and a browser adds, edits and removes a row', async () => {
  const design = 'node_modules/westl/examples/library.yaml';
  expect(await run(`npx westl validate ${design}`, app)).toContain('library.yaml');
  const url = await serve(`npx westl serve ${design} --port $PORT`, app);
  expect((await walkPrototype(`${url}/`)).edited).toContain('Persuasion');
});

test('no database driver, browser, Blueprint parser or MCP SDK comes with it', () => {
  const installed = (name) => existsSync(join(app, 'node_modules', name));
  expect(
    ['westl', 'pg', 'libsql', 'kysely', 'playwright-core', 'drafter.js', '@modelcontextprotocol'].filter(installed),
  ).toEqual(['westl']);
});

test('the built-in views are there to copy', async () => {
  await run(scriptsOf('docs/reference/views.md')[0], app);
  expect(readFileSync(join(app, 'layout.hbs'), 'utf8')).toBe(readFileSync(join(clone, 'views/layout.hbs'), 'utf8'));
  expect(readdirSync(join(app, 'node_modules/westl/dist/views'))).toEqual(
    expect.arrayContaining(readdirSync(join(clone, 'views')).filter((name) => /\.(hbs|css)$/.test(name))),
  );
});

test('Handlebars loads with the first page, and leaves `require` alone', async () => {
  const program = `
    const { render } = require('westl');
    const isLoaded = () => Object.keys(require.cache).some((path) => path.includes('node_modules/handlebars/'));
    const loadedBy = (format) => render({ wstl: { title: 'Notes' } }, format).then(isLoaded);
    loadedBy('json').then(async (byJson) => {
      console.log(JSON.stringify([byJson, await loadedBy('html'), '.hbs' in require.extensions]));
    });`;
  save({ 'loading.cjs': program }, app);
  expect(JSON.parse(await run('node loading.cjs', app))).toEqual([false, true, false]);
});

describe('the public surface', { timeout: 180_000 }, () => {
  test('passes publint and arethetypeswrong', async () => {
    const tarball = join(app, TARBALL);
    expect(await run(`npx publint run "${tarball}" --strict`, clone)).toContain('All good');
    expect(await run(`npx attw "${tarball}" --profile esm-only --format ascii`, clone)).toContain('westl/client');
  });

  test('is the one in api/, and every export there has a doc comment', async () => {
    await run('node scripts/api-report.js', clone);
    for (const name of ['westl', 'westl-client', 'westl-check', 'westl-mcp']) {
      expect(
        readFileSync(`api/${name}.api.md`, 'utf8').match(/(?<=@public \(undocumented\)\n)export .*/g),
        name,
      ).toBeNull();
    }
  });
});
