import Decimal from 'decimal.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareDecimals, plainDecimal, storedDecimal } from '../../../transitions/values/decimal.js';
import { codesOf, echoService } from '../../support/echo.js';

async function send(rules, json) {
  const { request, seen } = echoService({ inputs: [{ name: 'a', type: 'decimal', ...rules }] });
  const response = await request.post('/things').type('json').send(`{"a":${json}}`);
  return response.status === 200 ? seen[0].a : codesOf(response).a;
}

test.each([
  [{ scale: 2 }, '1.1', '1.10'],
  [{ scale: 2 }, '" -007.5000 "', '-7.50'],
  [{ scale: 2 }, '"-0"', '0.00'],
  [{ scale: 2 }, '12345678901234567890.12', '12345678901234567890.12'],
  [{ scale: 2 }, '0.1000000000000000055', 'scale'],
  [{ scale: 2 }, '1.005', 'scale'],
  [{ scale: 0 }, '1e21', '1000000000000000000000'],
  [{}, '1e-7', '0.0000001'],
  [{}, '".50"', '0.50'],
  [{ currency: 'JPY' }, '1.5', 'scale'],
  [{ currency: 'KWD' }, '1.5', '1.500'],
  [{}, '"1,50"', 'decimal'],
  [{}, 'true', 'decimal'],
  [{}, '1e999999999', 'inexact'],
  [{ max: '9007199254740992.1' }, '9007199254740992.11', 'max'],
  [{ max: '9007199254740992.1' }, '9007199254740992.1', '9007199254740992.1'],
  [{ min: 0.1 }, '0.09999999999999999999', 'min'],
])('%j reads %s as %s', async (rules, json, expected) => {
  expect(await send(rules, json)).toBe(expected);
});

test.each([
  [0.1 + 0.2, '0.30'],
  [5, '5.00'],
  ['1e+21', '1000000000000000000000.00'],
  [0.995, '0.995'],
  ['NaN', 'NaN'],
])('the stored %j is sent as %j, never rounded', (stored, sent) => {
  expect(storedDecimal(stored, { scale: 2 })).toBe(sent);
});

test('reading and comparing agree with decimal.js', () => {
  const numeral = fc.stringMatching(/^[+-]?\d{1,25}(\.\d{1,25})?(e[+-]?\d{1,2})?$/);
  const property = fc.property(numeral, numeral, (a, b) => {
    expect(new Decimal(plainDecimal(a)).equals(a)).toBe(true);
    expect(compareDecimals(plainDecimal(a), plainDecimal(b))).toBe(new Decimal(a).comparedTo(b));
  });
  fc.assert(property, { seed: 15, numRuns: 500 });
});
