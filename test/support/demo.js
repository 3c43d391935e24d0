import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startServer } from '../../demo/server.js';
import { readSettings } from '../../demo/settings.js';
import { readDesign } from '../../transitions/wstl/read.js';

/**
 * Starts the demo in this process, on a free port and a new SQLite file with the sample rows: users 1 to 3, tasks
 * 1 to 6 (2 and 4 are completed) and two notes on task 1. `env` holds its variables, such as DEMO_PASSWORD, and
 * `timeouts` those of the database's that are to differ.
 */
export async function startDemo({ env, timeouts } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'westl-demo-'));
  const defaults = {
    PORT: '0',
    DATABASE_URL: `file:${join(folder, 'tasks.db')}`,
    LOG_LEVEL: 'silent',
    NODE_ENV: 'test',
  };
  const { url, close } = await startServer(readSettings({ ...defaults, ...env }), timeouts);
  return { url, close: () => close().finally(() => rmSync(folder, { recursive: true, force: true })) };
}

/** All the transitions of a running demo, with those of its resources. */
export async function transitionsOf(url) {
  return readDesign(await (await fetch(`${url}/_description`)).json()).transitions;
}
