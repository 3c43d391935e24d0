import supertest from 'supertest';
import { expect, test } from 'vitest';
import { createService } from 'westl';

function listWith(list, ...forms) {
  const transitions = [list, ...forms].map((own, index) => ({
    name: index ? `find${index}` : 'list',
    href: '/',
    ...own,
  }));
  return createService({ transitions }).on('list', ({ input }) => ({ data: input }));
}
const having = (...inputs) => ({ inputs });
const select = (...suggest) => ({ name: 'q', type: 'select', suggest });

test.each([
  [
    [having({ name: 'q', type: 'integer' }), having({ name: 'q' })],
    '"list" and "find1" share a path, but give "q" different',
  ],
  [[{}, having(select('open')), having(select('done'))], '"find1" and "find2" share a path, but give "q" different'],
  [[having({ name: 'q' }), having({ name: 'q', multiple: true })], 'different rules'],
  [
    [having({ name: 'q', readOnly: true, value: 'a' }), having({ name: 'q', readOnly: true, value: 'b' })],
    'different rules',
  ],
  [[having({ name: 'a' }), having({ name: 'a.b' })], 'cannot have both "a" and "a.b"'],
  [[having({ name: 'q', required: true }), having({ name: 'tag' })], 'only the one with the handler sends "q"'],
  [[{}, { paging: 'offset' }], 'decides paging. Move it to "list"'],
  [[{}, { authentication: true }], 'decides authentication'],
])('a form that the service would refuse or misread stops it at start-up (%#)', (transitions, message) => {
  expect(() => listWith(...transitions).handler()).toThrow(message);
});

test("a hidden input carries a value for another form's field, and is held to that one's rules", async () => {
  const request = supertest(
    listWith({}, having({ name: 'q', type: 'hidden', value: '1' }), having(select(1, 2))).handler(),
  );
  await request.get('/?q=1').accept('json').expect(200, { q: 1 });
  await request.get('/?q=3').expect(422);
});
