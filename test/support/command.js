import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { NODE_FLAGS } from './global-setup.js';

const root = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** The command, as `global-setup.js` has compiled it. */
export const COMMAND = root('.test-build/cli/main.js');

/** The environment of a TypeScript program that imports westl, under `--import tsx`. */
export const ON_BUILD = {
  ...process.env,
  // Reading a file of certificates can take longer than the program does.
  NODE_EXTRA_CA_CERTS: undefined,
  TSX_TSCONFIG_PATH: root('test/support/tsconfig.run.json'),
};

export function spawnWestl(args, { cwd = root(''), env } = {}) {
  return spawn(process.execPath, [...NODE_FLAGS, COMMAND, ...args], { cwd, env: { ...ON_BUILD, ...env } });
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
