// A list of 1,000,000 rows that are made as they are asked for, so that the memory in use is the library's.
import { createServer } from 'node:http';
import { createService } from '../../dist/index.js';

export const ROWS = 1_000_000;

const rowAt = (id) => ({
  id,
  title: `Order ${id}, "rush"`,
  status: id % 3 ? 'open' : 'closed',
  price: `${id % 1000}.50`,
  placed: new Date(1_800_000_000_000 + id * 1000),
  isPaid: id % 2 === 0,
});

const types = { id: 'integer', title: 'text', status: 'text', price: 'decimal', placed: 'datetime', isPaid: 'boolean' };

export function orders() {
  const service = createService({
    transitions: [
      { name: 'listOrders', href: '/orders', kind: 'order', paging: 'cursor', export: true },
      { name: 'readOrder', href: '/orders/{id}', kind: 'order' },
    ],
    kinds: { order: { fields: Object.entries(types).map(([name, type]) => ({ name, type })) } },
  })
    .on('listOrders', ({ page: { cursor = '0', limit } }) => {
      const [from, to] = [Number(cursor), Math.min(Number(cursor) + limit, ROWS)];
      const data = Array.from({ length: to - from }, (_, index) => rowAt(from + index + 1));
      return { data, next: to < ROWS ? String(to) : undefined };
    })
    .on('readOrder', ({ params }) => ({ data: rowAt(Number(params.id)) }));
  return createServer(service.handler());
}
