// JSON:API's relationships and query parameters, on a service that is written by hand.
import express from 'express';
import express4 from 'express4';
import { describe, expect, test } from 'vitest';
import { createService, problem } from 'westl';
import { identifiers, JSONAPI, jsonApiCaller, named } from '../../support/jsonapi.js';
import { listen } from '../../support/listen.js';

const item = { target: 'item', rel: ['item'] };
const person = { name: 'authorId', type: 'select', suggest: [1, 2, 3] };
const transitions = [
  {
    name: 'listPosts',
    href: '/posts',
    kind: 'post',
    paging: 'offset',
    sort: ['title', 'viewCount'],
    export: true,
    inputs: [
      { ...person, multiple: true },
      { name: 'title', multiple: true },
      { name: 'from.viewCount', type: 'integer' },
    ],
  },
  { name: 'readPost', href: '/posts/{id}', kind: 'post', ...item },
  { name: 'addPost', href: '/posts', action: 'append', kind: 'post', inputs: [{ name: 'title' }, person] },
  {
    name: 'editPost',
    href: '/posts/{id}',
    action: 'diff',
    kind: 'post',
    target: 'item',
    inputs: [{ name: 'title' }, person, { name: 'tags', type: 'select', multiple: true, suggest: ['a', 'b', 'c'] }],
  },
  { name: 'listComments', href: '/posts/{postId}/comments', kind: 'comment', paging: 'cursor' },
  {
    name: 'addComment',
    href: '/posts/{postId}/comments',
    action: 'append',
    kind: 'comment',
    inputs: [{ name: 'text' }],
  },
  { name: 'listPostTags', href: '/posts/{id}/tags', kind: 'tag', returns: 'collection' },
  { name: 'readPerson', href: '/people/{id}', kind: 'person', ...item },
  { name: 'readByHandle', href: '/handles/{handle}', kind: 'person' },
];
const kinds = {
  post: {
    fields: [
      { name: 'id' },
      { name: 'title' },
      { name: 'viewCount' },
      { name: 'authorId', link: 'readPerson' },
      { name: 'editor', link: 'readByHandle' },
      { name: 'tags', multiple: true, list: 'listPostTags' },
    ],
  },
  comment: { fields: [{ name: 'id' }, { name: 'text' }, { name: 'postId', link: 'readPost' }] },
  person: { fields: [{ name: 'id' }, { name: 'name' }, { name: 'bossId', link: 'readPerson' }] },
  tag: { fields: [{ name: 'id' }] },
};

async function startBlog(options = {}, mount = (handler) => handler) {
  const people = [
    { id: 1, name: 'Ada', handle: 'ada', bossId: 2, hash: 'x9' },
    { id: 2, name: 'Bo', handle: 'bo', bossId: 1, hash: 'x9' },
    { id: 3, name: 'Hidden', handle: 'cy', bossId: null, hash: 'x9' },
  ];
  const posts = ['One', 'Two, too', 'Three', 'Four', 'Five'].map((title, at) => ({
    id: at + 1,
    title,
    viewCount: (at * 3) % 5,
    authorId: [1, 2, 3, null, 1][at],
    editor: 'bo',
    tags: ['a'],
    version: 1,
  }));
  const comments = Array.from({ length: 5 }, (_, at) => ({ id: at + 1, text: `c${at + 1}`, postId: at < 4 ? 1 : 2 }));
  const load = async ({ params }) =>
    structuredClone(posts.find(({ id }) => String(id) === (params.id ?? params.postId)));
  const version = ({ item: post }) => post.version;
  const service = createService({ transitions, kinds, ...options })
    .on('listPosts', ({ input, page }) => {
      const isWanted = (post) =>
        ['authorId', 'title'].every((name) => !input[name]?.length || input[name].includes(post[name])) &&
        post.viewCount >= (input.from?.viewCount ?? 0);
      return { ...page.slice(posts.filter(isWanted)), actions: ['readPost'], cacheControl: 'public, max-age=60' };
    })
    .on('readPost', { load }, ({ item: data }) => ({ data }))
    .on('addPost', ({ input, created }) => {
      posts.push({ id: posts.length + 1, ...input });
      return created('readPost', { id: posts.length });
    })
    .on('editPost', { load, version }, async ({ item: read, input, updated }) => {
      await new Promise((resolve) => setImmediate(resolve));
      const post = posts[read.id - 1];
      if (post.version !== read.version) throw problem(412);
      Object.assign(post, input, { version: post.version + 1 });
      return updated('readPost', post);
    })
    .on('listComments', { load }, ({ item: post, page }) => {
      const rest = comments.filter(({ id, postId }) => postId === post.id && id > Number(page.cursor ?? 0));
      return {
        data: rest.slice(0, page.limit),
        next: rest.length > page.limit ? String(rest[page.limit - 1].id) : null,
      };
    })
    .on('addComment', { load }, ({ item: post, input, created }) => {
      comments.push({ id: comments.length + 1, postId: post.id, ...input });
      return created('readPost', post);
    })
    .on('listPostTags', { load }, ({ item: post }) => ({ data: post.tags.map((id) => ({ id })) }))
    .on(
      'readPerson',
      { load: ({ params }) => people[params.id - 1], allow: ({ item: one }) => one.name !== 'Hidden' },
      ({ item: data }) => ({ data }),
    )
    .on('readByHandle', ({ params }) => ({ data: people.find(({ handle }) => handle === params.handle) }));
  const url = await listen(mount(service.handler()));
  return { url, posts, comments, call: jsonApiCaller(url) };
}

const idsOf = ({ data }) => data.map(({ id }) => Number(id));
const queryOf = (href) => decodeURIComponent(new URL(href).search);

describe('relationships', () => {
  test('come from fields that link and from lists below the row', async () => {
    const { url, call } = await startBlog();
    const { attributes, relationships, meta } = (await call('/posts/1')).data;
    const self = (name) => `${url}/posts/1/relationships/${name}`;
    expect(relationships).toEqual({
      author: {
        links: { self: self('author'), related: `${url}/people/1` },
        data: { type: 'person', id: '1' },
        meta: { field: 'authorId' },
      },
      // A handle is no id, so which person it is stays open until they are read.
      editorLink: { links: { self: self('editorLink'), related: `${url}/handles/bo` }, meta: { field: 'editor' } },
      comments: { links: { self: self('comments'), related: `${url}/posts/1/comments` } },
      tags: {
        links: { self: self('tags'), related: `${url}/posts/1/tags` },
        data: identifiers('tag', 'a'),
        meta: { field: 'tags' },
      },
    });
    expect([attributes.authorId, attributes.tags, meta.shadowed]).toEqual([1, undefined, { tags: ['a'] }]);
    expect((await call('/posts')).data[0]).toMatchObject({ attributes, relationships });
  });

  test('an empty one is null, and a forbidden one has no link to its row', async () => {
    const { call } = await startBlog();
    const authors = (await call('/posts')).data.map(({ relationships }) => relationships.author);
    expect([authors[2].data.id, authors[2].links.related, authors[3].data]).toEqual(['3', undefined, null]);
  });
});

describe('include', () => {
  test('gives each row once, under its own guards and kind, and keeps the page out of shared caches', async () => {
    const { call } = await startBlog();
    const page = await call('/posts?include=author.boss.boss,editorLink');
    expect(named(page.included)).toEqual(['person 1', 'person 2']);
    expect(page.included[0].attributes).toEqual({ name: 'Ada', bossId: 2 });
    expect(page.data[0].relationships.editorLink.data).toEqual({ type: 'person', id: '2' });
    expect(JSON.stringify(page)).not.toMatch(/Hidden|x9/);
    expect(page.headers.get('cache-control')).toBe('private, no-cache');
  });

  test('never repeats a row of the page itself', async () => {
    const { call } = await startBlog();
    const page = await call('/posts/1?include=comments.post');
    expect(named(page.included)).toEqual(['comment 1', 'comment 2', 'comment 3', 'comment 4']);
    expect(page.data.relationships.comments.data).toEqual(identifiers('comment', 1, 2, 3, 4));
    expect((await call('/posts/3?include=comments')).included).toEqual([]);
  });

  test('a list longer than a page says where the rest is', async () => {
    const { call } = await startBlog({ limits: { maxPageSize: 3 } });
    const { data, links } = (await call('/posts/1?include=comments')).data.relationships.comments;
    expect([data.length, idsOf(await call(links.next))]).toEqual([3, [4]]);
  });

  test.each([
    ['include=author.bos', 'include cannot name "bos". It takes boss.'],
    ['include=__proto__', 'include cannot name "__proto__"'],
    ['include=author.', 'include cannot name ""'],
    ['include=author.boss.boss.boss', 'at most 3 relationships'],
    ['include=comments', 'over 4 resources'],
    ['fields[posts]=titel', 'fields[posts] cannot name "titel"'],
    ['fields[nothing]=a', 'fields cannot name "nothing". It takes post, comment, person, tag.'],
    ['sort=editor', 'sort cannot name "editor". It takes title, viewCount.'],
    ['sort=title&_sort=viewCount', 'sort and _sort say the same thing'],
    ['filter[title][like]=a', 'filter cannot name "title.like"'],
    ['filter[viewCount][gte]=many', 'whole number'],
    ['page[number]=0', 'page[number]'],
    ['page[size]=1&page[limit]=2', 'page[limit] and page[size] say the same thing'],
    ['page[cursor]=x', '"page[cursor]"'],
    ['page=2', '"page"'],
  ])('%s is a 400', async (query, detail) => {
    const { call } = await startBlog({ limits: { included: 4 } });
    const { status, errors } = await call(`/posts?${query}`);
    expect([status, errors[0].detail]).toEqual([400, expect.stringContaining(detail)]);
  });
});

test('fields narrows each type, in the spelling of any client', async () => {
  const { call } = await startBlog();
  const { data, included } = await call('/posts/1?include=author&fields[posts]=view-count,author&fields[person]=');
  expect([data.attributes, Object.keys(data.relationships)]).toEqual([{ viewCount: 0 }, ['author']]);
  expect([included[0].attributes, included[0].relationships]).toEqual([{}, undefined]);
});

describe('sort, filter and page', () => {
  test.each([
    ['sort=-view-count', [4, 2, 5, 3, 1]],
    ['filter[author]=1,2', [1, 2, 5]],
    ['filter[authorId][]=2&filter[author-id][]=3', [2, 3]],
    ['filter[title]=Two, too', [2]],
    ['filter[viewCount][gte]=3', [2, 4]],
    ['page[size]=2&page[number]=3', [5]],
    ['page[limit]=2&page[offset]=1&sort=title', [4, 1]],
  ])('%s', async (query, ids) => {
    expect(idsOf(await (await startBlog()).call(`/posts?${query}`))).toEqual(ids);
  });

  test('links count pages as the caller does, and an export keeps the filter', async () => {
    const { call } = await startBlog({ limits: { maxPageSize: 2 } });
    const { links } = await call('/posts?page[size]=9&page[number]=2&include=author');
    expect([links.self, links.first, links.prev, links.next].map(queryOf)).toEqual([
      '?page[size]=9&page[number]=2&include=author',
      '?page[size]=9&include=author',
      '?page[size]=9&include=author&page[number]=1',
      '?page[size]=9&include=author&page[number]=3',
    ]);
    expect(idsOf(await call(links.next))).toEqual([5]);
    const { meta, links: byOffset } = await call('/posts?filter[author]=1&page[limit]=1');
    expect(queryOf(byOffset.next)).toBe('?filter[author]=1&page[limit]=1&page[offset]=1');
    const exported = await (await fetch(meta.export, { headers: { accept: 'application/json' } })).json();
    expect(exported.map(({ id }) => id)).toEqual([1, 5]);
  });

  test('a list with cursors has no page by number but the first', async () => {
    const { call } = await startBlog();
    const { links } = await call('/posts/1/comments?page[size]=3&page[number]=1');
    expect([queryOf(links.next), idsOf(await call(links.next))]).toEqual(['?page[size]=3&page[cursor]=3', [4]]);
    expect((await call('/posts/1/comments?page[number]=2')).status).toBe(400);
  });

  test('a refused value names the parameter that it came in', async () => {
    const { errors } = await (await startBlog()).call('/posts?filter[author]=9');
    expect(errors).toMatchObject([{ status: '400', source: { parameter: 'filter[author]' } }]);
  });
});

describe('a body with relationships', () => {
  const post = (members) => ({ type: 'post', id: '1', ...members });
  const by = (id) => ({ data: { type: 'person', id: String(id) } });

  test('is applied where an input stands for them, and may ask for more in its answer', async () => {
    const { call, posts } = await startBlog();
    const relationships = { author: by(2), tags: { data: identifiers('tag', 'b', 'c') } };
    expect(named((await call('/posts/1?include=author', 'PATCH', post({ relationships }))).included)).toEqual([
      'person 2',
    ]);
    expect(posts[0]).toMatchObject({ authorId: 2, tags: ['b', 'c'] });
    expect((await call('/posts/1?include=nothing', 'PATCH', post({ attributes: { title: 'x' } }))).status).toBe(400);
    expect(posts[0].title).toBe('One');
  });

  test('of a resource that is sent back, whichever was changed counts', async () => {
    const { call, posts } = await startBlog();
    const { data } = await call('/posts/1?include=comments,editorLink');
    await call('/posts/1', 'PATCH', { ...data, attributes: { ...data.attributes, authorId: 2 } });
    expect(posts[0].authorId).toBe(2);
    const { data: again } = await call('/posts/1');
    const relationships = { ...again.relationships, author: by(1), tags: { data: [] } };
    await call('/posts/1', 'PATCH', { ...again, relationships });
    expect(posts[0]).toMatchObject({ authorId: 1, tags: [] });
  });

  test.each([
    ['editorLink', by(1)],
    ['editorLink', { data: null }],
    ['comments', { data: [] }],
    ['comments', { data: identifiers('comment', 1, 2, 3, 5) }],
    ['sponsor', by(1)],
  ])('that would change %s, for which there is no input, is a 403 and changes nothing', async (name, relationship) => {
    const { call, posts } = await startBlog();
    const sent = post({ attributes: { title: 'New' }, relationships: { [name]: relationship } });
    const { status, errors } = await call('/posts/1', 'PATCH', sent);
    expect([status, errors[0].source.pointer, posts[0].title]).toEqual([403, `/data/relationships/${name}`, 'One']);
  });

  test('a new row may name the parent that its URL names, and no other', async () => {
    const { call, comments } = await startBlog();
    const under = (id) => ({
      type: 'comment',
      attributes: { text: 'Hi' },
      relationships: { post: { data: { type: 'post', id } } },
    });
    expect((await call('/posts/3/comments', 'POST', under('2'))).status).toBe(403);
    expect((await call('/posts/3/comments', 'POST', under('3'))).status).toBe(201);
    expect(comments.slice(5)).toEqual([{ id: 6, postId: 3, text: 'Hi' }]);
  });

  test('a refused id points at its relationship', async () => {
    const { status, errors } = await (await startBlog()).call(
      '/posts/1',
      'PATCH',
      post({ relationships: { author: by(9) } }),
    );
    expect([status, errors[0].source.pointer]).toEqual([422, '/data/relationships/author']);
  });
});

describe('the URLs of a relationship', () => {
  test('give its ids, and its rows', async () => {
    const { url, call } = await startBlog();
    expect(await call('/posts/1/relationships/author')).toMatchObject({
      links: { self: `${url}/posts/1/relationships/author`, related: `${url}/people/1` },
      data: { type: 'person', id: '1' },
    });
    expect((await call('/posts/1/relationships/editor-link')).data).toEqual({ type: 'person', id: '2' });
    const first = await call('/posts/1/relationships/comments?page[size]=3');
    expect([first.data, (await call(first.links.next)).data]).toEqual([
      identifiers('comment', 1, 2, 3),
      identifiers('comment', 4),
    ]);
    const author = await call('/posts/1/author?include=boss');
    expect([author.data.attributes.name, named(author.included)]).toEqual(['Ada', ['person 2']]);
    expect([(await call('/posts/4/author')).data, (await call('/posts/4/relationships/author')).data]).toEqual([
      null,
      null,
    ]);
    for (const path of [
      '/posts/3/author',
      '/posts/9/author',
      '/posts/1/relationships/title',
      '/posts/relationships/author',
    ])
      expect((await call(path)).status, path).toBe(404);
    expect((await call('/people/3/relationships/boss')).status).toBe(403);
  });

  test("change it through the row's edit", async () => {
    const { call, posts } = await startBlog();
    const change = async (name, method, data, headers) =>
      (await call(`/posts/1/relationships/${name}`, method, data, headers)).status;
    const etag = (await call('/posts/1/relationships/author')).headers.get('etag');
    expect(await change('author', 'PATCH', { type: 'person', id: '2' }, { 'if-match': etag })).toBe(204);
    expect(await change('author', 'PATCH', null, { 'if-match': etag })).toBe(412);
    expect(await change('author', 'PATCH', { type: 'tag', id: '1' })).toBe(409);
    expect(await change('author', 'PATCH', [])).toBe(400);
    expect(await change('author', 'POST', null)).toBe(405);
    expect(await change('comments', 'POST', identifiers('comment', 5))).toBe(403);
    expect(await change('comments', 'DELETE', identifiers('comment', 1))).toBe(403);
    expect(await change('author', 'PATCH', null, { origin: 'https://elsewhere.example' })).toBe(403);
    expect(posts[0].authorId).toBe(2);

    const adding = ['b', 'c', 'a'].map((id) => change('tags', 'POST', identifiers('tag', id)));
    expect([await Promise.all(adding), posts[0].tags.toSorted()]).toEqual([
      [204, 204, 204],
      ['a', 'b', 'c'],
    ]);
    expect([await change('tags', 'DELETE', identifiers('tag', 'a', 'c', 'z')), posts[0].tags]).toEqual([204, ['b']]);
  });

  test("leave the host app's own routes below a row to it", async () => {
    const mount = (handler) =>
      express()
        .use(handler)
        .get('/posts/:id/author', (_, response) => response.send('host'));
    const { url } = await startBlog({}, mount);
    expect(await (await fetch(`${url}/posts/1/author`)).text()).toBe('host');
    const ours = await fetch(`${url}/posts/1/relationships/author`);
    expect([ours.status, ours.headers.get('content-type')]).toEqual([200, JSONAPI]);
  });
});

describe.each([
  ['Express 5', express],
  ['Express 4', express4],
])('in %s, middleware that guards a path', (_, host) => {
  const deny = (_request, response) => response.status(401).end();
  const pass = (_request, _response, next) => next();
  const mounts = {
    plainly: (guard, handler) => guard(host().use('/api', pass), '/api').use('/api', handler),
    'in a router': (guard, handler) => host().use('/api', guard(host.Router(), '').use(handler)),
    'in an inner app': (guard, handler) => host().use('/api', guard(host(), '').use(handler)),
    'round an inner app': (guard, handler) => guard(host(), '/api').use('/api', host().use(handler)),
  };

  test.each(Object.keys(mounts))('is not got round, %s', async (how) => {
    const guard = (app, at) =>
      app.use(`${at}/people`, deny).get(`${at}/posts/:id/comments`, deny).patch(`${at}/posts/:id`, deny);
    const { call, posts } = await startBlog({}, (handler) => mounts[how](guard, handler).use('/api/handles', deny));
    for (const path of ['?include=author', '/1/author', '/1?include=comments', '/1/relationships/comments'])
      expect((await call(`/api/posts${path}`)).status, path).toBe(403);
    expect((await call('/api/posts/1/relationships/author', 'PATCH', null)).status).toBe(403);
    expect((await call('/api/posts/1/relationships/tags', 'POST', identifiers('tag', 'b'))).status).toBe(403);
    expect(posts[0]).toMatchObject({ authorId: 1, tags: ['a'] });
    // What comes after the service guards nothing of it.
    expect(named((await call('/api/posts?include=editorLink')).included)).toEqual(['person 2']);
    expect((await call('/api/posts/1/relationships/author')).data.id).toBe('1');
  });

  test('by its variable is not got round by way of another row', async () => {
    const own = (request, response, next) => (request.params.id === '1' ? next() : deny(request, response));
    const { call } = await startBlog({}, (handler) => host().use('/people/:id', own).use(handler));
    expect([(await call('/people/1')).status, (await call('/people/1?include=boss')).status]).toEqual([200, 403]);
  });
});
