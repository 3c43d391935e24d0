// Load on loopback, bounded in time or in count. It reads no more of an answer than its status and length, so
// that the server, on the other core, is what limits the rate.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { request as send } from 'node:http';
import { connect } from 'node:net';
import { HOST } from './work.js';

const LOOPBACK = '127.0.0.1';
const CONNECTIONS = 16;

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

export async function listen(server) {
  await once(server.listen(0, LOOPBACK), 'listening');
  return server.address().port;
}

/** Starts one of servers/ in a process of its own. */
export async function startServer(name, ...args) {
  const child = fork(new URL('server.js', import.meta.url), [name, ...args], {
    execArgv: ['--expose-gc'],
    env: { ...process.env, NODE_ENV: 'production' },
  });
  const [port] = await once(child, 'message');
  const memory = async () => child.send('memory') && (await once(child, 'message'))[0];
  return { port, memory, stop: () => child.kill() };
}

/** With a `body`, the request is a POST of that JSON. */
export async function fetchPage(port, accept, path = '/tasks', body = undefined) {
  const headers = { host: HOST, accept, ...(body && { 'content-type': 'application/json' }) };
  const request = send({ host: LOOPBACK, port, path, method: body ? 'POST' : 'GET', headers, agent: false });
  const [response] = await once(request.end(body), 'response');
  const text = Buffer.concat(await response.toArray()).toString();
  if (response.statusCode !== (body ? 201 : 200)) throw new Error(`Status ${response.statusCode}: ${text}`);
  return text;
}

export function requestFor(accept, host = HOST, path = '/tasks', body = '') {
  const content = body && `Content-Type: application/json\r\nContent-Length: ${Buffer.byteLength(body)}\r\n`;
  return Buffer.from(
    `${body ? 'POST' : 'GET'} ${path} HTTP/1.1\r\nHost: ${host}\r\nAccept: ${accept}\r\n${content}\r\n${body}`,
  );
}

/** One connection that sends `next()` after each answer, until that gives nothing. */
function converse(port, next) {
  return new Promise((resolve, reject) => {
    let unread = 0;
    const ask = () => {
      const request = next();
      if (request) socket.write(request);
      else socket.end(resolve);
    };
    const callback = (size, buffer) => {
      if (unread === 0) {
        const headSize = buffer.indexOf('\r\n\r\n') + 4;
        const head = buffer.latin1Slice(0, headSize);
        const length = /content-length: (\d+)/i.exec(head)?.[1];
        if (!/^HTTP\/1.1 20[01]/.test(head) || !length) return socket.destroy(new Error(`Unexpected answer:\n${head}`));
        unread = headSize + Number(length);
      }
      unread -= size;
      if (unread === 0) ask();
    };
    const socket = connect(
      { host: LOOPBACK, port, noDelay: true, onread: { buffer: Buffer.alloc(1 << 16), callback } },
      ask,
    );
    socket.on('error', reject).setTimeout(10_000, () => socket.destroy(new Error('No answer in ten seconds.')));
  });
}

export const drive = (port, next) => Promise.all(Array.from({ length: CONNECTIONS }, () => converse(port, next)));

/** Requests a second. */
async function rateOf({ port, accept, path, body }, seconds) {
  const request = requestFor(accept, HOST, path, body);
  const start = performance.now();
  let count = 0;
  await drive(port, () => performance.now() - start < seconds * 1000 && ++count && request);
  return count / ((performance.now() - start) / 1000);
}

/**
 * Compares each pair of `{ port, accept, path, body }`. In every round the two take a short turn each, one right after the other
 * and in alternating order, so that a slow spell of the machine falls on both. Gives the medians over the rounds.
 */
export async function comparePairs(pairs, { rounds, seconds }) {
  for (const target of pairs.flat()) await rateOf(target, 4);
  const samples = pairs.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, pair] of pairs.entries()) {
      const rates = [];
      for (const side of round % 2 ? [1, 0] : [0, 1]) rates[side] = await rateOf(pair[side], seconds);
      samples[index].push(rates);
    }
  }
  return samples.map((rates) => ({
    first: Math.round(median(rates.map(([first]) => first))),
    second: Math.round(median(rates.map(([, second]) => second))),
    ratio: Number(median(rates.map(([first, second]) => first / second)).toFixed(2)),
  }));
}
