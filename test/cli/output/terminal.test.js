// What `get` and `do` do only on a terminal: questions, the progress bar, and keeping within its width.
import { PassThrough } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, test } from 'vitest';
import { askMissing } from '../../../cli/browse/forms/missing-inputs.js';
import { progressLine } from '../../../cli/output/progress-bar.js';
import { listing, table } from '../../../cli/output/table.js';

describe('questions', () => {
  const action = {
    name: 'add',
    action: 'append',
    type: 'unsafe',
    inputs: [
      { name: 'title', prompt: 'Title', required: true },
      { name: 'tags', multiple: true },
      { name: 'owner', type: 'select', value: 1, suggest: ['Ann', 'Bob'].map((text, at) => ({ value: at + 1, text })) },
      { name: 'pin', type: 'password' },
      { name: 'code', readOnly: true, value: 'X' },
    ],
  };

  /** Types one of `keys` at each question. */
  function typing(keys, given = []) {
    const [stdin, stderr] = [new PassThrough(), new PassThrough().setEncoding('utf8')];
    let shown = '';
    stderr.on('data', (text) => {
      shown += stripVTControlCharacters(text).replaceAll('\r', '');
      if (text.endsWith(': ')) setImmediate(() => stdin.write(keys.shift() ?? '\x04'));
    });
    return { stdin, answers: askMissing(action, new Map(given), { stdin, stderr }), screen: () => shown };
  }

  test('with nothing given, the whole form is asked, a bad answer again, and a password unseen', async () => {
    const { answers, screen } = typing(['\r', 'Milk\r', 'a\r', 'b\r', '\r', 'Cy\r', 'bob\r', 's3cret\r']);
    expect(Object.fromEntries(await answers)).toEqual({ title: 'Milk', tags: ['a', 'b'], owner: 2, pin: 's3cret' });
    expect(screen().split('\n')).toEqual([
      'Title: ',
      '  Title is required.',
      'Title: Milk',
      'tags (one a line, then an empty line; optional): a',
      '  and: b',
      '  and: ',
      'owner (one of 1 (Ann), 2 (Bob)) [1]: Cy',
      '  Owner must be one of the options.',
      'owner (one of 1 (Ann), 2 (Bob)) [1]: bob',
      'pin (optional): ',
      '',
    ]);
  });

  test('with something given, only what is required is asked', async () => {
    const { answers, screen } = typing(['Milk\r'], [['tags', 'a']]);
    expect([Object.fromEntries(await answers), screen()]).toEqual([{ tags: 'a', title: 'Milk' }, 'Title: Milk\n']);
  });

  test.each(['\x04', '\x03', 'Milk\rx\x03', 'Milk\r\r\r\r\x03'])(
    '%j stops it, and lets go of the terminal',
    async (keys) => {
      const { answers, stdin } = typing([keys]);
      await expect(answers).rejects.toThrow('Nothing was sent');
      expect(stdin.isPaused()).toBe(true);
    },
  );
});

test.each([
  [{ state: 'running', completed: 1, total: 4 }, 79, '[######------------------] 25% 1/4'],
  [{ state: 'running', completed: 1, total: 4, detail: 'Copying\nthe rows' }, 24, '[##------] 25% 1/4 Copy…'],
  [{ state: 'running', completed: 9, total: 4 }, 24, '[########] 100% 9/4'],
  [{ state: 'running', completed: 7 }, 79, 'Working… 7'],
  [{ state: 'done' }, 24, '[########] 100%'],
])('the progress %j in %i columns', (progress, room, line) => {
  expect(progressLine(progress, room)).toBe(line);
});

test('a table narrows its widest columns and then drops the last, counting wide characters as two', () => {
  const rows = [
    ['id', 'Title', 'Status'],
    ['1', '日本語のとても長い題名です', 'open'],
  ];
  expect(table(rows, 26)).toEqual({ lines: ['id  Title           Status', '1   日本語のとて…   open'], dropped: [] });
  expect(table(rows, 20)).toEqual({ lines: ['id  Title', '1   日本語のとても…'], dropped: ['Status'] });
});

test('a listing cuts nothing: it wraps beside its heads, or below them', () => {
  const rows = [['title=TEXT', 'required; at most 200 characters']];
  expect(listing(rows, 38)).toEqual([['title=TEXT  required; at most 200', '            characters']]);
  expect(listing(rows, 24)).toEqual([['title=TEXT', '    required; at most', '    200 characters']]);
});
