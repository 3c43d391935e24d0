// `westl mcp`.
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { spawnWestl, westl } from '../support/command.js';
import { foreign, overStdio } from './agent.js';

const folder = mkdtempSync(join(tmpdir(), 'westl-mcp-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, source) {
  writeFileSync(join(folder, name), source);
  return join(folder, name);
}

test('only protocol goes to standard output, whatever a plugin prints, and the command ends with its input', async () => {
  const plugin = saved(
    'noisy.mjs',
    `import { writeSync } from 'node:fs';
    import { stdout } from 'node:process';
    console.log('noise on loading');
    setInterval(() => {}, 1000);
    export default {
      name: 'noisy',
      middleware(request, next) {
        console.info('noise by console');
        stdout.write('noise by stream\\n');
        writeSync(process.stdout.fd, 'noise by descriptor\\n');
        if (request.url.endsWith('/fault')) throw new Error('The secret is wrong.');
        request.headers.set('x-signature', 'signed');
        return next(request);
      },
    };`,
  );
  const service = await foreign({ 'GET /': { name: 'Home' } });
  const child = spawnWestl(['mcp', service.url, '--plugin', plugin, '-H', 'X-Tenant: 7', '--lang', 'de']);
  onTestFinished(() => child.kill());
  const [ended, errors] = [once(child, 'close'), text(child.stderr)];
  const send = (id, method, params) => child.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', id, method, params })}\n`);
  send(1, 'initialize', {
    protocolVersion: '2025-06-18',
    capabilities: {},
    clientInfo: { name: 'test', version: '1' },
  });
  send(2, 'tools/call', { name: 'read' });
  send(3, 'tools/call', { name: 'read', arguments: { url: '/fault' } });
  const results = {};
  for await (const line of createInterface(child.stdout)) {
    const { id, result } = JSON.parse(line);
    results[id] = result;
    if (Object.keys(results).length === 3) child.stdin.end();
  }
  expect(await ended).toEqual([0, null]);
  expect(results[2].structuredContent.data).toEqual({ name: 'Home' });
  expect(results[3]).toMatchObject({ isError: true, structuredContent: { error: 'internal' } });
  expect(JSON.stringify(results)).not.toContain('secret');
  for (const words of ['on loading', 'by console', 'by stream', 'by descriptor', 'The secret is wrong.'])
    expect(await errors).toContain(words);
  expect(service.headers).toMatchObject([{ 'x-signature': 'signed', 'x-tenant': '7', 'accept-language': 'de' }]);
});

test('without --write not even a plugin sends anything but GET; cookies are kept, and a 401 is a tool error', async () => {
  const plugin = saved(
    'posting.mjs',
    `export default {
      name: 'posting',
      middleware: (request, next) => next(request.url.endsWith('/post') ? new Request(request, { method: 'POST' }) : request),
    };`,
  );
  const service = await foreign({
    'GET /': (_, response) => response.writeHead(204, { 'set-cookie': 'session=1' }).end(),
    'GET /closed': (_, response) => response.writeHead(401).end(),
  });
  const { read, failing } = await overStdio(service.url, { write: false, flags: ['--plugin', plugin] });
  await read();
  expect((await failing.read({ url: '/post' })).message).toContain('nothing but GET');
  expect((await failing.read({ url: '/closed' })).error).toBe('unauthorized');
  expect(service.requests).toEqual(['GET /', 'GET /closed']);
  expect(service.headers[1].cookie).toBe('session=1');
});

test('without the SDK, one line says what to install', async () => {
  const hooks = saved(
    'hooks.mjs',
    `export const resolve = (name, context, next) => next(name.replace('@modelcontextprotocol/', '@absent/'), context);`,
  );
  const hiding = saved(
    'hiding.mjs',
    `(await import('node:module')).register(${JSON.stringify(pathToFileURL(hooks))});`,
  );
  const env = { NODE_OPTIONS: `--import=${pathToFileURL(hiding)}` };
  expect(await westl(['mcp', (await foreign({})).url], { env })).toEqual({
    code: 1,
    stdout: '',
    stderr: 'westl: MCP needs its SDK, which westl does not install. Run: npm install @modelcontextprotocol/server\n',
  });
});

test('a scope that leaves out the entry point is wrong usage', async () => {
  expect(await westl(['mcp', `${(await foreign({})).url}/api`, '--scope', '/other'])).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('not within the scope /other'),
  });
});
