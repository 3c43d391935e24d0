// For every rule, servers that break what it is about. Each is the shop behind a proxy with one fault.
const without = (object, name) => Object.fromEntries(Object.entries(object).filter(([key]) => key !== name));
const asking = (change) => (sent, next) => next({ ...sent, ...change(sent) });
const answering = (change) => async (sent, next) => {
  const answer = await next(sent);
  return { ...answer, ...change(answer, sent) };
};
const editing = (path, from, to) => answering(({ body }, { url }) => url === path && { body: body.replace(from, to) });
const dropping = (name, when = () => true) =>
  answering((answer, sent) => when(answer, sent) && { headers: without(answer.headers, name) });
const restating = (from, to) => answering(({ status }) => status === from && { status: to });
const searching = (change) => answering((answer, sent) => sent.url.includes('_options=') && change(answer, sent));
const isJson = ({ headers }) => headers['content-type'] === 'application/json';
const mending = (mend) => asking((sent) => isJson(sent) && { body: JSON.stringify(mend(JSON.parse(sent.body))) });

const rewriting = (from, to) => asking(({ url }) => ({ url: url.replace(from, to) }));
const exporting = (type, change) =>
  answering((answer, { url, headers }) => url.includes('_all') && headers.accept === type && change(answer));
const inRows =
  (change) =>
  ({ body }) => ({ body: JSON.stringify(change(JSON.parse(body))) });
const isBulk = ({ url }) => url.startsWith('/_bulk/');
const inBulk = (change) => answering((answer, sent) => isBulk(sent) && inRows(change)(answer));
const keyless = (sent) => ({ ...sent, headers: without(sent.headers, 'idempotency-key') });
/** Gives `again(sent, first answer, next)` the requests whose key has come before. */
const remembering = (again) => {
  const answers = new Map();
  return async (sent, next) => {
    const key = sent.headers['idempotency-key'];
    if (key === undefined) return next(sent);
    return answers.has(key) ? again(sent, answers.get(key), next) : answers.set(key, await next(sent)).get(key);
  };
};

/** These are faults of the busy shop. */
export const BUSY_RULES = ['sort-orders', 'unknown-sort-422', 'export-matches-pages', 'write-once', 'bulk-answers'];

export const FAULTS = {
  'written-case': { 'a wrong title': editing('/books/1', 'Book 1', 'Book 9') },
  'link-answers': {
    'a link to nothing': asking(({ url }) => url === '/about' && { url: '/nothing' }),
    'a row that crashes': answering((_, { url }) => url === '/books/2' && { status: 500 }),
    'a redirect in a circle': answering(
      (_, { url }) => url === '/about' && { status: 302, headers: { location: url } },
    ),
    'half a body': editing('/about', /}$/, ''),
    'a dropped connection': (sent, next) => (sent.url === '/about' ? Promise.reject() : next(sent)),
  },
  'wstl-compliant': {
    'an unknown type of action': editing('/about', '"type":"safe"', '"type":"harmless"'),
    'data that is no array': editing('/about', /"data":\[(.*?)\]/, '"data":$1'),
    'a template as an href': editing('/books', /"name":"editBook",/, '$&"href":"/books/{id}",'),
    'a trailing comma': editing('/about', /}$/, ',}'),
    'no root key': editing('/about', '"wstl"', '"west"'),
  },
  'rows-match-kind': {
    'a text for a number': editing('/books', '"id":2', '"id":"2"'),
    'a missing field': editing('/books/1', '"title":"Book 1"', '"copies":1'),
    'an undeclared field': editing('/books/1', '"id":1', '"id":1,"cost":4'),
  },
  'options-answer': {
    'no search': searching(() => ({ status: 404 })),
    'rows in place of options': searching(({ body }) => ({ body: body.replaceAll('"text"', '"name"') })),
    'too many options': searching(({ body }) => ({ body: JSON.stringify(Array(2).fill(JSON.parse(body)).flat()) })),
    'q ignored': asking(({ url }) => ({ url: url.replace(/&q=.*/, '') })),
    'an option that its own text does not find': searching((_, { url }) => url.includes('q=Town') && { body: '[]' }),
    'a template without q': answering(({ body }) => ({ body: body.replace('{&q}', '') })),
  },
  'head-matches-get': {
    'no HEAD': answering((_, { method }) => method === 'HEAD' && { status: 405 }),
    'no ETag on HEAD': dropping('etag', (_, { method }) => method === 'HEAD'),
    'a length of 0': answering(
      ({ headers }, { method }) => method === 'HEAD' && { headers: { ...headers, 'content-length': 0 } },
    ),
  },
  'etag-304': {
    'If-None-Match ignored': asking(({ headers }) => ({ headers: without(headers, 'if-none-match') })),
    'a new ETag every time': answering(({ headers }) => ({
      headers: { ...headers, etag: `"${crypto.randomUUID()}"` },
    })),
  },
  'last-modified-304': {
    'If-Modified-Since ignored': asking(({ headers }) => ({ headers: without(headers, 'if-modified-since') })),
    'a 304 for any date': answering(
      (_, { headers }) => headers['if-modified-since'] && !headers['if-none-match'] && { status: 304, body: '' },
    ),
    'the date before the ETag': asking(
      ({ headers }) => headers['if-modified-since'] && { headers: without(headers, 'if-none-match') },
    ),
    'a date in ISO 8601': answering(
      ({ headers }) => headers['last-modified'] && { headers: { ...headers, 'last-modified': '2020-01-31' } },
    ),
  },
  'not-acceptable-406': {
    'the default for an unknown type': asking(
      ({ headers }) => /unknown/.test(headers.accept) && { headers: without(headers, 'accept') },
    ),
    'a 500': restating(406, 500),
    'no list': answering(({ status }) => status === 406 && { body: '{}' }),
  },
  'vary-accept': { 'no Vary': dropping('vary'), 'no Vary on a 304': dropping('vary', ({ status }) => status === 304) },
  'format-by-accept': {
    'another format': asking(
      ({ headers }) => headers.accept === 'application/hal+json' && { headers: without(headers, 'accept') },
    ),
    'half a body': answering(
      ({ body }, { headers }) => headers.accept === 'application/json' && { body: body.slice(0, -1) },
    ),
  },
  'format-by-name': {
    '_format ignored': asking(({ url }) => ({ url: url.replace('?_format=json', '') })),
    'other data': editing('/about?_format=json', 'The shop', 'The mall'),
  },
  'format-by-suffix': {
    'Accept before the suffix': rewriting(/\.json$/, ''),
    'one suffix missing': rewriting(/\.hal$/, '.none'),
    'other data': editing('/about.json', 'The shop', 'The mall'),
  },
  'sort-orders': {
    'an order that is refused': rewriting('_sort=copies', '_sort=id'),
    'an order that is ignored': rewriting(/&_sort=title/, ''),
    'the minus ignored': rewriting('_sort=-', '_sort='),
    'only each page in order': (sent, next) =>
      /_sort=title.*_offset/.test(sent.url)
        ? next({ ...sent, url: sent.url.replace('=title', '=-title') })
        : next(sent),
    'equal rows that change places between pages': rewriting(/_sort=copies(?=.*_offset)/, '_sort=copies,-title'),
    'a row that falls between two pages': rewriting(/(_sort=.*_offset=)6/, (_, start) => `${start}7`),
  },
  'unknown-sort-422': { 'an unknown order ignored': rewriting(/_sort=westl.*/, ''), 'a 500': restating(422, 500) },
  'export-matches-pages': {
    'one page only': rewriting('_all=true', '_limit=4'),
    'other values': exporting('application/json', ({ body }) => ({ body: body.replace('Book 4', 'Book 44') })),
    'a row too many': exporting(
      'application/json',
      inRows((rows) => [...rows, rows[0]]),
    ),
    'half a body': exporting('application/json', ({ body }) => ({ body: body.slice(0, -1) })),
    'a CSV without its last row': exporting('text/csv', ({ body }) => ({ body: body.replace(/.*\r?\n$/, '') })),
    'no CSV': exporting('text/csv', () => ({ status: 406 })),
  },
  'write-succeeds': {
    'no Location': dropping('location'),
    'a creation that crashes after it has stored': restating(201, 500),
    'an edit that is not stored': asking(
      ({ method, body }) =>
        method === 'PATCH' && /"westl check|"Emma/.test(body) && { body: body.replace(/"title":"[^"]{1,40}",?/, '') },
    ),
  },
  'method-not-allowed-405': {
    'a 404': restating(405, 404),
    'no Allow': dropping('allow', ({ status }) => status === 405),
  },
  'unsupported-type-415': {
    'everything read as JSON': asking(({ headers }) => ({
      headers: { ...headers, 'content-type': 'application/json' },
    })),
  },
  'missing-input-422': {
    'a made-up title': mending((values) => ({ ...values, title: values.title ?? crypto.randomUUID() })),
  },
  'broken-rule-422': {
    'a title cut short': mending((values) => ({ ...values, title: values.title?.slice(0, 60) })),
    'no upper bound': mending((values) => ({ ...values, copies: values.copies === 10 ? 9 : values.copies })),
    'the wrong input blamed': answering(
      ({ status, body }) => status === 422 && { body: body.replace('"name":"copies"', '"name":"title"') },
    ),
  },
  'stale-version-412': {
    'If-Match ignored': asking(({ headers }) => ({ headers: without(headers, 'if-match') })),
    'any earlier version accepted': asking(
      ({ headers }) => /^"\d+"$/.test(headers['if-match']) && { headers: without(headers, 'if-match') },
    ),
  },
  'method-override': {
    'not read from the query': asking(({ url }) => ({ url: url.replace(/\?_method=\w+/, '') })),
    'not read from the body': mending((values) => without(values, '_method')),
    'a removal that only says so': (sent, next) => (sent.url.endsWith('_method=DELETE') ? { status: 204 } : next(sent)),
  },
  'write-once': {
    'the key ignored': (sent, next) => next(keyless(sent)),
    'a second row behind the first answer': remembering(async (sent, first, next) => {
      const twin = { ...keyless(sent), body: sent.body.replace('"title":"', '"title":"2 ') };
      return (await next(sent)).status === 422 ? next(sent) : next(twin).then(() => first);
    }),
    'the first outcome for another request': remembering((_, first) => first),
  },
  'bulk-answers': {
    'no such URL': asking((sent) => isBulk(sent) && { url: '/nothing' }),
    'a result missing': inBulk((results) => results.slice(0, -1)),
    'results in another order': inBulk((results) => results.reverse()),
    'a stale version accepted': inBulk((results) => results.map((result) => ({ ...result, status: 200 }))),
    'a row that is only said to be done': async (sent, next) => {
      if (!isBulk(sent)) return next(sent);
      const { _rows, ...values } = JSON.parse(sent.body);
      const answer = await next({ ...sent, body: JSON.stringify({ ...values, _rows: _rows.slice(0, -1) }) });
      return { ...answer, ...inRows((results) => [...results, { href: _rows.at(-1), status: 200 }])(answer) };
    },
  },
};
