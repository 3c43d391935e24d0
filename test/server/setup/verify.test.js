import { expect, onTestFinished, test, vi } from 'vitest';
import { createService } from 'westl';

function start(transitions, options, handled = transitions.map(({ name }) => name)) {
  const service = createService({ transitions, ...options });
  for (const name of new Set(handled)) service.on(name, () => ({}));
  return () => service.handler();
}
const one = (transition, options) => start([{ name: 'a', href: '/a', ...transition }], options);
const input = (declared) => one({ action: 'append', inputs: [{ name: 'x', ...declared }] });
const pair = (second, handled) =>
  start(
    [
      { name: 'a', href: '/n/{id}', action: second.action },
      { name: 'b', ...second },
    ],
    {},
    handled,
  );

test.each([
  [`Transition "a" has no handler. Add .on('a', …).`, start([{ name: 'a', href: '/' }], {}, [])],
  ['Transitions "a" and "b" are both DELETE /n/{id}', pair({ href: '/n/{key}/', action: 'remove' })],
  ['only one can have a handler', pair({ href: '/n/{id}{?q}' })],
  ['two transitions are named "a"', pair({ name: 'a', href: '/b' })],
  ['"/a/{id" is not a URI template', one({ href: '/a/{id' })],
  ['write "/a/{id}"', one({ href: '/a/:id' })],
  ['Write "/a"', one({ href: 'a' })],
  ['it has no href', one({ href: undefined })],
  ['cannot be routed', one({ href: '/{a}-{b}' })],
  ['its handler would never run', one({ href: 'https://example.com/' })],
  ['the type "safe" contradicts the action "remove"', one({ type: 'safe', action: 'remove' })],
  ['there is no action "remvoe". Did you mean "remove"?', one({ action: 'remvoe' })],
  ['"Next Page" is not a link relation', one({ rel: ['Next Page'] })],
  ['the library adds a link of that name', one({ name: 'self' })],
  ['there is no kind "tsk". Did you mean "task"?', one({ kind: 'tsk' }, { kinds: { task: { fields: [] } } })],
  [
    'Kind "k": field "f": there is no safe transition "b"',
    one({}, { kinds: { k: { fields: [{ name: 'f', link: 'b' }] } } }),
  ],
  ['constraints: there is no input "y"', one({ constraints: [{ sense: 'mandatory', field: 'y' }] })],
  ['input "x": the pattern [a- is not a regular expression', input({ pattern: '[a-' })],
  [
    'input "x": there is no related list "people"',
    input({ suggest: { related: 'people', value: 'id', text: 'name' } }),
  ],
  ['there is no property "requried". Did you mean "required"?', input({ requried: true })],
  ['write what is under "x-westl" flat', input({ 'x-westl': { maxLength: 8 } })],
  ['min is for numbers and dates', input({ min: 3 })],
  ['max must be a valid date', input({ type: 'date', max: 'today' })],
  ['a select needs its options', input({ type: 'select' })],
  ['belong to the library', input({ name: '_method' })],
  ['There is no limit "bodysize". Did you mean "bodySize"?', one({}, { limits: { bodysize: 1 } })],
  ['There is no phrase "input.requried"', one({}, { phrases: { 'input.requried': '' } })],
  ['There is no option "indentify". Did you mean "identify"?', one({}, { indentify: () => 1 })],
  ['There is no view "lyout"', one({}, { views: { lyout: '' } })],
  ['publicUrl must be an absolute URL', one({}, { publicUrl: '/api' })],
  ['is not an origin', one({}, { trustedOrigins: ['https://example.com/'] })],
])('handler() says: %s', (message, handler) => expect(handler).toThrow(message));

test('a misspelt guard, which would guard nothing, stops the start', () => {
  const service = createService({ transitions: [{ name: 'a', href: '/' }] }).on('a', { alow: () => false }, () => ({}));
  expect(() => service.handler()).toThrow('there is no guard "alow". Did you mean "allow"?');
});

test('.on refuses an unknown name and a second handler', () => {
  const service = createService({ transitions: [{ name: 'home', href: '/' }] }).on('home', () => ({}));
  expect(() => service.on('hom', () => ({}))).toThrow('Did you mean "home"?');
  expect(() => service.on('home', () => ({}))).toThrow('has a handler already');
});

test('a search form and an outside link need no handler', () => {
  const transitions = [
    { name: 'list', href: '/n' },
    { name: 'find', href: '/n' },
    { name: 'help', href: 'https://example.com/' },
  ];
  expect(start(transitions, {}, ['list'])()).toBeTypeOf('function');
});

test.each([
  [['заказ', 'клиент'], undefined, ['"заказ" and "клиент" both have the JSON:API type "resource"']],
  [['café', 'tea', 'cafe'], undefined, ['"café" and "cafe" both have the JSON:API type "cafe"']],
  [['заказ', 'клиент'], ['json'], []],
  [['заказ', 'customer'], undefined, []],
])('the kinds %j, in the formats %j, start with these warnings: %j', (names, formats, expected) => {
  const warning = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warning.mockRestore());
  one({}, { formats, kinds: Object.fromEntries(names.map((name) => [name, { fields: [{ name: 'id' }] }])) })();
  expect(warning.mock.calls.map(([text]) => text)).toEqual(expected.map((text) => expect.stringContaining(text)));
});
