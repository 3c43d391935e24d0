// What the invoices lack: groups in groups, files in lines, long decimals, a kind that holds itself, and a schema.
import { createService } from 'westl';
import { z } from 'zod';

const optional = (field) => ({ sense: 'optional', field });
const params = [{ name: 'number', type: 'integer', min: 1000 }];
const inputs = [
  {
    name: 'address',
    inputs: [{ name: 'city', required: true, example: "St John's" }, { name: 'street' }, { name: 'box' }],
    constraints: [{ sense: 'mandatory', exclusive: true, constraints: [optional('street'), optional('box')] }],
  },
  { name: 'total', type: 'decimal', scale: 3, min: '10.5', max: '99999999999999999999.999', required: true },
  { name: 'colours', type: 'select', multiple: true, minItems: 2, maxItems: 3, suggest: ['red', 'green', 'blue'] },
  {
    name: 'parcels',
    multiple: true,
    minItems: 2,
    maxItems: 3,
    inputs: [
      { name: 'label', type: 'file' },
      { name: 'notes', multiple: true, inputs: [{ name: 'text' }] },
      {
        name: 'contents',
        multiple: true,
        required: true,
        inputs: [
          { name: 'partId', type: 'select', required: true, suggest: { related: 'parts', value: 'id', text: 'name' } },
          { name: 'yen', type: 'decimal', currency: 'JPY' },
        ],
      },
    ],
  },
];
const scans = [
  { name: 'page', type: 'file', required: true },
  { name: 'marks', multiple: true, minItems: 1, inputs: [{ name: 'text' }] },
];
const order = { kind: 'order', returns: 'resource' };

const transitions = [
  { name: 'readOrder', href: '/orders/{number}', ...order, params },
  { name: 'findInOrder', href: '/orders/{n}', inputs: [{ name: 'above', type: 'decimal', scale: 1 }] },
  { name: 'addOrder', href: '/orders', action: 'append', ...order, inputs },
  {
    name: 'editOrder',
    href: '/orders/{number}',
    action: 'diff',
    ...order,
    params,
    inputs,
    examples: [{ input: { parcels: [{ contents: [{ partId: 3, yen: '5' }] }, {}] } }, { input: { address: null } }],
  },
  {
    name: 'scan',
    href: '/scans/{side}',
    action: 'append',
    params: [{ name: 'side', type: 'select', suggest: ['front', 'back'] }],
    inputs: [{ name: 'scans', multiple: true, minItems: 2, inputs: scans }],
  },
  {
    name: 'cancel',
    href: '/orders/{number}',
    action: 'remove',
    params,
    inputs: [{ name: 'why', required: true, inputs: [{ name: 'text', required: true }] }],
  },
  {
    name: 'rate',
    href: '/ratings',
    action: 'append',
    schema: z.object({
      share: z.number().gt(0).lt(1),
      stars: z.array(z.object({ topic: z.enum(['speed', 'price']), count: z.int().min(2).max(5) })).min(1),
    }),
  },
];

const kinds = {
  order: {
    fields: [
      { name: 'total', type: 'decimal', scale: 3, required: true },
      { name: 'replaces', kind: 'order' },
      { name: 'first', kind: 'parcel', required: true },
      { name: 'parcels', kind: 'parcel', multiple: true },
    ],
  },
  parcel: { fields: [{ name: 'contents', kind: 'packed part', multiple: true }] },
  'packed part': {
    fields: [
      { name: 'partId', type: 'integer', example: 2 },
      { name: 'yen', type: 'decimal', currency: 'JPY', example: 120 },
      { name: 'wrappedIn', kind: 'parcel' },
    ],
  },
};

export function orderService() {
  const first = { contents: [{ partId: 1, yen: 120, wrappedIn: { contents: [{ partId: 2, yen: 7 }] } }] };
  const data = { total: 12.5, first, parcels: [first], replaces: { total: '1', first, replaces: null } };
  const parts = ['Bolt', 'Nut', 'Washer'].map((name, index) => ({ id: index + 1, name }));
  const service = createService({
    transitions,
    kinds,
    related: { parts },
    limits: { options: 2 },
    checkResponses: true,
  });
  const seen = {};
  service.on('readOrder', () => ({ data }));
  for (const { name, action } of transitions.filter(({ action }) => action))
    service.on(name, ({ input, updated, removed }) => {
      seen[name] = [...(seen[name] ?? []), input];
      return (action === 'remove' ? removed : updated)('readOrder', { number: 1000 });
    });
  return { handler: service.handler(), seen };
}
