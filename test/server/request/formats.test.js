// Plain XML, YAML and text, and the option that chooses among the formats.
import { describe, expect, test } from 'vitest';
import { createService, defineResource, loadDesign, memoryStore } from 'westl';
import { check } from 'westl/check';
import { parse } from 'yaml';
import { listen } from '../../support/listen.js';
import { saved } from '../../support/saved.js';

const BROWSER = 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8';
const item = { href: '/notes/{id}', target: 'item', kind: 'note' };

async function startNotes(options = {}, more = {}) {
  const inputs = [{ name: 'title' }, { name: 'tags', multiple: true }, { name: 'size', type: 'integer' }];
  const transitions = [
    { name: 'listNotes', href: '/notes', kind: 'note', paging: 'offset', export: true },
    { name: 'addNote', href: '/notes', action: 'append', inputs },
    { name: 'readNote', rel: ['item'], ...item },
    { name: 'editNote', action: 'diff', inputs: [{ name: 'title' }, { name: 'by', type: 'hidden' }], ...item },
    { name: 'removeNote', action: 'remove', ...item },
    {
      name: 'comment',
      ...item,
      href: '/notes/{id}/text',
      action: 'replace',
      inputs: [{ name: 'title', type: 'textarea' }],
    },
  ].map((transition) => ({ ...transition, ...more[transition.name] }));
  const notes = [{ id: 'a.xml', title: 'no', tags: ['<b>', '007'], size: null }];
  const load = ({ params }) => notes.find(({ id }) => id === params.id);
  const edit = ({ item: note, input, updated }) => updated('readNote', Object.assign(note, { title: input.title }));
  const kinds = { note: { fields: ['id', 'title', 'tags', 'size'].map((name) => ({ name })) } };
  const service = createService({ transitions, kinds, ...options })
    .on('listNotes', ({ page }) => ({ ...page.slice(notes), actions: ['addNote', 'readNote', 'removeNote'] }))
    .on('addNote', ({ input, created }) =>
      created('readNote', notes[notes.push({ id: String(notes.length), ...input }) - 1]),
    )
    .on('readNote', { load }, ({ item: data }) => ({ data }))
    .on('editNote', { load }, edit)
    .on('comment', { load }, edit)
    .on('removeNote', { load }, ({ item: note, removed }) => {
      notes.splice(notes.indexOf(note), 1);
      return removed('listNotes');
    });
  const url = await listen(service.handler());
  const call = (path, accept, { method, type, body } = {}) =>
    fetch(url + path, { method, body, redirect: 'manual', headers: { accept, ...(type && { 'content-type': type }) } });
  const typeOf = async (...request) => {
    const response = await call(...request);
    return response.ok ? response.headers.get('content-type')?.split(';')[0] : response.status;
  };
  return { notes, call, typeOf };
}

describe('plain XML and YAML', () => {
  test('are the data alone, with the total in a header', async () => {
    const { call, notes } = await startNotes();
    const xml = await call('/notes', 'application/xml');
    expect([xml.headers.get('x-total-count'), (await xml.text()).replace(/ xmlns:\w+="[^"]*"/g, '')]).toEqual([
      '1',
      `<?xml version="1.0" encoding="UTF-8"?>
<collection>
<note><id>a.xml</id><title>no</title><tags type="xs:list"><tag>&lt;b&gt;</tag><tag>007</tag></tags><size xsi:nil="true"/></note>
</collection>
`,
    ]);
    for (const version of ['1.1', '1.2'])
      expect(parse(await (await call('/notes', 'application/yaml')).text(), { version })).toEqual(notes);
    expect(parse(await (await call('/notes?_offset=5', 'text/yaml')).text())).toEqual([]);
  });

  test.each(['application/xml', 'application/yaml'])('what is read as %s can be sent back', async (type) => {
    const { call, notes } = await startNotes();
    Object.assign(notes[0], { size: 3, title: 'a\r\n\u2028: #b' });
    const body = await (await call('/notes/a.xml', type)).text();
    expect((await call('/notes', type, { method: 'POST', type, body })).status).toBe(201);
    expect(notes[1]).toEqual({ ...notes[0], id: '1', title: expect.stringMatching(/^a\r?\n\u2028: #b$/) });
  });

  test.each([
    ['application/xml', '<note><title>a</note>', 'XML'],
    ['application/xml', '<!DOCTYPE a [<!ENTITY e "x">]><note><title>&e;</title></note>', 'DOCTYPE'],
    ['application/yaml', 'title: a\n  size: 2', 'line 1'],
    ['application/yaml', '- a', 'object'],
  ])('a faulty body in %s is a 400: %s', async (type, body, detail) => {
    const response = await (await startNotes()).call('/notes', type, { method: 'POST', type, body });
    expect([response.status, (await response.json()).detail]).toEqual([400, expect.stringContaining(detail)]);
  });

  test('change nothing for a caller who got an answer without them', async () => {
    const { typeOf, call } = await startNotes({ formatSuffix: true });
    expect(await typeOf('/notes', 'application/xml, application/json')).toBe('application/json');
    expect(await typeOf('/notes', 'application/yaml, */*;q=0.1')).toBe('application/prs.wstl+json');
    expect(await typeOf('/notes', BROWSER)).toBe('text/html');
    expect((await (await call('/notes/a.xml', 'application/json')).json()).id).toBe('a.xml');
    expect(await typeOf('/notes?_format=xml', BROWSER)).toBe('application/xml');
  });

  test("give way to a user's own format for the same type", async () => {
    const representors = [{ name: 'feed', mediaTypes: ['application/xml'], render: () => '<feed/>' }];
    const { call } = await startNotes({ representors });
    expect(await (await call('/notes', 'application/xml, application/json;q=0.5')).text()).toBe('<feed/>');
  });
});

describe('formats', () => {
  test('on a service chooses what is served, and the default', async () => {
    const { typeOf, call } = await startNotes({ formats: ['xml', 'json', 'html'], formatSuffix: true });
    expect(await typeOf('/notes', '*/*')).toBe('application/xml');
    expect(await typeOf('/notes', 'application/xml, application/json')).toBe('application/xml');
    expect(await typeOf('/notes.xml', BROWSER)).toBe('application/xml');
    expect(await typeOf('/notes?_format=hal', '*/*')).toBe(406);
    expect(Object.keys((await (await call('/notes', 'text/csv')).json()).formats)).toEqual(['xml', 'json', 'html']);
    expect(await typeOf('/notes', '*/*', { method: 'POST', type: 'application/yaml', body: 'title: a' })).toBe(415);
    expect(await typeOf('/notes?_all=true&_format=csv', BROWSER)).toBe('text/csv');
    const page = await (await call('/notes', BROWSER)).text();
    expect([...page.matchAll(/notes\?_format(?:=|&#x3D;)([\w-]+)/g)].map(([, name]) => name)).toEqual(['xml', 'json']);
  });

  test("on a transition takes the place of the service's, before anything is written", async () => {
    const more = {
      listNotes: { formats: ['csv', 'html'] },
      removeNote: { formats: ['json'] },
      readNote: { formats: ['yaml', 'html'] },
    };
    const { typeOf, call, notes } = await startNotes({ formats: ['json', 'html'] }, more);
    expect([await typeOf('/notes', '*/*'), await typeOf('/notes', 'application/json')]).toEqual(['text/csv', 406]);
    const form = { method: 'POST', type: 'application/x-www-form-urlencoded' };
    expect([await typeOf('/notes/a.xml', 'text/html', { ...form, body: '_method=DELETE' }), notes.length]).toEqual([
      406, 1,
    ]);
    expect(await typeOf('/notes/a.xml', 'text/html', { ...form, body: '_method=PATCH&title=b' })).toBe(303);
    expect(await (await call('/notes', BROWSER)).text()).not.toContain('removeNote');
    // A write's answer is the read's document, so it is in one of the read's formats or left out.
    expect(await typeOf('/notes', '*/*', { ...form, body: 'title=c' })).toBe('application/yaml');
    const made = await call('/notes', 'application/json', { ...form, body: 'title=d' });
    expect([made.status, await made.text()]).toEqual([201, '']);
  });

  test("can be set on a resource's transition", async () => {
    const transitions = { list: { formats: ['csv'] } };
    const notes = defineResource({ name: 'note', store: memoryStore([{ id: 1 }]), fields: 'all', transitions });
    const url = await listen(createService({ resources: [notes] }).handler());
    expect((await fetch(`${url}/notes`)).headers.get('content-type')).toMatch(/^text\/csv/);
  });

  test.each([
    [{ formats: ['jsno'] }, {}, 'formats: there is no format "jsno". Did you mean "json"?'],
    [{ formats: [] }, {}, 'formats must name each format once'],
    [{}, { readNote: { formats: 'json' } }, 'Transition "readNote": formats must name'],
  ])('a mistake is named at start-up: %j %j', async (options, more, message) => {
    await expect(startNotes(options, more)).rejects.toThrow(message);
  });

  test("in a design file is ours under x-westl, and flat is still somebody's extension", async () => {
    const actions = [
      { name: 'a', href: '/', formats: ['pdf'] },
      { name: 'b', href: '/b', 'x-westl': { formats: ['csv'] } },
    ];
    const design = await loadDesign(saved('design.json', JSON.stringify({ wstl: { formats: ['json'], actions } })));
    expect([design.formats, design.extensions]).toEqual([undefined, { formats: ['json'] }]);
    expect(design.transitions.map(({ formats }) => formats)).toEqual([undefined, ['csv']]);
  });
});

describe('text/plain', () => {
  const send = (call, path, method, body, type = 'text/plain') =>
    call(path, 'application/json', { method, type, body });

  test('is the value of the only input', async () => {
    const { call, notes } = await startNotes();
    await send(call, '/notes/a.xml', 'PATCH', '{not JSON} a=b&c\r\n');
    expect(notes[0].title).toBe('{not JSON} a=b&c');
    for (const end of ['\r', '\n\n\n', '\n   \n']) {
      await send(call, '/notes/a.xml', 'PATCH', `Tea ${end}`);
      expect(notes[0].title).toBe('Tea ');
    }
    await send(call, '/notes/a.xml/text', 'PUT', Buffer.from('Zoë\n\n', 'latin1'), 'text/plain; charset=iso-8859-1');
    expect(notes[0].title).toBe('Zoë\n\n');
    await send(call, '/notes/a.xml?_method=patch', 'POST', Buffer.from('\uFEFFÜber', 'utf16le'));
    expect(notes[0].title).toBe('Über');
    expect((await call('/notes/a.xml', '*/*', { method: 'OPTIONS' })).headers.get('accept-patch')).toContain(
      'text/plain',
    );
  });

  test('is refused where there are more, and where it is JSON that was not labelled', async () => {
    const { call, notes } = await startNotes();
    const several = await send(call, '/notes', 'POST', 'Tea');
    expect([several.status, (await several.json()).mediaTypes.includes('text/plain')]).toEqual([415, false]);
    const unlabelled = await call('/notes/a.xml', '*/*', { method: 'PATCH', body: '{ "title" : "Tea" }' });
    expect([unlabelled.status, (await unlabelled.json()).detail]).toEqual([
      415,
      expect.stringContaining('application/json'),
    ]);
    expect(notes).toMatchObject([{ title: 'no' }]);
  });
});

test.each([
  ['3dModel', '_3dModel'],
  ['商品', '商品'],
])('plain XML calls a row of the kind %s <%s>', async (kind, element) => {
  const transitions = [{ name: 'read', href: '/', kind }];
  const service = createService({ transitions, kinds: { [kind]: { fields: [{ name: 'id' }] } } });
  const url = await listen(service.on('read', () => ({ data: { id: 1 } })).handler());
  expect(await (await fetch(`${url}/?_format=xml`)).text()).toContain(`<id>1</id></${element}>`);
});

test('a composite key that ends like a suffix leads back to its row', async () => {
  const store = memoryStore([{ folder: 'a', name: 'b.json' }], { key: ['folder', 'name'] });
  const resources = [defineResource({ name: 'file', store, fields: 'all' })];
  const url = await listen(createService({ resources, formatSuffix: true }).handler());
  const [{ links }] = (await (await fetch(`${url}/files.jsonapi`)).json()).data;
  expect([links.self, (await fetch(links.self)).status]).toEqual([`${url}/files/a,b%2Ejson`, 200]);
});

test('check finds no fault in the export of a service that speaks only JSON:API', async () => {
  const resources = [defineResource({ name: 'guest', store: memoryStore([{ id: 1, name: 'Ann' }]), fields: ['name'] })];
  const { results } = await check(await listen(createService({ resources, formats: ['jsonapi'] }).handler()));
  expect(results.filter(({ status }) => status === 'failed')).toEqual([]);
  expect(results).toContainEqual(expect.objectContaining({ rule: 'export-matches-pages', status: 'passed' }));
});
