// An update that SQLite refuses for a foreign key which it does not touch.
import type { ForeignKey } from '../../resources/store.js';
import type { Run, Table } from '../catalogue/table.js';

/**
 * When an update changes any foreign key, SQLite also checks those that lead to the row's own table, changed or not.
 * That is the only cause left where no changed key dangles and nothing refers to a changed column.
 */
export function mayBeUntouched(table: Table, foreignKeys: readonly ForeignKey[], changed: readonly string[]): boolean {
  const incoming = foreignKeys.filter(({ to }) => to === table.name);
  return (
    incoming.some(({ from }) => from === table.name) &&
    !incoming.some(({ keys }) => keys.some((name) => changed.includes(name)))
  );
}

/** Runs an update without its checks of foreign keys. Gives false, and undoes it, if a trigger left one more dangling. */
export async function unchecked(run: Run, table: Table, update: () => Promise<unknown>): Promise<boolean> {
  const triggers = await run(`select 1 from sqlite_master where type = 'trigger' and tbl_name = ? collate nocase`, [
    table.ownName,
  ]);
  const dangling = async (): Promise<string[]> =>
    triggers.length === 0
      ? []
      : (await run('select * from pragma_foreign_key_check')).map((row) => JSON.stringify(row));
  const before = new Set(await dangling());
  let isSound = false;
  await run('savepoint westl_unchecked');
  await run('pragma defer_foreign_keys = on');
  try {
    await update();
    isSound = (await dangling()).every((row) => before.has(row));
  } finally {
    if (!isSound) await run('rollback to westl_unchecked');
    // Turning it off forgets what was put off.
    await run('pragma defer_foreign_keys = off');
    await run('release westl_unchecked');
  }
  return isSound;
}
