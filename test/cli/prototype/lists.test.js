// Orders, exports, files, bulk actions and keys in what `westl serve` makes.
import { expect, test } from 'vitest';
import { loadDesign } from 'westl';
import { withHrefs } from '../../../cli/prototype/hrefs.js';
import { createPrototype } from '../../../cli/prototype/service.js';
import { describeDesign } from '../../../descriptions/formats.js';
import { backOffice } from '../../support/back-office.ts';
import { listen } from '../../support/listen.js';
import { saved } from '../../support/saved.js';

async function site(design) {
  const url = await listen(createPrototype(design).handler());
  const send = (path, body, more) => {
    const headers = { accept: 'application/json', 'content-type': 'application/json', ...more };
    return fetch(url + path, { method: body ? 'POST' : 'GET', headers, body: JSON.stringify(body) });
  };
  return { url, send, json: async (...request) => (await send(...request)).json() };
}

test.each([undefined, 'offset', 'cursor', 'both'])(
  'a list with the paging %s is sorted, and exported',
  async (paging) => {
    const transitions = [{ name: 'list', href: '/rows', paging, sort: ['n'], export: paging !== undefined }];
    const data = Array.from({ length: 250 }, (_, at) => ({ n: (at * 7) % 250 }));
    const { json } = await site({ transitions, data });
    const rows = await json('/rows?_sort=-n&_all=true');
    expect(rows.map(({ n }) => n)).toEqual(data.map((_, at) => 249 - at));
  },
);

test('the example writes once, removes in bulk and gives a file', async () => {
  const { url, send, json } = await site(await loadDesign('examples/library.yaml'));
  for (const _ of [1, 2]) await send('/books', { title: 'Emma', author: 'Austen' }, { 'idempotency-key': 'a' });
  const results = await json('/_bulk/removeBook', { _rows: [1, 4, 5].map((id) => `${url}/books/${id}`) });
  expect(results.map(({ status }) => status)).toEqual([204, 204, 404]);
  const file = await send('/orders/1/print');
  expect(file.headers.get('content-disposition')).toBe('attachment; filename="Corner bookshop - Print.txt"');
  expect(await file.text()).toContain('printOrder');
  expect((await send('/orders/2/print')).status).toBe(404);
});

test("a file with no href gets a path of its own, and is never a row's page", async () => {
  const transitions = [
    { name: 'scan', kind: 'note', target: 'item', returns: 'file' },
    { name: 'report', target: 'menu', returns: 'file' },
    { name: 'read', kind: 'note', target: 'item' },
    { name: 'add', kind: 'note', action: 'append', inputs: [{ name: 'text' }] },
  ];
  const { url, send } = await site({ transitions });
  expect((await send('/note', { text: 'a' })).headers.get('location')).toBe(`${url}/note/1`);
  for (const path of ['/note/1/scan', '/report']) expect(await (await send(path)).text()).toContain('stands in');
});

test.each(['/tickets', '/_description'])("the back office's %s stands in for a design", async (path) => {
  const answer = await fetch((await listen(backOffice().handler)) + path, { headers: { cookie: 'session=ann' } });
  const design = await loadDesign(saved('a.json', await answer.text()));
  const { url, send, json } = await site(design);
  await send('/tickets', { title: 'Zebra' });
  const [first] = await json('/tickets?_sort=-title&_all=true');
  expect(first.title).toBe('Zebra');
  expect(await (await send(`/tickets/${first.id}/print`)).text()).toContain('stands in');
  const _rows = [`${url}/tickets/${first.id}`];
  expect(await json('/_bulk/removeTicket', { _rows })).toMatchObject([{ status: 204 }]);
  const { paths } = JSON.parse(await describeDesign(withHrefs(design), 'openapi', { formats: [] }));
  expect(paths['/_bulk/removeTicket'].post.parameters.map(({ name }) => name)).toContain('Idempotency-Key');
});
