import type { Generated } from 'kysely';
import type { Store } from 'westl';
import { openDatabase } from 'westl/sql';

interface Tables {
  track: { id: Generated<number>; name: string; added: Date | null };
}

const db = await openDatabase<Tables>(process.env.DATABASE_URL);
export const rows: readonly { id: number; name: string; added: string | null }[] = await db
  .table('track')
  .select({ where: [] });
await db.table('track').transaction((transaction) => transaction.insertInto('track').values({ name: 'New' }).execute());
// @ts-expect-error
db.table('trak');

export const untyped: Store = (await openDatabase('shop.db')).table('anything');
