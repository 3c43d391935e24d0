import express from 'express';
import request from 'supertest';
import { expect, test } from 'vitest';
import { createService } from 'westl';

const service = createService({ transitions: [{ name: 'home', href: '/' }] }).on('home', ({ request }) => ({
  data: { version: request.httpVersion },
}));

test.each([true, false])("the host app's request and response keep their properties: sendDate %s", async (sendDate) => {
  const app = express().use((req, res, next) => {
    Object.defineProperty(req, 'httpVersion', { get: () => 'own', configurable: sendDate });
    res.sendDate = sendDate;
    next();
  }, service.handler());
  const { body, headers } = await request(app).get('/?_format=json');
  expect([body, 'date' in headers]).toEqual([{ version: 'own' }, sendDate]);
});
