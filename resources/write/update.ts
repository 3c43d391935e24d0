// An edit that a handler makes itself, under the guards of its own transition.

import type { Row } from '../../transitions/model.js';
import type { Table } from '../model/table.js';
import type { Item } from '../read/items.js';
import { save } from './save.js';
import type { Writing } from './writing.js';

/** The write that each loaded item was given to. */
const WRITES = new WeakMap<object, { readonly table: Table; readonly writing: Writing }>();

export function noteWrite(table: Table, writing: Writing): void {
  if (writing.item) WRITES.set(writing.item, { table, writing });
}

export async function update(table: Table, item: Row, values: Row): Promise<Item> {
  const write = WRITES.get(item);
  if (write?.table !== table)
    throw new TypeError(
      `${table.what}: update takes the item that its load gave to the handler of a write. Change other rows through the store.`,
    );
  return save(table, { ...write.writing, input: {} }, values);
}
