// Mistakes in a table that a service can start on.
import { expect, onTestFinished, test, vi } from 'vitest';
import { createService } from 'westl';
import { parseSource } from '../../../transitions/syntax/parse-text.js';
import { lint } from '../../../transitions/wstl/lint/document.js';
import { serviceFindings } from '../../../transitions/wstl/lint/servable.js';

function warningsOf(transition, kinds) {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  createService({ transitions: [{ name: 'find', href: '/', ...transition }], kinds })
    .on('find', () => ({}))
    .handler();
  return warn.mock.calls.map(([message]) => message);
}

const input = (rules) => ({ inputs: [{ name: 'a', ...rules }] });

test.each([
  [{ target: 'MENU' }, 'Write "menu".'],
  [{ target: 'list items' }, 'Write "item".'],
  [{ target: 'menu,list' }, 'Write "menu list".'],
  [{ paging: true }, 'Choose from: offset, cursor, both.'],
  [input({ type: 'date', value: 'today' }), 'The default "today" is not a value that it takes. A must be a real date'],
  [input({ type: 'select', suggest: ['x'], value: 'y' }), 'one of the options'],
  [input({ type: 'integer', max: 1, example: 2 }), 'The example 2 is not'],
  [input({ value: ['x', 'y'] }), 'Add multiple'],
  [input({ type: 'integer', min: 2, max: 1 }), 'Swap them.'],
  [input({ pattern: ['[a-z]'] }), '"pattern" must be text, not an array. Write it in quotes'],
  [input({ required: 'yes' }), '"required" must be true or false'],
  [input({ maxLength: '5' }), '"maxLength" must be a number'],
  [input({ name: 'lines[].id' }), '{ name: "lines", multiple: true, inputs: [{ name: "id" }] }'],
])('%j is a warning at start-up and an error in a file', async (transition, repair) => {
  expect(warningsOf(transition)).toEqual([expect.stringContaining(repair)]);
  const source = await parseSource(JSON.stringify({ wstl: { actions: [{ name: 'find', href: '/', ...transition }] } }));
  const errors = [...lint(source), ...serviceFindings(source.value)].filter(({ level }) =>
    ['lost', 'breach'].includes(level),
  );
  expect(errors.map(({ message }) => message)).toContainEqual(expect.stringContaining(repair));
});

test('what only code can say is a warning too', () => {
  const kinds = { note: { fields: [{ name: 'id', show: 'hidden' }] } };
  expect(warningsOf(input({ pattern: /a/ }), kinds)).toEqual([
    expect.stringMatching(/^Transition "find": input "a": "pattern" must be text, not a RegExp/),
    expect.stringMatching(/^Kind "note": "show" cannot be "hidden"/),
  ]);
});

test('tags, placeholders, a declared "tag[]" and undefined properties are no mistakes', () => {
  const inputs = [
    { name: 'tag[]', multiple: true, value: ['a', 'b'] },
    { name: 'due', type: 'date', value: '{due}', min: undefined },
    { name: 'n', value: 5 },
  ];
  expect(warningsOf({ target: 'menu list submenu', inputs })).toEqual([]);
});
