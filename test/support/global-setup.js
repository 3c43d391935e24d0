// Compiles the source once, for the tests that start the command hundreds of times. `dist/` would not do: the tests of
// the package remove and rebuild that meanwhile.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { embedAssets } from '../../scripts/embed-assets.js';

const FOLDER = '.test-build';

export async function setup() {
  rmSync(FOLDER, { recursive: true, force: true });
  const flags = ['-p', 'tsconfig.build.json', '--outDir', FOLDER, '--noCheck', '--declaration', 'false'];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: ['ignore', 2, 2] });
  await embedAssets(FOLDER);
}
