import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { defineConfig } from 'vitest/config';
import { BUILD, NODE_FLAGS } from './test/support/global-setup.js';

/** Leads an import of the library to its compiled form, which Node runs much faster than Vite would. */
const compiled = {
  name: 'compiled',
  enforce: 'pre',
  resolveId(name, importer) {
    const [isEntry, part = ''] = /^westl(?:\/(\w+))?$/.exec(name) ?? [];
    if (isEntry) return join(BUILD, part, 'index.js');
    if (!importer || !name.startsWith('.')) return undefined;
    const source = relative(import.meta.dirname, resolve(dirname(importer), name));
    const path = join(BUILD, source).replace(/\.ts$/, '.js');
    // The demo stays with Vite, so that a test can replace its modules.
    return !source.startsWith('demo') && existsSync(path) ? path : undefined;
  },
};

const project = (test) => ({
  plugins: [compiled],
  test: {
    ...test,
    // A worker keeps the compiled code, which has no state of its own, from one file to the next.
    isolate: false,
    setupFiles: 'test/support/each-file.js',
    server: { deps: { external: [/\/\.test-build\//] } },
    execArgv: NODE_FLAGS,
    testTimeout: 180_000,
    hookTimeout: 600_000,
  },
});

export default defineConfig({
  test: {
    globalSetup: 'test/support/global-setup.js',
    // Tests also wait, for timers and for other processes.
    maxWorkers: Math.min(availableParallelism() + 1, 6),
    projects: [
      project({
        name: 'code',
        include: ['test/**/*.test.{js,ts}'],
        exclude: ['test/package/**', '**/node_modules/**'],
      }),
      project({ name: 'package', include: ['test/package/*.test.js'] }),
    ],
  },
});
