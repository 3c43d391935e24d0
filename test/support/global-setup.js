// Compiles the library and the demo once, for all tests. `dist/` would not do: the tests of the package remove and
// rebuild that meanwhile.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const BUILD = fileURLToPath(new URL('../../.test-build', import.meta.url));

/**
 * Tests run most code only a few times, and keep every core busy, so V8 would spend a third of their time on optimising
 * and collecting in the background. Such flags come and go with its versions.
 */
export const NODE_FLAGS = process.versions.node.startsWith('20.')
  ? ['--max-semi-space-size=64', '--interrupt-budget=1000000', '--liftoff-only', '--single-threaded-gc']
  : [];

export async function setup() {
  rmSync(BUILD, { recursive: true, force: true });
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'test/support/tsconfig.build.json'], {
    stdio: ['ignore', 2, 2],
  });
  // With this, the demo's `import 'westl'` finds the library beside it.
  writeFileSync(join(BUILD, 'package.json'), readFileSync('package.json', 'utf8').replaceAll('./dist/', './'));
  await (await import('../../scripts/embed-assets.js')).embedAssets(BUILD);
}
