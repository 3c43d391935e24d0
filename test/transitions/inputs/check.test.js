import { describe, expect, test } from 'vitest';
import { checkInput } from '../../../transitions/inputs/check.js';
import { completeTransition } from '../../../transitions/transition.js';

function check(inputs, sent, { action = 'append', row, fromForm, constraints } = {}) {
  const subject = { row, lookup: (name) => row?.[name] };
  const { input, errors } = checkInput(completeTransition({ name: 't', action, inputs, constraints }), sent, {
    subject,
    fromForm,
  });
  return errors.length > 0 ? errors.map(({ name, code }) => `${name} ${code}`) : input;
}
const one = (input, value, context) => check([{ name: 'x', ...input }], { x: value }, context);

describe('types', () => {
  test.each([
    ['integer', ' 42 ', 42],
    ['integer', '4.0', 4],
    ['integer', '-0', 0],
    ['number', '1.50', 1.5],
    ['number', '.5', 0.5],
    ['number', '1e-7', 1e-7],
    ['number', 0.1, 0.1],
    ['boolean', 'TRUE', true],
    ['boolean', 'on', true],
    ['boolean', ' 0 ', false],
    ['boolean', false, false],
    ['date', '2028-02-29', '2028-02-29'],
    ['datetime', '2027-03-04T09:30', '2027-03-04T09:30:00.000Z'],
    ['datetime', '2027-03-04T09:30:01.25+02:00', '2027-03-04T07:30:01.250Z'],
    ['datetime', '2027-03-04 09:30:01.123000z', '2027-03-04T09:30:01.123Z'],
    ['email', ' a.b+c@example.com ', 'a.b+c@example.com'],
    ['url', 'https://example.com/é?a=1', 'https://example.com/é?a=1'],
    ['text', '  spaces stay  ', '  spaces stay  '],
    ['text', '', ''],
    ['password', ' ', ' '],
  ])('%s reads %j', (type, sent, value) => expect(one({ type }, sent)).toEqual({ x: value }));

  test.each([
    ['number', '1,5', 'number'],
    ['number', '0x10', 'number'],
    ['number', 'Infinity', 'number'],
    ['number', true, 'number'],
    ['number', '1e999', 'inexact'],
    ['number', '1e-999', 'inexact'],
    ['number', '0.12345678901234567890', 'inexact'],
    ['integer', '9007199254740993', 'inexact'],
    ['integer', '1.5', 'integer'],
    ['boolean', 'maybe', 'boolean'],
    ['date', '03/04/2027', 'date'],
    ['date', '2027-02-30', 'date'],
    ['date', '2027-03-04T00:00:00Z', 'date'],
    ['datetime', '2027-03-04T24:00', 'datetime'],
    ['datetime', '9999-12-31T23:59:00-05:00', 'datetime'],
    ['datetime', '2027-03-04T09:30:00.1234567891Z', 'inexact'],
    ['email', 'a@b@c', 'email'],
    ['url', 'javascript:alert(1)', 'url'],
    ['text', 42, 'text'],
    ['text', { a: 1 }, 'text'],
    ['text', ['a', 'b'], 'repeated'],
    ['text', 'a\0b', 'character'],
    ['text', '\ud800', 'character'],
    ['file', 'notes.txt', 'file'],
  ])('%s refuses %j', (type, sent, code) => expect(one({ type }, sent)).toEqual([`x ${code}`]));

  test.each([
    ['number', '1,5', 'Due must be a number, such as 1.5.'],
    ['date', '03/04/2027', 'Due must be a real date, written like 2027-03-04.'],
  ])('a refused %s names the field and shows an accepted spelling', (type, due, detail) => {
    const { errors } = checkInput(completeTransition({ name: 't', inputs: [{ name: 'due', type }] }), { due });
    expect(errors).toEqual([{ name: 'due', code: type, detail }]);
  });
});

describe('rules', () => {
  test.each([
    [{ type: 'integer', min: 0 }, '0', { x: 0 }],
    [{ type: 'integer', min: 0 }, '-1', ['x min']],
    [{ type: 'number', max: 0 }, '0.1', ['x max']],
    [{ type: 'date', min: '2027-01-01' }, '2026-12-31', ['x too-early']],
    [{ type: 'datetime', max: '2027-01-01T00:00:00+01:00' }, '2026-12-31T23:30Z', ['x too-late']],
    [{ minLength: 3 }, 'ab', ['x min-length']],
    [{ minLength: 3, pattern: 'a+' }, '', { x: '' }],
    [{ maxLength: 3 }, 'abcd', ['x max-length']],
    [{ pattern: 'a|b' }, 'ab', ['x pattern']],
    [{ pattern: '[a-z0-9_-]+' }, 'a-b_1', { x: 'a-b_1' }],
    [{ pattern: '[a-z0-9_-]+' }, 'a b', ['x pattern']],
    [{ required: true }, '', ['x required']],
    [{ required: true, type: 'boolean' }, false, { x: false }],
    [{ required: true, type: 'integer' }, 0, { x: 0 }],
    [{ required: true, multiple: true }, [], ['x required']],
    [{ type: 'select', suggest: ['a', { value: 7, text: 'Seven' }] }, '7', { x: 7 }],
    [{ type: 'select', suggest: ['a'] }, 'b', ['x option']],
    [{ type: 'select', suggest: [] }, 'b', ['x option']],
    [{ suggest: ['a'] }, 'b', { x: 'b' }],
    [{ type: 'integer', multiple: true, max: 5 }, ['1', '', 2], { x: [1, 2] }],
    [{ type: 'integer', multiple: true, max: 5 }, '9', ['x max']],
  ])('%j with %j', (input, sent, expected) => expect(one(input, sent)).toEqual(expected));

  test('all errors come at once', () => {
    const inputs = [{ name: 'a', required: true }, { name: 'b', type: 'date' }, { name: 'c' }];
    expect(check(inputs, { b: 'soon', c: 'fine' })).toEqual(['a required', 'b date']);
  });

  test('a line break from a form counts as one character, as it does in the browser', () => {
    expect(one({ type: 'textarea', maxLength: 3 }, 'a\r\nb', { fromForm: true })).toEqual({ x: 'a\nb' });
  });
});

describe('missing, blank and null', () => {
  test('a blank optional number is no value', () => expect(one({ type: 'number' }, ' ')).toEqual({}));

  test('value is the default, except under diff', () => {
    const inputs = [
      { name: 'x', type: 'integer', value: 0 },
      { name: 'y', type: 'boolean', value: 'true' },
    ];
    expect(check(inputs, {})).toEqual({ x: 0, y: true });
    expect(check(inputs, {}, { action: 'diff' })).toEqual({});
  });

  test('under diff null and blank clear, and a required input may be left out but not cleared', () => {
    const diff = { action: 'diff' };
    expect([one({}, null, diff), one({ type: 'date' }, '', diff)]).toEqual([{ x: null }, { x: null }]);
    expect([one({ required: true }, undefined, diff), one({ required: true }, null, diff)]).toEqual([
      {},
      ['x required'],
    ]);
  });

  test('a blank password leaves the stored one alone', () => {
    expect(one({ type: 'password', required: true }, '', { action: 'diff', fromForm: true })).toEqual({});
  });

  test('a placeholder is the default from the row, as text, and a blank overrides it', () => {
    const row = { title: 'a b&{c}', owner: 7 };
    expect(one({ value: 'Re: {title}' }, undefined, { row })).toEqual({ x: 'Re: a b&{c}' });
    expect(one({ type: 'select', suggest: [7], value: '{owner}' }, '', { row })).toEqual({});
  });
});

describe('an edit', () => {
  const edit = { action: 'replace', fromForm: true };

  test('keeps text that a browser only changed the line breaks of', () => {
    expect(one({ type: 'textarea' }, 'a\r\nb\r\nc', { ...edit, row: { x: 'a\r\nb\rc' } })).toEqual({ x: 'a\r\nb\rc' });
  });

  test('does not turn null into empty text', () => expect(one({}, '', { ...edit, row: { x: null } })).toEqual({}));

  test('accepts the option that the row holds, even if it has left the list', () => {
    expect(one({ type: 'select', suggest: ['new'] }, 'old', { ...edit, row: { x: 'old' } })).toEqual({ x: 'old' });
  });

  test('cannot change a read-only input', () => {
    const input = { type: 'integer', readOnly: true };
    const context = { ...edit, row: { x: 5 } };
    expect([undefined, '5', '6', ''].map((sent) => one(input, sent, context))).toEqual([
      { x: 5 },
      { x: 5 },
      ['x read-only'],
      ['x read-only'],
    ]);
    expect(one(input, '6', edit)).toEqual({});
  });
});

describe('dotted names', () => {
  const inputs = [{ name: 'address.city' }, { name: 'address.geo.lat', type: 'number' }];

  test('nest, whether sent flat or nested', () => {
    const expected = { address: { city: 'Oslo', geo: { lat: 59.9 } } };
    expect(check(inputs, { 'address.city': 'Oslo', 'address.geo.lat': '59.9' })).toEqual(expected);
    expect(check(inputs, { address: { city: 'Oslo', geo: { lat: 59.9 }, secret: 1 } })).toEqual(expected);
  });

  test('are cleared by a null parent, and refuse a parent that is no object', () => {
    expect(check(inputs, { address: null }, { action: 'diff' })).toEqual({
      address: { city: null, geo: { lat: null } },
    });
    expect(check(inputs.slice(0, 1), { address: 'Oslo' })).toEqual(['address.city object']);
  });

  test('find nothing on the prototype', () => {
    expect(check([{ name: 'constructor' }, { name: 'toString.name' }], {})).toEqual({});
  });
});

describe('presence constraints', () => {
  const inputs = [{ name: 'email' }, { name: 'post', type: 'boolean' }];
  const constraints = [
    {
      sense: 'mandatory',
      exclusive: true,
      constraints: inputs.map(({ name }) => ({ sense: 'mandatory', field: name })),
    },
  ];

  test("take a form's blank box and unticked box as absent", () => {
    expect(check(inputs, { email: 'a', post: 'false' }, { constraints, fromForm: true })).toEqual({
      email: 'a',
      post: false,
    });
    expect(check(inputs, { email: '', post: 'false' }, { constraints, fromForm: true })).toEqual(['email one-of']);
  });

  test('hold for the row as a patch would leave it', () => {
    const context = { constraints, action: 'diff', row: { email: 'a' } };
    expect(check(inputs, {}, context)).toEqual({});
    expect(check(inputs, { post: true }, context)).toEqual(['post exclusive']);
    expect(check(inputs, { post: true, email: null }, context)).toEqual({ post: true, email: null });
  });
});
