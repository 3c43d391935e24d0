// Removing a row, with what belongs to it, unless another row needs it.

import type { Row } from '../../transitions/model.js';
import { type Problem, problem } from '../../transitions/problem.js';
import type { Table } from '../model/table.js';
import { boundsOf, mayKnow, passes } from '../read/access.js';
import { joinedFor, selectItems, storedOf } from '../read/items.js';
import { among, keyText, sameKey, valuesIn } from '../read/keys.js';
import { type Condition, type ForeignKey, StoreRefusal } from '../store.js';
import { lockedItem, type Writing, wholeOf } from './writing.js';

/** Whether the rows that have this foreign key are the resource's own lines or lists. */
export function isOwned({ children, many }: Table, { from, columns }: ForeignKey): boolean {
  return (
    children.some(({ parent }) => parent.from === from && parent.columns.join() === columns.join()) ||
    many.some(({ through, ours }) => through.name === from && ours === columns.join())
  );
}

function inUse({ host }: Table, by: readonly string[], cause?: unknown): Problem {
  return problem(409, by.length > 0 ? host.say('resource.used-by', { label: by }) : host.say('resource.in-use'), {
    cause,
  });
}

/**
 * Whether the store, in following its foreign keys, would remove or change a row outside the caller's scope.
 * `seen` ends a cycle.
 */
async function reachesOthers(
  table: Table,
  writing: Writing,
  rows: readonly Row[],
  seen: Set<string>,
  transaction: unknown,
): Promise<boolean> {
  for (const { key, table: other } of table.referrers) {
    if (other === undefined || key.onRemove === undefined || !leadsToScope(other, writing, new Set())) continue;
    const where = among(
      key.columns,
      rows.map((row) => valuesIn(row, key.keys)),
    );
    const [all, bounds] = [await other.store.select({ where }, transaction), boundsOf(other, writing)];
    if (
      bounds.length > 0 &&
      (await other.store.select({ where: [...where, ...bounds] }, transaction)).length < all.length
    )
      return true;
    const idOf = (row: Row): string => `${other.store.name} ${keyText(row, other.store.key)}`;
    const fresh = key.onRemove === 'cascade' ? all.filter((row) => !seen.has(idOf(row))) : [];
    for (const row of fresh) seen.add(idOf(row));
    if (fresh.length > 0 && (await reachesOthers(other, writing, fresh, seen, transaction))) return true;
  }
  return false;
}

function leadsToScope(table: Table, writing: Writing, seen: Set<Table>): boolean {
  if (seen.has(table)) return false;
  seen.add(table);
  return (
    boundsOf(table, writing).length > 0 ||
    table.referrers.some(({ key, table: other }) => other && key.onRemove && leadsToScope(other, writing, seen))
  );
}

async function refuseIfUsed(table: Table, writing: Writing, row: Row, transaction: unknown): Promise<void> {
  const users = new Set<string>();
  let isUsed = false;
  for (const { key, store, table: own, owner } of table.referrers) {
    const other = own ?? owner?.table;
    if (key.onRemove !== undefined || isOwned(table, key)) continue;
    const where: Condition[] = sameKey(row, key.keys, key.columns);
    const isOther = (each: Row): boolean =>
      store.name !== table.store.name || keyText(each, table.key) !== keyText(row, table.key);
    if (!(await store.select({ where, limit: 2 }, transaction)).some(isOther)) continue;
    isUsed = true;
    if (other === undefined || !passes(other, 'allow', 'list', writing)) continue;
    const using = owner?.keys.map((column, at) => ({
      column,
      among: { store, column: owner.columns[at] ?? '', where },
    }));
    const seen = await selectItems(other, writing, { where: using ?? where, limit: 2 }, { transaction, isBare: true });
    if (seen.some((item) => mayKnow(other, writing, item))) users.add(other.prompt);
  }
  if (isUsed || (await reachesOthers(table, writing, [row], new Set(), transaction))) throw inUse(table, [...users]);
}

export async function remove(table: Table, writing: Writing, item: Row): Promise<void> {
  const { store, children, many, options } = table;
  const { user, request, invalid } = writing;
  try {
    await store.transaction(async (transaction) => {
      const locked = await lockedItem(table, writing, item, 'remove', transaction);
      const [row, whole] = [storedOf(locked), wholeOf(table, locked) as never];
      await options.beforeRemove?.({ user, request, invalid, transaction, row: whole, old: whole });
      await refuseIfUsed(table, writing, row, transaction);
      for (const { store: lines, parent } of children)
        await lines.remove(sameKey(row, parent.keys, parent.columns), transaction);
      for (const each of many) {
        const joined = sameKey(row, [each.here], [each.ours]);
        await each.through.remove([...joined, ...joinedFor(each, writing)], transaction);
        // What is left is on the list of a row that is somebody else's.
        if ((await each.through.select({ where: joined, limit: 1 }, transaction)).length > 0) throw inUse(table, []);
      }
      await store.remove(sameKey(row, table.key), transaction);
    });
  } catch (error) {
    throw error instanceof StoreRefusal ? inUse(table, [], error) : error;
  }
}
