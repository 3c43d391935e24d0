import { defineResource } from 'westl';
import { db } from './database.js';
import { staff, type User } from './users.js';

export const products = defineResource({
  name: 'product',
  store: db.table('products'),
  fields: ['name', { name: 'price', currency: 'EUR', min: 0 }],
  search: ['name'],
  allow: { add: staff, edit: staff, remove: staff },
});

export const customers = defineResource({
  name: 'customer',
  store: db.table('customers'),
  fields: ['name', 'city'],
  allow: { list: staff, add: staff, remove: staff },
  scope: ({ user }) => (user.role === 'staff' ? {} : { id: user.customerId }),
});

export const isOpen = ({ item }: { item: { status: string } }) => item.status === 'open';
const computed = { currency: 'EUR', readOnly: true };

export const orders = defineResource({
  name: 'order',
  store: db.table('orders'),
  fields: [
    'customer_id',
    { name: 'placed', readOnly: true },
    { name: 'status', readOnly: true },
    { name: 'total', ...computed },
  ],
  filter: ['status', 'customer_id'],
  order: ['-id'],
  children: {
    lines: {
      store: db.table('order_lines'),
      fields: ['product_id', { name: 'quantity', min: 1, max: 99 }, { name: 'price', ...computed }],
      required: true,
      minItems: 1,
    },
  },
  scope: ({ user }: { user: User }) => (user.role === 'staff' ? {} : { customer_id: user.customerId }),
  when: { edit: isOpen, remove: isOpen },
  async beforeSave({ row, transaction }) {
    // Shipping keeps the prices that the order had.
    if (row.status !== 'open') return {};
    const where = [{ column: 'id', values: row.lines.map((line) => line.product_id) }];
    const prices = new Map((await db.table('products').select({ where }, transaction)).map((p) => [p.id, p.price]));
    const lines = row.lines.map((line) => ({ ...line, price: prices.get(line.product_id) ?? line.price }));
    const cents = lines.reduce((sum, line) => sum + Math.round(Number(line.price) * 100) * line.quantity, 0);
    return { lines, total: (cents / 100).toFixed(2) };
  },
});
