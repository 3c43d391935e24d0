// Adding and editing: the row, its lines and its lists, in one transaction.

import type { Row } from '../../transitions/model.js';
import { defined, isRow, listOf } from '../../transitions/row.js';
import type { Table } from '../model/table.js';
import { fixedBy, notAllowed, scopeOf } from '../read/access.js';
import { type Item, selectItems, storedOf } from '../read/items.js';
import { sameKey } from '../read/keys.js';
import { planLines, writeLines } from './lines.js';
import { missingFrom, writeMany } from './many.js';
import { blankOf, changesOf, checkReferences, filled, nextVersion } from './values.js';
import { inWords, lockedItem, type Writing, wholeOf } from './writing.js';

function linesIn(row: Row | undefined, name: string): Row[] {
  return listOf(row?.[name]).filter(isRow);
}

/** The whole row as it would be stored, from what the caller sent and the values that are set over that. */
async function planned(
  table: Table,
  writing: Writing,
  locked: Item | undefined,
  values: Row,
  transaction: unknown,
): Promise<Record<string, unknown>> {
  const { input } = writing;
  const scope = scopeOf(table, writing);
  if (scope === undefined) throw notAllowed(table, writing);
  const before = locked ? wholeOf(table, locked) : { ...blankOf(table), ...fixedBy(scope) };
  const row = await filled(table, writing, table, { sent: input, before, prefix: '', isWhole: false });
  Object.assign(row, defined(values));
  await checkReferences(table, writing, table, [{ before, row, prefix: '' }], transaction);
  for (const child of table.children) {
    const stored = linesIn(row, child.name);
    row[child.name] =
      input[child.name] === undefined ? stored : await planLines(table, writing, child, stored, transaction);
  }
  for (const { name } of table.many) if (input[name] !== undefined || !locked) row[name] = listOf(input[name]);
  return row;
}

async function saveIn(table: Table, writing: Writing, values: Row, transaction: unknown): Promise<Item> {
  const { store, key, children, many, options } = table;
  const { user, request, invalid, item } = writing;
  const locked = item && (await lockedItem(table, writing, item, 'edit', transaction));
  const hook = { user, request, invalid, transaction, old: locked && wholeOf(table, locked) } as const;
  const row = await planned(table, writing, locked, values, transaction);
  Object.assign(row, await options.beforeSave?.({ ...hook, row: row as never, old: hook.old as never }));

  const old = locked && wholeOf(table, locked);
  const changes = changesOf(
    table,
    old ?? blankOf(table),
    { ...row, ...nextVersion(table, old) },
    [...children, ...many].map(({ name }) => name),
  );
  const stored = await inWords(table, writing, table, '', async () => {
    if (locked === undefined) return store.insert(changes, transaction);
    if (Object.keys(changes).length > 0) await store.update(sameKey(storedOf(locked), key), changes, transaction);
    return { ...storedOf(locked), ...changes };
  });
  for (const child of children) {
    const lines = { parent: stored, stored: linesIn(old, child.name), lines: linesIn(row, child.name) };
    await writeLines(table, writing, child, lines, transaction);
  }
  for (const each of many) {
    if (row[each.name] === undefined) continue;
    // A list that has grown long meanwhile is only added to.
    const [wanted, held] = [listOf(row[each.name]), listOf(old?.[each.name])];
    await writeMany(
      table,
      writing,
      each,
      { row: stored, added: missingFrom(wanted, held), removed: missingFrom(held, wanted) },
      transaction,
    );
  }
  // Whatever set its values, the row has to be the caller's still.
  const [saved] = await selectItems(table, writing, { where: sameKey(stored, key) }, { transaction });
  if (saved === undefined) throw notAllowed(table, writing);
  await options.afterSave?.({ ...hook, row: wholeOf(table, saved) as never, old: hook.old as never });
  return saved;
}

/** Adds a row or, if the request has loaded one, edits that. */
export function save(table: Table, writing: Writing, values: Row = {}): Promise<Item> {
  return inWords(table, writing, table, '', () =>
    table.store.transaction((transaction) => saveIn(table, writing, values, transaction)),
  );
}
