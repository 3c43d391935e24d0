import supertest from 'supertest';
import { expect, test } from 'vitest';
import { createService } from 'westl';

test.each([
  ['de', '1250,5', '1250.50'],
  ['de', '1.25', '1.25'],
  ['de', '1.250', undefined],
  ['en', '1.250', '1.25'],
])('in %s the amount %s is %s', async (language, typed, stored) => {
  let amount;
  const service = createService({
    languages: ['en', 'de'],
    transitions: [
      { name: 'home', href: '/' },
      { name: 'pay', href: '/', action: 'append', inputs: [{ name: 'amount', type: 'decimal', currency: 'EUR' }] },
    ],
  })
    .on('home', () => ({}))
    .on('pay', ({ input, created }) => {
      amount = input.amount;
      return created('home');
    });
  const request = supertest(service.handler()).post('/').accept('text/html').set('accept-language', language);
  await request
    .type('form')
    .send({ amount: typed })
    .expect(stored ? 303 : 422);
  expect(amount).toBe(stored);
});
