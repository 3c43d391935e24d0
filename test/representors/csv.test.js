import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { render } from 'westl';
import { startShelf } from './support/shelf.js';

const csvOf = (data, more) => render({ wstl: { data, ...more } }, 'csv');

test('is UTF-8 with a byte-order mark, so that a spreadsheet shows accents', async () => {
  const response = await (await startShelf()).get('/books', 'text/csv');
  expect(response.headers.get('content-type')).toBe('text/csv; charset=utf-8');
  expect(Buffer.from(await response.arrayBuffer()).toString()).toMatch(
    /^\uFEFFid,title,.*\r\n1,Été,novel,0,1.5,false,/,
  );
});

test.each(['=1+1', '+1+A1', '-1-1', '-1e', '-', '@A1', '\t=1', '\r=1', ' =1', '＝1'])(
  '%j stays text, in a cell or a heading',
  async (text) => {
    expect(parse(await csvOf([{ [text]: text }]), { bom: true })).toEqual([[`'${text}`], [`'${text}`]]);
  },
);

test.each(['-12.50', '+4712345678', '-1e-7', '-9007199254740993'])('the text %j stays a numeral', async (n) => {
  expect(await csvOf([{ n }])).toBe(`\uFEFFn\r\n${n}\r\n`);
});

test('a negative number stays a number, and a semicolon starts no new cell', async () => {
  expect(await csvOf([{ n: -5, text: 'a;=1' }])).toBe('\uFEFFn,text\r\n-5,"a;=1"\r\n');
});

test('has a column for every field of any row, and a line for every row', async () => {
  expect(await csvOf([{ a: 1 }, { b: [1, 'x'] }])).toBe('\uFEFFa,b\r\n1,\r\n,"[1,""x""]"\r\n');
  expect(await csvOf([{ a: null }])).toBe('\uFEFFa\r\n""\r\n');
});

test('a kind gives the columns, dotted ones too, even with no rows', async () => {
  const kind = { name: 'box', fields: [{ name: 'size.height' }, { name: 'id' }] };
  expect(await csvOf([], { kind })).toBe('\uFEFFsize.height,id\r\n');
  expect(await csvOf([{ id: 1, size: { height: 2 } }], { kind })).toBe('\uFEFFsize.height,id\r\n2,1\r\n');
});
