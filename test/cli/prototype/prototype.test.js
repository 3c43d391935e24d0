// What `westl serve` makes of designs of every shape.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { actionsOf, loadDesign, methodOf } from 'westl';
import { check } from 'westl/check';
import { withHrefs } from '../../../cli/prototype/hrefs.js';
import { createPrototype } from '../../../cli/prototype/service.js';
import { readWstl } from '../../../transitions/wstl/read.js';
import { listen, start } from '../../support/listen.js';

async function site(design) {
  const url = await listen(createPrototype(design).handler());
  const send = (method, path, body) =>
    fetch(url + path, { method, headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) });
  const data = async (path) => (await fetch(url + path, { headers: { accept: 'application/json' } })).json();
  const page = async (path) => readWstl(await (await fetch(url + path)).json());
  return { url, send, data, page };
}
const library = async () => site(await loadDesign('examples/library.yaml'));
const titles = (rows) => rows.map(({ title }) => title);
const hrefsOf = (transitions) => withHrefs({ transitions }).transitions.map(({ href }) => href);

test('the example passes the checks of a service, writes included', async () => {
  const report = await check((await library()).url, { write: true });
  expect(report).toMatchObject({ ok: true });
});

test('append, replace, diff and remove have their plain meanings, and an id is never used twice', async () => {
  const { url, send, data } = await library();
  const added = await send('POST', '/books', { title: 'Emma', author: 'Austen', year: 1815 });
  expect([added.status, added.headers.get('location')]).toEqual([201, `${url}/books/4`]);
  await send('PATCH', '/books/4/loan', { borrower: 2 });
  await send('PUT', '/books/4', { title: 'Persuasion', author: 'Austen' });
  const book = { id: 4, title: 'Persuasion', author: 'Austen' };
  expect(await data('/books/4')).toEqual({ ...book, borrower: 2, borrowerName: 'School class' });
  await send('PATCH', '/books/4/loan', { borrower: null });
  expect(await data('/books/4')).toEqual(book);
  expect([(await send('DELETE', '/books/4')).status, (await send('GET', '/books/4')).status]).toEqual([204, 404]);
  expect((await send('POST', '/books', book)).headers.get('location')).toBe(`${url}/books/5`);
});

test('a read searches, filters and pages', async () => {
  const { data } = await library();
  expect(titles(await data('/books?q=DARWIN'))).toEqual(['On the Origin of Species']);
  expect(titles(await data('/books?q=&genre=Poetry'))).toEqual(['Leaves of Grass']);
  expect(titles(await data('/books?_limit=1&_offset=2'))).toEqual(['Leaves of Grass']);
  const paged = await site({
    transitions: [{ name: 'list', href: '/', paging: 'cursor' }],
    data: [{ title: 'a' }, { title: 'b' }],
  });
  const { links } = await paged.page('/?_limit=1');
  expect(await paged.data(links.next.slice(paged.url.length))).toEqual([{ id: 2, title: 'b' }]);
});

test("a collection below a row holds that row's children, and a select follows its kind's rows", async () => {
  const { url, send, data, page } = await library();
  expect((await page('/books')).items[1].actions.listReviews).toBe(`${url}/books/2/reviews`);
  await send('POST', '/books/2/reviews', { stars: 3 });
  expect(await data('/books/2/reviews')).toEqual([{ id: 2, bookId: 2, stars: 3 }]);
  expect((await page('/books/2/reviews')).title).toBe('On the Origin of Species: Reviews');
  for (const path of ['/books/9/reviews', '/books/1/reviews/2']) expect((await send('GET', path)).status).toBe(404);
  await send('POST', '/members', { name: 'Choir', email: 'choir@example.org' });
  expect((await page('/books/1')).related.member.at(-1)).toEqual({ id: 3, name: 'Choir' });
});

test('a row whose parent is removed offers no way up to it', async () => {
  const { send, page } = await library();
  const names = async () => (await page('/books/1/reviews/1')).actions.map(({ name }) => name);
  expect(await names()).toContain('listReviews');
  await send('DELETE', '/books/1');
  expect(await names()).toEqual(['home', 'listBooks', 'listMembers', 'listOrders', 'removeReview']);
});

test('a transition without an href gets one, and whole URLs become paths', () => {
  const task = (name, action, target) => ({ name, action, target, kind: 'task' });
  const sketch = [{ name: 'homeLink' }, { name: 'about' }, task('list'), task('find'), task('open', 'read', 'item')];
  const writes = [
    task('add', 'append'),
    task('edit', 'replace'),
    task('assign', 'replace'),
    task('pin', 'append', 'item'),
  ];
  expect(hrefsOf([...sketch, ...writes])).toEqual([
    ...['/', '/about', '/task', '/task', '/task/{id}'],
    ...['/task', '/task/{id}', '/task/{id}/assign', '/task/{id}/pin'],
  ]);
  const hrefs = ['http://example.org/a', 'http://example.org', 'http://example.org.uk/'];
  expect(hrefsOf(hrefs.map((href) => ({ name: href, href })))).toEqual(['/a', '/', 'http://example.org.uk/']);
});

test('without kinds, paths tell which rows are meant', async () => {
  const { url, send, data, page } = await site({
    transitions: [
      {
        name: 'addNote',
        href: '/api/notes',
        action: 'append',
        inputs: [{ name: 'title' }, { name: 'key', type: 'password' }],
      },
      { name: 'findNotes', href: '/api/notes/find', inputs: [{ name: 'title' }] },
      {
        name: 'pinNote',
        href: '/api/notes/{noteId}/pin',
        action: 'append',
        inputs: [{ name: 'pinned', type: 'boolean', value: true }],
      },
      { name: 'addTag', href: '/api/tags', action: 'append', inputs: [{ name: 'slug' }] },
      { name: 'readTag', href: '/api/tags/{slug}' },
      { name: 'saveSettings', href: '/settings', action: 'replace', inputs: [{ name: 'theme.colour' }] },
    ],
    data: [{ slug: 'home' }, { id: 'n', title: 'Milk' }],
  });
  expect((await page('/')).actions.map(({ prompt }) => prompt)).toEqual(['Home', 'Notes', 'Tags', 'Settings']);
  expect((await page('/api/notes')).items[0].actions).toEqual({ pinNote: `${url}/api/notes/n/pin` });
  await send('POST', '/api/notes/n/pin', {});
  await send('POST', '/api/notes', { title: 'More milk', key: 'secret' });
  expect(await data('/api/notes/find?title=milk')).toEqual([
    { id: 'n', title: 'Milk', pinned: true },
    { id: '1', title: 'More milk' },
  ]);
  const statuses = await Promise.all(
    ['home', '..', 'a/b'].map(async (slug) => (await send('POST', '/api/tags', { slug })).status),
  );
  expect([statuses, await data('/api/tags/a%2Fb')]).toEqual([[422, 422, 201], { id: 2, slug: 'a/b' }]);
  await send('PUT', '/settings', { theme: { colour: 'red' } });
  expect((await data('/settings')).theme).toEqual({ colour: 'red' });
});

test('a row may name its kind, and a suggestion that matches nothing leaves a text box', async () => {
  const inputs = [{ name: 'owner', type: 'select', suggest: { related: 'absent', value: 'id', text: 'name' } }];
  const { send, data } = await site({
    transitions: ['cat', 'dog'].map((kind) => ({ name: kind, kind, action: 'append', inputs })),
    data: [{ kind: 'dog', owner: 'x' }],
  });
  await send('POST', '/cat', { owner: 'y' });
  expect([await data('/cat'), await data('/dog')]).toEqual([[{ id: 1, owner: 'y' }], [{ id: 1, owner: 'x' }]]);
});

/** Follows every link and sends every form, removals last. Gives the requests that failed. */
async function useEverything(url) {
  const failed = [];
  const send = async (method, href, body) => {
    const answer = await fetch(href, { method, body: body && new URLSearchParams(body) });
    if (!answer.ok && !(method === 'DELETE' && answer.status === 404))
      failed.push(`${method} ${href} ${answer.status}`);
    return answer.ok && method === 'GET' ? readWstl(await answer.json()) : void (await answer.arrayBuffer());
  };
  const [pages, writes] = [new Set([`${url}/`]), new Map()];
  for (const href of pages) {
    const page = await send('GET', href);
    for (const action of page ? [...page.actions, ...page.items.flatMap((item) => actionsOf(page, item))] : []) {
      if (action.type === 'unsafe') writes.set(`${action.action === 'remove'} ${action.name} ${action.href}`, action);
      else if (!action.name.startsWith('service-')) pages.add(action.href.replace(/(\?.*)?$/, '?title=a'));
    }
  }
  for (const key of [...writes.keys()].sort())
    await send(methodOf(writes.get(key)), writes.get(key).href, { title: 'a' });
  return failed;
}

test('whatever the design, it is refused with a reason or all that it offers works', async () => {
  const paths = [
    '/',
    '/{id}',
    '/a',
    '/a/new',
    '/a/{id}',
    '/a/{id}.json',
    '/a/{aId}/x',
    '/a/{aId}/b',
    '/a/{aId}/b/{id}',
    '/b/{+key}',
    '/b',
  ];
  const transition = fc.record(
    {
      href: fc.constantFrom(...paths),
      action: fc.constantFrom('read', 'append', 'replace', 'diff', 'remove'),
      kind: fc.constantFrom('a', 'b'),
      target: fc.constantFrom('menu', 'item'),
      inputs: fc.constantFrom([{ name: 'title' }], [{ name: 'title', required: true }]),
    },
    { requiredKeys: [] },
  );
  const data = [
    { id: 1, title: 'a' },
    { kind: 'b', id: 1, aId: 1, title: 'a' },
  ];
  let served = 0;
  const property = fc.asyncProperty(fc.array(transition, { maxLength: 6 }), async (list) => {
    const errors = [];
    const design = { transitions: list.map((each, index) => ({ name: `t${index}`, ...each })), data };
    let handler;
    try {
      handler = createPrototype(design, { onError: (error) => void errors.push(error.message) }).handler();
    } catch (error) {
      return void expect(error.message).toMatch(/^The service cannot start\.(\n {2}- .* are both .*)+$/);
    }
    served++;
    const { url, close } = await start(handler);
    const broken = await useEverything(url).finally(close);
    // A row that has no parent gets no link below one, and the designer is rightly told so.
    expect([broken, errors.filter((message) => !message.includes('so it is left out'))]).toEqual([[], []]);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
  expect(served).toBeGreaterThan(150);
});
