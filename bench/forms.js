// What searched options cost: with the length of their list, with the lines of a form, and in each row of a page.
import { createServer } from 'node:http';
import { createService } from '../dist/index.js';
import { listen, median } from './load.js';

const track = { name: 'trackId', type: 'select', suggest: { related: 'tracks', value: 'id', text: 'name' } };

/** The list stands for a table with an index, so what is measured is the library's share. */
async function serve(count, isSearched) {
  const rows = Array.from({ length: count }, (_, id) => ({ id, name: `Track ${id}` }));
  const calls = { find: 0 };
  const searched = {
    search: ({ limit }) => rows.slice(0, limit),
    find: ({ values }) => ++calls.find && values.flatMap((id) => rows[id] ?? []),
  };
  const service = createService({
    transitions: [
      { name: 'list', href: '/' },
      { name: 'edit', href: '/{id}', action: 'diff', target: 'item', inputs: [track] },
      {
        name: 'add',
        href: '/',
        action: 'append',
        inputs: [{ name: 'lines', multiple: true, maxItems: 200, inputs: [track] }],
      },
    ],
    related: { tracks: isSearched ? searched : rows },
  })
    .on('list', () => ({ data: rows.slice(0, 25).map(({ id }) => ({ id, trackId: id })), actions: ['edit'] }))
    .on('edit', ({ removed }) => removed('list'))
    .on('add', ({ removed }) => removed('list'));
  const server = createServer(service.handler());
  const url = `http://127.0.0.1:${await listen(server)}`;
  const ask = async (path, init) => {
    const response = await fetch(url + path, init);
    if (!response.ok) throw new Error(`${path}: ${response.status}`);
    return response.text();
  };
  return { ask, calls, close: () => server.close().closeAllConnections() };
}

const lines = Array.from({ length: 200 }, (_, trackId) => ({ trackId }));
const order = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ lines }) };

export async function options() {
  const sizes = await Promise.all([1000, 1_000_000].map((count) => serve(count, true)));
  const results = [];
  for (const [work, ...request] of [
    ['a form, as HTML', '/?_form=add&_format=html'],
    ['a check of 200 lines', '/', order],
  ]) {
    const times = [[], []];
    const before = sizes[1].calls.find;
    for (let turn = 0; turn < 600; turn++) {
      const start = performance.now();
      await sizes[turn % 2].ask(...request);
      times[turn % 2].push(performance.now() - start);
    }
    const ratio = Number((median(times[1]) / median(times[0])).toFixed(2));
    results.push({ work, '1,000,000 options against 1,000': ratio, finds: (sizes[1].calls.find - before) / 300 });
  }
  for (const { close } of sizes) close();
  return results;
}

export async function optionsInRows() {
  const [inline, searched] = await Promise.all([serve(500, false), serve(500, true)]);
  const results = [];
  for (const format of ['json', 'hal-forms', 'siren']) {
    const [first, second] = await Promise.all([inline, searched].map(({ ask }) => ask(`/?_format=${format}`)));
    results.push({ format, 'bytes with 500 inline': first.length, 'with 500 searched': second.length });
  }
  for (const { close } of [inline, searched]) close();
  return results;
}
