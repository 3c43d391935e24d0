// The clone that the manual's install lines start from.
import { cpSync, existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll } from 'vitest';
import { run } from './shell.js';

/** With WESTL_FROM=git, a clone is a real one of the last commit, and has nothing installed. */
export const IS_FRESH = process.env.WESTL_FROM === 'git';
export const TARBALL = `westl-${JSON.parse(readFileSync('package.json', 'utf8')).version}.tgz`;

/** A folder that lasts until the file's tests are over. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'westl-package-')));
  afterAll(() => rmSync(folder, { recursive: true, force: true }), 180_000);
  return folder;
}

/** Unless it is to be fresh, this copies the work tree and lends it the installed packages, which is much quicker. */
export async function cloneTo(folder) {
  if (IS_FRESH) return run(`git clone --quiet . "${folder}"`, '.');
  const files = (await run('git ls-files -z --cached --others --exclude-standard', '.')).split('\0');
  for (const file of files) if (existsSync(file) && !file.startsWith('test/')) cpSync(file, join(folder, file));
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
}
