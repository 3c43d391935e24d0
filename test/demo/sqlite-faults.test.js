// Whatever happens to the file, every 2xx is stored, and whatever is told to retry is not.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { newFile, runDemo, spawnDemo } from './instances.js';
import { open } from './walker.js';
import { ADDED, health, post, postSeveral, send, verdictOf } from './writes.js';

const programOn = (file, steps) => [
  '--input-type=commonjs',
  '-e',
  `const file = process.argv[1], db = new (require('libsql'))(file); ${steps}`,
  file,
];

/** What another process finds in the file. */
function addedTo(file) {
  const steps = `console.log(JSON.stringify(db.prepare('${ADDED}').all()))`;
  return JSON.parse(execFileSync(process.execPath, programOn(file, steps))).map(({ title }) => title);
}

/** Has another process run a statement and keep the file open. Gives the function that ends it. */
async function keepOpen(file, statement) {
  const steps = `db.exec('pragma busy_timeout = 30000; ${statement}'); console.log('ready');
    process.stdin.resume().on('end', () => db.close())`;
  const holder = spawn(process.execPath, programOn(file, steps));
  onTestFinished(() => holder.kill());
  await once(holder.stdout, 'data');
  return () => Promise.all([once(holder, 'close'), holder.stdin.end()]);
}

/** SQLite will only read a file whose header names a write version above 2. Unlike a file's mode, that binds root too. */
function setWriteVersion(file, version) {
  const steps = `const fs = require('node:fs');
    if (${version} > 2) db.exec('pragma busy_timeout = 30000; pragma user_version = 0; pragma wal_checkpoint(truncate)');
    fs.writeSync(fs.openSync(file, 'r+'), Buffer.of(${version}), 0, 1, 18)`;
  execFileSync(process.execPath, programOn(file, steps));
}

test('after writes have failed on another program’s lock, the next are on disk', async () => {
  const file = newFile();
  const root = await runDemo({ DATABASE_URL: `file:${file}` }, { lock: 100 });
  const unlock = await keepOpen(file, 'begin immediate');
  expect(await post(root, 'Refused')).toBe('retry');
  expect(verdictOf(await send(`${root}/users/1`, 'DELETE'))).toBe('retry');
  const whileLocked = await health(root);
  await unlock();
  const later = await postSeveral(root, 8);
  expect(addedTo(file)).toEqual(later);
  expect([whileLocked, await health(root)]).toEqual([503, 200]);
  const restarted = await spawnDemo({ DATABASE_URL: `file:${file}` }).started();
  expect((await open(restarted)).row.open).toBe(4 + 8);
});

test('reads are answered while a write waits for the lock', async () => {
  const file = newFile();
  const root = await runDemo({ DATABASE_URL: `file:${file}` }, { lock: 50_000 });
  const unlock = await keepOpen(file, 'begin immediate');
  const verdict = post(root, 'Patient');
  for (let n = 0; n < 10; n++) expect((await open(root)).status).toBe(200);
  await unlock();
  expect([await verdict, addedTo(file)]).toEqual(['stored', ['Patient']]);
});

test.skipIf(process.platform === 'win32')('a file that cannot grow is unhealthy, and loses nothing', async () => {
  const file = newFile();
  const limited = ['sh', '-c', 'ulimit -f 2000 && exec "$0" .test-build/demo/main.js', process.execPath];
  const demo = spawnDemo({ DATABASE_URL: `file:${file}` }, limited);
  const root = await demo.started();
  // The limit is for each file, so the last connection's closing would make room, by emptying the write-ahead log.
  await keepOpen(file, 'select * from counts');
  const verdicts = [];
  while (verdicts.length < 200 && !verdicts.includes('retry'))
    verdicts.push(await post(root, `${verdicts.length}`, { description: 'x'.repeat(10_000) }));
  expect(new Set(verdicts)).toEqual(new Set(['stored', 'retry']));
  expect([await health(root), (await open(root)).status]).toEqual([503, 200]);
  for (let n = 0; n < 5; n++) verdicts.push(await post(root, `${verdicts.length}`));
  await demo.kill('SIGKILL');
  expect(addedTo(file)).toEqual(verdicts.flatMap((verdict, n) => (verdict === 'stored' ? [`${n}`] : [])));
});

test('a read-only file is unhealthy, serves reads, and recovers', async () => {
  const file = newFile();
  const root = await runDemo({ DATABASE_URL: `file:${file}` });
  setWriteVersion(file, 3);
  expect([await health(root), await post(root, 'Refused'), (await open(root)).status]).toEqual([503, 'retry', 200]);
  setWriteVersion(file, 2);
  await expect.poll(() => health(root), { timeout: 30_000 }).toBe(200);
  expect(await postSeveral(root, 3)).toEqual(addedTo(file));
});

test.skipIf(process.platform === 'win32')('no write to a file that has been removed is acknowledged', async () => {
  const file = newFile();
  const root = await runDemo({ DATABASE_URL: `file:${file}` });
  rmSync(file);
  expect([await post(root, 'Lost'), await post(root, 'Lost'), await health(root)]).toEqual(['retry', 'retry', 503]);
});
