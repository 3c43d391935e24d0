import { describe, expect, it } from 'vitest';
import { brokenValues } from '../../../check/pages/broken-values.js';
import { validInput } from '../../../check/pages/sample-input.js';
import { newMark } from '../../../check/pages/sample-value.js';
import { checkInput } from '../../../transitions/inputs/check.js';
import { completeTransition } from '../../../transitions/transition.js';

const lists = { related: { people: [{ id: 7, name: 'Ann' }] } };
const formOf = (inputs, constraints) => completeTransition({ name: 'add', action: 'append', inputs, constraints });
const valid = (form, style = 'full') => validInput(lists, form, newMark(), style);

describe('valid and broken values', () => {
  it.each([
    [{}, []],
    [{ minLength: 30, maxLength: 31 }, ['max-length', 'min-length']],
    [{ maxLength: 2 }, ['max-length']],
    [{ pattern: '[A-Z]{3}-\\d{4}' }, ['pattern']],
    [{ pattern: '[a-z0-9_-]+', multiple: true }, ['pattern']],
    [{ pattern: '\\p{Lu}\\d', example: 'É1' }, ['pattern']],
    [{ type: 'email' }, ['email']],
    [{ type: 'url' }, ['url']],
    [{ type: 'password', minLength: 12 }, ['min-length']],
    [{ type: 'integer', min: 5, max: 6 }, ['integer', 'max', 'min']],
    [{ type: 'number', max: -0.5 }, ['max', 'number']],
    [{ type: 'boolean' }, ['boolean']],
    [{ type: 'date', min: '2001-01-01', max: '2001-12-31' }, ['date', 'too-early', 'too-late']],
    [{ type: 'datetime', max: '2001-01-01T00:00:00Z' }, ['datetime', 'too-late']],
    [{ type: 'select', suggest: { related: 'people', value: 'id', text: 'name' } }, ['option']],
    [{ type: 'file' }, []],
    [{ type: 'integer', min: '5' }, ['integer', 'min']],
    [{ type: 'decimal' }, ['decimal']],
    [{ type: 'decimal', currency: 'JPY', max: -3 }, ['decimal', 'max', 'scale']],
    [
      { type: 'decimal', scale: 2, min: '9007199254740993.01', max: '9007199254740993.02' },
      ['decimal', 'max', 'min', 'scale'],
    ],
    [{ type: 'email', multiple: true, minItems: 3, maxItems: 4 }, ['email', 'max-items', 'min-items']],
    [
      { multiple: true, minItems: 3, maxItems: 3, inputs: [{ name: 'a.b', required: true }] },
      ['max-items', 'min-items'],
    ],
    [{ inputs: [{ name: 'a', multiple: true, minItems: 1, inputs: [{ name: 'b', type: 'date' }] }] }, []],
  ])('for %j', async (rules, codes) => {
    const form = formOf([{ name: 'x', required: true, ...rules }]);
    const values = await valid(form);
    expect(checkInput(form, values, lists).errors).toEqual([]);
    const broken = [...(await brokenValues(lists, form.inputs[0]))];
    expect(broken.map(([code]) => code).sort()).toEqual(codes);
    for (const [code, x] of broken) expect(checkInput(form, { x }, lists).errors).toMatchObject([{ code }]);
  });

  it('grow from the example and are unique, unless they are to be plain', async () => {
    const form = formOf([
      { name: 'name', required: true, example: 'Mei' },
      { name: 'age', type: 'integer', example: 30 },
    ]);
    const [first, second] = [await valid(form), await valid(form)];
    expect(first).toEqual({ name: expect.stringMatching(/^Mei \w+$/), age: 30 });
    expect(second.name).not.toBe(first.name);
    expect(await valid(form, 'plain')).toEqual({ name: 'Mei' });
  });

  it.each(['full', 'least'])('keep to constraints, when %s', async (style) => {
    const field = (name) => ({ sense: 'mandatory', field: name });
    const pair = { sense: 'mandatory', constraints: [field('b'), field('c')] };
    const form = formOf(
      [{ name: 'a' }, { name: 'b' }, { name: 'c' }],
      [{ sense: 'mandatory', exclusive: true, constraints: [pair, field('a')] }],
    );
    expect(checkInput(form, await valid(form, style)).errors).toEqual([]);
  });

  it('ask for an example where none can be found', async () => {
    expect(await valid(formOf([{ name: 'x', required: true, pattern: 'a{5}', maxLength: 2 }]))).toContain(
      'give it an example',
    );
  });
});
