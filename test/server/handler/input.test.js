// Ordinary input, as other people's libraries and hand-written URLs spell it.
import express from 'express';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { createService } from 'westl';
import { codesOf, echoService } from '../../support/echo.js';

const inputs = [
  { name: 'tag', multiple: true },
  { name: 'address.city' },
  { name: 'raw[]', multiple: true },
  { name: 'title' },
  { name: 'since', type: 'datetime', max: '2027-03-04T09:30:00.123Z' },
  { name: 'email', type: 'email' },
  { name: 'language', type: 'select', suggest: ['C', 'C++'] },
];
const search = supertest(
  createService({ transitions: [{ name: 'find', href: '/', inputs }] })
    .on('find', ({ input }) => ({ data: input, actions: ['find'] }))
    .handler(),
);
const find = (query) => search.get(`/?${query}`).accept('json');

test.each([
  ['tag[]=a&tag[]=b', { tag: ['a', 'b'] }],
  ['tag%5B0%5D=a', { tag: ['a'] }],
  ['tag[10]=c&tag[9]=b&tag.0=a&tag[99999999999999999999]=d', { tag: ['a', 'b', 'c', 'd'] }],
  ['address[city]=Oslo&address[zip]=1', { address: { city: 'Oslo' } }],
  ['raw[]=a', { 'raw[]': ['a'] }],
  ['title[]=a', { title: 'a' }],
  ['since=2027-03-04T09:30:00+02:00', { since: '2027-03-04T07:30:00.000Z' }],
  ['since=2027-03-04+08:30:00.123456+00', { since: '2027-03-04T08:30:00.123456Z' }],
  ['language=C++', { language: 'C++' }],
])('%s is read alike in a query, a form and multipart', async (query, input) => {
  expect((await find(query)).body).toEqual(input);
  const { request, seen } = echoService({ inputs });
  await request.post('/things').type('form').send(query);
  await request.post(`/things?${query}`);
  const multipart = request.post('/things');
  for (const [name, value] of new URLSearchParams(query)) multipart.field(name, value);
  await multipart;
  expect(seen).toEqual([input, input, input]);
});

test('a list that the host app has parsed into an object is still a list', async () => {
  const { request, seen } = echoService({ inputs }, { before: [express.urlencoded({ extended: true })] });
  await request.post('/things').type('form').send('tag[5000]=b&tag[1]=a&address[city]=Oslo');
  expect(seen).toEqual([{ tag: ['a', 'b'], address: { city: 'Oslo' } }]);
});

test('a search form shows what was asked for in brackets', async () => {
  const { wstl } = JSON.parse((await search.get('/?tag[]=a&tag[]=b&address[city]=Oslo')).text);
  expect(
    wstl.actions
      .at(-1)
      .inputs.slice(0, 2)
      .map(({ value }) => value),
  ).toEqual([['a', 'b'], 'Oslo']);
});

test.each([
  ['title[]=a&title[]=b', { title: 'repeated' }],
  ['title[gt]=a', { title: 'text' }],
  ['since=2027-03-04T09:30:00.123001Z', { since: 'too-late' }],
  ['since=2027-03-04+09:30+10:00', { since: 'datetime' }],
])('%s is refused, not dropped', async (query, codes) => {
  expect(codesOf(await find(query))).toEqual(codes);
});

test('a value that would pass with its plus is told of it, and no other', async () => {
  const detailOf = async (query) => (await find(query)).body.errors[0].detail;
  expect(await detailOf('email=a+b@example.com')).toContain('Write a plus as %2B.');
  expect(await detailOf('email=a+b')).not.toContain('%2B');
});

test.each([
  ['2027-03-04T09:30:00.123456+00:00', '2027-03-04T09:30:00.123456Z'],
  ['2027-03-04 09:30:00.123456+05:30', '2027-03-04T04:00:00.123456Z'],
  ['2027-03-04T09:30:00.1234567Z', '2027-03-04T09:30:00.1234567Z'],
  ['2027-03-04T09:30:00.120000', '2027-03-04T09:30:00.120Z'],
])('%s in JSON keeps its digits', async (at, kept) => {
  const { request, seen } = echoService({ inputs: [{ name: 'at', type: 'datetime' }] });
  await request.post('/things').send({ at });
  expect(seen).toEqual([{ at: kept }]);
});
