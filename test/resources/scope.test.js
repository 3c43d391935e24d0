// Each request goes to two services. Ann's rows are the same in both, and only one of them has Bob's.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createService, defineResource, memoryStore } from 'westl';
import { databasesOf } from '../support/databases.js';
import { listen } from '../support/listen.js';

/** This row is always Ann's, so that a new row gets the same key in both services. */
const LAST = 7;
const NAMES = ['ash', 'Ash', 'elm', 'oak', 'oak tree'];
const [JSON_TYPE, HTML, JSONAPI] = ['application/json', 'text/html', 'application/vnd.api+json'];
const TYPES = [JSON_TYPE, HTML, 'application/prs.hal-forms+json', JSONAPI, 'text/csv', '*/*'];
const REFERENCES = {
  folder: {},
  tag: {},
  note: { folder_id: 'folder', parent_id: 'note' },
  line: { note_id: 'note', tag_id: 'tag' },
  note_tag: { note_id: 'note', tag_id: 'tag' },
};

const id = fc.noBias(fc.integer({ min: 1, max: LAST }));
const name = fc.constantFrom(...NAMES);
const owner = fc.constantFrom('ann', 'bob');
const rowsOf = (columns) =>
  fc
    .array(fc.record(columns, { noNullPrototype: true }), { minLength: LAST, maxLength: LAST })
    .map((rows) =>
      rows.map((row, at) => ({ id: at + 1, ...row, ...(at + 1 === LAST && row.owner && { owner: 'ann' }) })),
    );
const tablesArbitrary = fc.record({
  folder: rowsOf({ owner, name }),
  tag: rowsOf({ owner, name }),
  note: rowsOf({ owner, name, folder_id: id, parent_id: id, file: name.map((text) => Buffer.from(text)) }),
  line: rowsOf({ name, note_id: id, tag_id: id }).map((rows) => rows.with(-1, { ...rows.at(-1), note_id: LAST })),
  note_tag: fc
    .uniqueArray(fc.tuple(id, id), { minLength: 14, maxLength: 14, selector: String })
    .map((pairs) => pairs.map(([note_id, tag_id]) => ({ note_id, tag_id }))),
});

const ownerOf = (tables, table, key) => tables[table].find((row) => row.id === key)?.owner;
const isBobs = (tables, row) => (row.owner ?? ownerOf(tables, 'note', row.note_id)) === 'bob';
const eachTable = (tables, change) =>
  Object.fromEntries(Object.entries(tables).map(([table, rows]) => [table, change(rows, table)]));
const bobsIn = (tables) => eachTable(tables, (rows) => rows.filter((row) => isBobs(tables, row)));
const annsIn = (tables) => eachTable(tables, (rows) => rows.filter((row) => !isBobs(tables, row)));

/** The foreign keys that lead from a row of Ann's to one of Bob's. */
const crossingsIn = (tables) =>
  Object.entries(annsIn(tables)).flatMap(([table, rows]) =>
    rows.flatMap((row) =>
      Object.entries(REFERENCES[table])
        .filter(([column, to]) => ownerOf(tables, to, row[column]) === 'bob')
        .map(([column]) => `${table} ${row.id ?? row.note_id} ${column} ${row[column]}`),
    ),
  );

/** Ann's rows, and a blank in place of each of Bob's that they refer to, so that no foreign key dangles. */
function alone(tables) {
  const anns = annsIn(tables);
  const isNeeded = (table, key) =>
    Object.entries(anns).some(([from, rows]) =>
      Object.entries(REFERENCES[from]).some(([column, to]) => to === table && rows.some((row) => row[column] === key)),
    );
  return eachTable(bobsIn(tables), (rows, table) => [
    ...anns[table],
    ...rows.filter((row) => isNeeded(table, row.id)).map((row) => ({ id: row.id, owner: 'cy', name: 'blank' })),
  ]);
}

/** The same tables, but that none of Bob's rows refers to one of Ann's. */
const untangled = (tables) =>
  eachTable(tables, (rows, table) =>
    rows.flatMap((row) => {
      const columns = Object.keys(REFERENCES[table]).filter(
        (column) => isBobs(tables, row) && ownerOf(tables, REFERENCES[table][column], row[column]) === 'ann',
      );
      if (table === 'note_tag' && columns.length > 0) return [];
      return { ...row, ...Object.fromEntries(columns.map((column) => [column, null])) };
    }),
  );

function inMemory(tables) {
  const stores = {};
  for (const [table, rows] of Object.entries(tables)) {
    const references = Object.entries(REFERENCES[table]).filter(([, to]) => to !== table);
    stores[table] = memoryStore(rows, {
      key: table === 'note_tag' ? ['note_id', 'tag_id'] : 'id',
      references: Object.fromEntries(references.map(([column, to]) => [column, stores[to]])),
    });
  }
  // A store in memory cannot name itself in `references`.
  const { name: own, foreignKeys } = stores.note;
  const parent = { from: own, columns: ['parent_id'], to: own, keys: ['id'] };
  return { ...stores, note: { ...stores.note, foreignKeys: [...foreignKeys, parent] } };
}

function scriptOf(tables, onDelete) {
  const own = 'id integer primary key autoincrement, name text not null';
  const literal = (value) =>
    Buffer.isBuffer(value) ? `x'${value.toString('hex')}'` : typeof value === 'string' ? `'${value}'` : String(value);
  const inserts = Object.entries(tables).flatMap(([table, rows]) =>
    rows.map((row) => `insert into ${table} (${Object.keys(row)}) values (${Object.values(row).map(literal)});`),
  );
  const joinRule = onDelete === 'set null' ? 'cascade' : onDelete;
  return `create table folder (${own}, owner text not null);
    create table tag (${own}, owner text not null);
    create table note (${own}, owner text not null, file blob,
      folder_id integer references folder on delete ${onDelete}, parent_id integer references note on delete ${onDelete});
    create table line (${own}, note_id integer not null references note on delete cascade,
      tag_id integer references tag on delete ${onDelete});
    create table note_tag (note_id integer not null references note on delete cascade,
      tag_id integer not null references tag on delete ${joinRule}, primary key (note_id, tag_id));
    ${inserts.join('')}`;
}

function handlerOf(stores) {
  const common = { fields: 'all', title: 'name', search: ['name'], scope: ({ user }) => ({ owner: user.id }) };
  const notes = defineResource({
    ...common,
    name: 'note',
    store: stores.note,
    filter: ['folder_id', 'owner', 'tags'],
    children: { lines: { store: stores.line, fields: ['name', 'tag_id'] } },
    many: { tags: stores.note_tag },
  });
  const others = ['folder', 'tag'].map((kind) => defineResource({ ...common, name: kind, store: stores[kind] }));
  return createService({
    identify: () => ({ id: 'ann' }),
    resources: [notes, ...others],
    transitions: [{ name: 'printNote', href: '/notes/{id}/print', kind: 'note', target: 'item', returns: 'file' }],
  })
    .on('printNote', ({ item, file }) => file(item.name, { type: 'text/plain' }))
    .handler();
}

async function contentsOf(stores) {
  const tables = Object.entries(stores).map(async ([table, store]) => {
    const order = store.key.map((field) => ({ field, descending: false }));
    return [table, await store.select({ where: [], order, bytes: table === 'note' ? ['file'] : [] })];
  });
  return Object.fromEntries(await Promise.all(tables));
}

const form = (values) => new URLSearchParams(values);

/** Each gives a request from `a`, `b` and `c`, which are anybody's keys, and `text`, which is anybody's name. */
const READS = {
  list: () => ['GET', '/notes'],
  page: ({ a }) => ['GET', `/tags?_limit=1&_offset=${a % 3}`],
  cursors: () => ['GET', '/notes?_limit=2&_sort=-name'],
  search: ({ text }) => ['GET', `/notes?q=${text}&_limit=1`],
  filter: ({ a }) => ['GET', `/notes?folder_id=${a}`],
  'filter by a list': ({ a }) => ['GET', `/notes?tags=${a}`],
  'filter by the scope': ({ who }) => ['GET', `/notes?owner=${who}`],
  'filter by a typed name': ({ text }) => ['GET', `/notes?_text.folder_id=${text}`, undefined, HTML],
  export: ({ a }) => ['GET', '/notes?_all=true', undefined, a % 2 ? 'text/csv' : JSON_TYPE],
  read: ({ a }) => ['GET', `/notes/${a}`],
  head: ({ a }) => ['HEAD', `/folders/${a}`],
  download: ({ a }) => ['GET', `/notes/${a}/file`],
  'a transition of the service': ({ a }) => ['GET', `/notes/${a}/print`],
  'add form': ({ a }) => ['GET', `/notes?_form=addNote&folder_id=${a}`, undefined, HTML],
  'edit form': ({ a }) => ['GET', `/notes/${a}?_form=editNote`, undefined, HTML],
  'remove form': ({ a }) => ['GET', `/folders/${a}?_form=removeFolder`, undefined, HTML],
  options: ({ text }) => ['GET', `/notes?_form=addNote&_options=folder_id&q=${text}`],
  'options of a line': ({ a }) => ['GET', `/notes/${a}?_form=editNote&_options=lines.tag_id&q=`],
  'options of many': ({ text }) => ['GET', `/notes?_form=addNote&_options=tags&q=${text}`],
  'sub-list': ({ a }) => ['GET', `/folders/${a}/notes?_limit=1`],
  'export of a sub-list': ({ a }) => ['GET', `/folders/${a}/notes?_all=true`, undefined, 'text/csv'],
  'list of many': ({ a }) => ['GET', `/notes/${a}/tags?_limit=1`],
  include: () => ['GET', '/notes?include=folder,tags,lines.tag,parent.folder', undefined, JSONAPI],
  'include from below': () => ['GET', '/folders?include=notes.tags', undefined, JSONAPI],
  'related row': ({ a }) => ['GET', `/notes/${a}/folder?include=notes`, undefined, JSONAPI],
  relationship: ({ a }) => ['GET', `/notes/${a}/relationships/tags`, undefined, JSONAPI],
  'relationship of a list': ({ a }) => ['GET', `/folders/${a}/relationships/notes?page[size]=1`, undefined, JSONAPI],
};
const WRITES = {
  add: ({ a, text }) => ['POST', '/notes', { name: text, folder_id: a }],
  'add for somebody': ({ who, text }) => ['POST', '/tags', { name: text, ...(who === 'bob' && { owner: who }) }],
  'add with a line': ({ a, text }) => ['POST', '/notes', { name: text, lines: [{ name: text, tag_id: a }] }],
  'add with many': ({ a, text }) => ['POST', '/notes', { name: text, tags: [a] }],
  'add by a typed name': ({ text }) => ['POST', '/notes', form({ name: text, '_text.folder_id': text }), HTML],
  edit: ({ a, text }) => ['PATCH', `/folders/${a}`, { name: text }],
  'give away': ({ a, who }) => ['PATCH', `/notes/${a}`, { name: 'given', ...(who === 'bob' && { owner: who }) }],
  refer: ({ a, b }) => ['PATCH', `/notes/${a}`, { folder_id: b }],
  'refer to its own kind': ({ a }) => ['PATCH', `/notes/${LAST}`, { parent_id: a }],
  'name a line': ({ a }) => ['PATCH', `/notes/${LAST}`, { lines: [{ id: a % 2 ? LAST : a, name: 'taken' }] }],
  'type into a line': ({ a, text }) => [
    'POST',
    '/notes',
    form({ name: text, 'lines.0.name': text, '_text.lines.0.tag_id': NAMES[a % NAMES.length] }),
    HTML,
  ],
  relate: ({ a, b }) => ['PATCH', `/notes/${a}/relationships/folder`, { data: { id: b } }, JSONAPI],
  'relate many': ({ a, b }) => ['POST', `/notes/${a}/relationships/tags`, { data: [{ id: b }] }, JSONAPI],
  'replace many': ({ a, b }) => ['PATCH', `/notes/${a}`, { tags: [b] }],
  'add to many': ({ a, b }) => ['POST', `/notes/${a}/tags`, { tags: [b] }],
  'remove from many': ({ pair }) => ['DELETE', `/notes/${pair.note_id}/tags/${pair.tag_id}`],
  'remove from many in bulk': ({ pair, a, b }) => [
    'POST',
    '/_bulk/removeFromNoteTags',
    { _rows: [`/notes/${pair.note_id}/tags/${pair.tag_id}`, `/notes/${a}/tags/${b}`] },
  ],
};
const REMOVALS = {
  'remove a tag': ({ a, b }) => ['DELETE', `/tags/${b > 5 ? LAST + 1 : a}`],
  'remove a folder': ({ a }) => ['DELETE', `/folders/${a}`],
  'remove a note': ({ a }) => ['DELETE', `/notes/${a}`],
  'remove in bulk': ({ a, b, c }) => ['POST', '/_bulk/removeTag', { _rows: [a, b, c].map((key) => `/tags/${key}`) }],
};
const STEPS = [READS, WRITES, WRITES, REMOVALS, REMOVALS, REMOVALS, READS].flatMap(Object.entries);
const choices = fc.array(
  fc.record({ a: id, b: id, c: id, text: name, who: owner, at: fc.nat(), accept: fc.constantFrom(...TYPES) }),
  { minLength: STEPS.length, maxLength: STEPS.length },
);

async function answerOf(url, service, [method, path, body, accept]) {
  const isJson = body !== undefined && !(body instanceof URLSearchParams);
  const response = await fetch(new URL(path, url), {
    method,
    redirect: 'manual',
    headers: { 'x-service': service, accept, ...(isJson && { 'content-type': JSON_TYPE }) },
    body: isJson ? JSON.stringify(body) : body,
  });
  // Each load of a form has a key of its own, and so an ETag of its own.
  const text = (await response.text()).replace(/(name="_key" value=")[^"]*/g, '$1');
  const { date: _, ...headers } = Object.fromEntries(response.headers);
  if (text.includes('name="_key"')) delete headers.etag;
  return { status: response.status, headers, text };
}

async function holdScope(storesOf, rules) {
  let handlers;
  const url = await listen((request, response) => handlers[request.headers['x-service']](request, response));
  const worked = new Set();
  let run = 0;

  const property = fc.asyncProperty(fc.noBias(tablesArbitrary), fc.noBias(choices), async (drawn, chosen) => {
    const [isTangled, onDelete] = [run % 2 === 0, rules[run++ % rules.length]];
    const tables = isTangled ? drawn : untangled(drawn);
    const stores = await storesOf(tables, onDelete);
    handlers = { shared: handlerOf(stores), alone: handlerOf(await storesOf(alone(tables), onDelete)) };
    const before = await contentsOf(stores);
    let isComparable = true;

    for (const [at, [route, requestOf]] of STEPS.entries()) {
      const pair = tables.note_tag[chosen[at].at % tables.note_tag.length];
      const [method, first, body, accept = method === 'GET' ? chosen[at].accept : JSON_TYPE] = requestOf({
        ...chosen[at],
        pair,
      });
      const what = `${route}: ${method} ${first} ${body instanceof URLSearchParams ? body : JSON.stringify(body)}`;
      for (let path = first; path; ) {
        const request = [method, path, body, accept];
        const answer = await answerOf(url, 'shared', request);
        expect(answer.status, what).toBeLessThan(500);
        if (answer.status < 400) worked.add(route);
        // All that Ann can learn: that a row of hers cannot be removed, because one of Bob's needs it.
        if (isTangled && route in REMOVALS && answer.text.includes('"status":409')) isComparable = false;
        if (isComparable) expect(answer, what).toEqual(await answerOf(url, 'alone', request));
        path = route === 'cursors' && /<([^>]*)>; rel="next"/.exec(answer.headers.link)?.[1];
      }
      if (route in READS) continue;
      const after = await contentsOf(stores);
      expect(bobsIn(after), `${what}, on delete ${onDelete}`).toEqual(bobsIn(before));
      expect(crossingsIn(before), what).toEqual(expect.arrayContaining(crossingsIn(after)));
    }
  });
  // Each rule for removals, with and without rows of Bob's that refer to Ann's.
  await fc.assert(property, { seed: 20_261, numRuns: 6, endOnFailure: true });
  // A mistyped route would be refused alike by both services.
  return [...new Set(STEPS.map(([route]) => route))].filter((route) => !worked.has(route));
}

describe("under a scope, no answer depends on another caller's rows, and those rows never change", () => {
  const { open } = databasesOf('sqlite');

  test('in memory', async () => {
    expect(await holdScope(inMemory, ['no action'])).toEqual([]);
  });

  test('on SQLite', async () => {
    const storesOf = async (tables, onDelete) => {
      const db = await open(scriptOf(tables, onDelete));
      return eachTable(tables, (_, table) => db.table(table));
    };
    expect(await holdScope(storesOf, ['cascade', 'no action', 'set null'])).toEqual([]);
  });
});
