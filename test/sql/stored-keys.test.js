// A key that a release has stored still stands for its request.
import { readFileSync } from 'node:fs';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { createService } from 'westl';
import { databasesOf } from '../support/databases.js';

const { open } = databasesOf('sqlite');

test('a write whose key 1.1.0 has stored is not done again', async () => {
  const db = await open(readFileSync('test/fixtures/keys-1.1.0.sql', 'utf8'));
  const added = [];
  const service = createService({
    identify: () => ({ id: 'ann' }),
    keys: db.keys,
    transitions: [
      { name: 'read', href: '/notes/{id}' },
      { name: 'add', href: '/notes', action: 'append', once: true, inputs: [{ name: 'title' }] },
    ],
  })
    .on('read', ({ params }) => ({ data: params }))
    .on('add', ({ input, created }) => created('read', { id: 100 + added.push(input) }));
  const post = (title) =>
    supertest(service.handler()).post('/notes').accept('json').set('idempotency-key', 'first').send({ title });
  await post('Milk').expect(201, { id: '101' });
  await post('Tea').expect(422);
  expect(added).toEqual([]);
});
