// Downloads and exports: answers that may be streams.
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { get } from 'node:http';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'content-disposition';
import { describe, expect, test, vi } from 'vitest';
import { createService } from 'westl';
import { listen } from '../../support/listen.js';
import { sendRaw } from '../../support/raw.js';

async function serve(transition, handler, guards = {}) {
  const errors = [];
  const service = createService({
    transitions: [
      { name: 'rows', href: '/', ...transition },
      { name: 'make', href: '/', action: 'append' },
    ],
    onError: (error) => errors.push(error.message),
  })
    .on('rows', guards, handler)
    .on('make', ({ created }) => created('rows'));
  return { url: await listen(service.handler()), errors };
}

const serveFile = (body, options, guards) => serve({ returns: 'file' }, ({ file }) => file(body(), options), guards);
const endless = () =>
  new Readable({
    read() {
      this.push('x'.repeat(65_536));
    },
  });

describe('a file', () => {
  test.each([
    ['text', () => 'é', 'text/plain; charset=utf-8'],
    ['bytes', () => Buffer.from('é'), 'application/octet-stream'],
    ['an ArrayBuffer', () => new TextEncoder().encode('é').buffer, 'application/octet-stream'],
    ['a Blob', () => new Blob(['é'], { type: 'image/png' }), 'image/png'],
    ["Node's stream", () => Readable.from(['', 'é']), 'application/octet-stream'],
    ['a web stream', () => new Response('é').body, 'application/octet-stream'],
    [
      'a generator',
      async function* () {
        yield 'é';
      },
      'application/octet-stream',
    ],
  ])('of %s is sent whatever is accepted', async (_, body, type) => {
    const response = await fetch((await serveFile(body)).url, { headers: { accept: 'application/pdf' } });
    expect([response.status, response.headers.get('content-type'), await response.text()]).toEqual([200, type, 'é']);
    expect(response.headers.get('content-disposition')).toBe('attachment');
  });

  test.each([
    ['Zoë "1" 100%25 日本.pdf', 'Zoë "1" 100%25 日本.pdf'],
    ['a\r\nSet-Cookie: b=c', 'a__Set-Cookie: b=c'],
    ['../../etc\\passwd', '.._.._etc_passwd'],
    ['a\u202Efdp.exe\uD800', 'a_fdp.exe\uFFFD'],
    [`${'日'.repeat(5000)}.pdf`, `${'日'.repeat(100)}…${'日'.repeat(15)}.pdf`],
  ])('named %# keeps a name that is safe', async (name, saved) => {
    const { headers } = await fetch((await serveFile(() => '', { name, type: 'text/plain\r\nX-Added: 1' })).url);
    expect(parse(headers.get('content-disposition')).parameters.filename).toBe(saved);
    expect(['content-type', 'set-cookie', 'x-added'].map((header) => headers.get(header))).toEqual([
      'application/octet-stream',
      null,
      null,
    ]);
  });

  test('has no folder in the plain spelling of its name either', async () => {
    const { headers } = await fetch((await serveFile(() => '', { name: 'a／b＼c.txt' })).url);
    expect(headers.get('content-disposition')).toContain('filename=a_b_c.txt;');
  });

  test.each(['text/html', 'image/svg+xml', 'application/pdf; a="b", text/html'])(
    'of type %s cannot run as a page',
    async (type) => {
      const { headers } = await fetch((await serveFile(() => '<script>', { type, inline: true })).url);
      expect(headers.get('content-security-policy')).toMatch(/^sandbox; default-src 'none'/);
      expect([headers.get('content-disposition'), headers.get('x-content-type-options')]).toEqual([
        'inline',
        'nosniff',
      ]);
    },
  );

  test('is guarded, and in bytes has an ETag and a length for HEAD', async () => {
    expect((await fetch((await serveFile(() => 'a', {}, { allow: () => false })).url)).status).toBe(403);
    const { url } = await serveFile(() => 'abc');
    const { headers } = await fetch(url, { method: 'HEAD' });
    expect(headers.get('content-length')).toBe('3');
    expect((await fetch(url, { headers: { 'if-none-match': headers.get('etag') } })).status).toBe(304);
  });

  test('has its stream closed after HEAD, after a write that names it, and when the caller leaves', async () => {
    const streams = [];
    const { url, errors } = await serveFile(() => streams[streams.push(endless()) - 1]);
    await fetch(url, { method: 'HEAD' });
    expect(await (await fetch(url, { method: 'POST' })).text()).toBe('');
    (await once(get(url), 'response'))[0].destroy();
    await vi.waitFor(() => expect(streams.map(({ destroyed }) => destroyed)).toEqual([true, true, true]));
    expect(errors).toEqual([]);
  });

  test('that cannot be opened is a 500, and one that breaks off never looks whole', async () => {
    const missing = await serveFile(() => createReadStream('no such file'));
    expect([(await fetch(missing.url)).status, missing.errors]).toEqual([500, [expect.stringContaining('ENOENT')]]);
    const { url } = await serveFile(async function* () {
      yield 'half';
      await sleep(20);
      throw new Error('broken');
    });
    await expect(fetch(url).then((response) => response.text())).rejects.toThrow();
    await expect(sendRaw(url, 'GET / HTTP/1.0\r\n\r\n')).rejects.toThrow('ECONNRESET');
  });
});

describe('an export', () => {
  const rows = Array.from({ length: 250 }, (_, id) => ({ id, text: id % 2 ? '=odd' : 'even' }));
  const list = { export: true, sort: ['id'], inputs: [{ name: 'text' }] };
  const byOffset = ({ page, input }) => page.slice(rows.filter(({ text }) => text === (input.text ?? text)));
  const byCursor = ({ page }) => {
    const start = Number(page.cursor ?? 0);
    return {
      data: rows.slice(start, start + page.limit),
      next: start + page.limit < rows.length ? String(start + page.limit) : null,
    };
  };

  test.each([
    ['offset', byOffset],
    ['offset', (context) => ({ data: byOffset(context).data })],
    ['both', byOffset],
    ['both', byCursor],
    ['cursor', byCursor],
  ])('by %s has every row once, wherever the page was (%#)', async (paging, handler) => {
    const { url } = await serve({ ...list, paging }, handler);
    expect(await (await fetch(`${url}?_all=true&_offset=9&_limit=2`)).json()).toEqual(rows);
  });

  test('keeps the search and the order, guards formulas, and is CSV for a person', async () => {
    const { url } = await serve({ ...list, paging: 'offset' }, byOffset);
    const page = await (await fetch(`${url}?text=%3Dodd&_sort=-id&_offset=25`)).json();
    const lines = (
      await (await fetch(page.wstl['x-westl'].export, { headers: { accept: 'text/html,*/*;q=0.8' } })).text()
    ).split('\r\n');
    expect([lines.length, ...lines.slice(0, 2), lines.at(-2)]).toEqual([127, 'id,text', "249,'=odd", "1,'=odd"]);
    expect(await (await fetch(`${url}?_all=true&text=none`)).text()).toBe('[]');
    expect((await fetch(`${url}?_all=true&_format=hal`)).status).toBe(406);
    expect((await fetch(`${(await serve({ paging: 'offset' }, byOffset)).url}?_all=true`)).status).toBe(400);
    expect(
      (await fetch(`${(await serve({ ...list, paging: 'offset' }, byOffset, { allow: () => false })).url}?_all=true`))
        .status,
    ).toBe(403);
  });

  test('is cut when a later page fails, and is an error when the first does', async () => {
    const failingAt = (offset) =>
      serve({ ...list, paging: 'offset' }, (context) =>
        context.page.offset === offset ? Promise.reject(new Error('away')) : byOffset(context),
      );
    await expect(
      fetch(`${(await failingAt(200)).url}?_all=true`).then((response) => response.text()),
    ).rejects.toThrow();
    expect((await fetch(`${(await failingAt(0)).url}?_all=true`)).status).toBe(500);
  });

  test('makes no more pages than its caller takes', async () => {
    let pages = 0;
    const data = Array(100).fill({ text: 'x'.repeat(10_000) });
    const { url, errors } = await serve({ export: true, paging: 'offset' }, () =>
      ++pages < 500 ? { data } : { data: [] },
    );
    const [response] = await once(get(`${url}?_all=true`), 'response');
    await sleep(300);
    response.destroy();
    await sleep(100);
    expect([pages < 50, errors]).toEqual([true, []]);
  });
});
