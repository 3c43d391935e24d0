// Removing a row, with what belongs to it, unless another row needs it.

import type { Row } from '../../transitions/model.js';
import { type Problem, problem } from '../../transitions/problem.js';
import { isOwned } from '../model/relations.js';
import type { Table } from '../model/table.js';
import { mayKnow, passes } from '../read/access.js';
import { joinedFor, selectItems, storedOf } from '../read/items.js';
import { keyText, sameKey } from '../read/keys.js';
import { type Condition, StoreRefusal } from '../store.js';
import { reachesOthers } from './cascades.js';
import { lockedItem, tellOfRefusal, type Writing, wholeOf } from './writing.js';

function inUse({ host }: Table, by: readonly string[], cause?: unknown): Problem {
  return problem(409, by.length > 0 ? host.say('resource.used-by', { label: by }) : host.say('resource.in-use'), {
    cause,
  });
}

async function refuseIfUsed(table: Table, writing: Writing, row: Row, transaction: unknown): Promise<void> {
  const users = new Set<string>();
  let isUsed = false;
  for (const { key, store, table: own, owner } of table.referrersOf(table.store.name)) {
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
  if (isUsed || (await reachesOthers(table, writing, { store: table.store, rows: [row] }, transaction)))
    throw inUse(table, [...users]);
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
    if (!(error instanceof StoreRefusal)) throw error;
    await tellOfRefusal(table, writing, error);
    throw inUse(table, [], error);
  }
}
