import supertest from 'supertest';
import { expect, test } from 'vitest';
import { createService } from 'westl';

const params = [
  { name: 'id', type: 'integer', min: 1 },
  { name: 'size', type: 'select', suggest: ['s', 2] },
];

function serve(guards) {
  const service = createService({
    transitions: [
      { name: 'list', href: '/', kind: 'row' },
      { name: 'read', href: '/{size}/{id}', params },
    ],
    kinds: {
      row: {
        fields: [
          { name: 'owner', link: 'read' },
          { name: 'parts', kind: 'part', multiple: true },
        ],
      },
      part: { fields: [{ name: 'maker', link: 'read' }] },
    },
    onError: () => {},
  })
    .on('list', () => ({ data: [1, 2, 2, 3, 0].map((owner) => ({ owner, size: 's', parts: [{ maker: 4 }] })) }))
    .on('read', guards, (context) => ({ data: context.params }));
  return supertest(service.handler());
}

test('a variable comes typed, and one that breaks a rule is a 404 before load', async () => {
  const loaded = [];
  for (const guards of [
    {},
    { load: (context) => loaded.push(context.params), allow: (context) => context.params.id === 7 },
  ]) {
    const request = serve(guards);
    await request.get('/2/7').accept('json').expect({ size: 2, id: 7 });
    for (const path of ['/s/0', '/s/abc', '/s/1.5', '/s/9007199254740993', '/xl/7', '/s/x?_form=read'])
      await request.get(path).expect(404);
  }
  expect(loaded).toEqual([{ size: 2, id: 7 }]);
});

test('a rule for a variable that the path lacks cannot start', () => {
  const service = createService({ transitions: [{ name: 'read', href: '/{id}', params: [{ name: 'di' }] }] }).on(
    'read',
    () => ({}),
  );
  expect(() => service.handler()).toThrow('param "di": there is no variable of the path "di". Did you mean "id"?');
});

test("with loadMany a page's guarded links cost one call, and are those that load would give", async () => {
  const calls = [];
  const one = ({ id }) => (id === 3 ? undefined : { isOpen: id !== 2 });
  const guards = { load: (context) => calls.push('load') && one(context.params), allow: ({ item }) => item.isOpen };
  const linksOf = async (request) =>
    (await request.get('/')).body.wstl.data.map((row) => Object.keys(row['x-westl'].links));
  const expected = [['owner', 'parts.0.maker'], ...Array(4).fill(['parts.0.maker'])];
  expect(await linksOf(serve(guards))).toEqual(expected);
  expect(calls.splice(0)).toHaveLength(4);
  const loadMany = (context) => calls.push(context.params.map(({ id }) => id)) && context.params.map(one);
  expect(await linksOf(serve({ ...guards, loadMany }))).toEqual(expected);
  expect(calls).toEqual([[1, 4, 2, 3]]);
  await serve({ ...guards, loadMany: () => [] })
    .get('/')
    .expect(500);
});
