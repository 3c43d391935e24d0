import { describe, expect, test } from 'vitest';
import { createService } from 'westl';
import { ClientError, createClient } from 'westl/client';
import { listen } from '../../support/listen.js';
import { notesService } from '../../support/notes.js';
import { FORMATS, failureOf, namesOf, stub, wstl } from '../stub.js';

const inputs = [
  { name: 'title', required: true, pattern: '[A-Z].*' },
  { name: 'count', type: 'integer', min: 0 },
  { name: 'done', type: 'boolean' },
  { name: 'tags', multiple: true },
  { name: 'sizes', type: 'select', multiple: true, suggest: [1, 2, 3] },
  { name: 'colour', suggest: ['red'] },
  { name: 'at', type: 'datetime' },
  { name: 'place.city' },
  { name: 'code', readOnly: true },
];
const row = {
  id: '1+2 /é?',
  title: 'Milk',
  count: 0,
  done: false,
  tags: ['a', 'b'],
  sizes: [2],
  colour: 'teal',
  at: '2030-01-31T10:00:00.000Z',
  place: { city: 'Oslo' },
  code: 'X1',
};

/** A service that keeps the input of each write. */
async function things(format) {
  const got = [];
  const people = Array.from({ length: 5000 }, (_, id) => ({ id, name: `Person ${id}` }));
  const item = { href: '/things/{id}', target: 'item' };
  const service = createService({
    related: { people },
    transitions: [
      { name: 'list', href: '/', inputs: [{ name: 'page-size' }] },
      { name: 'read', ...item, rel: ['item'] },
      { name: 'put', ...item, action: 'replace', inputs },
      { name: 'patch', ...item, action: 'diff', inputs },
      { name: 'drop', ...item, action: 'remove', inputs: [{ name: 'reason', required: true }] },
      {
        name: 'upload',
        href: '/files',
        action: 'append',
        inputs: [
          { name: 'scan', type: 'file' },
          { name: 'n', type: 'integer' },
          { name: 'tags', multiple: true },
        ],
      },
      {
        name: 'assign',
        href: '/assign',
        action: 'append',
        inputs: [
          { name: 'to', type: 'select', suggest: { related: 'people', value: 'id', text: 'name' } },
          { name: 'team' },
        ],
        constraints: [
          {
            sense: 'mandatory',
            exclusive: true,
            constraints: ['to', 'team'].map((field) => ({ sense: 'mandatory', field })),
          },
        ],
      },
    ],
  });
  const guards = { load: ({ params }) => (params.id === row.id ? row : undefined), version: () => 7 };
  service.on('list', ({ input }) => ({
    title: input['page-size'],
    data: [row],
    actions: ['list', 'read', 'put', 'patch', 'drop', 'upload', 'assign'],
  }));
  service.on('read', guards, () => ({ data: row, actions: ['put', 'patch', 'drop'] }));
  for (const name of ['put', 'patch', 'drop', 'upload', 'assign']) {
    service.on(name, name.length < 6 ? guards : {}, ({ input, request, removed }) => {
      got.push({ input, ifMatch: request.headers['if-match'] });
      return removed('list');
    });
  }
  const list = await createClient({ format }).enter(await listen(service.handler()));
  return { list, got, both: [list.items[0], await list.items[0].do('read')] };
}

describe.each(FORMATS)('forms in %s', (format) => {
  const { id: _, ...stored } = row;

  test('a PUT sends the current values under the changes, and a PATCH only the changes', async () => {
    const { both, got } = await things(format);
    for (const resource of both) {
      await resource.do('put', { title: 'Oats' });
      await resource.do('put', { ...resource.data, colour: null, tags: [] });
      await resource.do('patch', { count: 2, place: { city: null } });
      await resource.do('drop', { reason: 'a & b' });
      expect(got.splice(0)).toEqual([
        { input: { ...stored, title: 'Oats' }, ifMatch: '"7"' },
        { input: { ...stored, colour: undefined, tags: [] }, ifMatch: '"7"' },
        { input: { count: 2, place: { city: null } }, ifMatch: '"7"' },
        { input: { reason: 'a & b' }, ifMatch: '"7"' },
      ]);
    }
  });

  test('input is refused by the rules of the server, and not sent', async () => {
    const { both, list, got } = await things(format);
    const codes = async (call) => (await failureOf(call)).problem.errors.map(({ name, code }) => `${name} ${code}`);
    for (const resource of both) {
      const bad = {
        titel: 'x',
        title: 'milk',
        count: 1.5,
        done: 'maybe',
        sizes: [4],
        at: 'noon',
        code: 'X2',
        place: { town: 'x' },
      };
      expect(await codes(resource.do('put', bad))).toEqual([
        'titel unknown',
        'place.town unknown',
        'title pattern',
        'count integer',
        'done boolean',
        'sizes option',
        'at datetime',
        'code read-only',
      ]);
    }
    expect(await codes(list.do('assign', { to: 1, team: 'x' }))).toEqual([expect.stringContaining('exclusive')]);
    expect(got).toEqual([]);
  });

  test('a list of options that was too long to send is checked by the server alone', async () => {
    const { list, got } = await things(format);
    await list.do('assign', { to: 4999 });
    expect(got[0].input).toEqual({ to: 4999 });
    expect(await failureOf(list.do('assign', { to: 5000 }))).toMatchObject({
      code: 'refused',
      problem: { status: 422 },
    });
  });

  test('files go as multipart, and a search as its query', async () => {
    const { list, got } = await things(format);
    await list.do('upload', { scan: new File([Uint8Array.of(0, 255)], 'é.bin'), n: 3, tags: ['a', 'b'] });
    const { scan, ...rest } = got[0].input;
    expect([scan.name, [...new Uint8Array(await scan.arrayBuffer())], rest]).toEqual([
      'é.bin',
      [0, 255],
      { n: 3, tags: ['a', 'b'] },
    ]);
    expect((await list.do('list', { 'page-size': 'a&b=c +é' })).title).toBe('a&b=c +é');
  });
});

describe('what is on offer', () => {
  const notes = async (options) =>
    (await createClient(options).enter(await listen(notesService().service.handler()))).do('listNotes');

  test('it is listed for the page and row by row, with options in place', async () => {
    const page = await notes({ headers: { 'x-user': 'ann' } });
    expect(namesOf(page)).toEqual(['home', 'listNotes', 'addNote']);
    expect(page.items.map(namesOf)).toEqual([['readNote', 'pinNote', 'removeNote'], ['readNote']]);
    expect(page.action('addNote').inputs[1].suggest).toEqual([{ value: 'ann', text: 'Ann' }]);
  });

  test('asking for anything else names it', async () => {
    const page = await notes();
    await expect(page.do('addNotes')).rejects.toThrow(
      `"addNotes" is not on offer at ${page.url}. Did you mean "addNote"? On offer: home, listNotes, addNote. On its rows: readNote, pinNote.`,
    );
    await expect(page.do('pinNote')).rejects.toThrow('"pinNote" is offered by the rows of');
    await expect(page.items[1].do('pinNote')).rejects.toThrow('On offer: readNote.');
    for (const name of ['constructor', '__proto__']) {
      await expect(page.follow(name)).rejects.toMatchObject({ code: 'not-offered' });
      expect([page.can(name), page.embedded(name)]).toEqual([false, []]);
    }
  });

  test('a failure carries the problem and the response, or is returned', async () => {
    const page = await notes({ headers: { 'x-user': 'ann' } });
    await page.items[0].do('pinNote');
    const error = await failureOf(page.items[0].do('pinNote'));
    expect(error).toBeInstanceOf(ClientError);
    expect(error.message).toMatch(/^POST http:\S+\/notes\/1\/pin gave 409 Conflict\. /);
    expect([error.response.status, await error.response.json()]).toEqual([409, error.problem]);

    const returned = await page.items[0].do('pinNote', {}, { throwOnError: false });
    expect([returned.status, returned.error.problem]).toEqual([409, error.problem]);
    const unsent = await (await notes({ throwOnError: false })).do('addNote', {});
    expect([unsent.error.code, unsent.error.response]).toEqual(['invalid-input', undefined]);
    expect(unsent.error.message).toContain('\n  title: ');
  });
});

test.each([
  ['"a"', 'replace', '/', '"a"'],
  ['"a"', 'remove', '/', '"a"'],
  ['W/"a"', 'replace', '/', undefined],
  ['"a"', 'replace', '/other', undefined],
  ['"a"', 'append', '/', undefined],
])('with no version, the ETag %s goes with %s to %s as %s', async (etag, action, href, expected) => {
  const server = await stub(() => wstl([{ name: 'write', action, href }], {}, { etag }));
  await (await createClient().enter(server.url)).do('write');
  expect(server.last().headers['if-match']).toBe(expected);
});

test('a PATCH sends hidden fields back, and a DELETE keeps a password out of its URL', async () => {
  const server = await stub(() =>
    wstl([
      {
        name: 'patch',
        action: 'diff',
        href: '/',
        inputs: [
          { name: 'a', value: 'old' },
          { name: 'nonce', type: 'hidden', value: 'n' },
        ],
      },
      { name: 'leave', action: 'remove', href: '/', inputs: [{ name: 'secret', type: 'password' }] },
    ]),
  );
  const page = await createClient().enter(server.url);
  await page.do('patch');
  await page.do('leave', { secret: 's' });
  expect(server.requests.slice(1).map(({ path, text }) => `${path} ${text}`)).toEqual([
    '/ {"nonce":"n"}',
    '/ {"secret":"s"}',
  ]);
});

test('mistakes in the options are named at once', async () => {
  await expect(createClient().enter('http://127.0.0.1', { timout: 1 })).rejects.toThrow('Did you mean "timeout"?');
  expect(() => createClient({ plugins: [{ name: 'a', middleware: {} }] })).toThrow('middleware of "a" is a function');
  expect(() => createClient({ header: {} })).toThrow('Did you mean "headers"?');
  expect(() => createClient({ format: 'csv' })).toThrow('The client does not read "csv".');
  expect(() => createClient({ timeout: 0 })).toThrow('"timeout" is a number of at least 1');
  expect(() => createClient({ trustedOrigins: ['example.com'] })).toThrow('not an http or https URL');
});
