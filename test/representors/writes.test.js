// What a format says that it does not write makes no difference to what it does.
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { createService, defineResource, memoryStore } from 'westl';
import { withFormats } from '../../representors/formats.js';

function serve(representors) {
  const authors = Array.from({ length: 60 }, (_, id) => ({ id, name: `Author ${id}` }));
  const books = [7, 59].map((author_id, id) => ({ id, title: `Book ${id}`, author_id }));
  const found = [];
  const service = createService({
    publicUrl: 'http://example.org',
    representors,
    related: {
      authors: {
        search: ({ limit }) => authors.slice(0, limit),
        find: ({ values }) => (found.push(...values) ? authors.filter(({ id }) => values.includes(id)) : []),
      },
    },
    resources: [
      defineResource({
        name: 'book',
        store: memoryStore(books),
        fields: ['title', { name: 'author_id', suggest: { related: 'authors', value: 'id', text: 'name' } }],
      }),
    ],
  });
  return { request: supertest(service.handler()), found };
}

test.each(withFormats().filter(({ writes }) => writes))('$name', async (format) => {
  const [spared, whole] = [serve([format]), serve([{ ...format, writes: undefined }])];
  const bodyOf = async ({ request }, path) =>
    (await request.get(`${path}?_format=${format.name}`).responseType('blob').expect(200)).body.toString();
  expect(await bodyOf(spared, '/books')).toBe(await bodyOf(whole, '/books'));
  expect([spared.found, whole.found]).toEqual([[], [7, 59]]);
  expect(await bodyOf(spared, '/books/1')).toBe(await bodyOf(whole, '/books/1'));
});
