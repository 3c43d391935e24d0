import { execFile } from 'node:child_process';
import { copyFile, mkdtemp, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { db } from '../../examples/shop/database.js';
import { service } from '../../examples/shop/service.js';
import { start } from '../support/listen.js';
import { round } from './shop-client.ts';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

let [server, folder] = [];
beforeAll(async () => {
  server = await start(service.handler());
  folder = await mkdtemp(join(tmpdir(), 'westl-generated-'));
});
afterAll(() => Promise.all([server.close(), db.close(), rm(folder, { recursive: true })]));

/** Gives what a failing program printed, and nothing for one that succeeds. */
function faultsOf(program, args) {
  return promisify(execFile)(process.execPath, [here(`node_modules/${program}`), ...args], { cwd: folder }).then(
    () => '',
    ({ message, stdout }) => message + stdout,
  );
}

test('a program on the generated types compiles under strict, and its wrong uses do not', async () => {
  const url = `${server.url}/_description?_format=openapi-plain`;
  expect(await faultsOf('openapi-typescript/bin/cli.js', [url, '-o', 'shop.ts'])).toBe('');
  await copyFile(here('shop-client.ts'), join(folder, 'shop-client.ts'));
  await symlink(here('../../node_modules'), join(folder, 'node_modules'), 'junction');
  await writeFile(join(folder, 'package.json'), '{ "type": "module" }');
  const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', types: [], skipLibCheck: true };
  await writeFile(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['shop-client.ts'] }));
  expect(await faultsOf('typescript/bin/tsc', [])).toBe('');
});

test('it lists, pages, sorts, filters, follows, adds, edits, relates and removes, and sets no Accept', async () => {
  expect(await round(server.url)).toEqual({
    pages: [
      [90, 89],
      [88, 87],
      [86, 85],
    ],
    total: '90',
    sorted: [
      ['Sencha, 500 g', '64.90'],
      ['Rooibos, 500 g', '59.90'],
    ],
    counts: [12, 3, 90],
    customer: ['Chloé', [3]],
    added: ['17.40', [3, 1]],
    edited: ['16.80', true],
    related: [2, 'Bob'],
    city: null,
    refused: [422, [['customer_id', 'option']]],
    receipt: expect.stringContaining('Total: €16.80'),
    removed: [204, 404],
    shipped: 'shipped',
    bulk: [204],
  });
});
