import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const root = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** The command, as `global-setup.js` has compiled it. */
export const COMMAND = root('.test-build/cli/main.js');

export function spawnWestl(args, { cwd = root(''), env } = {}) {
  return spawn(process.execPath, [COMMAND, ...args], { cwd, env: { ...process.env, ...env } });
}

/** Runs the `westl` command to its end. */
export function westl(args, { input = '', ...options } = {}) {
  const child = spawnWestl(args, options);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  child.stdin.on('error', () => {}).end(input);
  return new Promise((resolve) => child.on('close', (code) => resolve({ code, ...output })));
}
