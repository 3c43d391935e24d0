// Databases, and instances of the demo on them, that last as long as one test.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, onTestFinished } from 'vitest';
import { connect } from '../../demo/store/store.js';
import { startDemo } from '../support/demo.js';
import { NODE_FLAGS } from '../support/global-setup.js';
import { startPostgres } from '../support/postgres.js';

export function newFile() {
  const folder = mkdtempSync(join(tmpdir(), 'westl-demo-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return join(folder, 'tasks.db');
}

/** A PostgreSQL for the tests of the current suite. */
export function withPostgres() {
  const postgres = {};
  beforeAll(async () => {
    Object.assign(postgres, await startPostgres());
  });
  afterAll(() => postgres.close?.());
  return postgres;
}

/** Declares a suite twice. It is given a function that makes a new database and gives its URL. */
export function onBothDatabases(suite) {
  describe('SQLite', () => suite(async () => `file:${newFile()}`));
  describe('PostgreSQL', () => {
    const postgres = withPostgres();
    suite(() => postgres.createDatabase());
  });
}

/** Kysely, on a database of the demo. */
export async function queriesOn(url) {
  const { kysely, close } = await connect(url);
  onTestFinished(close);
  return kysely;
}

/** The demo in this process. Gives its URL. */
export async function runDemo(env, timeouts) {
  const { url, close } = await startDemo({ env, timeouts });
  onTestFinished(close);
  return url;
}

/** The demo in a process of its own. `started` gives its URL, and `ended` its exit code and output. */
export function spawnDemo(env, [command, ...args] = [process.execPath, ...NODE_FLAGS, '.test-build/demo/main.js']) {
  const child = spawn(command, args, {
    cwd: new URL('../..', import.meta.url),
    env: { PATH: process.env.PATH, PORT: '0', DATABASE_URL: `file:${newFile()}`, ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  const started = () =>
    new Promise((resolve, reject) => {
      const look = () => {
        const url = /running at (\S+)\n/.exec(output.stdout)?.[1];
        if (url) resolve(url);
        else child.stdout.once('data', look);
      };
      look();
      ended.then(({ stderr }) => reject(new Error(`The demo ended: ${stderr}`)));
    });
  const kill = (signal) => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(() => kill('SIGKILL'));
  return { started, ended, kill };
}
