// Writing a join table: only the difference, and only for rows that the caller may know of.

import type { Row } from '../../transitions/model.js';
import { textOf } from '../../transitions/row.js';
import type { Many, Table } from '../model/table.js';
import { knownBy } from '../read/items.js';
import { inTypeOf, sameKey } from '../read/keys.js';
import { StoreRefusal } from '../store.js';
import { tellOfRefusal, type Writing } from './writing.js';

export function missingFrom(ids: readonly unknown[], others: readonly unknown[]): unknown[] {
  const held = new Set(others.map(textOf));
  return [...new Map(ids.map((id) => [textOf(id), id])).values()].filter((id) => !held.has(textOf(id)));
}

export async function writeMany(
  table: Table,
  writing: Writing,
  { through, ours, here, theirs, there, entry, target, name, prompt }: Many,
  { row, added, removed }: { row: Row; added: readonly unknown[]; removed: readonly unknown[] },
  transaction: unknown,
): Promise<void> {
  const own = sameKey(row, [here], [ours]);
  const ids = added.map((id) => inTypeOf(entry, id));
  const refuse = (key: 'resource.missing' | 'resource.check', code: string): never =>
    writing.invalid(name, table.host.say(key, { label: prompt }), code);
  const known = target && (await knownBy(target, writing, there, ids, transaction));
  if (known && !ids.every((id) => known.has(textOf(id)))) refuse('resource.missing', 'missing');
  try {
    if (removed.length > 0) await through.remove([...own, { column: theirs, values: removed }], transaction);
    const present =
      ids.length === 0 ? [] : await through.select({ where: [...own, { column: theirs, values: ids }] }, transaction);
    for (const id of missingFrom(
      ids,
      present.map((each) => each[theirs]),
    ))
      await through.insert({ [ours]: row[here], [theirs]: id }, transaction);
  } catch (error) {
    if (!(error instanceof StoreRefusal)) throw error;
    await tellOfRefusal(table, writing, error);
    refuse(error.reason === 'missing' ? 'resource.missing' : 'resource.check', error.reason);
  }
}
