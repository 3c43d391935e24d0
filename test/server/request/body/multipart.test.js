import multer from 'multer';
import { expect, test } from 'vitest';
import { createAudit } from '../../../../server/request/body/multipart-audit.js';
import { echoService } from '../../../support/echo.js';

const inputs = [{ name: 'a' }, { name: 'b' }, { name: 'f', type: 'file', multiple: true }];
const part = (name, value, header = '') =>
  `--X\r\nContent-Disposition: form-data; name=${name}\r\n${header}\r\n${value}\r\n`;
const [A, B, END] = [part('"a"', '1'), part('"b"', '2'), '--X--\r\n'];

async function send(bytes, parameters = '') {
  const { request, seen } = echoService({ inputs });
  const type = `multipart/form-data; boundary=X${parameters}`;
  const { status, body } = await request.post('/things').set('content-type', type).send(Buffer.from(bytes, 'latin1'));
  return status === 200 ? seen[0] : `${status} ${body.detail}`;
}

test.each([
  ['a padded boundary', A.replace('--X', '--X ') + B],
  ['a bare line feed', A + B.replace('\r\n', '\n')],
  ['a stray semicolon', part('"a";', '1') + B],
  ['an unescaped quote in a file name', part('"f"; filename="a"b.txt"', '1') + B],
  ['a line that starts like the boundary', part('"a"', '1\r\n--Xtra') + B],
  ['headers and no body', `--X\r\nContent-Disposition: form-data; name="a"\r\n\r\n${B}`],
])('%s is refused, where the parser would drop a part', async (_, parts) => {
  expect(await send(parts + END)).toMatch(/^400 /);
});

test.each([
  ['a byte-order mark', `\xEF\xBB\xBF${A}`, '', '1'],
  ['the boundary inside a line', part('"a"', 'a --X b'), '', 'a --X b'],
  ['windows-1252 on the body', part('"a"', '\x80 \xE9'), '; charset=windows-1252', '€ é'],
  [
    'windows-1252 on the part',
    part('"a"', '\x80 \xE9', 'Content-Type: text/plain; charset=windows-1252\r\n'),
    '',
    '€ é',
  ],
  ['Shift_JIS on the body', part('"a"', '\x93\xFA\x96\x7B'), '; charset=shift_jis', '日本'],
  ['a control in UTF-8', part('"a"', '\xC2\x85'), '', '\u0085'],
  ['more empty file controls than limits.files', A + part('"f"; filename=""', '').repeat(11), '', '1'],
])('%s is read', async (_, first, parameters, a) => {
  expect(await send(first + B + END, parameters)).toEqual({ a, b: '2' });
});

test.each([
  ['Content-Transfer-Encoding: base64\r\n', /^415 .*"base64"/],
  ['Content-Type: text/plain; charset=koi8-r\r\n', /^415 The charset of the part "a"/],
])('a part with %j is refused', async (header, refusal) => {
  expect(await send(part('"a"', 'eA==', header) + END)).toMatch(refusal);
});

test('parts are counted alike however the bytes are cut into chunks', () => {
  const bytes = Buffer.from(A + part('"b"', 'a --X b', 'Content-Type: a/b; charset=c\r\n') + END);
  for (let size = 1; size <= bytes.length; size++) {
    const audit = createAudit('X');
    for (let at = 0; at < bytes.length; at += size) audit.see(bytes.subarray(at, at + size));
    expect(audit.parts()).toBe(2);
    expect([0, 1].map(audit.labelsOf)).toEqual([{ hasType: false }, { hasType: true, charset: 'c' }]);
  }
});

const fileOf = async ({ f: [file] }) => [
  file.name,
  file.type,
  Buffer.from(await file.arrayBuffer()).toString('latin1'),
];

test.each([
  ['a quote and a line break', '"f"; filename="5%22 disk%0D%0A.txt"', '5" disk\r\n.txt'],
  ['a percent sign', '"f"; filename="100%25 %41.txt"', '100%25 %41.txt'],
  ['UTF-8', '"f"; filename="zo\xC3\xAB.txt"', 'zoë.txt'],
  ['filename*', `"f"; filename*=UTF-8''zo%C3%AB.txt`, 'zoë.txt'],
  ['brackets in its field', '"f[]"; filename="a.txt"', 'a.txt'],
])('a file name with %s is the one that the person saw', async (_, name, seen) => {
  expect(await fileOf(await send(part(name, 'x') + END))).toEqual([seen, 'text/plain', 'x']);
});

test('so is one that multer has read', async () => {
  const { request, seen } = echoService({ inputs }, { before: [multer().any()] });
  const body = Buffer.from(part('"f"; filename="%22zo\xC3\xAB%22.txt"', 'x') + END, 'latin1');
  await request.post('/things').set('content-type', 'multipart/form-data; boundary=X').send(body);
  expect(seen[0].f[0].name).toBe('"zoë".txt');
});

test.each(['image/png', 'application/octet-stream', 'text/plain'])(
  'a part of type %s with no file name is what its input takes',
  async (type) => {
    const header = `Content-Type: ${type}\r\n`;
    const input = await send(part('"f"', '\x89PNG\xFF', header) + part('"a"', 'zo\xC3\xAB', header) + END);
    expect([input.a, ...(await fileOf(input))]).toEqual(['zoë', '', type, '\x89PNG\xFF']);
  },
);

test('a file with no name is held to the limit on files, not to that on text', async () => {
  const png = (length) => send(part('"f"', 'x'.repeat(length), 'Content-Type: image/png\r\n') + END);
  expect((await png(2 ** 21)).f[0].size).toBe(2 ** 21);
  expect(await png(10 * 2 ** 20 + 1)).toMatch(/^413 .*limits\.fileSize/);
});

test('_charset_ decodes the parts that name no charset, wherever it stands, and a form too', async () => {
  const own = part('"b"', 'zo\xC3\xAB', 'Content-Type: text/plain; charset=utf-8\r\n');
  const input = await send(
    part('"a"', '\x93\xFA') + own + part('"f"; filename="\x96\x7B"', 'x') + part('"_charset_"', 'Shift_JIS') + END,
  );
  expect([input.a, input.b, input.f[0].name]).toEqual(['日', 'zoë', '本']);
  expect(await send(A + part('"_charset_"', 'klingon') + END)).toMatch(/^415 .*"klingon"/);
  const { request, seen } = echoService({ inputs });
  await request.post('/things').type('form').send('a=%80%E9&_charset_=windows-1252');
  expect(seen).toEqual([{ a: '€é' }]);
});

test('a file with a charset and no name keeps its bytes, or is refused', async () => {
  const file = (charset, bytes) => send(part('"f"', bytes, `Content-Type: text/csv; charset=${charset}\r\n`) + END);
  for (const [charset, bytes] of Object.entries({ 'iso-8859-1': '\xE9', 'UTF-8': '\xC3\xA9', 'utf-16le': '\xE9\0' })) {
    const { f } = await file(charset, bytes);
    expect(Buffer.from(await f[0].arrayBuffer()).toString('latin1')).toBe(bytes);
  }
  expect(await file('utf-8', '\xE9')).toMatch(/^400 .*UTF-8/);
});
