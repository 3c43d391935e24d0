// The installed package, bundled or traced into a folder from which no other node_modules can be reached.
import { cpSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { nodeFileTrace } from '@vercel/nft';
import { build } from 'esbuild';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { DESCRIPTION_FORMATS } from '../../descriptions/formats.js';
import { withFormats } from '../../representors/formats.js';
import { start } from '../support/listen.js';
import { cloneTo, scratchFolder, TARBALL } from './clone.js';
import { service } from './programs/service.js';
import { run, serve } from './shell.js';

const folder = scratchFolder();
const app = join(folder, 'app');
const BANNER = `
  import { createRequire } from 'node:module';
  import { fileURLToPath } from 'node:url';
  const require = createRequire(import.meta.url);
  const __filename = fileURLToPath(import.meta.url);`;

function emptyFolder() {
  const alone = join(folder, 'alone');
  rmSync(alone, { recursive: true, force: true });
  mkdirSync(alone);
  return alone;
}

const bundled = (options) => async (entry) => {
  const cwd = emptyFolder();
  const extension = options.format === 'esm' ? '.mjs' : '.cjs';
  const { warnings } = await build({
    absWorkingDir: app,
    entryPoints: { main: entry },
    outdir: cwd,
    outExtension: { '.js': extension },
    bundle: true,
    platform: 'node',
    ...options,
  });
  expect(warnings).toEqual([]);
  return [`node main${extension}`, cwd];
};

async function traced(entry) {
  const cwd = emptyFolder();
  // On Node 20, Express's own dependencies need the condition.
  const options = entry === 'on-express.js' ? { conditions: ['node', 'module-sync'] } : {};
  const { fileList } = await nodeFileTrace([join(app, entry)], { base: app, processCwd: app, ...options });
  for (const file of fileList) cpSync(join(app, file), join(cwd, file));
  return [`node ${entry}`, cwd];
}

const addDrafter = (cwd) =>
  cpSync('node_modules/drafter.js', join(cwd, 'node_modules/drafter.js'), { recursive: true });

/** The service's answers in every format and description, without what differs from one server to the next. */
async function answersOf(url) {
  const paths = [
    '/_style.css',
    ...withFormats().map(({ name }) => `/?_format=${name}`),
    ...DESCRIPTION_FORMATS.map(({ name }) => `/_description?_format=${name}`),
  ];
  const answers = {};
  for (const path of paths) {
    const response = await fetch(url + path);
    expect(response.status, path).toBe(200);
    answers[path] = (await response.text()).replaceAll(new URL(url).port, 'PORT');
  }
  return answers;
}

async function expectWholeService(url) {
  const fromSource = await start(service.handler());
  onTestFinished(fromSource.close);
  const answers = await answersOf(url);
  expect(answers).toEqual(await answersOf(fromSource.url));
  expect(answers['/?_format=html']).toContain('<strong>bold</strong>');
  expect(answers['/_style.css']).toContain(readFileSync('views/style.css', 'utf8'));

  const upload = new FormData();
  upload.set('scan', new File(['…'], 'Eggs'));
  for (const body of [
    upload,
    new Blob(['title: Eggs'], { type: 'application/x-resource+yaml' }),
    new Blob(['<note><title>Eggs</title></note>'], { type: 'application/x-resource+xml' }),
  ]) {
    const response = await fetch(url, { method: 'POST', body, headers: { accept: 'application/json' } });
    expect(await response.json()).toEqual({ title: 'Eggs' });
  }
}

beforeAll(async () => {
  await cloneTo(join(folder, 'westl'));
  cpSync('test/package/programs', app, { recursive: true });
  // The manual's apps are on Express 5. This one is on the oldest that the peer range admits.
  await run(
    `npm pack ../westl && npm init --yes && npm pkg set type=module && npm install ./${TARBALL} express@4.21.0`,
    app,
  );
}, 600_000);

describe.each([
  ['a CommonJS bundle', 'on-express.js', bundled({ format: 'cjs' })],
  ['a minified CommonJS bundle', 'on-http.js', bundled({ format: 'cjs', minify: true })],
  ['an ESM bundle with the usual banner', 'on-express.js', bundled({ format: 'esm', banner: { js: BANNER } })],
  ['an ESM bundle with no banner', 'on-http.js', bundled({ format: 'esm' })],
  ['a minified ESM bundle in chunks', 'on-http.js', bundled({ format: 'esm', minify: true, splitting: true })],
  ['traced files', 'on-express.js', traced],
])('%s', (_, server, deploy) => {
  test(`serves all that the source does (${server})`, async () => {
    await expectWholeService(await serve(...(await deploy(server))));
  });

  test('runs the client and the checks, with drafter.js and without', async () => {
    const [command, cwd] = await deploy('tools.js');
    expect(JSON.parse(await run(command, cwd))).toEqual({
      page: true,
      check: true,
      spore: true,
      blueprint: expect.stringContaining('npm install drafter.js'),
      mcp: expect.stringContaining('npm install @modelcontextprotocol/server'),
      json: 'In JSON',
      yaml: 'In YAML',
      hasGlobalRequire: false,
    });
    addDrafter(cwd);
    expect(JSON.parse(await run(command, cwd)).blueprint).toBe(true);
  });
});

test('traced with no options, the service on node:http serves all that the source does', async () => {
  await expectWholeService(await serve(...(await traced('on-http.js'))));
});

test('an installed drafter.js is traced', async () => {
  addDrafter(app);
  onTestFinished(() => rmSync(join(app, 'node_modules/drafter.js'), { recursive: true }));
  expect(JSON.parse(await run(...(await traced('tools.js')))).blueprint).toBe(true);
});
