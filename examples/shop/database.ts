import { readFileSync } from 'node:fs';
import { type Generated, sql } from 'kysely';
import { openDatabase } from 'westl/sql';

interface Tables {
  customers: { id: Generated<number>; name: string; city: string | null };
  products: { id: Generated<number>; name: string; price: string };
  orders: { id: Generated<number>; customer_id: number; placed: string; status: 'open' | 'shipped'; total: string };
  order_lines: { id: Generated<number>; order_id: number; product_id: number; quantity: number; price: string };
}

/** An empty database gets the tables and the sample rows. */
export const db = await openDatabase<Tables>(process.env.SHOP_FILE ?? ':memory:', {
  async migrate(kysely) {
    if ((await kysely.introspection.getTables()).length > 0) return;
    const statements = readFileSync(new URL('schema.sql', import.meta.url), 'utf8').split(/;\s+(?=\S)/);
    await kysely.transaction().execute(async (transaction) => {
      for (const statement of statements) await sql.raw(statement).execute(transaction);
    });
  },
});
