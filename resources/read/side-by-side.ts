// The reads that cost the same number of queries for one row as for many.

import type { Result } from '../../server/setup/handler-types.js';
import { joinParts } from '../../transitions/template.js';
import type { Condition } from '../store.js';
import { grouped, type Item, selectItems, storedOf } from './items.js';
import { among, keyText } from './keys.js';
import { addLabels } from './labels.js';
import { type Listing, listPage, orderOf } from './list.js';
import { together } from './together.js';

/** Past this many rows in all, each list is read alone. */
const MOST_ROWS = 2000;

export const labelled = together<Item, Item>(async (table, caller, items) => {
  await addLabels(table, caller, items);
  return items;
});

interface Ask {
  readonly listing: Listing;
  readonly where: readonly Condition[];
}

/** The columns and values of a plain first page of the rows that have one parent. */
function parentOf({
  listing: { input, sort, page },
  where,
}: Ask): { columns: string[]; values: unknown[] } | undefined {
  const isPlain =
    Object.keys(input).length === 0 && sort.length === 0 && page.offset === 0 && page.cursor === undefined;
  const parts = where.flatMap((each) =>
    'values' in each && each.values?.length === 1 ? { ...each, values: each.values } : [],
  );
  if (!isPlain || parts.length === 0 || parts.length < where.length) return undefined;
  return { columns: parts.map(({ column }) => column), values: parts.map(({ values }) => values[0]) };
}

/** A page of the rows below another row. */
export const pageBelow = together<Ask, Result>(async (table, caller, asks) => {
  const parents = asks.map(parentOf);
  const columns = parents[0]?.columns ?? [];
  const isShared = asks.length > 1 && parents.every((parent) => parent?.columns.join() === columns.join());
  const where = isShared
    ? among(
        columns,
        parents.map((parent) => parent?.values ?? []),
      )
    : undefined;
  const items = where && (await selectItems(table, caller, { where, order: orderOf(table, []), limit: MOST_ROWS + 1 }));
  const groups = items && grouped(items, (item) => keyText(storedOf(item), columns));
  const keys = parents.map((parent) => joinParts(parent?.values ?? []));
  // A database may take for equal what is spelt otherwise, as under a collation that ignores case.
  const isWhole = items && groups && items.length <= MOST_ROWS && [...groups.keys()].every((key) => keys.includes(key));
  if (isWhole) await addLabels(table, caller, items);
  const results: Result[] = [];
  for (const [index, { listing, where: own }] of asks.entries()) {
    const data = isWhole ? (groups.get(keys[index] ?? '') ?? []) : undefined;
    results.push(
      data && data.length <= listing.page.limit ? { data, total: data.length } : await listPage(table, listing, own),
    );
  }
  return results;
});
