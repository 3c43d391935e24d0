import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { RULES } from '../../check/rules/index.js';
import { FAULTS } from '../check/faults.js';
import { behind, isWrite, shop } from '../check/shop.js';
import { spawnWestl, westl } from '../support/command.js';
import { startDemo } from '../support/demo.js';
import { listen } from '../support/listen.js';

const cwd = mkdtempSync(join(tmpdir(), 'westl-check-'));
afterAll(() => rmSync(cwd, { recursive: true }));

const run = (...args) => westl(['check', ...args], { cwd });
const manual = readFileSync(new URL('../../docs/reference/check.md', import.meta.url), 'utf8');

/** Saves the manual's example that starts with a comment of this name. */
function example(name) {
  writeFileSync(join(cwd, name), new RegExp(`^(?:#|//) ${name}\\n[^]*?(?=^\`\`\`)`, 'm').exec(manual)[0]);
  return name;
}

it('only reads, shows its progress, and exits with 0', async () => {
  const { url, seen } = await behind(shop().handler);
  const { code, stdout, stderr } = await run(url);
  expect([code, seen.filter(isWrite)]).toEqual([0, []]);
  expect(stderr).toMatch(/^Checking: 1 passed/);
  expect(stdout).toMatch(/^ok {4}etag-304 +\d+ passed$/m);
  expect(stdout).toMatch(/^skip {2}method-override +it needs --write$/m);
  expect(stdout).toMatch(new RegExp(`\\d+ passed, 0 failed, \\d+ skipped, in ${seen.length} requests\\.\\n$`));
});

it('tells of a failure in text that a terminal does not obey, and exits with 1', async () => {
  const broken = { status: 500, headers: { 'content-type': 'text/plain' }, body: 'Oh\u001b[2J' };
  const { url } = await behind(shop().handler, (sent, next) => (sent.url === '/about' ? broken : next(sent)));
  const { code, stdout } = await run(url, '-H', 'Authorization: Bearer hidden-token');
  expect(code).toBe(1);
  expect(stdout).toContain(`FAIL  link-answers  about /about
      expected  a success, since ${url}/ offers the link
      actual    500 text/plain: Oh\\u001b[2J
      repeat    curl -i '${url}/about' `);
  expect(stdout).toContain('"$SECRET_AUTHORIZATION"');
  expect(stdout).not.toContain('hidden');
});

it('gives the same run as JSON and as JUnit XML', async () => {
  const { url } = await behind(shop().handler, FAULTS['vary-accept']['no Vary']);
  const { code, stdout } = await run(
    url,
    '--json',
    '--junit',
    'report.xml',
    '--skip',
    'format-by-name',
    '--skip',
    'format-by-accept',
  );
  const report = JSON.parse(stdout);
  expect([code, report.ok]).toEqual([1, false]);
  expect(Object.keys(report)).toEqual([
    'ok',
    'summary',
    'url',
    'requests',
    'passed',
    'failed',
    'skipped',
    'duration',
    'leftBehind',
    'results',
  ]);
  expect(report.results.filter(({ reason }) => reason === 'it is switched off')).toHaveLength(2);
  expect(readFileSync(join(cwd, 'report.xml'), 'utf8')).toContain(
    `tests="${report.results.length}" failures="${report.failed}"`,
  );
});

it('exits with 1 when nothing was checked, and takes its times in seconds', async () => {
  const url = await listen(() => {});
  const [whole, one] = await Promise.all([run(url, '--max-time', '0.05'), run(url, '--timeout', '0.05')]);
  expect(whole).toMatchObject({ code: 1, stdout: expect.stringMatching(/Nothing was checked.*the bound of 0\.05 s/) });
  expect(one).toMatchObject({ code: 1, stdout: expect.stringContaining('it took over 0.05 s') });
});

it('runs the manual’s cases on the demo, signed by the manual’s plugin', async () => {
  const demo = await startDemo();
  onTestFinished(demo.close);
  const args = ['check', demo.url, '--write', '--cases', example('cases.yaml'), '--plugin', example('sign.mjs')];
  const { code, stdout } = await westl(args, { cwd, env: { SIGNING_KEY: 'key' } });
  expect(stdout).toMatch(/^ok {4}written-case +5 passed$/m);
  expect(code, stdout).toBe(0);

  const { url, seen } = await behind(shop().handler);
  await westl(['check', url, '--plugin', 'sign.mjs', '--max-requests', '1'], { cwd, env: { SIGNING_KEY: 'key' } });
  expect(seen).toMatchObject([{ headers: { 'x-signature': expect.stringMatching(/^[\da-f]{64}$/) } }]);
});

it('takes cases from standard input, and prints JUnit XML alone', async () => {
  const { url } = await behind(shop().handler);
  const { code, stdout } = await westl(['check', url, '--cases', '-', '--junit', '-'], { input: '- path: /books/1' });
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^<\?xml.*name="GET \/books\/1".*<\/testsuites>\n$/s)]);
});

it('has every rule in the manual', () => {
  expect(RULES.map(({ name }) => name).filter((name) => !manual.includes(`| \`${name}\` |`))).toEqual([]);
});

it('removes its rows after Ctrl-C', async () => {
  const { handler, books } = shop();
  let child;
  const { url, seen } = await behind(handler, async (sent, next) => {
    if (sent === seen.find(isWrite)) {
      child.kill('SIGINT');
      while (!/Stopping/.test(await once(child.stderr, 'data')));
    }
    return next(sent);
  });
  child = spawnWestl(['check', url, '--write']);
  const [stdout, [code]] = await Promise.all([text(child.stdout), once(child, 'close')]);
  expect(stdout).toContain('Stopped early: it was interrupted.');
  expect([code, seen.filter(isWrite).map(({ method }) => method), books.size]).toEqual([1, ['POST', 'DELETE'], 2]);
});

it.each([
  [['--skip', 'etag-305'], 'Did you mean "etag-304"?'],
  [['--max-requests', '1.5'], 'Give a whole number above 0.'],
  [['--max-time', 'long'], 'Give a number above 0.'],
  [['--json', '--junit', '-'], 'Standard output takes one report.'],
  [['--cases', 'wrong.yaml'], 'wrong.yaml:2:3: There is no key "methd".'],
  [['--plugin', 'none.mjs'], 'Cannot load the plugin none.mjs'],
  [['--plugin', 'wrong.mjs'], 'must be a plugin'],
  [['--plugin', 'twice.mjs'], 'Two plugins are named "sign".'],
  [['--junit', 'none/report.xml'], 'Cannot write none/report.xml'],
])('exits with 2 for %j, and sends nothing', async (args, message) => {
  writeFileSync(join(cwd, 'wrong.yaml'), '- path: /\n  methd: GET\n');
  writeFileSync(join(cwd, 'twice.mjs'), 'export default [{ name: "sign" }, { name: "sign" }];');
  writeFileSync(join(cwd, 'wrong.mjs'), 'export const name = "sign";');
  const { url, seen } = await behind(shop().handler);
  expect(await run(url, ...args)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
  expect(seen).toEqual([]);
});
