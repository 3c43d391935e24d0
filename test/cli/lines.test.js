// Lines, searched options and decimals in `get`, `do` and `dump`.
import { PassThrough } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, test } from 'vitest';
import { createClient } from 'westl/client';
import { searchIn } from '../../cli/browse/forms/choices.js';
import { askMissing } from '../../cli/browse/forms/missing-inputs.js';
import { fieldLines, fieldsOf } from '../../cli/output/row-text.js';
import { stub, wstl } from '../client/stub.js';
import { westl } from '../support/command.js';
import { invoiceService } from '../support/invoices.ts';
import { listen } from '../support/listen.js';

const line = (trackId, more) => ({ trackId, price: '0.99', quantity: 1, ...more });

async function shop() {
  const { handler, seen } = invoiceService();
  const url = await listen(handler);
  const home = await createClient().enter(url);
  const invoice = await home.do('addInvoice', { customer: 'Ann', lines: [line(1), line(4), line(2)] });
  seen.length = 0;
  return { url, seen, home, invoice, perform: (...words) => westl(['do', url, ...words]) };
}

test('lines are given by dots, brackets, names and JSON, with every digit', async () => {
  const { url, perform, seen } = await shop();
  const price = '12345678901234567.89';
  const words = [
    'lines[0][trackId]~=1979',
    'lines.1.trackId=1979',
    `lines.1.price=${price}`,
    `lines.2:={"trackId":3,"price":${price}}`,
  ];
  const { stdout } = await perform('addInvoice', 'customer=Bo', ...words, 'gifts[]=1', 'gifts~=été <B>');
  expect(seen).toEqual([
    { customer: 'Bo', lines: [line(4), line(1979, { price }), line(3, { price })], gifts: [1, 7] },
  ]);
  expect(stdout).toContain(`lines
  #  Track              price                 quantity
  0  1979               0.99                  1
  1  Track 1979         ${price}  1
`);
  await westl(['do', url, 'addInvoice', 'customer=Cy', 'lines:=@-'], { input: `[{"trackId":1,"price":${price}}]` });
  expect(seen[1].lines).toEqual([line(1, { price })]);
});

test('an edit keeps the lines that it does not name, and a held label is no value', async () => {
  const { perform, seen } = await shop();
  await perform('editInvoice', '--item', '1', 'lines.0.trackId=1979', 'lines.2:=null', '--format', 'siren');
  expect(seen).toEqual([{ lines: [line(1979, { id: 'L1' }), line(4, { id: 'L2' })] }]);
});

test.each([
  ['lines.0.trackId~=intro', 'are called "intro". Give one of these as lines.0.trackId=VALUE:\n  5  Intro\n  6  Intro'],
  ['lines.0.trackId~=shark', 'No option of "lines.0.trackId" is called "shark".'],
  ['lines.0.trackId=Intro', 'write lines.0.trackId~=NAME'],
  ['lines[3][trakId]=1', 'lines.3.trakId: There is no such input. Did you mean "trackId"?'],
])('%s saves nothing, and says why', async (word, message) => {
  const { perform, seen } = await shop();
  const { code, stderr } = await perform('addInvoice', 'customer=Bo', word);
  expect([code, stderr, seen]).toEqual([1, expect.stringContaining(message), []]);
});

test('--options searches, and --help shows groups, counts and decimals', async () => {
  const { perform, seen } = await shop();
  expect((await perform('editInvoice', '--options', 'lines.trackId=shark')).stdout).toBe('2  Fast As a Shark\n');
  expect(await perform('addInvoice', '--options', 'lines.track')).toMatchObject({ code: 2 });
  const { stdout } = await perform('editInvoice', '--item', '1', '--help');
  expect(stdout).toMatch(/lines +1 to 200 lines; now 3 lines/);
  expect(stdout).toMatch(/lines.N.price=DECIMAL +in USD; at most 2 decimal places; from 0; default "0.99"/);
  expect(seen).toEqual([]);
});

describe('questions', () => {
  /** Types one of `answers` at each question, and sends the result. */
  async function typing(page, name, answers, given = []) {
    const [stdin, stderr] = [new PassThrough(), new PassThrough().setEncoding('utf8')];
    let screen = '';
    stderr.on('data', (text) => {
      screen += stripVTControlCharacters(text).replaceAll('\r', '');
      if (text.endsWith(': ')) setImmediate(() => stdin.write(answers.length > 0 ? `${answers.shift()}\r` : '\x04'));
    });
    const input = await askMissing(page.action(name), new Map(given), { stdin, stderr }, searchIn(page, name));
    expect(answers).toEqual([]);
    await page.do(name, Object.fromEntries(input));
    return screen;
  }

  test('ask for line after line, and take names', async () => {
    const { home, seen } = await shop();
    const lines = [
      ['zzz', 'intro', '2', '1.999', '1.5', '', 'y'],
      ['1979', '', '3', 'y'],
      ['=1979', '', '', ''],
    ];
    const screen = await typing(home, 'addInvoice', ['Bo', ...lines.flat(), '']);
    expect(seen).toEqual([
      { customer: 'Bo', lines: [line(6, { price: '1.50' }), line(4, { quantity: 3 }), line(1979)] },
    ]);
    expect(screen).toContain('1) Intro (=5)');
  });

  test('keep, edit or remove each stored line, and send no list that was left alone', async () => {
    const { invoice, seen } = await shop();
    await typing(invoice, 'editInvoice', ['Bo', '', '', '', '', '']);
    const screen = await typing(await invoice.reload(), 'editInvoice', ['', 'r', 'e', '', '', '7', '', '', '']);
    expect(seen).toEqual([{ customer: 'Bo' }, { lines: [line(4, { id: 'L2', quantity: 7 }), line(2, { id: 'L3' })] }]);
    expect(screen).toContain('Lines 2: 1979, 0.99, 1');
  });

  test('ask only for what the given lines lack', async () => {
    const { home, seen } = await shop();
    await typing(home, 'addInvoice', ['Bo', 'shark', '1'], [['lines.4.quantity', '2']]);
    expect(seen).toEqual([{ customer: 'Bo', lines: [line(2, { quantity: 2 })] }]);
  });

  test('go into a group, and into a list inside it', async () => {
    const stops = { name: 'stops', multiple: true, maxItems: 1, inputs: [{ name: 'at' }] };
    const inputs = [{ name: 'ship', inputs: [{ name: 'city', required: true }, stops] }];
    const { url, last } = await stub(() => wstl([{ name: 'add', href: '/', action: 'append', inputs }]));
    await typing(await createClient().enter(url), 'add', ['y', 'Oslo', 'y', 'Moss']);
    expect(JSON.parse(last().text)).toEqual({ ship: { city: 'Oslo', stops: [{ at: 'Moss' }] } });
  });
});

test('rows inside nested rows are shown one by one, with no kind to go by', () => {
  const row = { id: 1, ship: { city: 'Oslo' }, boxes: [{ label: 'A', parts: [{ due: 'May' }] }] };
  expect(fieldLines(row, fieldsOf(undefined, [row]), undefined, 80).join('\n')).toBe(`id  1
ship
  city  Oslo
boxes
  #0
    label  A
    parts
      #  due
      0  May`);
});

test('a dump hides the secrets inside lines, and shows the lines offline', async () => {
  const hooks = [{ host: 'a.example', apiKey: 'hunter-one', tokens: ['hunter-two'] }];
  const parts = [{ name: 'host' }, { name: 'apiKey' }, { name: 'tokens', multiple: true }];
  const fields = [
    { name: 'hooks', type: 'hidden', 'x-westl': { multiple: true, inputs: parts, rows: hooks } },
    { name: 'hooks.0.apiKey', value: 'hunter-one', 'x-westl': { within: 'hooks' } },
    { name: 'hooks.0.tokens', value: [{ value: 'hunter-two', selected: true }], 'x-westl': { within: 'hooks' } },
  ];
  const body = { properties: { hooks }, actions: [{ name: 'edit', method: 'PUT', href: '/', fields }] };
  const { url } = await stub(() => ({ type: 'application/vnd.siren+json', body }));
  const { stdout } = await westl(['dump', url]);
  expect([JSON.parse(stdout).version, stdout.includes('hunter')]).toEqual([1, false]);
  expect((await westl(['get', url, '--offline', '-'], { input: stdout })).stdout).toContain('0  a.example  REDACTED');
});
