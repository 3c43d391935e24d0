// What many uploads of 10 MiB at once cost their server in memory, and how long they keep a small write waiting.
import assert from 'node:assert/strict';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { startServer } from './load.js';

const MIB = 2 ** 20;
const BOUNDARY = 'bench-boundary';

/** Each line: the server, its `limits.bodyMemory`, how many uploads, and whether they announce their length. */
const RUNS = [
  ['unbounded', 'none', 30, true],
  ['byDefault', '64 MiB', 30, true],
  ['byDefault', '64 MiB', 150, true],
  ['byDefault', '64 MiB', 30, false],
  ['tight', '16 MiB', 30, true],
];

async function post(port, path, type, parts, hasLength) {
  const length = hasLength && { 'content-length': parts.reduce((sum, part) => sum + part.length, 0) };
  const call = request({ host: '127.0.0.1', port, path, method: 'POST', headers: { 'content-type': type, ...length } });
  for (const part of parts) call.write(part);
  const [response] = await once(call.end(), 'response');
  await once(response.resume(), 'end');
  assert.equal(response.statusCode, 201);
  return response.headers.location;
}

function uploader(size) {
  const file = randomBytes(size);
  const digest = createHash('sha1').update(file).digest('hex');
  const head = `--${BOUNDARY}\r\nContent-Disposition: form-data; name="file"; filename="a.bin"\r\n\r\n`;
  const parts = [head, file, `\r\n--${BOUNDARY}--\r\n`];
  return async (port, hasLength) =>
    assert(
      (await post(port, '/files', `multipart/form-data; boundary=${BOUNDARY}`, parts, hasLength)).endsWith(digest),
    );
}

async function measure([server, limit, count, hasLength], upload) {
  const { port, memory, stop } = await startServer(`uploads.${server}`);
  try {
    await uploader(1000)(port, true);
    const before = await memory();
    let [isOver, slowest] = [false, 0];
    const writeBeside = async () => {
      for (; !isOver; await sleep(20)) {
        const began = performance.now();
        await post(port, '/notes', 'application/json', ['{"text":"a"}'], true);
        slowest = Math.max(slowest, performance.now() - began);
      }
    };
    const start = performance.now();
    const all = Promise.all(Array.from({ length: count }, () => upload(port, hasLength))).finally(() => {
      isOver = true;
    });
    await Promise.all([all, writeBeside()]);
    const seconds = Number(((performance.now() - start) / 1000).toFixed(1));
    const { peakRss } = await memory();
    return {
      limit,
      uploads: count,
      length: hasLength ? 'announced' : 'chunked',
      seconds,
      'adds, MiB': Math.round((peakRss - before.rss) / MIB),
      'slowest small write, ms': Math.round(slowest),
    };
  } finally {
    stop();
  }
}

export async function uploads() {
  const [upload, results] = [uploader(10 * MIB), []];
  for (const run of RUNS) results.push(await measure(run, upload));
  return results;
}
