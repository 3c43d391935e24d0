// One page of a list: its order, its rows, and the cursors of its neighbours.

import { hash } from 'node:crypto';
import type { Paging, Result } from '../../server/setup/handler-types.js';
import type { Sort } from '../../transitions/document.js';
import type { Row } from '../../transitions/model.js';
import { defined, toJson } from '../../transitions/row.js';
import type { Table } from '../model/table.js';
import type { Caller, HookContext } from '../options.js';
import type { Condition } from '../store.js';
import { boundsOf } from './access.js';
import { conditionsOf } from './filters.js';
import { type Item, selectItems, storedOf } from './items.js';
import { among, valuesIn } from './keys.js';
import { addLabels } from './labels.js';

export interface Listing extends Caller, Pick<HookContext, 'invalid'> {
  readonly input: Row;
  readonly page: Paging;
  readonly sort: readonly Sort[];
}

/** A cursor holds its row's values unless that makes it longer than this, and else that row's key. */
const CURSOR_LENGTH = 600;

/** The key settles ties. It runs the way of the last step, so that one index can serve both. */
export function orderOf({ slots, key, order }: Table, sort: readonly Sort[]): Sort[] {
  const columnOf = (field: string): string => slots.find(({ name }) => name === field)?.column.name ?? field;
  const steps = sort.length > 0 ? sort.map(({ field, descending }) => ({ field: columnOf(field), descending })) : order;
  const descending = steps.at(-1)?.descending ?? false;
  return [
    ...steps,
    ...key.filter((field) => !steps.some((step) => step.field === field)).map((field) => ({ field, descending })),
  ];
}

/** Where a page starts. `isBack` asks for the rows before it. */
interface Position {
  readonly isBack?: boolean;
  readonly after?: readonly unknown[];
  readonly key?: readonly unknown[];
  readonly offset?: number;
}

/** No secret: it tells a cursor that was cut, changed or made for another list from a sound one. */
function sealOf({ options }: Table, text: string): string {
  return hash('sha256', `${options.name} ${text}`, 'base64url').slice(0, 6);
}

function cursorOf(table: Table, position: Position): string {
  const text = Buffer.from(toJson(position)).toString('base64url');
  return sealOf(table, text) + text;
}

function positionIn(table: Table, cursor: string): Position | undefined {
  const text = cursor.slice(6);
  try {
    return sealOf(table, text) === cursor.slice(0, 6)
      ? JSON.parse(Buffer.from(text, 'base64url').toString())
      : undefined;
  } catch {
    return undefined;
  }
}

export async function listPage(table: Table, listing: Listing, more: readonly Condition[] = []): Promise<Result> {
  const { input, page, sort, invalid } = listing;
  const { store, key } = table;
  const order = orderOf(table, sort);
  const columns = order.map(({ field }) => field);
  const lost = (): never => invalid('_cursor', table.host.say('resource.cursor'), 'cursor');
  const position = page.cursor === undefined ? { offset: page.offset } : (positionIn(table, page.cursor) ?? lost());
  const { isBack = false, offset = 0 } = position;
  const anchor =
    position.key && (await selectItems(table, listing, { where: among(key, [position.key]) }, { isBare: true }));
  const after = anchor ? valuesIn(storedOf(anchor[0] ?? lost()), columns) : position.after;
  if (after && after.length !== order.length) lost();

  const where = [...conditionsOf(table, listing, input), ...more];
  const way = isBack ? order.map(({ field, descending }) => ({ field, descending: !descending })) : order;
  const found = await selectItems(
    table,
    listing,
    defined({ where, order: way, after, offset: offset || undefined, limit: page.limit + 1 }),
    { isUnversioned: page.isExport },
  );
  const hasMore = found.length > page.limit;
  const data = found.slice(0, page.limit);
  if (isBack) data.reverse();
  const isWhole = !hasMore && !after && (offset === 0 || data.length > 0);
  const [total] = await Promise.all([
    isWhole ? offset + data.length : page.isExport ? undefined : store.count([...where, ...boundsOf(table, listing)]),
    addLabels(table, listing, data),
  ]);

  const beside = (item: Item | undefined, back: boolean): string | undefined => {
    if (item === undefined) return undefined;
    if (key.length === 0)
      return cursorOf(table, { offset: back ? Math.max(0, offset - page.limit) : offset + data.length });
    const cursor = cursorOf(table, { after: valuesIn(storedOf(item), columns), isBack: back || undefined });
    if (cursor.length <= CURSOR_LENGTH) return cursor;
    return cursorOf(table, { key: valuesIn(storedOf(item), key), isBack: back || undefined });
  };
  return {
    data,
    total,
    next: isBack || hasMore ? beside(data.at(-1), false) : undefined,
    prev: (isBack ? hasMore : after !== undefined || offset > 0) ? beside(data[0], true) : undefined,
  };
}
