// The work on a database: 5,000 orders of five lines, each with a customer, a clerk and a carrier. A sale is an order
// without its lines.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Sqlite from 'libsql';
import { query, startPostgres } from '../test/support/postgres.js';

export const LABELLED = ['customer', 'clerk', 'carrier'];

export const PAGE = '/sales?status=open&_sort=-amount';
export const ROW = '/sales/1234';
export const ORDER = '/orders/1234';
export const NEW_ORDER = {
  status: 'new',
  amount: 100,
  customer_id: 1,
  clerk_id: 2,
  carrier_id: 3,
  lines: [1, 2, 3, 4, 5].map((product_id) => ({ product_id, quantity: 2 })),
};

const upTo = (last) => `with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < ${last})`;

function scriptOf(key) {
  const named = [...LABELLED, 'product'].map(
    (name) => `create table ${name} (id ${key}, name text not null);
      ${upTo(200)} insert into ${name} (name) select '${name} ' || n from numbers order by n;`,
  );
  return `${named.join('')}
    create table orders (id ${key}, status text not null, amount integer not null,
      ${LABELLED.map((name) => `${name}_id integer not null references ${name}`).join()});
    create table line (id ${key}, order_id integer not null references orders,
      product_id integer not null references product, quantity integer not null);
    ${upTo(5000)} insert into orders (status, amount, customer_id, clerk_id, carrier_id)
      select case n % 5 when 0 then 'open' else 'shipped' end, n * 1009 % 1250, 1 + n % 199, 1 + n * 3 % 197, 1 + n * 7 % 193
      from numbers order by n;
    ${upTo(25_000)} insert into line (order_id, product_id, quantity)
      select 1 + (n - 1) / 5, 1 + n * 11 % 200, 1 + n % 4 from numbers order by n;
    create index orders_by_status on orders (status, amount, id);
    create index line_by_order on line (order_id, id);
    analyze`;
}

/** `create(engine)` gives the path or the URL of a new copy. Both flush each commit to the disk. */
export function databases() {
  const folder = mkdtempSync(join(tmpdir(), 'westl-bench-'));
  let [postgres, files] = [undefined, 0];
  return {
    async create(engine) {
      if (engine === 'postgres') {
        postgres ??= await startPostgres({ fsync: true });
        const url = await postgres.createDatabase();
        await query(url, scriptOf('serial primary key'));
        await query(url, 'vacuum');
        return url;
      }
      const path = join(folder, `${++files}.db`);
      const file = new Sqlite(path);
      file.exec(`pragma journal_mode = wal; ${scriptOf('integer primary key')}`);
      file.close();
      return path;
    },
    async close() {
      await postgres?.close();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
