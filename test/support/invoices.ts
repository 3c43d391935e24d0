// Invoices with lines, whose tracks are searched. `calls` has each call of the list, and `seen` each input.
import { createService, defineKinds, defineTransitions } from 'westl';

const NAMED = ['Balls to the Wall', 'Fast As a Shark', 'Restless and Wild', '1979', 'Intro', 'Intro', 'Été <b>'];

export const tracks = Array.from({ length: 3503 }, (_, index) => ({
  id: index + 1,
  name: NAMED[index] ?? `Track ${index + 1}`,
  cost: 'hidden',
}));

const track = { related: 'tracks', value: 'id', text: 'name' } as const;
const inputs = [
  { name: 'customer', required: true },
  {
    name: 'lines',
    multiple: true,
    minItems: 1,
    maxItems: 200,
    inputs: [
      { name: 'id', type: 'hidden' },
      { name: 'trackId', prompt: 'Track', type: 'select', required: true, suggest: track },
      { name: 'price', type: 'decimal', currency: 'USD', min: 0, value: '0.99' },
      { name: 'quantity', type: 'integer', min: 1, value: 1 },
    ],
  },
  { name: 'gifts', type: 'select', multiple: true, suggest: track },
] as const;
const params = [{ name: 'id', type: 'integer', min: 1 }] as const;

export const transitions = defineTransitions([
  {
    name: 'listInvoices',
    href: '/',
    prompt: 'Invoices',
    kind: 'invoice',
    target: 'menu',
    returns: 'collection',
    inputs: [{ name: 'trackId', prompt: 'Track', type: 'select', suggest: track }],
  },
  {
    name: 'readInvoice',
    href: '/{id}',
    prompt: 'Open',
    kind: 'invoice',
    target: 'item',
    rel: ['item'],
    returns: 'resource',
    params,
  },
  { name: 'addInvoice', href: '/', prompt: 'Add an invoice', action: 'append', kind: 'invoice', inputs },
  {
    name: 'editInvoice',
    href: '/{id}',
    prompt: 'Edit',
    action: 'diff',
    kind: 'invoice',
    target: 'item',
    params,
    inputs,
  },
  { name: 'removeInvoice', href: '/{id}', prompt: 'Delete', action: 'remove', kind: 'invoice', target: 'item', params },
  { name: 'readTrack', href: '/tracks/{id}', kind: 'track', returns: 'resource', params },
]);

const kinds = defineKinds({
  invoice: {
    title: 'customer',
    fields: [
      { name: 'id', type: 'integer', required: true, show: 'never' },
      { name: 'customer', type: 'text', required: true },
      { name: 'lines', kind: 'line', multiple: true, show: 'detail' },
      { name: 'gifts', type: 'integer', multiple: true, show: 'never' },
    ],
  },
  line: {
    fields: [
      { name: 'id', type: 'text', show: 'never' },
      { name: 'trackId', prompt: 'Track', type: 'integer', link: 'readTrack', text: 'trackName' },
      { name: 'trackName', type: 'text', show: 'never' },
      { name: 'price', type: 'decimal', currency: 'USD' },
      { name: 'quantity', type: 'integer' },
    ],
  },
  track: {
    title: 'name',
    fields: [
      { name: 'id', type: 'integer' },
      { name: 'name', type: 'text' },
    ],
  },
});

interface Line {
  id?: string;
  trackId: number;
  price: string;
  quantity: number;
}

export function invoiceService() {
  const invoices = new Map<
    number,
    { id: number; revision: number; customer: string; lines: Line[]; gifts?: number[] | null }
  >();
  const [calls, seen, errors]: [unknown[], unknown[], unknown[]] = [[], [], []];
  let [lastInvoice, lastLine] = [0, 0];
  const keyed = (lines: Line[]) => lines.map((line) => ({ ...line, id: line.id || `L${++lastLine}` }));
  const shown = <T extends { lines: Line[] }>(invoice: T) => ({
    ...invoice,
    lines: invoice.lines.map((line) => ({ ...line, trackName: tracks[line.trackId - 1]?.name, margin: 'hidden' })),
  });
  const load = ({ params }: { params: { id: number } }) => invoices.get(params.id);
  const version = ({ item }: { item: { revision: number } }) => item.revision;

  const service = createService({
    title: 'Shop',
    transitions,
    kinds,
    checkResponses: true,
    onError: (error) => errors.push(error),
    related: {
      tracks: {
        search({ text, limit }) {
          calls.push(['search', text]);
          return tracks.filter(({ name }) => name.toLowerCase().includes(text.toLowerCase())).slice(0, limit);
        },
        find({ values }) {
          calls.push(['find', values]);
          return tracks.filter(({ id }) => values.includes(id));
        },
      },
    },
  })
    .on('listInvoices', ({ input }) => ({
      data: [...invoices.values()]
        .filter(({ lines }) => !input.trackId || lines.some(({ trackId }) => trackId === input.trackId))
        .map(shown),
      actions: ['addInvoice', 'readInvoice', 'editInvoice', 'removeInvoice'],
    }))
    .on('readInvoice', { load }, ({ item }) => ({ data: shown(item), actions: ['editInvoice', 'removeInvoice'] }))
    .on('readTrack', { load: ({ params }) => tracks[params.id - 1] }, ({ item }) => ({ data: item }))
    .on('addInvoice', ({ input, invalid, created }) => {
      seen.push(input);
      const unlucky = input.lines.findIndex(({ quantity }) => quantity === 13);
      if (unlucky !== -1) invalid(`lines.${unlucky}.quantity`, 'Only 12 are in stock.');
      const invoice = { ...input, id: ++lastInvoice, revision: 1, lines: keyed(input.lines) };
      invoices.set(invoice.id, invoice);
      return created('readInvoice', invoice);
    })
    .on('editInvoice', { load, version }, ({ item, input, updated }) => {
      seen.push(input);
      Object.assign(item, input, { lines: keyed(input.lines ?? item.lines), revision: item.revision + 1 });
      return updated('readInvoice');
    })
    .on('removeInvoice', { load }, ({ item, removed }) => {
      invoices.delete(item.id);
      return removed('listInvoices');
    });
  return { handler: service.handler(), invoices, calls, seen, errors };
}
