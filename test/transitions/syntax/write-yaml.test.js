import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { yamlWriter } from '../../../transitions/syntax/write-yaml.js';

const { nodeOf, write } = yamlWriter();
const yamlOf = (value) => write(nodeOf(value));

test.each([
  ['a\x7Fb', '"a\\u007fb"'],
  ['a\x85b', '"a\\u0085b"'],
  ['it\x92s', '"it\\u0092s"'],
  ['a\u2028b', '"a\\u2028b"'],
  ['a\uFFFEb', '"a\\ufffeb"'],
  ['a\tb', '"a\\tb"'],
  ['=', '"="'],
  ['<<', '"<<"'],
  ['1e-7', '"1e-7"'],
  ['no', '"no"'],
  [1e-7, '1.0e-7'],
  [-1e21, '-1.0e+21'],
  ['plain text', 'plain text'],
])('%j is written so that YAML 1.1 reads it too', (value, text) => {
  expect(yamlOf([value])).toBe(`- ${text}\n`);
  if (typeof value === 'string') expect(yamlOf({ [value]: 1 })).toBe(`${text}: 1\n`);
});

test('both versions read any value as it was', () => {
  const text = fc.string({ unit: fc.constantFrom(...'01e.-+_:=<~xobyn #\t\n\x85\u2028\uFEFF'), maxLength: 5 });
  const value = fc.dictionary(text, fc.oneof(text, fc.double({ noNaN: true, noDefaultInfinity: true })), {
    noNullPrototype: true,
  });
  const property = fc.property(value, (given) => {
    for (const version of ['1.1', '1.2']) expect(parse(yamlOf(given), { version })).toEqual(given);
  });
  fc.assert(property, { seed: 13, numRuns: 500 });
});
