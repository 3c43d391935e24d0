import { expectTypeOf } from 'vitest';
import { defineTransitions } from 'westl';
import { createClient, type Page, type Plugin } from 'westl/client';
import { z } from 'zod';
import type { transitions as tickets } from '../support/back-office.js';
import type { transitions as invoices } from '../support/invoices.js';

const transitions = defineTransitions([
  { name: 'home', href: '/' },
  { name: 'list', href: '/rows', inputs: [{ name: 'q' }] },
  { name: 'read', href: '/rows/{id}', target: 'item' },
  {
    name: 'add',
    href: '/rows',
    action: 'append',
    inputs: [
      { name: 'title', required: true },
      { name: 'size', type: 'select', suggest: ['s', 'l'] },
      { name: 'count', type: 'integer' },
      { name: 'due', type: 'date' },
      { name: 'place.city' },
    ],
  },
  { name: 'edit', href: '/rows/{id}', action: 'diff', inputs: [{ name: 'title', required: true }, { name: 'note' }] },
]);

declare module 'westl/client' {
  interface PageExtensions {
    isEmpty(): boolean;
  }
}

const plugin: Plugin = {
  name: 'empty',
  middleware: (request, next) => next(request),
  extend: { page: (page) => ({ isEmpty: () => page.items.length === 0 }) },
};

const client = createClient<typeof transitions>({ plugins: [plugin], cache: new Map(), logger: console, fetch });
const home = await client.omitting('empty').enter('http://localhost');
const list = await home.using('empty').do('list', { q: 'milk' });
expectTypeOf(list).toEqualTypeOf<Page<typeof transitions>>();
expectTypeOf(list.isEmpty()).toBeBoolean();
expectTypeOf(list.action('add').method).toBeString();
expectTypeOf(list.action('add').inputs[0]?.suggest?.[0]?.text).toEqualTypeOf<string | undefined>();
await home.do('home');
await home.do('home', {}, { timeout: 1 });
await home.do('add', { title: 'a', size: 's', count: 1, place: { city: 'b' } });
await list.items[0]?.do('edit', { note: null });
await (await client.enterDescription(transitions, { baseUrl: 'http://localhost' })).do('read', { id: 1 });
await (await createClient().enter('http://localhost')).do('anything', { at: 'all' });

// @ts-expect-error: no such transition
await home.do('lits');
// @ts-expect-error: no such transition, on a row
list.items[0]?.can('edti');
// @ts-expect-error: no such input
await home.do('list', { query: 'milk' });
// @ts-expect-error: it takes no input
await home.do('home', { q: 'milk' });
// @ts-expect-error: the required input is missing
await home.do('add');
// @ts-expect-error: not one of the options
await home.do('add', { title: 'a', size: 'm' });
// @ts-expect-error: not a number
await home.do('add', { title: 'a', count: '1' });
// @ts-expect-error: a required input cannot be cleared
await list.items[0]?.do('edit', { title: null });
// @ts-expect-error: not a format that the client reads
createClient({ format: 'csv' });

(await createClient<typeof transitions>().enter('/')).do('add', { title: 'a', due: new Date() });

const shop = await createClient<typeof invoices>().enter('/');
await shop.do('addInvoice', {
  customer: 'a',
  lines: [
    { trackId: 1, price: 2.5 },
    { trackId: 2, price: '0.10' },
  ],
});
await shop.do('editInvoice', { 'lines.0.quantity': 2, 'lines.1': null });
await shop.do('readInvoice', { id: 1 });
expectTypeOf((await shop.searchOptions('addInvoice', 'lines.trackId', 'a'))[0]?.text).toEqualTypeOf<
  string | undefined
>();
expectTypeOf(shop.action('addInvoice').inputs[1]?.inputs?.[1]?.suggest?.[0]?.text).toEqualTypeOf<string | undefined>();
// @ts-expect-error: no such input in a line
await shop.do('addInvoice', { customer: 'a', lines: [{ trackId: 1, quantty: 2 }] });
// @ts-expect-error: a line lacks its track
await shop.do('addInvoice', { customer: 'a', lines: [{ quantity: 2 }] });
// @ts-expect-error: no such list
await shop.do('editInvoice', { 'lnes.0.quantity': 2 });
// @ts-expect-error: the variable is an integer
await shop.do('readInvoice', { id: 'one' });

const schema = z.object({ lines: z.array(z.object({ count: z.int(), note: z.string().default('') })) });
const bySchema = defineTransitions([{ name: 'add', href: '/', action: 'append', schema }]);
const orders = await createClient<typeof bySchema>().enter('/');
await orders.do('add', { lines: [{ count: 1 }] });
// @ts-expect-error: not a number
await orders.do('add', { lines: [{ count: '1' }] });

const desk = await createClient<typeof tickets>({ cookies: true }).enter('/');
const sorted = await desk.do('listTickets', { _sort: ['-cost', 'title'], _limit: 5 });
const [result] = await sorted.bulk('editTicket', sorted.items, { cost: 1 }, { idempotencyKey: 'a' });
expectTypeOf(result?.ok).toEqualTypeOf<boolean | undefined>();
await result?.row.download('printTicket');
expectTypeOf((await sorted.export('csv')).body).toEqualTypeOf<ReadableStream<Uint8Array>>();
await (await createClient().enter('/')).bulk('anything', [], { at: 'all' });
// @ts-expect-error: it cannot be sorted by that
await desk.do('listTickets', { _sort: 'status' });
// @ts-expect-error: it is not paged
await desk.do('home', { _limit: 5 });
// @ts-expect-error: it is not bulk
await sorted.bulk('addTicket', sorted.items, { title: 'a' });
// @ts-expect-error: no such input
await sorted.bulk('editTicket', sorted.items, { csot: 1 });
