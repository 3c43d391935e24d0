import express from 'express';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { listen } from '../../support/listen.js';
import { notesService } from '../../support/notes.js';
import { sendRaw } from '../../support/raw.js';

const FORWARDED = {
  host: 'inner:8080',
  'x-forwarded-proto': 'https',
  'x-forwarded-host': 'shop.example.com, hop',
  'x-forwarded-prefix': '/eu/',
};

async function selfOf(app, path, headers) {
  const { body } = await supertest(app).get(path).set(headers).expect(200);
  return body.wstl.actions.find(({ name }) => name === 'self').href;
}
const mounted = (options, path = '/shop/v1') => express().use(path, notesService(options).service.handler());

test('behind a trusted proxy, links have the public scheme, host and path', async () => {
  expect(await selfOf(mounted().set('trust proxy', 'loopback'), '/shop/v1/notes', FORWARDED)).toBe(
    'https://shop.example.com/eu/shop/v1/notes',
  );
});

test.each([false, '10.0.0.1'])('with trust proxy %s, forwarded headers change nothing', async (trust) => {
  expect(await selfOf(mounted().set('trust proxy', trust), '/shop/v1/notes', FORWARDED)).toBe(
    'http://inner:8080/shop/v1/notes',
  );
});

test('publicUrl fixes the links', async () => {
  const app = mounted({ publicUrl: 'https://example.com/api/' }).set('trust proxy', true);
  expect(await selfOf(app, '/shop/v1/notes?q=a', FORWARDED)).toBe('https://example.com/api/notes?q=a');
});

test('links follow the host from one request to the next', async () => {
  const app = mounted();
  for (const host of ['a.example', '[::1]:81', 'a.example']) {
    const { text } = await supertest(app).get('/shop/v1/notes').set({ host });
    expect(new Set(text.match(/http:\/\/[^/]+/g))).toEqual(new Set([`http://${host}`]));
  }
});

test("the sender's own text in a mount path or a query stays inside the URL", async () => {
  const url = await listen(mounted({}, '/:tenant'));
  const answer = await sendRaw(url, 'GET /a"<b>\\/notes?q={x}>;"[] HTTP/1.1\r\nHost: h\r\nConnection: close\r\n\r\n');
  expect(answer).toContain('"http://h/a%22%3Cb%3E%5C/notes?q=%7Bx%7D%3E;%22%5B%5D"');
});

test.each(['a b', 'a/b', 'a@b', 'a:99999', '"><script>', '[::1', '', 'a..b'])('the Host %j is a 400', async (host) => {
  const url = await listen(notesService().service.handler());
  expect(await sendRaw(url, `GET / HTTP/1.1\r\nHost: ${host}\r\nConnection: close\r\n\r\n`)).toMatch(
    /^HTTP\/1.1 400 .*Host header/s,
  );
});

test('allowedHosts refuses any other host', async () => {
  const app = mounted({ allowedHosts: ['localhost'] }, '/');
  await supertest(app).get('/').set('host', 'LOCALHOST:3000').expect(200);
  await supertest(app).get('/').set('host', 'localhost.example.com').expect(421);
});
