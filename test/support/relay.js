import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** One connection through the relay. While it is stalled, its bytes and its closing are held back, and none is lost. */
function createLink(client, server) {
  let held;
  const link = {
    pass: (step) => (held ? held.push(step) : step()),
    stall() {
      held ??= [];
    },
    resume() {
      const steps = held ?? [];
      held = undefined;
      for (const step of steps) step();
    },
    cut() {
      client.destroy();
      server.end();
    },
    /** Settles when the server has closed its side, and so has dealt with all that it was sent. */
    ended: new Promise((resolve) => server.on('close', resolve)),
  };
  return link;
}

/** The start of the message in which the server tells its process's number. */
const BACKEND_KEY = Buffer.from('K\0\0\0\x0c', 'latin1');

/**
 * A faulty network on loopback, in front of a test's own PostgreSQL, until the test ends. `url` leads through it.
 * With `asPooler` it greets as a pooler does, with a process number of its own.
 */
export async function startRelay(databaseUrl, { asPooler = false } = {}) {
  const url = new URL(databaseUrl);
  const port = Number(url.port);
  const links = new Set();
  let traps = [];
  let isRefusing = false;

  function spring(trap, link) {
    trap.fault(link);
    trap.resolve(link);
  }

  const relay = createServer({ allowHalfOpen: true, noDelay: true }, (client) => {
    if (isRefusing) return client.destroy();
    const server = connect({ port, host: '127.0.0.1', noDelay: true });
    const link = createLink(client, server);
    links.add(link);
    let awaited;
    client.on('data', (bytes) => {
      const trap = traps.find(({ pattern }) => pattern.test(bytes.toString('latin1')));
      traps = traps.filter((other) => other !== trap);
      if (trap?.side === 'answer') awaited = trap;
      if (trap?.side === 'middle') link.pass(() => server.write(bytes.subarray(0, -20)));
      if (trap && trap.side !== 'answer') spring(trap, link);
      link.pass(() => server.writable && server.write(trap?.side === 'middle' ? bytes.subarray(-20) : bytes));
    });
    server.on('data', (bytes) => {
      const key = asPooler ? bytes.indexOf(BACKEND_KEY) : -1;
      if (key !== -1) bytes.writeInt32BE(-7, key + BACKEND_KEY.length);
      if (awaited) spring(awaited, link);
      awaited = undefined;
      link.pass(() => client.write(bytes));
    });
    for (const event of ['end', 'error']) client.on(event, () => link.pass(() => server.end()));
    server.on('error', () => {}).on('close', () => link.pass(() => client.end()));
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  url.port = relay.address().port;
  onTestFinished(() => {
    relay.close();
    for (const link of links) link.cut();
  });

  return {
    url: url.href,
    /**
     * Calls `fault` with the next connection that sends bytes which match, and gives that connection. `side` says when:
     * before the server has the 'request', in the 'middle' of it, or before the client has the 'answer'.
     */
    at: (pattern, side, fault) => new Promise((resolve) => traps.push({ pattern, side, fault, resolve })),
    /** Silences the connections that there are now. New ones work. */
    stall() {
      for (const link of links) link.stall();
    },
    /** Cuts every connection, and takes no new one. */
    goDown() {
      isRefusing = true;
      for (const link of links) link.cut();
    },
    recover() {
      isRefusing = false;
      for (const link of links) link.resume();
    },
  };
}
