// What an export of 1,000,000 rows costs its server in memory, and how long it keeps other requests waiting.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { median, startServer } from './load.js';
import { ROWS } from './servers/export.js';

const MIB = 2 ** 20;

/** Bytes a second. The slow reader takes less than the server can make, so what is not held back would pile up. */
const READERS = { fast: Number.POSITIVE_INFINITY, slow: 4 * MIB };

/** The byte that each row has once, and how often a whole file has it. */
const ROW_MARKS = { csv: ['\n', ROWS + 1], json: ['{', ROWS] };

async function ask(port, path) {
  const [response] = await once(get({ host: '127.0.0.1', port, path }), 'response');
  assert.equal(response.statusCode, 200);
  return response;
}

async function timeOf(port, path) {
  const start = performance.now();
  await once((await ask(port, path)).resume(), 'end');
  return performance.now() - start;
}

async function download(port, format, rate) {
  const [mark, expected] = ROW_MARKS[format];
  const start = performance.now();
  let [bytes, marks] = [0, 0];
  for await (const chunk of await ask(port, `/orders?_all=true&_format=${format}`)) {
    bytes += chunk.length;
    for (let at = chunk.indexOf(mark); at !== -1; at = chunk.indexOf(mark, at + 1)) marks++;
    const ahead = (bytes / rate) * 1000 - (performance.now() - start);
    if (ahead > 0) await sleep(ahead);
  }
  assert.equal(marks, expected);
  return { bytes, seconds: (performance.now() - start) / 1000 };
}

async function measure(format, reader) {
  const { port, memory, stop } = await startServer('export.orders');
  try {
    await timeOf(port, `/orders?_format=${format}`);
    await timeOf(port, '/orders/1');
    const before = await memory();
    const times = [];
    let isOver = false;
    const askBeside = async () => {
      for (; !isOver; await sleep(10)) times.push(await timeOf(port, '/orders/1'));
    };
    const [{ bytes, seconds }] = await Promise.all([
      download(port, format, READERS[reader]).finally(() => {
        isOver = true;
      }),
      askBeside(),
    ]);
    const { peakRss } = await memory();
    return {
      format,
      reader,
      'file, MiB': Math.round(bytes / MIB),
      seconds: Number(seconds.toFixed(1)),
      'adds, MiB': Math.round((peakRss - before.rss) / MIB),
      'small requests': times.length,
      'median, ms': Number(median(times).toFixed(1)),
      'slowest, ms': Math.round(Math.max(...times)),
    };
  } finally {
    stop();
  }
}

export async function exporting() {
  const results = [];
  for (const format of Object.keys(ROW_MARKS))
    for (const reader of Object.keys(READERS)) results.push(await measure(format, reader));
  return results;
}
