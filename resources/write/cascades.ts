// Whether a store, in following its foreign keys from a removal, would remove or change a row outside the caller's scope.

import type { Row } from '../../transitions/model.js';
import { toJson } from '../../transitions/row.js';
import type { Referrer, Table } from '../model/table.js';
import type { Caller } from '../options.js';
import { boundsOf } from '../read/access.js';
import { among, valuesIn } from '../read/keys.js';
import type { Condition, Store } from '../store.js';

/** Whether the caller has only a part of some resource that a removal from this store can reach. */
function leadsToScope(table: Table, caller: Caller, name: string, seen: Set<string>): boolean {
  if (seen.has(name)) return false;
  seen.add(name);
  return table.referrersOf(name).some((referrer) => isFollowed(referrer) && isBounded(table, caller, referrer, seen));
}

/** What keeps a store's rows to the caller's: its resource's scope, or that of the resource whose lines they are. */
function boundsFor({ table, owner }: Referrer, caller: Caller): Condition[] {
  if (owner === undefined) return table ? boundsOf(table, caller) : [];
  const { store } = owner.table;
  const where = boundsOf(owner.table, caller);
  if (where.length === 0) return [];
  return owner.columns.map((column, at) => ({ column, among: { store, column: owner.keys[at] ?? '', where } }));
}

function isBounded(table: Table, caller: Caller, referrer: Referrer, seen: Set<string>): boolean {
  return boundsFor(referrer, caller).length > 0 || leadsToScope(table, caller, referrer.store.name, seen);
}

/** A resource removes its lines itself, which counts as a cascade. */
function isFollowed({ key, isOwned }: Referrer): boolean {
  return key.onRemove !== undefined || isOwned;
}

/** `seen` ends a cycle. */
export async function reachesOthers(
  table: Table,
  caller: Caller,
  { store, rows }: { store: Store; rows: readonly Row[] },
  transaction: unknown,
  seen = new Set<string>(),
): Promise<boolean> {
  if (rows.length === 0) return false;
  const referrers = table.referrersOf(store.name);
  // The rows of a store that the service does not have cannot be looked at, so the worst is taken for granted.
  const unknown = (store.foreignKeys ?? []).filter(
    ({ from, to, onRemove }) =>
      to === store.name && onRemove === 'cascade' && !referrers.some(({ key }) => key.from === from),
  );
  if (unknown.some(({ from }) => leadsToScope(table, caller, from, new Set()))) return true;
  for (const referrer of referrers) {
    if (!isFollowed(referrer) || !isBounded(table, caller, referrer, new Set())) continue;
    const { key, store: next } = referrer;
    const where = among(
      key.columns,
      rows.map((row) => valuesIn(row, key.keys)),
    );
    const [all, bounds] = [await next.select({ where }, transaction), boundsFor(referrer, caller)];
    if (bounds.length > 0 && (await next.select({ where: [...where, ...bounds] }, transaction)).length < all.length)
      return true;
    const idOf = (row: Row): string => toJson([next.name, next.key.length > 0 ? valuesIn(row, next.key) : row]);
    const fresh = key.onRemove === 'clear' && !referrer.isOwned ? [] : all.filter((row) => !seen.has(idOf(row)));
    for (const row of fresh) seen.add(idOf(row));
    if (await reachesOthers(table, caller, { store: next, rows: fresh }, transaction, seen)) return true;
  }
  return false;
}
