// The requirements of the WeSTL specification, one test each: what is sent, what is read, and what the linter says.
import { expect, test } from 'vitest';
import { actionsOf, createService, methodOf, optionsOf, render } from 'westl';
import { checkInput } from '../../../transitions/inputs/check.js';
import { parseSource } from '../../../transitions/syntax/parse-text.js';
import { hasTarget } from '../../../transitions/transition.js';
import { lint } from '../../../transitions/wstl/lint/document.js';
import { wireFaults } from '../../../transitions/wstl/lint/wire.js';
import { readDesign, readWstl } from '../../../transitions/wstl/read.js';
import { listen } from '../../support/listen.js';
import { notesService, transitions } from '../../support/notes.ts';

const WSTL = 'application/prs.wstl+json';
const withAction = (action, rest) => ({ actions: [{ name: 'a', href: '/', ...action }], ...rest });
const withInput = (input, rest) => withAction({ inputs: [{ name: 'i', ...input }] }, rest);
const read = (wstl) => readWstl({ wstl });
const inputOf = (wstl) => read(wstl).actions[0].inputs[0];
const options = (wstl) => optionsOf(read(wstl), inputOf(wstl));
const errorsFor = (input, sent) => checkInput(read(withInput(input)).actions[0], sent).errors.map(({ code }) => code);

async function said(wstl) {
  return lint(await parseSource(JSON.stringify({ wstl }))).map(({ level, message }) => `${level}: ${message}`);
}
async function levels(wstl) {
  return (await said(wstl)).map((line) => line.split(':')[0]);
}
async function notes(path, accept = WSTL) {
  const url = await listen(notesService().service.handler());
  return fetch(url + path, { headers: { accept, 'x-user': 'ann' } });
}
const sent = async (path) => (await (await notes(path)).json()).wstl;

test('1 document: valid JSON with the root key wstl, as application/prs.wstl+json', async () => {
  for (const path of ['/', '/notes', '/notes/1', '/notes?_form=addNote', '/_description']) {
    const answer = await notes(path);
    const text = await answer.text();
    expect(answer.headers.get('content-type').split(';')[0]).toBe(WSTL);
    expect([Object.keys(JSON.parse(text)), lint(await parseSource(text))]).toEqual([['wstl'], []]);
  }
  expect(() => readWstl({ actions: [] })).toThrow('the key "wstl"');
  expect(await wireFaults('{ "wslt": {} }')).toEqual([expect.stringMatching(/^1:3: .* Did you mean "wstl" by "wslt"/)]);
  expect(await wireFaults('wstl: {}')).toEqual([expect.stringMatching(/^1:1: .* not JSON/)]);
});

test('2 modes: design-time has every transition, runtime those that apply, with the data', async () => {
  const [design, runtime] = [await sent('/_description'), await sent('/notes/2')];
  expect([design.actions.map(({ name }) => name), design.data]).toEqual([
    transitions.map(({ name }) => name),
    undefined,
  ]);
  expect(runtime.actions.map(({ name }) => name)).toEqual(['self', 'home', 'listNotes']);
  expect(runtime.data).toMatchObject([{ title: 'Eggs' }]);
});

test('3 parts: each may be absent, and a reader carries on', async () => {
  const whole = withAction({}, { title: 'T', content: { text: 'C' }, data: [{ id: 1 }], related: { list: [] } });
  for (const key of Object.keys(whole)) {
    const { [key]: _, ...wstl } = whole;
    expect(await said(wstl)).toEqual([]);
    expect(await render({ wstl }, 'html')).toContain('</html>');
  }
  expect(readDesign({ wstl: {} })).toEqual({ transitions: [] });
});

test('4 actions and data: arrays of objects, and a data object holds any JSON', async () => {
  const row = { a: [1, { b: null }], c: false, name: 7 };
  expect([read({ data: [row] }).items[0].data, await said({ data: [row] })]).toEqual([row, []]);
  expect((await sent('/notes/1')).data).toHaveLength(1);
  expect(await said({ actions: {}, data: [1] })).toEqual([
    'lost: "actions" must be an array, not an object.',
    'lost: An entry of "data" must be an object, not 1.',
  ]);
});

test('5 related: an object of named arrays', async () => {
  expect((await sent('/notes')).related).toEqual({ people: [{ id: 'ann', name: 'Ann' }] });
  expect(await said({ related: [] })).toEqual(['lost: "related" must be an object, not an array.']);
  expect(await said({ related: { people: {} } })).toEqual(['lost: "people" must be an array, not an object.']);
});

test('6 content: a missing or unknown type means text, and with neither property it is ignored', async () => {
  const contentOf = (content) => read({ content }).content;
  for (const type of ['html', 'markdown', 'text']) expect(contentOf({ type, text: 'x' })).toEqual({ type, text: 'x' });
  for (const type of [undefined, 'rtf']) expect(contentOf({ type, text: 'x' })).toEqual({ type: 'text', text: 'x' });
  expect([contentOf({}), await said({ content: {} })]).toEqual([undefined, []]);
  expect(await said({ content: { type: 'markdwn' } })).toEqual([
    'slip: "type" cannot be "markdwn", so it reads as "text". Did you mean "markdown"?',
  ]);
});

test('7 action: only name is required, and the optional properties are kept', async () => {
  const action = {
    ...{ name: 'a', description: 'D', type: 'safe', action: 'read', target: 'x', prompt: 'P', href: '/' },
    ...{ rel: ['up'], kind: 'k', inputs: [{ name: 'i' }] },
  };
  expect(readDesign({ wstl: { actions: [action, { name: 'b' }] } }).transitions).toEqual([action, { name: 'b' }]);
  expect(await said({ actions: [action, { name: 'b' }, {}] })).toEqual(['lost: An entry of "actions" needs a "name".']);
});

test('8 action type: safe or unsafe', async () => {
  const types = Object.fromEntries((await sent('/notes')).actions.map(({ name, type }) => [name, type]));
  expect(types).toMatchObject({ self: 'safe', listNotes: 'safe', addNote: 'unsafe', removeNote: 'unsafe' });
  expect(await said(withAction({ type: 'save' }))).toEqual(['lost: "type" cannot be "save". Did you mean "safe"?']);
});

test('9 action action: read, append, replace, remove or diff, and update reads as replace', async () => {
  const verbs = ['read', 'append', 'replace', 'remove', 'diff', 'update'];
  const { actions } = read({ actions: verbs.map((action) => ({ name: action, action })) });
  expect(actions.map(methodOf)).toEqual(['GET', 'POST', 'PUT', 'DELETE', 'PATCH', 'PUT']);
  expect(actions.at(-1).action).toBe('replace');
  expect([await levels(withAction({ action: 'update' })), await levels(withAction({ action: 'POST' }))]).toEqual([
    ['liberty'],
    ['lost'],
  ]);
});

test('10 target: space-separated tags', async () => {
  const [action] = read(withAction({ target: 'list  submenu item' })).actions;
  expect(['list', 'item', 'menu'].map((tag) => hasTarget(action, tag))).toEqual([true, true, false]);
  expect(await said(withAction({ target: ['menu'] }))).toEqual(['lost: "target" must be text, not an array.']);
});

test('11 href: an RFC 3986 URI, so no braces', async () => {
  const actions = [...(await sent('/notes')).actions, ...(await sent('/_description')).actions];
  expect(actions.filter(({ href }) => /[{}]/.test(href ?? ''))).toEqual([]);
  expect(actions.filter((action) => action['x-westl']?.template)).toHaveLength(6);
  const verdicts = [
    'http://[::1]:80/a?b=%20#c',
    '',
    '/a/{id}',
    '/a/{id',
    '/a b',
    '/é',
    '/%zz',
    '/a[0]',
    '/#a#b',
    'http://a:b/',
  ];
  expect((await Promise.all(verdicts.map((href) => levels(withAction({ href }))))).map(String)).toEqual([
    ...['', '', 'liberty', 'lost'],
    ...Array(6).fill('breach'),
  ]);
});

test('12 rel: an array of lower-case tokens or URIs', async () => {
  expect(await said(withAction({ rel: ['edit-form', 'https://example.org/rels/Pin'] }))).toEqual([]);
  expect(await levels(withAction({ rel: ['editForm', '/rels/pin'] }))).toEqual(['breach', 'breach']);
  expect(await said(withAction({ rel: 'up item' }))).toEqual(['breach: "rel" must be an array. Write ["up","item"].']);
  const service = createService({ transitions: [{ name: 'a', href: '/', rel: ['editForm'] }] }).on('a', () => ({}));
  expect(() => service.handler()).toThrow('"editForm" is not a link relation');
});

test('13 input: only name is required, and the optional properties are kept', async () => {
  const input = { name: 'i', prompt: 'P', value: 'v', readOnly: true, required: true, pattern: 'v', type: 'select' };
  const wstl = withInput({ ...input, suggest: [{ value: 'v', text: 'V' }] });
  expect([inputOf(wstl), await said(wstl)]).toEqual([wstl.actions[0].inputs[0], []]);
  expect(await said(withAction({ inputs: [{ name: 'i' }, { prompt: 'P' }] }))).toEqual([
    'lost: An entry of "inputs" needs a "name".',
  ]);
});

test('14 value: may be blank, or hold a placeholder that is resolved at runtime', async () => {
  const inputs = [
    { name: 'blank', value: '' },
    { name: 'subject', value: 'Re: {title}' },
  ];
  const document = read(withAction({ href: '/{id}', target: 'item', inputs }, { data: [{ id: 1, title: 'Milk' }] }));
  expect(actionsOf(document, document.items[0])[0].inputs.map(({ value }) => value)).toEqual(['', 'Re: Milk']);
  expect(await said(withAction({ inputs }))).toEqual([]);
  expect(await said(withInput({ value: { id: null } }))).toEqual([
    expect.stringContaining('{placeholder} needs quotes'),
  ]);
});

test('15 readOnly and required: anything but true means false', async () => {
  expect([errorsFor({ required: true }, {}), errorsFor({ readOnly: true }, { i: 'x' })]).toEqual([
    ['required'],
    ['read-only'],
  ]);
  for (const flag of [undefined, 'true', 1, null])
    expect([errorsFor({ required: flag }, {}), errorsFor({ readOnly: flag }, { i: 'x' })]).toEqual([[], []]);
  expect(await said(withInput({ required: 'true' }))).toEqual([
    'breach: "required" must be true or false, so "true" reads as false.',
  ]);
});

test('16 pattern: matched against the whole value, and not applied to an empty one', async () => {
  expect(['a', 'ab', 'xb', ''].map((i) => String(errorsFor({ pattern: 'a|b' }, { i })))).toEqual([
    '',
    'pattern',
    'pattern',
    '',
  ]);
  expect(await levels(withInput({ pattern: '(' }))).toEqual(['lost']);
  expect(await said(withInput({ pattern: '[a-z_-]+' }))).toEqual([
    'liberty: Browsers ignore this pattern. They accept it as [a-z_\\-]+',
  ]);
});

test('17 input type: textarea or select, and any other is a plain text input', async () => {
  const control = async (type) =>
    (await render({ wstl: withInput({ type, suggest: [{ value: 'v' }] }) }, 'html')).match(/<(\w+)[^>]* name="i"/)[1];
  expect(await Promise.all(['textarea', 'select', undefined, 'slider'].map(control))).toEqual([
    'textarea',
    'select',
    'input',
    'input',
  ]);
  expect([inputOf(withInput({ type: 'slider' })), await levels(withInput({ type: 'slider' }))]).toEqual([
    { name: 'i' },
    ['slip'],
  ]);
  const written = JSON.parse(await render({ wstl: withInput({ type: 'date' }) }, 'wstl'));
  expect(written.wstl.actions[0].inputs).toEqual([{ name: 'i', 'x-westl': { type: 'date' } }]);
});

test('18 suggest array: where value or text is missing, the other serves for both', async () => {
  const wstl = withInput({ suggest: [{ value: 'S', text: 'Small' }, { value: 'M' }, { text: 'Large' }, {}] });
  expect(options(wstl).map(({ value, text }) => `${value} ${text}`)).toEqual(['S Small', 'M M', 'Large Large']);
  expect(await levels(wstl)).toEqual(['breach']);
});

test('19 suggest object: ignored if a property is missing or matches nothing', async () => {
  const related = { people: [{ id: 1, name: 'Ann' }] };
  const suggest = { related: 'people', value: 'id', text: 'name' };
  expect(options(withInput({ suggest }, { related }))).toEqual([{ value: 1, text: 'Ann' }]);
  for (const key of Object.keys(suggest)) {
    for (const changed of [undefined, 'other']) {
      const wstl = withInput({ suggest: { ...suggest, [key]: changed } }, { related });
      expect([options(wstl), await said(wstl)]).toEqual([
        undefined,
        [expect.stringContaining('suggestion is ignored')],
      ]);
    }
  }
});

test("20 extensions: ours are enclosed in one object, and other people's are passed on", async () => {
  const addNote = (await sent('/notes')).actions.find(({ name }) => name === 'addNote');
  expect(addNote.inputs[0]).toEqual({ name: 'title', required: true, 'x-westl': { maxLength: 80 } });
  const acme = { hint: 'Go' };
  const wstl = withAction({ acme, inputs: [{ name: 'i', acme }] }, { acme, version: '3', data: [{ acme }] });
  expect(JSON.parse(await render({ wstl }, 'wstl')).wstl).toMatchObject(wstl);
  expect(await levels(withInput({ acme, maxLength: 3, hint: 'Go' }))).toEqual(['flat', 'doubt']);
});

test('what real documents do is read, and the linter says so', async () => {
  const text = `{ "wstl": { "content": "Hello",
    "actions": [{ "name": "open", "href": "/n/{id}", "target": "item", "inputs": [{ "name": "i", "requried": true }] }],
    "data": [{ "id": 1 },] } }`;
  const source = await parseSource(text);
  expect(readWstl(source.value)).toMatchObject({ content: { text: 'Hello' }, items: [{ actions: { open: '/n/1' } }] });
  expect(lint(source).map(({ line, column, level }) => `${line}:${column} ${level}`)).toEqual([
    ...['1:13 liberty', '2:35 liberty', '2:98 slip', '3:25 liberty'],
  ]);
  expect(await wireFaults(text)).toHaveLength(3);
  expect((await (await notes('/', 'application/vnd.wstl+json')).json()).wstl.title).toBe('Home');
});
