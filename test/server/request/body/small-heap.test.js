import { fork } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ON_BUILD } from '../../../support/command.js';

const MIB = 2 ** 20;
let server;
let port;

beforeAll(async () => {
  server = fork(new URL('../../../support/notes-process.js', import.meta.url), {
    env: ON_BUILD,
    execArgv: ['--import', 'tsx', '--max-old-space-size=256'],
  });
  [port] = await once(server, 'message');
});
afterAll(() => server.kill());

/** Sends the chunks but never ends the body: an answer shows that the server did not wait for the whole of it. */
async function refusal(headers, chunks) {
  const call = request({ host: '127.0.0.1', port, method: 'POST', path: '/notes', agent: false, headers });
  for (const chunk of chunks) call.write(chunk);
  const [response] = await once(call, 'response');
  const body = JSON.parse(Buffer.concat(await response.toArray()));
  call.on('error', () => {}).destroy();
  return `${response.statusCode} ${body.detail}`;
}

const json = { 'content-type': 'application/json' };
const hundred = () => Array(100).fill(Buffer.alloc(MIB, 'a'));
const nested = `{"title":${'['.repeat(100_000)}${']'.repeat(100_000)}}`;

test.each([
  ['a 100 MiB body', { ...json, 'content-length': 100 * MIB + 1 }, hundred, 'limits.bodySize'],
  ['a 100 MiB body of unstated length', json, hundred, 'limits.bodySize'],
  ['100 MiB of multipart preamble', { 'content-type': 'multipart/form-data; boundary=b' }, hundred, 'limits.bodySize'],
  [
    'a compression bomb',
    { ...json, 'content-encoding': 'gzip' },
    () => Array(900).fill(gzipSync(Buffer.alloc(MIB))),
    'limits.bodySize',
  ],
  ['100,000 levels of nesting', { ...json, 'content-length': nested.length }, () => [nested], 'limits.depth'],
])('with a heap of 256 MiB, %s is refused and the next request is served', async (_, headers, chunks, limit) => {
  expect(await refusal(headers, chunks())).toMatch(new RegExp(`^413 .*${limit}`));
  expect((await fetch(`http://127.0.0.1:${port}/notes`)).status).toBe(200);
});
