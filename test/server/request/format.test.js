import express from 'express';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { notesService } from '../../support/notes.js';

const WSTL = 'application/prs.wstl+json';
const HTML = 'text/html; charset=utf-8';
const request = supertest(notesService().service.handler());

test.each([
  ['*/*', WSTL],
  ['', WSTL],
  [' , ', WSTL],
  ['text/html;q=0, */*', WSTL],
  ['application/json;charset=utf-8', 'application/json'],
  ['APPLICATION/JSON; profile="https://example.com/a,b;q=0"', 'application/json'],
  ['text/foo;x="a\\"b", application/json', 'application/json'],
  ['application/json;q=inf', 'application/json'],
  ['application/json;q=0.2, text/html;q=.3', HTML],
  ['application/json, text/plain, */*', 'application/json'],
  [
    'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7',
    HTML,
  ],
  ['application/vnd.wstl+json', 'application/vnd.wstl+json'],
])('Accept: %s', (accept, type) =>
  request.get('/notes').set('accept', accept).expect(200).expect('content-type', type),
);

test('no Accept gives WeSTL, and _format overrides Accept', async () => {
  await request.get('/notes').expect('content-type', WSTL);
  await request.get('/notes?_format=json').accept('image/png').expect('content-type', 'application/json');
});

test('406 lists what would work', async () => {
  const { body } = await request.get('/notes').accept('image/png').expect(406);
  expect(body.mediaTypes).toEqual(expect.arrayContaining([WSTL, 'text/html', 'application/json']));
  expect(body.detail).toContain(WSTL);
  expect(body.formats.json).toEqual(['application/json']);
  expect((await request.get('/notes?_format=pdf').expect(406)).body.detail).toContain('wstl, html, json');
});

test('a header that is built to be slow to parse is answered', async () => {
  await request
    .get('/notes')
    .set('accept', `${'a"'.repeat(3000)};${' '.repeat(3000)}"`)
    .expect(406);
});

test("Vary: Accept is added to the host's on answers, errors and 304", async () => {
  const app = express().use((_, response, next) => response.vary('Origin') && next(), notesService().service.handler());
  const { headers } = await supertest(app).get('/notes').set('host', 'example.com').expect('vary', 'Origin, Accept');
  await supertest(app)
    .get('/notes')
    .set({ host: 'example.com', 'if-none-match': headers.etag })
    .expect(304)
    .expect('vary', 'Origin, Accept');
  await supertest(app).get('/notes/none').expect(404).expect('vary', 'Origin, Accept');
  await supertest(app).get('/notes').accept('image/png').expect(406).expect('vary', 'Origin, Accept');
});
