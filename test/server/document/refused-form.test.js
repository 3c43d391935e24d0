import supertest from 'supertest';
import { expect, test } from 'vitest';
import { createService } from 'westl';

function post(path, body, row) {
  const guards = { load: () => row, version: ({ item }) => item.revision, when: ({ item }) => item.isOpen };
  const done = ({ updated }) => updated('read');
  const service = createService({
    transitions: [
      { name: 'read', href: '/b/{id}' },
      { name: 'approve', href: '/b/{id}/approval', action: 'append' },
      { name: 'cancel', href: '/b/{id}/end', action: 'append', prompt: 'Cancel', inputs: [{ name: 'reason' }] },
    ],
  })
    .on('read', () => ({}))
    .on('approve', guards, done)
    .on('cancel', guards, done);
  return supertest(service.handler()).post(path).accept('html').type('form').send(body);
}

test('a stale button leads to the row, and cannot be pressed again unseen', async () => {
  const { text } = await post('/b/1/approval', '_version=1', { revision: 2, isOpen: true }).expect(412);
  expect(text).toContain('<a href="/b/1">See it as it is now</a>');
  expect(text).not.toContain('<form');
});

test('a stale form keeps what was typed, and opens the row beside it', async () => {
  const { text } = await post('/b/1/end', '_version=1&reason=Ill', { revision: 2, isOpen: true }).expect(412);
  expect(text).toMatch(/<a href="\/b\/1" target="_blank">.*name="_version" value="2".*value="Ill"/s);
  expect(text).toContain('<button type="submit">Cancel</button> <a rel="up" href="/b/1">Back</a>');
});

test.each([
  [1, 412],
  [2, 409],
])(
  'a form that is no longer on offer keeps what was typed but cannot be sent (version %i)',
  async (version, status) => {
    const { text } = await post('/b/1/end', `_version=${version}&reason=Ill`, { revision: 2 }).expect(status);
    expect(text).toMatch(/is not on offer.*value="Ill".*<button type="submit" disabled>/s);
  },
);
