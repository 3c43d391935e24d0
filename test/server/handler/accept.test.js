// The types of file that an input takes, and the images that a row's page shows.
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { createService, defineResource, memoryStore } from 'westl';
import { createClient } from 'westl/client';
import { sampleValue } from '../../../check/pages/sample-value.js';
import { listen } from '../../support/listen.js';

function handlerOf(accept, more) {
  const inputs = [{ name: 'scan', type: 'file', accept, ...more }];
  const transitions = [
    { name: 'list', href: '/' },
    { name: 'add', href: '/', action: 'append', inputs },
  ];
  return createService({ transitions })
    .on('list', () => ({ data: [], actions: ['add'] }))
    .on('add', ({ created }) => created('list'))
    .handler();
}

function upload(handler, ...files) {
  const request = supertest(handler).post('/').accept('application/json');
  for (const [filename, contentType] of files) request.attach('scan', Buffer.from('x'), { filename, contentType });
  return request;
}

test.each([
  ['image/*', 'a.png', 'image/png', 201],
  ['Image/PNG', 'a', 'image/png; x=1', 201],
  ['image/*, .PDF', 'Résumé.Pdf', 'application/x-pdf', 201],
  ['.tar.gz', 'a.tar.gz', 'application/gzip', 201],
  ['image/*', 'A.JPG', 'application/octet-stream', 201],
  ['audio/*', 'a.ogg', 'application/octet-stream', 201],
  ['image/*', 'a.exe', 'application/octet-stream', 422],
  ['image/*', 'a.png', 'text/html', 422],
  ['image/png', 'a.jpg', 'image/jpeg', 422],
  ['.pdf', 'a.pdf.exe', 'application/pdf', 422],
  ['text/plain', 'a.png', 'text/plain', 201],
])('under %s, %s as %s is a %i', async (accept, name, type, status) => {
  await upload(handlerOf(accept), [name, type]).expect(status);
});

test('each of several files is held to it, and the error is on the field', async () => {
  const handler = handlerOf('image/*,.pdf', { multiple: true });
  const { body } = await upload(handler, ['a.png', 'image/png'], ['b.txt', 'text/plain']).expect(422);
  expect(body.errors).toMatchObject([
    { name: 'scan', code: 'accept', detail: 'Scan must be a file of one of these types: image/*,.pdf' },
  ]);
  await supertest(handler).post('/').accept('application/json').send({}).expect(201);
});

test.each(['png', '', 'image/*,', '*/*', ['.png']])('%j is refused at start-up', (accept) => {
  expect(() => handlerOf(accept)).toThrow(/input "scan": accept is media types and extensions/);
});

test('it is for files alone', () => {
  expect(() => handlerOf('.png', { type: 'text' })).toThrow('accept is for the type file');
});

test('it reaches the page, the forms of each format, and the descriptions', async () => {
  const url = await listen(handlerOf('image/*,.pdf', { required: true }));
  const textAt = async (path) => (await fetch(url + path)).text();
  expect(await textAt('/?_format=html')).toContain('<input type="file" accept="image/*,.pdf"');
  for (const format of ['wstl', 'hal-forms', 'siren', 'cj', 'jsonapi']) {
    const { document } = await createClient().enter(`${url}/?_format=${format}`);
    const { inputs } = document.actions.find(({ name }) => name === 'add');
    expect([format, inputs[0].accept, inputs[0].extensions]).toEqual([format, 'image/*,.pdf', undefined]);
  }
  expect(await textAt('/_description?_format=openapi')).toContain('File types: image/*,.pdf');
  expect(await textAt('/_description?_format=html')).toContain('example.png;type');
});

test.each(['image/*', '.dcm', 'application/dicom', 'font/*'])('westl check makes a file for %s', async (accept) => {
  const { name, type } = await sampleValue({ related: {} }, { name: 'scan', type: 'file', accept }, 'mark', 'full');
  await upload(handlerOf(accept), [name, type]).expect(201);
});

test.each([
  ['image/*', 1, ['<img src="/pets/1/photo" alt="Rex &lt;3">']],
  ['.jpg, image/png', 1, ['<img src="/pets/1/photo" alt="Rex &lt;3">']],
  ['image/*', 2, null],
  ['image/*,.pdf', 1, null],
  ['image/svg+xml', 1, null],
  [undefined, 1, null],
])("under %s, the page of a resource's row %i has %j", async (accept, id, images) => {
  const store = memoryStore([
    { id: 1, name: 'Rex <3', photo: Buffer.from('GIF89a') },
    { id: 2, name: 'Tom', photo: null },
  ]);
  const resources = [defineResource({ name: 'pet', store, fields: ['name', { name: 'photo', accept }] })];
  const { text } = await supertest(createService({ resources }).handler()).get(`/pets/${id}`).accept('text/html');
  expect(text.match(/<img[^>]*>/g)).toEqual(images);
});
