// Large bodies share `limits.bodyMemory`.
import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createService } from 'westl';
import { createBodyMemory } from '../../../../server/setup/body-memory.js';
import { listen } from '../../../support/listen.js';

const MIB = 2 ** 20;
const HEAD = '--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n';
const fileOf = (size) => Buffer.alloc(size, 'abcdefg');
const bodyOf = (size) => Buffer.concat([Buffer.from(HEAD), fileOf(size), Buffer.from('\r\n--b--\r\n')]);

/** `hold` is awaited by each handler that has a file. */
async function start(limits, hold = () => new Promise((resolve) => setTimeout(resolve, 20))) {
  const state = { held: 0, most: 0 };
  const transitions = [
    { name: 'show', href: '/' },
    { name: 'add', href: '/', action: 'append', inputs: [{ name: 'file', type: 'file' }] },
  ];
  const service = createService({ transitions, limits })
    .on('show', () => ({}))
    .on('add', async ({ input: { file }, created, invalid }) => {
      if (file?.size > 1000) {
        state.most = Math.max(state.most, ++state.held);
        await hold();
        state.held--;
      }
      if (!fileOf(file.size).equals(Buffer.from(await file.arrayBuffer()))) invalid('file', 'It has changed.');
      return created('show');
    });
  const url = await listen(service.handler());
  function begin(bytes, headers) {
    const call = request(url, {
      method: 'POST',
      agent: false,
      headers: { 'content-type': 'multipart/form-data; boundary=b', ...headers },
    });
    onTestFinished(() => void call.destroy());
    const answer = once(call, 'response').then(async ([response]) => ({ response, status: response.statusCode }));
    answer.catch(() => undefined);
    call.on('error', () => undefined).write(bytes);
    return { call, answer };
  }
  function send(bytes, headers = { 'content-length': bytes.length }) {
    const { call, answer } = begin(bytes, headers);
    call.end();
    return answer;
  }
  return { state, begin, send };
}

test.each([
  ['of a known length', bodyOf(2 * MIB), undefined, 2],
  ['in chunks', bodyOf(2 * MIB), {}, 3],
  ['that are compressed', gzipSync(bodyOf(2 * MIB)), { 'content-encoding': 'gzip' }, 3],
  ['that each pass the limit', bodyOf(6 * MIB), undefined, 1],
])('bodies %s take turns, and all arrive whole', async (_, body, headers, most) => {
  const { state, send } = await start({ bodyMemory: 5 * MIB });
  const answers = await Promise.all(Array.from({ length: 8 }, () => send(body, headers)));
  expect(answers.map(({ status }) => status)).toEqual(Array(8).fill(201));
  expect(state.most).toBeLessThanOrEqual(most);
});

test('a body whose turn does not come gets a 503, and a small one does not wait', async () => {
  let letGo;
  const gate = new Promise((resolve) => {
    letGo = resolve;
  });
  const { state, send } = await start({ bodyMemory: MIB, bodyWait: 1 }, () => gate);
  const first = send(bodyOf(MIB));
  await vi.waitFor(() => expect(state.held).toBe(1), 10_000);
  const second = send(bodyOf(MIB));
  expect((await send(bodyOf(10))).status).toBe(201);
  const { response } = await second;
  expect([response.statusCode, response.headers['retry-after'], (await json(response)).detail]).toEqual([
    503,
    '5',
    expect.stringContaining('limits.bodyMemory'),
  ]);
  letGo();
  expect([(await first).status, (await send(bodyOf(MIB))).status]).toEqual([201, 201]);
});

test.each(['stalls', 'leaves'])('a sender that %s gives up its room', async (how) => {
  const { begin, send } = await start({ bodyMemory: MIB, bodyWait: 2 });
  const whole = bodyOf(8 * MIB);
  const { call, answer } = begin(Buffer.alloc(0), { 'content-length': whole.length });
  // More than the system's buffers hold, so the service has read most of it.
  await new Promise((resolve) => call.write(whole.subarray(0, -100), resolve));
  if (how === 'leaves') call.destroy();
  expect((await send(bodyOf(MIB))).status).toBe(201);
  if (how === 'stalls') expect((await answer).status).toBe(408);
});

test('a slow sender keeps only the room that it fills, and goes on', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const memory = createBodyMemory({ bodyMemory: 20 * MIB, bodyWait: 30 });
  const events = [];
  const [a, b, c] = ['a', 'b', 'c'].map((name) =>
    memory.begin({}, { length: 10 * MIB, resume: () => events.push(name), refuse: (why) => events.push(why) }),
  );
  expect([a, b, c].map((reading) => reading.hasRoom(100_000))).toEqual([true, true, false]);
  for (let second = 1; second <= 40; second++) {
    expect([a, b].map((reading) => reading.hasRoom(100_000 + second * 10_000))).toEqual([true, true]);
    vi.advanceTimersByTime(1000);
  }
  expect(new Set(events)).toEqual(new Set(['a', 'b', 'c']));
});

test('a wait that is too long for a timer is not cut short', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const memory = createBodyMemory({ bodyMemory: MIB, bodyWait: Number.MAX_SAFE_INTEGER });
  const refuse = vi.fn();
  const readings = [1, 2].map(() => memory.begin({}, { length: MIB, resume() {}, refuse }));
  expect(readings.map((reading) => reading.hasRoom(MIB))).toEqual([true, false]);
  vi.advanceTimersByTime(60_000);
  expect(refuse).not.toHaveBeenCalled();
});
