// Whatever neither a kind nor an input names stays on the server, at any depth and by every way out.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createService } from 'westl';
import { DESCRIPTION_FORMATS } from '../../descriptions/formats.js';
import { withFormats } from '../../representors/formats.js';
import { start } from '../support/listen.js';

const MARK = 'zqmarkqz';
const FORMATS = withFormats().map(({ name }) => name);

class Model {
  constructor(fields) {
    Object.assign(this, fields);
  }
  toJSON() {
    return { ...this };
  }
}

const { secret } = fc.letrec((tie) => ({
  secret: fc.oneof(
    { maxDepth: 3 },
    fc.constant(MARK),
    fc.array(tie('secret'), { minLength: 1, maxLength: 2 }),
    fc.dictionary(fc.constantFrom('id', 'name', 'title', 'value', MARK), tie('secret'), { minKeys: 1 }),
  ),
}));
const secrets = (...names) => fc.record(Object.fromEntries(names.map((name) => [name, secret])));
const withSecrets = (fields, ...names) =>
  fc
    .tuple(secrets('hash', MARK, ...names), fc.boolean())
    .map(([hidden, isModel]) => (isModel ? new Model({ ...hidden, ...fields }) : { ...hidden, ...fields }));
const person = withSecrets({ id: 2, name: 'Bo' }, 'title', 'code');
const rows = fc
  .record({
    hidden: secrets('name', 'title', 'hash'),
    owner: person,
    reviewer: person,
    author: person,
    watchers: fc.array(person, { minLength: 1, maxLength: 2 }).chain((list) => fc.constantFrom(list, new Set(list))),
    settings: withSecrets({}, 'name', 'id'),
  })
  .map(({ hidden, ...fields }) => ({ ...hidden, ...fields, id: 1, label: 'Milk' }));

const people = { related: 'people', value: 'id', text: 'name' };
const inputs = [
  { name: 'label', required: true },
  { name: 'owner', type: 'select', suggest: people },
  { name: 'reviewer', type: 'select', suggest: [1, 2] },
  { name: 'watchers', type: 'select', multiple: true, suggest: people },
  { name: 'settings', type: 'textarea' },
  { name: 'author', type: 'hidden' },
  { name: 'note', value: 'For {owner} and {watchers}' },
  { name: 'copy', value: '{settings}', readOnly: true },
];

function serviceOf(row, action, hasKind) {
  const kind = hasKind ? 'task' : undefined;
  const load = () => row;
  const guards = { load, version: () => 2 };
  const actions = ['readTask', 'editTask', 'copyTask', 'removeTask', 'addNote', 'byOwner'];
  const seen = [];
  const service = createService({
    transitions: [
      { name: 'listTasks', href: '/', kind: 'task', target: 'menu' },
      { name: 'readTask', href: '/{id}', kind: 'task', target: 'item', rel: ['item'] },
      { name: 'byOwner', href: '/by{?owner,watchers}', kind: 'task', target: 'item', returns: 'collection' },
      { name: 'editTask', href: '/{id}', action, kind, target: 'item', inputs },
      { name: 'copyTask', href: '/{id}/copy', action: 'append', kind, target: 'item', inputs },
      { name: 'removeTask', href: '/{id}', action: 'remove', kind, target: 'item' },
      {
        name: 'addNote',
        href: '/{id}/notes',
        action: 'append',
        inputs: [{ name: 'label', required: true }],
        target: 'item',
      },
    ],
    kinds: {
      task: {
        fields: [{ name: 'id' }, { name: 'label' }, { name: 'owner.name' }, { name: 'author', type: 'integer' }],
      },
    },
    related: { people: [row.owner] },
  })
    .on('listTasks', () => ({ data: [row], actions }))
    .on('byOwner', () => ({ data: [row] }))
    .on('readTask', { load }, () => ({
      data: row,
      actions: [...actions, { name: 'copyTask', values: { settings: row.settings } }],
    }));
  for (const name of ['editTask', 'copyTask', 'removeTask', 'addNote'])
    service.on(name, guards, ({ input, updated }) => {
      seen.push(input);
      return updated(name === 'copyTask' ? 'byOwner' : 'readTask', row);
    });
  return { handler: service.handler(), seen };
}

function* requests(method) {
  const forms = ['/1?_form=editTask', '/1?_form=removeTask', '/1/copy?_form=copyTask', '/1/notes?_form=addNote'];
  const post = (path, fields) => [path, { method: 'POST', body: new URLSearchParams(fields), redirect: 'manual' }];
  for (const format of FORMATS) {
    const as = (path) => `${path}${path.includes('?') ? '&' : '?'}_format=${format}`;
    for (const path of ['/', '/1', ...forms]) yield [200, as(path)];
    yield [422, ...post(as('/1'), { _method: method, label: '' })];
    yield [412, ...post(as('/1'), { _method: method, label: 'x', owner: '', settings: 'x', _version: 1 })];
    yield [422, ...post(as('/1/notes'), { label: '' })];
    yield [format === 'html' ? 303 : 200, ...post(as('/1/copy'), { label: 'x' })];
  }
  for (const { name } of DESCRIPTION_FORMATS) yield [200, `/_description?_format=${name}`];
  yield [200, '/1', { method: 'OPTIONS' }];
}

test('no marked property is in any format, form, error page, header or description', async () => {
  const property = fc.asyncProperty(
    rows,
    fc.constantFrom('diff', 'replace'),
    fc.boolean(),
    async (row, action, hasKind) => {
      const { url, close } = await start(serviceOf(row, action, hasKind).handler);
      try {
        for (const [status, path, init] of requests(action === 'diff' ? 'PATCH' : 'PUT')) {
          const response = await fetch(url + path, init);
          const whole = `${[...response.headers].join('\n')}\n${await response.text()}`;
          expect(response.status, path).toBe(status);
          expect(whole, path).not.toContain(MARK);
        }
      } finally {
        await close();
      }
    },
  );
  await fc.assert(property, { seed: 13, numRuns: 8, endOnFailure: true });
});

test('a select over a row that holds whole people has their ids, and an object that no form can show is kept', async () => {
  const [row] = fc.sample(rows, { seed: 1, numRuns: 1 });
  for (const action of ['diff', 'replace']) {
    const { handler, seen } = serviceOf(row, action, true);
    const { url, close } = await start(handler);
    const { wstl } = await (await fetch(`${url}/1?_form=editTask`)).json();
    const values = Object.fromEntries(wstl.actions.at(-1).inputs.map(({ name, value }) => [name, value]));
    expect(values).toMatchObject({ owner: 2, reviewer: 2, settings: undefined, watchers: expect.arrayContaining([2]) });
    expect(await (await fetch(`${url}/1?_format=json`)).json()).toEqual({
      id: 1,
      label: 'Milk',
      owner: { name: 'Bo' },
      author: 2,
    });
    const body = new URLSearchParams({ label: 'Tea', owner: 2, settings: '' });
    await fetch(`${url}/1`, { method: action === 'diff' ? 'PATCH' : 'PUT', body });
    await close();
    expect(seen[0].owner).toBe(2);
    expect(seen[0].settings).toBe(action === 'diff' ? undefined : row.settings);
  }
});

test('a JSON field that its kind sends whole is edited as text, and a name that it sends heads the form', async () => {
  const row = { id: 1, name: 'Milk', settings: { a: [1] } };
  const load = () => row;
  const service = createService({
    transitions: [
      { name: 'read', href: '/{id}', kind: 'task', target: 'item' },
      { name: 'edit', href: '/{id}', action: 'diff', inputs: [{ name: 'settings', type: 'textarea' }] },
    ],
    kinds: { task: { fields: [{ name: 'name' }, { name: 'settings', type: 'json' }] } },
  })
    .on('read', { load }, () => ({ data: row }))
    .on('edit', { load }, ({ updated }) => updated('read'));
  const { url, close } = await start(service.handler());
  const page = await (await fetch(`${url}/1?_form=edit&_format=html`)).text();
  await close();
  expect(page).toContain('<p class="plain">Milk</p>');
  expect(page).toContain('{&quot;a&quot;:[1]}</textarea>');
});
