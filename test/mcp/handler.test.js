// `mcpHandler` as an HTTP handler.
import express from 'express';
import express4 from 'express4';
import { describe, expect, test, vi } from 'vitest';
import { createService } from 'westl';
import { mcpHandler } from 'westl/mcp';
import { listen } from '../support/listen.js';
import { sendRaw } from '../support/raw.js';
import { agentAt, foreign, recorded } from './agent.js';

const HEADERS = { accept: 'application/json, text/event-stream', 'content-type': 'application/json' };
const message = (given = {}) => ({
  jsonrpc: '2.0',
  id: 1,
  method: 'tools/call',
  params: { name: 'read', arguments: given },
});
const post = (url, headers, body = JSON.stringify(message())) =>
  fetch(url, { method: 'POST', headers: { ...HEADERS, ...headers }, body, duplex: 'half' });
const greeter = () => foreign({ 'GET /': { greeting: 'Grüß dich' } });

describe.each([
  ['node:http', (handler) => handler],
  ['Express 5', (handler) => express().use('/mcp', handler)],
  ['Express 5 after express.json()', (handler) => express().use(express.json()).all('/mcp', handler)],
  ['Express 5 after express.raw()', (handler) => express().use(express.raw({ type: '*/*' }), handler)],
  ['Express 5 after express.text()', (handler) => express().use(express.text({ type: '*/*' }), handler)],
  ['Express 4 after express.json()', (handler) => express4().use(express4.json(), handler)],
  ['Express 4 after another parser', (handler) => express4().use(express4.urlencoded({ extended: false }), handler)],
])('on %s', (_, mount) => {
  test('it serves the tools, and limits the body', async () => {
    const service = await greeter();
    const url = `${await listen(mount(mcpHandler({ url: service.url, bodySize: 1000 })))}/mcp`;
    expect((await (await agentAt(url)).read()).data).toEqual({ greeting: 'Grüß dich' });
    const large = JSON.stringify(message({ url: 'x'.repeat(1000) }));
    expect((await post(url, {}, large)).status).toBe(413);
    expect((await post(url, {}, new Blob([large]).stream())).status).toBe(413);
    expect(service.requests).toEqual(['GET /']);
  });
});

test("only the caller's Authorization is passed on, and no cookie or cached page reaches another caller", async () => {
  const service = await recorded(({ headers }, response) =>
    response
      .writeHead(200, {
        'content-type': 'application/json',
        etag: '"same"',
        'cache-control': 'max-age=600',
        'set-cookie': 'session=first',
      })
      .end(JSON.stringify({ caller: headers.authorization ?? 'nobody' })),
  );
  const url = await listen(mcpHandler({ url: service.url }));
  const others = {
    cookie: 'a=b',
    'x-api-key': 'k',
    'x-forwarded-for': '127.0.0.2',
    'proxy-authorization': 'Basic eA==',
  };
  const ann = await agentAt(url, { authorization: 'Bearer ann', ...others });
  const [bob, nobody] = [await agentAt(url, { authorization: 'Bearer bob' }), await agentAt(url)];
  await ann.read();
  const pages = await Promise.all([ann, bob, nobody, ann].map(({ read }) => read()));
  expect(pages.map(({ data }) => data.caller)).toEqual(['Bearer ann', 'Bearer bob', 'nobody', 'Bearer ann']);
  const passed = service.headers.flatMap(Object.keys);
  expect(passed.filter((name) => name in others || /^(?:if-|mcp-)/.test(name))).toEqual([]);
  const { headers } = await post(url);
  expect(['set-cookie', 'mcp-session-id', 'cache-control'].map((name) => headers.get(name))).toEqual([
    null,
    null,
    'no-store',
  ]);
});

test("the service's 401 reaches the caller with its challenge, in either protocol", async () => {
  const challenge = 'Bearer realm="notes", scope="read"';
  const service = createService({
    transitions: [{ name: 'home', href: '/' }],
    authentication: true,
    challenge,
    identify: ({ headers }) => (headers.authorization === 'Bearer good' ? { id: 1 } : undefined),
  }).on('home', () => ({ data: { signedIn: true } }));
  const handler = mcpHandler({ url: await listen(service.handler()) });
  const statuses = [];
  const url = await listen((request, response) =>
    handler(
      request,
      response.on('finish', () => statuses.push(response.statusCode)),
    ),
  );
  for (const headers of [{}, { authorization: 'Bearer bad' }]) {
    const response = await post(url, headers);
    expect([response.status, response.headers.get('www-authenticate')]).toEqual([401, challenge]);
  }
  expect(await (await post(url, { authorization: 'Bearer good' })).text()).toContain('"signedIn":true');
  const modern = await agentAt(url, {}, { versionNegotiation: { mode: { pin: '2026-07-28' } } });
  await expect(modern.read()).rejects.toThrow();
  expect(statuses.at(-1)).toBe(401);
});

test('a 403 for want of a scope reaches the caller, so that its host can ask for more, and no other 403 does', async () => {
  const challenge = 'Bearer error="insufficient_scope", scope="notes:write"';
  const service = await foreign({
    'GET /': { _templates: { add: { method: 'POST', properties: [] }, drop: { method: 'DELETE', properties: [] } } },
    'POST /': (_, response) => response.writeHead(403, { 'www-authenticate': challenge }).end(),
    'DELETE /': (_, response) => response.writeHead(403, { 'www-authenticate': 'Bearer' }).end(),
  });
  const url = await listen(mcpHandler({ url: service.url, write: true }));
  const write = (transition) =>
    post(url, {}, JSON.stringify({ ...message(), params: { name: 'write', arguments: { url: '/', transition } } }));
  const [scoped, barred] = [await write('add'), await write('drop')];
  expect([scoped.status, scoped.headers.get('www-authenticate')]).toEqual([403, challenge]);
  expect([barred.status, await barred.text()]).toEqual([200, expect.stringContaining('"error":"refused"')]);
});

test('a 401 for the page after a write is not passed on, since the host would send the write again', async () => {
  const service = await foreign({
    'GET /': { _templates: { leave: { method: 'POST', properties: [] } } },
    'POST /': (_, response) => response.writeHead(303, { location: '/gone' }).end(),
    'GET /gone': (_, response) => response.writeHead(401).end(),
  });
  const { write } = await agentAt(await listen(mcpHandler({ url: service.url, write: true })));
  expect((await write({ url: '/', transition: 'leave' })).done).toBe(true);
});

describe('Host and Origin', () => {
  const statusOf = async (url, lines) => {
    const body = JSON.stringify(message());
    const all = { ...HEADERS, host: 'localhost', 'content-length': body.length, connection: 'close', ...lines };
    const head = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
    return Number((await sendRaw(url, `POST / HTTP/1.1\r\n${head.join('')}\r\n${body}`)).slice(9, 12));
  };

  test.each([
    [{ host: 'shop.example' }, 200],
    [{ host: 'SHOP.example:8080' }, 200],
    [{ host: 'other.example' }, 421],
    [{ host: 'shop.example/x' }, 400],
    [{ host: 'other.example', 'x-forwarded-host': 'shop.example' }, 200],
    [{ host: 'shop.example', origin: 'http://shop.example' }, 200],
    [{ host: 'shop.example', origin: 'https://other.example' }, 403],
    [{ host: 'shop.example', origin: 'null' }, 403],
    [{ host: 'shop.example', 'sec-fetch-site': 'same-site' }, 403],
    [{ host: 'shop.example', origin: 'https://app.example', 'sec-fetch-site': 'cross-site' }, 200],
  ])('%j gets %i, as a write to the service does', async (lines, status) => {
    const options = { allowedHosts: ['shop.example'], trustedOrigins: ['https://app.example'] };
    const service = createService({
      transitions: [
        { name: 'home', href: '/' },
        { name: 'poke', href: '/', action: 'append' },
      ],
      ...options,
    });
    const behindProxy = (handler) => listen(express().set('trust proxy', 'loopback').use(handler));
    const { url, requests } = await greeter();
    expect(await statusOf(await behindProxy(mcpHandler({ url, ...options })), lines)).toBe(status);
    expect(requests).toHaveLength(status === 200 ? 1 : 0);
    service.on('home', () => ({})).on('poke', ({ updated }) => updated('home'));
    expect(await statusOf(await behindProxy(service.handler()), lines)).toBe(status);
  });

  test("by default it answers only to the service's name and to those of loopback", async () => {
    const url = await listen(mcpHandler({ url: (await greeter()).url }));
    expect(await statusOf(url, {})).toBe(200);
    expect(await statusOf(url, { host: 'rebound.example', origin: 'http://rebound.example' })).toBe(421);
    expect(await statusOf(url, { host: 'rebound.example', 'x-forwarded-host': 'localhost' })).toBe(421);
  });
});

test('a request that is no call is refused in JSON-RPC, and reaches no service', async () => {
  const service = await greeter();
  const url = await listen(mcpHandler({ url: service.url }));
  const responses = [
    await fetch(url),
    await post(url, {}, '{'),
    await post(url, {}, ''),
    await post(url, {}, Uint8Array.of(0x22, 0xff, 0x22)),
    await post(url, { 'content-type': 'text/plain' }),
    await post(url, { 'content-encoding': 'gzip' }),
  ];
  expect(responses.map(({ status }) => status)).toEqual([405, 400, 400, 400, 415, 415]);
  for (const response of responses) expect((await response.json()).error.message).toEqual(expect.any(String));
  expect(service.requests).toEqual([]);
});

test('a caller that hangs up ends the request to the service', async () => {
  const [caller, closed, onError] = [new AbortController(), vi.fn(), vi.fn()];
  const service = await recorded((_, response) => {
    response.on('close', closed);
    caller.abort();
  });
  const url = await listen(mcpHandler({ url: service.url, onError, timeout: 600_000 }));
  const body = JSON.stringify(message());
  await expect(fetch(url, { method: 'POST', headers: HEADERS, body, signal: caller.signal })).rejects.toThrow();
  await vi.waitFor(() => expect(closed).toHaveBeenCalled(), { timeout: 30_000 });
  expect(onError).not.toHaveBeenCalled();
});

test('middleware that has swallowed the body is named to the programmer alone', async () => {
  const onError = vi.fn();
  const handler = mcpHandler({ url: (await greeter()).url, onError });
  const response = await post(
    await listen((request, response) => request.resume().on('end', () => handler(request, response))),
  );
  expect(response.status).toBe(500);
  expect(await response.text()).not.toContain('middleware');
  expect(onError.mock.calls[0][0].message).toContain('Mount mcpHandler before it');
});

test.each([
  [undefined, '"url" is an http'],
  [{ url: 'localhost:3000' }, '"url" is an http'],
  [{ url: 'http://ann:word@localhost' }, 'no rights of its own'],
  [{ url: 'http://localhost', writes: true }, 'Did you mean "write"?'],
  [{ url: 'http://localhost', write: 'false' }, 'true or false'],
  [{ url: 'http://localhost/api', scope: '/other' }, 'not within the scope'],
  [{ url: 'http://localhost', allowedHosts: 'localhost' }, 'a list of host names'],
  [{ url: 'http://localhost', trustedOrigins: ['https://app.example/'] }, 'is not an origin'],
  [{ url: 'http://localhost', bodySize: '1mb' }, 'number of bytes'],
])('mcpHandler(%j) names the mistake', (options, words) => {
  expect(() => mcpHandler(options)).toThrow(words);
});
