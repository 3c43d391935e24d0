// Runs `npm ci` in a folder (the project's by default) when its lock file names something that is not installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const folder = join(fileURLToPath(new URL('..', import.meta.url)), process.argv[2] ?? '');
const read = (path) => JSON.parse(readFileSync(join(folder, path), 'utf8'));

function isInstalled([path, { version, optional }]) {
  if (path === '' || optional) return true;
  return existsSync(join(folder, path, 'package.json')) && read(join(path, 'package.json')).version === version;
}

if (!Object.entries(read('package-lock.json').packages).every(isInstalled)) {
  console.error('Installing dependencies…');
  // npm's own output goes to standard error, so that a script's standard output stays its own.
  // No package needs its install script, and whatever needs the project's own build makes that itself.
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
    cwd: folder,
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  process.exit(status ?? 1);
}
