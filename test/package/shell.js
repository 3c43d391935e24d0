// Runs commands as a user's shell would.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished, vi } from 'vitest';
import { start } from '../support/listen.js';

// What npm and Vitest tell their own children must not reach a command in another folder.
const OURS = /^(npm_(config_(local_)?prefix|package_|lifecycle_)|VITEST|NODE_PATH$|WESTL_FROM$)/;
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !OURS.test(name))),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.endsWith('node_modules/.bin'))
    .join(':'),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

/** Gives the standard output, and fails at the first line that does. */
export function run(script, cwd) {
  return new Promise((done, fail) => {
    execFile('sh', ['-ec', script], { cwd, env }, (error, stdout, stderr) =>
      error ? fail(new Error(`${script}\n${stdout}${stderr}`)) : done(stdout),
    );
  });
}

/** Runs a script that listens on `$PORT` until the running test ends. Gives the URL. */
export async function serve(script, cwd) {
  const { url, close } = await start(() => {});
  await close();
  const child = spawn('sh', ['-ec', script], {
    cwd,
    env: { ...env, PORT: new URL(url).port },
    stdio: ['ignore', 'ignore', 'pipe'],
    detached: true,
  });
  let errors = '';
  child.stderr.on('data', (chunk) => {
    errors += chunk;
  });
  const closed = once(child, 'close');
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  onTestFinished(() => {
    // The whole group, because the shell and npx do not pass a signal on.
    if (isRunning()) process.kill(-child.pid);
    return closed;
  });
  await vi.waitFor(() => (isRunning() ? fetch(url) : closed), { timeout: 150_000, interval: 100 });
  if (!isRunning()) throw new Error(`${script}\n${errors}`);
  return url;
}
