// What one caller may see of a resource. Every query of its rows starts here.

import type { Row } from '../../transitions/model.js';
import { type Problem, problem } from '../../transitions/problem.js';
import { isRow } from '../../transitions/row.js';
import { columnIn } from '../model/slots.js';
import type { Table } from '../model/table.js';
import type { Caller, Operation } from '../options.js';
import type { Condition } from '../store.js';

function synchronous<T>({ what }: Table, name: string, value: T): T {
  if (!isRow(value) || typeof value.then !== 'function') return value;
  if (value instanceof Promise) value.catch(() => undefined);
  throw new TypeError(`${what}: ${name} must be synchronous, but gave a promise. Fetch what it needs in identify.`);
}

function isNobody({ host }: Table, { user }: Caller): boolean {
  return host.identifies && (user === undefined || user === null);
}

export function notAllowed(table: Table, caller: Caller): Problem {
  const { say } = table.host;
  return isNobody(table, caller) ? problem(401, say('refuse.sign-in')) : problem(403, say('refuse.forbidden'));
}

/** The values that bound the caller's rows, or undefined if there are no such rows. */
export function scopeOf(table: Table, caller: Caller): Row | undefined {
  const { scope } = table.options;
  if (scope === undefined) return {};
  if (isNobody(table, caller)) return undefined;
  const given = synchronous(table, 'scope', scope(caller));
  if (!given) return undefined;
  // An array, a Map or `true` has no entries either, and must not pass for "all rows".
  if (!isRow(given) || ![Object.prototype, null].includes(Object.getPrototypeOf(given)))
    throw new TypeError(`${table.what}: scope must give a plain object such as { owner_id: 7 }, or {} for all rows.`);
  for (const name of Object.keys(given)) columnIn(table.store, name, `${table.what}, scope`);
  return Object.values(given).some((value) => value === undefined || value === null) ? undefined : given;
}

/** The values that the scope leaves no choice about. */
export function fixedBy(scope: Row | undefined): Row {
  return Object.fromEntries(Object.entries(scope ?? {}).filter(([, value]) => !Array.isArray(value)));
}

export function boundsOf(table: Table, caller: Caller): Condition[] {
  const scope = scopeOf(table, caller);
  if (scope === undefined) return [{ column: table.slots[0]?.column.name ?? '', values: [] }];
  const own = Object.entries(scope).map(([column, value]) => ({ column, values: [value].flat() }));
  const { above, under } = table;
  const where = above ? boundsOf(above, caller) : [];
  if (!above || !under || where.length === 0) return own;
  return [...own, { column: under.column.name, among: { store: above.store, column: above.key[0] ?? '', where } }];
}

export function passes(
  table: Table,
  guard: 'allow' | 'when',
  operation: Operation,
  { user, request }: Caller,
  item?: Row,
): boolean {
  const test = table.options[guard]?.[operation];
  if (test === undefined) return true;
  try {
    return Boolean(synchronous(table, guard, test({ user, request, item: item as never })));
  } catch (error) {
    // Another resource's page may ask for nobody, where this one's own would have asked for a user first.
    if (isNobody(table, { user, request }) && error instanceof TypeError) return false;
    throw error;
  }
}

/** Whether the caller may be told of a row that is within their scope. */
export function mayKnow(table: Table, caller: Caller, item: Row): boolean {
  return (
    passes(table, 'allow', 'read', caller, item) && (table.has.has('read') || passes(table, 'allow', 'list', caller))
  );
}
