import { execFile, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { findProgram } from '../../scripts/programs.js';

const NOBODY = 65_534;

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/**
 * A new folder, and how to run the server in it. PostgreSQL will not run as root, so root runs it as "nobody", who may
 * be unable to read root's own TMPDIR.
 */
function prepare() {
  const isRoot = process.getuid?.() === 0;
  const folder = mkdtempSync(join(isRoot ? '/tmp' : tmpdir(), 'westl-postgres-'));
  if (isRoot) chownSync(folder, NOBODY, NOBODY);
  const user = isRoot && { uid: NOBODY, gid: NOBODY };
  return { folder, options: { cwd: folder, env: { ...process.env, LC_ALL: 'C' }, ...user } };
}

/** Runs one statement and gives its rows. */
export async function query(url, text) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text)).rows;
  } finally {
    await client.end();
  }
}

/** Starts a PostgreSQL of its own on a free loopback port. `stop` and `start` keep its data; `close` removes it. */
export async function startPostgres({ fsync = false } = {}) {
  const bin = findProgram('postgres');
  const { folder, options } = prepare();
  const [port, password] = [await freePort(), randomUUID()];
  const urlOf = (database) => `postgres://postgres:${password}@127.0.0.1:${port}/${database}`;
  let server;
  let databases = 0;

  function start() {
    const flags = ['-D', 'data', '-h', '127.0.0.1', '-p', String(port), '-c', 'unix_socket_directories='];
    // A benchmark has many services on one server.
    flags.push('-c', 'max_connections=300');
    // No test cuts the power, and without this every new database costs a flush of the disk.
    if (!fsync) flags.push('-c', 'fsync=off');
    server = spawn(join(bin, 'postgres'), flags, { ...options, stdio: ['ignore', 'ignore', 'pipe'] });
    return new Promise((resolve, reject) => {
      let log = '';
      server.stderr.setEncoding('utf8').on('data', (text) => {
        log = log.slice(-2000) + text;
        if (log.includes('ready to accept connections')) resolve();
      });
      server.on('error', reject).on('close', () => reject(new Error(`PostgreSQL did not start:\n${log}`)));
    });
  }

  const interrupt = () => server?.kill('SIGINT');
  async function stop() {
    if (interrupt()) await once(server, 'exit');
  }

  async function close() {
    process.off('exit', interrupt);
    await stop();
    rmSync(folder, { recursive: true, force: true });
  }

  /** Gives the URL of a new, empty database. */
  async function createDatabase() {
    const name = `tasks_${++databases}`;
    await query(urlOf('postgres'), `create database ${name}`);
    return urlOf(name);
  }

  process.on('exit', interrupt);
  try {
    writeFileSync(join(folder, 'password'), password);
    chmodSync(join(folder, 'password'), 0o644);
    const flags = ['-D', 'data', '-U', 'postgres', '-A', 'password', '--pwfile=password', '-E', 'UTF8', '--no-sync'];
    await promisify(execFile)(join(bin, 'initdb'), flags, options);
    await start();
  } catch (error) {
    await close();
    throw error;
  }
  return { createDatabase, start, stop, close };
}
