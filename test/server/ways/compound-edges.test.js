// JSON:API on tables that are less tidy: odd names, links by other keys, and rows with no version.
import { expect, test } from 'vitest';
import { createService } from 'westl';
import { identifiers, JSONAPI, jsonApiCaller, named } from '../../support/jsonapi.js';
import { listen } from '../../support/listen.js';

const item = { target: 'item', rel: ['item'] };
const fields = (...all) => ({ fields: all.map((each) => (typeof each === 'string' ? { name: each } : each)) });
const tags = { name: 'tags', multiple: true };
const kinds = {
  post: fields(
    'id',
    'owner.name',
    { name: 'ownerId', link: 'readPerson' },
    { name: 'seo.writerId', link: 'readPerson' },
    { name: 'editor', link: 'readByHandle' },
    { name: 'modelId', link: 'readModel' },
    { ...tags, list: 'listTags' },
  ),
  person: fields('id', 'handle'),
  '3dModel': fields('id', 'name', 'size'),
  tag: fields('id'),
  visit: fields('id'),
};

async function start({ hasListWrites = false, guards = {}, people: stated = {}, audit = () => true } = {}) {
  const people = ['ada', 'bo'].map((handle, at) => ({ id: at + 1, handle }));
  const post = {
    ...{ id: 1, owner: { name: 'Ada' }, ownerId: 1, seo: { writerId: 1 } },
    ...{ editor: 'bo', modelId: 1, tags: ['a', 'a.json'] },
  };
  const errors = [];
  const at = { href: '/posts/{id}', kind: 'post' };
  const listWrites = [
    { name: 'addTags', href: '/posts/{id}/tags', action: 'append', inputs: [tags] },
    { name: 'clearTags', href: '/posts/{id}/tags', action: 'remove' },
    { name: 'clearAll', href: '/posts/{id}/tags/all', action: 'remove' },
    { name: 'takeTag', href: '/posts/{id}/tags/{tag}', action: 'remove' },
  ];
  const load = async () => structuredClone(post);
  const change =
    (values) =>
    async ({ updated, ...context }) => {
      await new Promise((resolve) => setTimeout(resolve, 5));
      Object.assign(post, values(context));
      return updated('readPost', post);
    };
  const service = createService({
    kinds,
    formatSuffix: true,
    onError: (error) => void errors.push(error),
    transitions: [
      { name: 'readPost', ...at, ...item },
      { name: 'latest', href: '/latest', kind: 'post' },
      {
        name: 'editPost',
        ...at,
        action: 'diff',
        target: 'item',
        inputs: [{ name: 'editor' }, { name: 'seo.writerId', type: 'integer' }, tags],
      },
      { name: 'listTags', href: '/posts/{id}/tags', kind: 'tag', returns: 'collection' },
      { name: 'listVisits', href: '/posts/{id}/visits', kind: 'visit', returns: 'collection', ...stated },
      { name: 'readPerson', href: '/people/{id}', kind: 'person', ...item, ...stated },
      { name: 'readByHandle', href: '/handles/{handle}', kind: 'person' },
      { name: 'readModel', href: '/models/{id}', kind: '3dModel', ...item },
      ...(hasListWrites ? listWrites : []),
    ],
  })
    .on('readPost', { load }, ({ item: data }) => ({
      data: hasListWrites ? { ...data, tags: undefined } : data,
      headers: { 'Cache-Control': 'public, max-age=60' },
    }))
    .on('latest', () => ({ data: post }))
    .on(
      'editPost',
      { load, ...guards },
      change(({ input }) => input),
    )
    .on('listTags', () => ({ data: post.tags.map((id) => ({ id })) }))
    .on('listVisits', { allow: audit }, () => ({ data: [{ id: 1 }] }))
    .on('readPerson', ({ params }) => ({ data: people[params.id - 1] }))
    .on('readByHandle', ({ params }) => ({ data: people.find(({ handle }) => handle === params.handle) }))
    .on('readModel', () => ({ data: { id: 1, name: 'Cube', size: 3 } }));
  if (hasListWrites) {
    service.on(
      'addTags',
      change(({ input }) => ({ tags: [...post.tags, ...input.tags] })),
    );
    service.on(
      'takeTag',
      change(({ params }) => ({ tags: post.tags.filter((tag) => tag !== params.tag) })),
    );
    for (const name of ['clearTags', 'clearAll'])
      service.on(
        name,
        change(() => ({ tags: [] })),
      );
  }
  const url = await listen(service.handler());
  return { url, post, errors, call: jsonApiCaller(url) };
}

const TAGS = '/posts/1/relationships/tags';
const tag = (...ids) => identifiers('tag', ...ids);
const person = (id) => ({ data: { type: 'person', id } });
const edit = (attributes, relationships) => ({ type: 'post', id: '1', attributes, relationships });

test('an attribute of dotted fields keeps its name, and the relationship takes another', async () => {
  const { attributes, relationships } = (await (await start()).call('/posts/1')).data;
  expect([attributes.owner, relationships.ownerIdLink?.data.id]).toEqual([{ name: 'Ada' }, '1']);
});

test('a fieldset takes the type as documents spell it', async () => {
  const { included } = await (await start()).call('/posts/1?include=model&fields[resource-3dModel]=name');
  expect(included).toMatchObject([{ type: 'resource-3dModel' }]);
  expect(included[0].attributes).toEqual({ name: 'Cube' });
});

test('a changed dotted attribute counts beside its relationship as it was', async () => {
  const { call, post } = await start();
  await call('/posts/1', 'PATCH', edit({ seo: { writerId: 2 } }, { 'seo-writerIdLink': person('1') }));
  expect(post.seo.writerId).toBe(2);
});

test('an id is not stored in a field that links by something else', async () => {
  const { call, post } = await start();
  const { relationships } = (await call('/posts/1?include=editorLink')).data;
  const back = await call('/posts/1', 'PATCH', edit({}, { editorLink: relationships.editorLink }));
  expect([back.status, post.editor]).toEqual([200, 'bo']);
  const put = async (data) => (await call('/posts/1/relationships/editorLink', 'PATCH', data)).status;
  expect([await put(person('1').data), await put(person('2').data), post.editor]).toEqual([403, 204, 'bo']);
  expect([await put(null), post.editor]).toEqual([204, null]);
});

test('a list is not said to be empty below a URL that is not its row’s', async () => {
  const { call } = await start();
  expect((await call('/latest/visits')).status).toBe(404);
  expect((await call('/latest/relationships/visits')).status).toBe(404);
});

test('a guard that fails on a list which nobody asked for spares the row', async () => {
  const { call, errors } = await start({ audit: ({ user }) => user.isAdmin });
  const { status, data } = await call('/posts/1');
  expect([status, data?.relationships.visits, errors.length]).toEqual([200, undefined, 1]);
});

test('a read that is not served as JSON:API is not reached through a relationship', async () => {
  const { call } = await start({ people: { formats: ['html'] } });
  const { included, data } = await call('/posts/1?include=ownerIdLink,visits,model');
  expect([named(included), data.relationships.visits]).toEqual([['resource-3dModel 1'], undefined]);
  expect((await call('/posts/1/ownerIdLink')).status).toBe(404);
  expect((await call('/posts/1/relationships/visits')).status).toBe(404);
});

test("a handler's own Cache-Control header does not make included rows public", async () => {
  const { call } = await start();
  const caching = async (path) => (await call(path)).headers.get('cache-control');
  expect([await caching('/posts/1'), await caching('/posts/1?include=model')]).toEqual([
    'public, max-age=60',
    'private, no-cache',
  ]);
});

test.each([
  ['no version', {}],
  ['a version', { version: ({ item: post }) => post.tags.join() }],
])('members that are added side by side to a row with %s are all kept', async (_, guards) => {
  const { call, post } = await start({ guards });
  const added = [...'bcdefghi'];
  const answers = await Promise.all(added.map((id) => call(TAGS, 'POST', tag(id))));
  expect(answers.map(({ status }) => status)).toEqual(added.map(() => 204));
  expect(post.tags.toSorted()).toEqual(['a', 'a.json', ...added]);
});

test('the id of a member to remove leads to no other write and no other member', async () => {
  const { call, post } = await start({ hasListWrites: true });
  for (const id of ['', 'all', 'a.json']) await call(TAGS, 'DELETE', tag(id));
  expect(post.tags).toEqual(['a']);
});

test('an empty id does not clear a relationship', async () => {
  const { call, post } = await start();
  const { status } = await call('/posts/1/relationships/seo-writerIdLink', 'PATCH', person('').data);
  expect([status, post.seo.writerId]).toEqual([400, 1]);
});

test('a POST may stand for another change of a relationship', async () => {
  const { url, call, post } = await start();
  expect([(await call(`${TAGS}?_method=DELETE`, 'POST', tag('a'))).status, post.tags]).toEqual([204, ['a.json']]);
  const body = JSON.stringify({ data: tag('z'), meta: { _method: 'PATCH' } });
  await fetch(url + TAGS, { method: 'POST', headers: { 'content-type': JSONAPI }, body });
  expect(post.tags).toEqual(['z']);
  expect((await call(`${TAGS}?_method=PUT`, 'POST', tag('a'))).status).toBe(405);
  expect((await call('/posts/1/relationships/editorLink?_method=PATCH', 'POST', null)).status).toBe(204);
  expect((await call('/posts/1/relationships/editorLink', 'POST', null)).status).toBe(405);
});

test('a change of a relationship refuses an extension, and a query that it cannot honour', async () => {
  const { call, post } = await start();
  const extended = { 'content-type': `${JSONAPI}; ext="https://example.com/ext"` };
  expect((await call(TAGS, 'POST', tag('b'), extended)).status).toBe(415);
  expect((await call(`${TAGS}?include=tags`, 'POST', tag('b'))).status).toBe(400);
  expect(post.tags).not.toContain('b');
});

test.each([
  { hasListWrites: false },
  { hasListWrites: true },
  { hasListWrites: true, guards: { version: ({ item: post }) => post.tags.join() } },
])("a relationship's ETag serves one change of it: %j", async (options) => {
  const { call, post } = await start(options);
  const headers = { 'if-match': (await call(TAGS)).headers.get('etag') };
  const add = async (id) => (await call(TAGS, 'POST', tag(id), headers)).status;
  expect([await add('b'), await add('c'), post.tags]).toEqual([204, 412, ['a', 'a.json', 'b']]);
});

test("a stale version stops a change that goes through the list's own write", async () => {
  const { call, post } = await start({ hasListWrites: true, guards: { version: ({ item: one }) => one.tags.length } });
  const add = async (id) => (await call(`${TAGS}?_version=2`, 'POST', tag(id))).status;
  expect([await add('b'), await add('c'), post.tags]).toEqual([204, 412, ['a', 'a.json', 'b']]);
});
