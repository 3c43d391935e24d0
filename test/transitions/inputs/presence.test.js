import { expect, test } from 'vitest';
import { checkPresence } from '../../../transitions/inputs/presence.js';

const must = (field) => ({ sense: 'mandatory', field });
const may = (field) => ({ sense: 'optional', field });
const payment = [
  must('amount'),
  {
    sense: 'mandatory',
    exclusive: true,
    constraints: [{ sense: 'mandatory', constraints: [must('card'), must('expiry'), may('holder')] }, must('iban')],
  },
  { sense: 'optional', constraints: [must('street'), must('city')] },
  { sense: 'optional', exclusive: true, constraints: [may('coupon'), may('voucher')] },
];

test.each([
  ['amount iban', []],
  ['amount card expiry', []],
  ['amount card expiry holder street city', []],
  ['amount iban voucher', []],
  ['amount iban unconstrained', []],
  ['iban', ['amount required']],
  ['amount', ['card one-of card,iban']],
  ['amount card', ['expiry required']],
  ['amount card expiry iban', ['iban exclusive card,expiry']],
  ['amount iban holder', ['holder exclusive iban']],
  ['amount iban street', ['street incomplete city']],
  ['amount iban coupon voucher', ['voucher exclusive coupon']],
  ['street', ['amount required', 'card one-of card,iban', 'street incomplete city']],
])('given %s', (given, expected) => {
  const breaches = checkPresence(payment, new Set(given.split(' ')));
  expect(breaches.map(({ name, code, others }) => `${name} ${code} ${others}`.trim())).toEqual(expected);
});
