// Each test installs every development package anew, so these run only with WESTL_FROM=git.
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { cloneTo, IS_FRESH, scratchFolder } from './clone.js';
import { run, serve } from './shell.js';

describe.runIf(IS_FRESH)('with nothing installed', { timeout: 600_000 }, () => {
  const folder = IS_FRESH ? scratchFolder() : '';

  test('npm start serves the demo', async () => {
    await cloneTo(join(folder, 'start'));
    const url = await serve('npm start', join(folder, 'start'));
    expect(await (await fetch(url, { headers: { accept: 'text/html' } })).text()).toContain('<main');
  });

  test('npm test runs one file', async () => {
    await cloneTo(join(folder, 'test'));
    const output = await run('NO_COLOR=1 npm test -- test/representors/html-views.test.js', join(folder, 'test'));
    expect(output).toMatch(/Test Files +1 passed \(1\)/);
  });

  test('a git URL installs the package', async () => {
    const app = join(folder, 'app');
    mkdirSync(app);
    await run(`npm init --yes && npm install "git+${pathToFileURL(resolve('.'))}"`, app);
    expect(await run(`echo '{"wstl":{"title":"Milk"}}' | npx westl render - --as html`, app)).toContain('<h1>Milk');
  });
});
