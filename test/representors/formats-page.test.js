// What docs/reference/formats.md shows is what a service sends and reads.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createService } from 'westl';
import { withFormats } from '../../representors/formats.js';
import { listen } from '../support/listen.js';
import { fromYaml } from './support/readers.js';

const page = readFileSync('docs/reference/formats.md', 'utf8');

/** The examples under a heading, in order. */
function examplesUnder(heading) {
  const section = page.split(/^#+ /m).find((text) => text.startsWith(`${heading}\n`));
  return Array.from(section.matchAll(/^```\w+\n(.*?)^```$/gms), ([, text]) => text);
}

async function startNotes() {
  const item = { href: '/notes/{id}', target: 'item', kind: 'note' };
  const transitions = [
    { name: 'listNotes', href: '/notes', prompt: 'Notes' },
    { name: 'readNote', rel: ['item'], ...item },
    { name: 'editNote', action: 'diff', inputs: [{ name: 'title', maxLength: 80 }], ...item },
  ];
  const kinds = { note: { title: 'title', fields: [{ name: 'id' }, { name: 'title' }] } };
  const note = { id: '7', title: 'Milk' };
  const load = () => note;
  const service = createService({ transitions, kinds, publicUrl: 'https://example.com' })
    .on('listNotes', () => ({ data: [note], actions: ['editNote'] }))
    .on('readNote', { load }, ({ item }) => ({ data: item, actions: ['editNote'] }))
    .on('editNote', { load }, ({ input, updated }) => updated('readNote', Object.assign(note, input)));
  return listen(service.handler());
}

test('the table has every format with its media types', () => {
  for (const { name, mediaTypes } of withFormats()) {
    const line = page.split('\n').find((text) => text.startsWith(`| \`${name}\` |`));
    expect(line?.match(/(?<=`)\w+\/[\w.+-]+(?=`)/g), name).toEqual([...mediaTypes]);
  }
});

test.each([
  ['WeSTL', '/notes', 'application/prs.wstl+json'],
  ['HAL', '/notes/7', 'application/hal+json'],
  ['HAL-FORMS', '/notes/7', 'application/prs.hal-forms+json'],
  ['Siren', '/notes/7', 'application/vnd.siren+json'],
  ['Collection+JSON', '/notes/7', 'application/vnd.collection+json'],
  ['JSON:API', '/notes/7', 'application/vnd.api+json'],
  ["Jansen's resources", '/notes/7', 'application/x-resource+yaml'],
])('%s: the answer for %s', async (heading, path, accept) => {
  const parse = accept.endsWith('yaml') ? fromYaml : JSON.parse;
  const text = await (await fetch((await startNotes()) + path, { headers: { accept } })).text();
  expect(parse(examplesUnder(heading)[0])).toEqual(parse(text));
});

test.each([
  ['Collection+JSON', 'application/vnd.collection+json'],
  ['JSON:API', 'application/vnd.api+json'],
  ["Jansen's resources", 'application/x-resource+xml'],
])('%s: the request body', async (heading, type) => {
  const headers = { 'content-type': type, accept: 'application/json' };
  const init = { method: 'PATCH', headers, body: examplesUnder(heading)[1] };
  expect(await (await fetch(`${await startNotes()}/notes/7`, init)).json()).toEqual({ id: '7', title: 'Tea' });
});
