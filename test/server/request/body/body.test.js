import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import express from 'express';
import fc from 'fast-check';
import multer from 'multer';
import supertest from 'supertest';
import { describe, expect, test } from 'vitest';
import { createService } from 'westl';
import { codesOf, echoService } from '../../../support/echo.js';
import { listen } from '../../../support/listen.js';

const FORM = 'application/x-www-form-urlencoded';
const inputs = [
  { name: 'title' },
  { name: 'count', type: 'integer' },
  { name: 'urgent', type: 'boolean' },
  { name: 'tags', multiple: true },
  { name: 'place.city' },
];
const typed = { title: 'é € 😀 &=+%', count: 42, urgent: true, tags: ['a', 'b'], place: { city: 'Oslo' } };
const pairs = [
  ['title', typed.title],
  ['count', ' 42 '],
  ['urgent', 'on'],
  ['tags', 'a'],
  ['tags', 'b'],
  ['place.city', 'Oslo'],
  ['admin', '1'],
];
const post = (request, type, body) =>
  request
    .post('/things')
    .set('content-type', type)
    .serialize((bytes) => bytes)
    .send(body);

describe.each([
  ['no parser', []],
  ['json and urlencoded', [express.json(), express.urlencoded()]],
  [
    'extended parsers and multer',
    [express.json({ type: '*/*json' }), express.urlencoded({ extended: true }), multer().any()],
  ],
  ['a raw parser', [express.raw({ type: '*/*' })]],
  ['a text parser', [express.text({ type: 'application/*' })]],
])('where the host app has %s', (_, before) => {
  test('the handler gets the same typed values whichever way they came', async () => {
    const { request, seen } = echoService({ inputs }, { before });
    for (const type of [
      'application/json',
      'application/merge-patch+json',
      'application/vnd.acme+json; charset=UTF-8',
    ]) {
      await post(request, type, JSON.stringify({ ...typed, admin: true })).expect(200);
    }
    await post(request, FORM, String(new URLSearchParams(pairs))).expect(200);
    await pairs.reduce((call, pair) => call.field(...pair), request.post('/things')).expect(200);
    await request.post(`/things?${new URLSearchParams(pairs)}`).expect(200);
    expect(seen).toEqual(Array(6).fill(typed));
  });

  test('no body is an empty input', async () => {
    const { request, seen } = echoService({ inputs }, { before });
    await request.post('/things').expect(200);
    await request.post('/things').type('json').expect(200);
    await request.post('/things').type('json').set('transfer-encoding', 'chunked').expect(200);
    expect(seen).toEqual([{}, {}, {}]);
  });

  test('a file arrives whole', async () => {
    const { request, seen } = echoService({ inputs: [{ name: 'scan', type: 'file' }] }, { before });
    await request
      .post('/things')
      .attach('scan', Buffer.from([0, 255, 13, 10]), { filename: 'a.bin', contentType: 'image/png' })
      .expect(200);
    const [{ scan }] = seen;
    expect([scan.name, scan.type, [...new Uint8Array(await scan.arrayBuffer())]]).toEqual([
      'a.bin',
      'image/png',
      [0, 255, 13, 10],
    ]);
  });

  test('a number that would be rounded is refused', async () => {
    const { request } = echoService({ inputs }, { before });
    expect(codesOf(await post(request, 'application/json', '{"count":9007199254740993}'))).toEqual({
      count: 'inexact',
    });
  });

  test('the limits hold', async () => {
    const { request } = echoService(
      { inputs },
      { before, options: { limits: { bodySize: 200, depth: 3, fields: 5 } } },
    );
    const detail = async (...body) => (await post(request, ...body).expect(413)).body.detail;
    expect(await detail('application/json', JSON.stringify({ title: 'a'.repeat(200) }))).toContain(
      '200 bytes (limits.bodySize)',
    );
    expect(await detail('application/json', '{"a":[[[1]]]}')).toContain('3 levels (limits.depth)');
    expect(await detail('application/json', '{"tags":[1,2,3,4,5,6]}')).toContain('5 fields (limits.fields)');
    expect(await detail(FORM, 'a=1&b=1&c=1&d=1&e=1&f=1')).toContain('5 fields (limits.fields)');
    await post(request, 'application/json', '{"a":[[1,2,3,4,5]]}').expect(200);
  });

  test('__proto__ and its kin pollute nothing', async () => {
    const { request, seen } = echoService({ inputs }, { before });
    await post(
      request,
      'application/json',
      '{"__proto__":{"title":"x"},"place":{"__proto__":{"city":"x"}},"constructor":{"prototype":{"title":"x"}}}',
    ).expect(200);
    await post(request, FORM, '__proto__[title]=x&__proto__.title=x&__proto__=x&constructor.prototype.title=x').expect(
      200,
    );
    expect([seen, {}.title, {}.city]).toEqual([[{}, {}], undefined, undefined]);
  });
});

describe('encodings', () => {
  const json = '{"title":"café €"}';
  const part = (headers, bytes) =>
    Buffer.concat([
      Buffer.from(`--b\r\nContent-Disposition: form-data; name="title"\r\n${headers}\r\n`),
      Buffer.from(bytes),
      Buffer.from('\r\n--b--\r\n'),
    ]);
  const MULTIPART = 'multipart/form-data; boundary=b';

  test.each([
    ['application/json', Buffer.from(`\uFEFF${json}`)],
    ['application/json', Buffer.from(`\uFEFF${json}`, 'utf16le')],
    ['application/json; charset=utf-16be', Buffer.from(json, 'utf16le').swap16()],
    [`${FORM}; charset=ISO-8859-1`, Buffer.from('title=caf%E9+%80')],
    [`${FORM}; charset="windows-1252"`, Buffer.from('title=caf\xe9+\x80', 'latin1')],
    [FORM, Buffer.from('\uFEFFtitle=café+€\r\n')],
    [MULTIPART, part('Content-Type: text/plain; charset=utf-16le\r\n', Buffer.from('café €', 'utf16le'))],
  ])('%s gives the same as clean UTF-8 (%#)', async (type, body) => {
    const { request, seen } = echoService({ inputs });
    await post(request, type, body).expect(200);
    expect(seen).toEqual([{ title: 'café €' }]);
  });

  test.each([
    ['gzip', gzipSync],
    ['deflate', deflateSync],
    ['br', brotliCompressSync],
  ])('%s is undone', async (encoding, compress) => {
    const { request, seen } = echoService({ inputs });
    await post(request, 'application/json', compress(json)).set('content-encoding', encoding).expect(200);
    await post(request, 'application/json', compress(json).subarray(0, 12))
      .set('content-encoding', encoding)
      .expect(400);
    expect(seen).toEqual([{ title: 'café €' }]);
  });

  test.each([
    ['application/json', Buffer.from('{"title":"caf\xe9"}', 'latin1'), 400, 'not valid UTF-8'],
    [FORM, 'title=caf%E9', 400, 'not valid UTF-8'],
    [MULTIPART, part('', [0xe9]), 400, 'not valid UTF-8'],
    [`${FORM}; charset=klingon`, 'title=a', 415, '"klingon" is not supported'],
    ['application/json', '{"title":', 400, 'not valid JSON'],
    ['application/json', '{"title":"a","titl\\u0065":"b"}', 400, '"title" is given twice'],
    ['application/json', '["a"]', 400, 'must be an object'],
    ['multipart/form-data', 'x', 400, 'Boundary not found'],
    [MULTIPART, part('', 'a').subarray(0, 56), 400, 'Unexpected end'],
    ['text/plain', 'title=a', 415, `application/json, application/merge-patch+json, ${FORM}, multipart/form-data`],
    ['application/json-patch+json', '[]', 415, 'cannot be read'],
  ])('%s that cannot be read is refused with its cause (%#)', async (type, body, status, detail) => {
    const { request, seen } = echoService({ inputs });
    expect((await post(request, type, body).expect(status)).body.detail).toContain(detail);
    expect(seen).toEqual([]);
  });

  test('any text arrives unchanged in JSON, and in forms but for its line breaks', async () => {
    const { app, seen } = echoService({ inputs });
    const url = `${await listen(app)}/things`;
    const texts = fc
      .string({
        unit: fc.oneof(fc.string({ unit: 'binary', maxLength: 1 }), fc.constantFrom(...'\r\n\uFEFF\uFFFD"\\%+&= ')),
      })
      .filter((text) => !text.includes('\0'));
    const property = fc.asyncProperty(texts, async (title) => {
      const multipart = new FormData();
      multipart.set('title', title);
      await fetch(url, {
        method: 'POST',
        body: JSON.stringify({ title }),
        headers: { 'content-type': 'application/json' },
      });
      for (const body of [new URLSearchParams({ title }), multipart]) await fetch(url, { method: 'POST', body });
      const folded = { title: title.replace(/\r\n?/g, '\n') };
      expect(seen.splice(0)).toEqual([{ title }, folded, folded]);
    });
    await fc.assert(property, { seed: 3, numRuns: 80 });
  });
});

describe('files', () => {
  const files = { inputs: [{ name: 'scans', type: 'file', multiple: true }] };
  const options = { limits: { bodySize: 1000, fileSize: 2000, files: 2 } };
  const upload = (request, sizes) =>
    sizes.reduce((call, size) => call.attach('scans', Buffer.alloc(size), 'é.bin'), request.post('/things'));

  test('have limits of their own, apart from the body', async () => {
    const { request, seen } = echoService(files, { options });
    await upload(request, [2000, 0]).expect(200);
    expect(seen[0].scans.map(({ name, size }) => [name, size])).toEqual([
      ['é.bin', 2000],
      ['é.bin', 0],
    ]);
    expect((await upload(request, [2001]).expect(413)).body.detail).toContain(
      '"é.bin" is larger than the limit of 2000 bytes (limits.fileSize)',
    );
    expect((await upload(request, [1, 1, 1]).expect(413)).body.detail).toContain('2 files (limits.files)');
    expect((await upload(request, [1]).field('x', 'a'.repeat(1001)).expect(413)).body.detail).toContain(
      'limits.bodySize',
    );
  });

  test('get no room where no input takes one', () =>
    upload(echoService({ inputs }, { options }).request, [1500]).expect(413));
});

test("a handler's own rule answers exactly as a built-in one", async () => {
  const service = createService({
    transitions: [{ name: 'add', href: '/', action: 'append', inputs: [{ name: 'name', required: true }] }],
  });
  const request = supertest(
    service.on('add', ({ invalid }) => Promise.reject(invalid('name', 'That name is taken.', 'taken'))).handler(),
  );
  const builtIn = await request.post('/').expect(422);
  await request
    .post('/')
    .send({ name: 'ann' })
    .expect(422, { ...builtIn.body, errors: [{ name: 'name', code: 'taken', detail: 'That name is taken.' }] });
});

test('a pattern that backtracks without end is given up, once for the whole request', async () => {
  const { request } = echoService({
    inputs: [
      { name: 'a', pattern: '(a+)+b' },
      { name: 'b', pattern: '(a+)+b', multiple: true },
    ],
  });
  const slow = 'a'.repeat(900);
  expect(codesOf(await request.post('/things').send({ a: slow, b: Array(900).fill(slow) }))).toEqual({
    a: 'pattern-timeout',
    b: 'pattern-timeout',
  });
  await request
    .post('/things')
    .send({ a: 'aab', b: Array(900).fill('ab') })
    .expect(200);
});

test("a Siren field's options, sent back untouched, stand for those that are selected", async () => {
  const { request, seen } = echoService({ action: 'diff', inputs });
  await request
    .patch('/things')
    .send({
      title: [{ value: 'a', selected: false }],
      tags: [
        { value: 'a', selected: true },
        { value: 'b', selected: false },
      ],
    })
    .expect(200);
  expect(seen).toEqual([{ tags: ['a'] }]);
});

test.each([[[]], [[express.urlencoded()]]])(
  'JSON that is labelled as a form is refused, not dropped (%#)',
  async (before) => {
    const { request, seen } = echoService({ inputs: [{ name: 'title' }] }, { before });
    for (const json of ['{"title":"a=b&c"}', '{\n  "title": "Milk"\n}\n']) {
      const { body } = await request.post('/things').type('form').send(json).expect(415);
      expect(body.detail).toContain('Content-Type: application/json');
    }
    await request.post('/things').type('form').send('title={"a":1}').expect(200);
    expect(seen).toEqual([{ title: '{"a":1}' }]);
  },
);

test("a widget's list of { value, label } is refused, not dropped", async () => {
  const { request } = echoService({ inputs: [{ name: 'tags', multiple: true }] });
  const response = await request.post('/things').send({ tags: [{ value: 'a', label: 'A' }] });
  expect(codesOf(response)).toEqual({ tags: 'text' });
});
