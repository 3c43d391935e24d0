// A right service with all that the rules look at, and a proxy that can break any one thing in it.
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { createService, problem } from 'westl';
import { listen } from '../support/listen.js';

const bookInputs = [
  { name: 'title', required: true, maxLength: 60, example: 'Emma' },
  { name: 'copies', type: 'integer', min: 1, max: 9 },
];

export const transitions = [
  { name: 'home', href: '/', target: 'menu' },
  { name: 'listBooks', href: '/books', target: 'menu', kind: 'book', paging: 'offset' },
  { name: 'readBook', href: '/books/{id}', target: 'item', rel: ['item'], kind: 'book' },
  { name: 'addBook', href: '/books', action: 'append', kind: 'book', inputs: bookInputs },
  { name: 'editBook', href: '/books/{id}', action: 'diff', target: 'item', kind: 'book', inputs: bookInputs },
  { name: 'removeBook', href: '/books/{id}', action: 'remove', target: 'item', kind: 'book' },
  {
    name: 'about',
    href: '/about',
    inputs: [{ name: 'town', type: 'select', suggest: { related: 'towns', value: 'id', text: 'name' } }],
  },
  { name: 'burnAll', href: '/burnings', action: 'append', inputs: [{ name: 'reason', required: true }] },
];

/** Too many to be sent with a form. */
const towns = Array.from({ length: 501 }, (_, id) => ({ id, name: `Town ${id}` }));

const kinds = {
  book: {
    fields: [
      { name: 'id', type: 'integer', required: true },
      { name: 'title', type: 'text', required: true },
      { name: 'copies', type: 'integer' },
    ],
  },
};

const ABILITIES = {
  listBooks: { sort: ['title', 'copies'], export: true },
  addBook: { once: true },
  editBook: { bulk: true },
  removeBook: { bulk: true },
};

/** The shop with orders, an export, keys and bulk actions. Its rows are in none of its orders, and some are equal. */
export function busyShop({ count = 9, ...options } = {}) {
  const busy = shop({
    count,
    ...options,
    transitions: transitions.map((each) => ({ ...each, ...ABILITIES[each.name] })),
  });
  for (const book of busy.books.values())
    Object.assign(book, { title: `Book ${(book.id * 5) % 11}`, copies: 1 + (book.id % 2) });
  return busy;
}

/** `more` adds transitions, which the home page offers; `handlers` gives or replaces their handlers. */
export function shop({ count = 2, more = [], handlers = {}, guards = {}, ...options } = {}) {
  const books = new Map(
    Array.from({ length: count }, (_, i) => [`${i + 1}`, { id: i + 1, title: `Book ${i + 1}`, version: 1 }]),
  );
  let last = count;
  const row = { load: ({ params }) => books.get(params.id), version: ({ item }) => item.version };
  const all = {
    home: () => ({
      actions: ['about', 'burnAll', ...more.filter(({ href }) => !href.includes('{')).map(({ name }) => name)],
    }),
    about: () => ({ data: { name: 'The shop' }, lastModified: '2020-01-31T09:30:00Z' }),
    listBooks: ({ page }) => ({
      ...page.slice([...books.values()]),
      actions: ['addBook', 'readBook', 'editBook', 'removeBook'],
    }),
    readBook: ({ item }) => ({ data: item, actions: ['editBook', 'removeBook'] }),
    addBook: ({ input, created }) => {
      if ([...books.values()].some(({ title }) => title === input.title)) throw problem(409, 'The title is taken.');
      books.set(`${++last}`, { id: last, version: 1, ...input });
      return created('readBook', { id: last });
    },
    editBook: ({ item, input, updated }) =>
      updated('readBook', Object.assign(item, input, { version: item.version + 1 })),
    removeBook: ({ params, removed }) => books.delete(params.id) && removed('listBooks'),
    burnAll: ({ removed }) => books.clear() ?? removed('listBooks'),
    ...handlers,
  };
  const service = createService({
    title: 'Shop',
    transitions: [...transitions, ...more],
    kinds,
    related: { towns },
    formatSuffix: true,
    onError: () => {},
    ...options,
  });
  for (const [name, handler] of Object.entries(all))
    service.on(name, { ...(/^(read|edit|remove)Book$/.test(name) && row), ...guards[name] }, handler);
  return { handler: service.handler(), books, snapshot: () => structuredClone([...books.values()]) };
}

/**
 * Stands before a handler. `fault(request, next)` may change the request or the answer, which are plain objects.
 * Gives the URL, and the list of the requests that came.
 */
export async function behind(handler, fault = (sent, next) => next(sent)) {
  const upstream = await listen(handler);
  const next = ({ method, url, headers: { 'content-length': _, ...headers }, body }) =>
    new Promise((resolve, reject) => {
      const options = { method, headers: { ...headers, 'content-length': Buffer.byteLength(body) } };
      request(upstream + url, options, async (answer) =>
        resolve({ status: answer.statusCode, headers: answer.headers, body: String(await buffer(answer)) }),
      )
        .on('error', reject)
        .end(body);
    });
  const seen = [];
  const url = await listen(async (incoming, response) => {
    try {
      const sent = {
        method: incoming.method,
        url: incoming.url,
        headers: incoming.headers,
        body: String(await buffer(incoming)),
      };
      seen.push(sent);
      const { status, headers: { 'transfer-encoding': _, ...headers } = {}, body = '' } = await fault(sent, next);
      const length = incoming.method === 'HEAD' ? {} : { 'content-length': Buffer.byteLength(body) };
      response.writeHead(status, { ...headers, ...length }).end(body);
    } catch {
      response.destroy();
    }
  });
  return { url, seen };
}

export const failuresOf = ({ results }) => results.filter(({ status }) => status === 'failed');

export const resultsOf = ({ results }, rule) => results.filter((result) => result.rule === rule);

export const reasonsOf = (report, rule) => resultsOf(report, rule).flatMap(({ reason }) => reason ?? []);

export const isWrite = ({ method }) => !['GET', 'HEAD', 'OPTIONS'].includes(method);

/** The rules that cost many requests, for tests that are about something else. */
export const FORMAT_RULES = ['format-by-accept', 'format-by-name', 'format-by-suffix'];
