import { createService } from 'westl';
import { db } from './database.js';
import { customers, isOpen, orders, products } from './resources.js';
import { identify, staff } from './users.js';

export const service = createService({
  title: 'Tea shop',
  identify,
  authentication: true,
  challenge: 'Basic realm="Tea shop", charset="UTF-8"',
  userName: ({ id }) => id,
  keys: db.keys,
  resources: [orders, products, customers],
  transitions: [
    {
      name: 'shipOrder',
      href: '/orders/{id}/shipment',
      action: 'update',
      prompt: 'Ship',
      bulk: true,
      returns: 'resource',
      kind: 'order',
      target: 'item',
    },
    {
      name: 'downloadReceipt',
      href: '/orders/{id}/receipt',
      prompt: 'Receipt',
      returns: 'file',
      kind: 'order',
      target: 'item',
    },
  ],
})
  .on('shipOrder', { allow: staff, when: isOpen }, async ({ item, updated }) => {
    return updated('readOrder', await orders.update(item, { status: 'shipped' }));
  })
  .on('downloadReceipt', async ({ item, file }) => {
    const sold = db.kysely.selectFrom('products').innerJoin('order_lines', 'product_id', 'products.id');
    const names = await sold.select(['order_lines.id', 'name']).where('order_id', '=', item.id).execute();
    const lines = item.lines.map((l) => `${l.quantity} × ${names.find(({ id }) => id === l.id)?.name} at €${l.price}`);
    const text = [`Order ${item.id} of ${item.placed}`, ...lines, `Total: €${item.total}`, ''].join('\n');
    return file(text, { type: 'text/plain; charset=utf-8', name: `order-${item.id}.txt` });
  });
