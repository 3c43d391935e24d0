// The orders as resources, with their default settings.
import { createServer } from 'node:http';
import { createService, defineResource } from '../../dist/index.js';
import { openDatabase } from '../../dist/sql/index.js';
import { LABELLED } from '../orders.js';

export async function onHttp(source) {
  const db = await openDatabase(source);
  const common = { store: db.table('orders'), fields: 'all', filter: ['status'] };
  const lines = { store: db.table('line'), fields: ['product_id', 'quantity'] };
  const sales = defineResource({ name: 'sale', ...common });
  const orders = defineResource({ name: 'order', ...common, children: { lines } });
  const others = [...LABELLED, 'product'].map((name) => defineResource({ name, store: db.table(name), fields: 'all' }));
  return createServer(createService({ resources: [sales, orders, ...others] }).handler());
}
