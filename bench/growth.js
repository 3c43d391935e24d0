// How cost grows: with rows, with the table, over time, at start-up, under hostile bodies, in an export, and with uploads.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { withFormats } from '../dist/representors/formats.js';
import { exporting } from './export.js';
import { options, optionsInRows } from './forms.js';
import { comparePairs, drive, median, requestFor, startServer } from './load.js';
import { uploads } from './uploads.js';

const MIB = 2 ** 20;
const round = (number, digits = 2) => Number(number.toFixed(digits));

function probe(file, ...args) {
  const path = fileURLToPath(new URL(`probes/${file}.js`, import.meta.url));
  return JSON.parse(execFileSync(process.execPath, ['--expose-gc', path, ...args], { encoding: 'utf8' }));
}

async function withServers(names, use) {
  const servers = await Promise.all(names.map((name) => startServer(name)));
  try {
    return await use(...servers);
  } finally {
    for (const { stop } of servers) stop();
  }
}

export function rows({ formats = withFormats().map(({ name }) => name) }) {
  return formats.map((name) => {
    const [small, large] = ['1000', '100000'].map((count) => probe('rows', name, count));
    return {
      format: name,
      'µs a row at 1,000': round(small.time, 1),
      'at 100,000': round(large.time, 1),
      ratio: round(large.time / small.time),
      'bytes a row at 1,000': Math.round(small.memory),
      'at 100,000 ': Math.round(large.memory),
    };
  });
}

function table(timing) {
  return withServers(['westl.with1000', 'westl.with10'], async (...servers) => {
    const [{ first, second, ratio }] = await comparePairs(
      [servers.map(({ port }) => ({ port, accept: '*/*' }))],
      timing,
    );
    return [{ '10 transitions': second, '1,000 transitions': first, ratio }];
  });
}

function memory() {
  const types = ['application/hal+json', 'text/html', 'application/vnd.api+json', '*/*'];
  return withServers(['westl.onHttp'], async (server) => {
    const samples = [];
    let sent = 0;
    for (const until of [20_000, 100_000, 200_000]) {
      await drive(
        server.port,
        () =>
          sent < until && requestFor(`x/y${++sent}, ${types[sent % 4]}`, `h${sent}.example`, `/tasks?q${sent}=${sent}`),
      );
      const { heapUsed, rss } = await server.memory();
      samples.push({ requests: sent, 'heap, MiB': round(heapUsed / MIB), 'resident, MiB': round(rss / MIB, 0) });
    }
    return samples;
  });
}

function start() {
  const runs = Array.from({ length: 11 }, () => [probe('start', 'express'), probe('start', 'westl')]);
  const [express, westl] = [0, 1].map((side) => median(runs.map((run) => run[side])));
  return [{ 'Express, ms': round(express, 0), 'with westl, ms': round(westl, 0), more: round(westl - express, 0) }];
}

function refusals() {
  const bodies = [
    ['100 MiB', {}, Array(100).fill(Buffer.alloc(MIB, 'a'))],
    ['a compression bomb', { 'content-encoding': 'gzip' }, Array(900).fill(gzipSync(Buffer.alloc(MIB)))],
    ['100,000 levels', {}, ['['.repeat(100_000), ']'.repeat(100_000)]],
  ];
  return withServers(['westl.onHttp'], async ({ port }) => {
    const results = [];
    for (const [body, headers, chunks] of bodies) {
      const began = performance.now();
      const call = request({
        host: '127.0.0.1',
        port,
        method: 'POST',
        path: '/tasks',
        headers: { 'content-type': 'application/json', ...headers },
      });
      for (const chunk of chunks) call.write(chunk);
      const [{ statusCode }] = await once(call.end(), 'response');
      results.push({ body, status: statusCode, ms: round(performance.now() - began, 0) });
      call.on('error', () => {}).destroy();
    }
    return results;
  });
}

export async function measureGrowth({ only, ...timing }) {
  for (const measure of [rows, table, memory, start, refusals, options, optionsInRows, exporting, uploads].filter(
    ({ name }) => name.includes(only),
  )) {
    console.log(measure.name);
    console.table(await measure(timing));
  }
}
