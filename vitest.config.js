import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  // The default leaves out .cts.
  oxc: { include: /\.[cm]?ts$/ },
  resolve: {
    alias: [
      { find: /^westl$/, replacement: source('index.ts') },
      { find: /^westl\/(client|check|sql|mcp)$/, replacement: source('$1/index.ts') },
    ],
  },
  test: {
    globalSetup: 'test/support/global-setup.js',
    include: ['test/**/*.test.{js,ts}'],
    maxWorkers: 2,
    testTimeout: 180_000,
    hookTimeout: 600_000,
  },
});
