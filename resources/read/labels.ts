// What a row is called, and the titles of the rows that it refers to.

import type { Row } from '../../transitions/model.js';
import { textOf } from '../../transitions/row.js';
import type { Shape, Table } from '../model/table.js';
import type { Caller } from '../options.js';
import { type Item, knownBy } from './items.js';
import { foundTitles } from './lookups.js';

export function titleOf({ title }: Table, item: Row): string {
  return textOf(title && item[title.name]) || textOf(item.id);
}

/** Gives each foreign key the title of its row, where the caller may know that. */
export async function addLabels(table: Table, caller: Caller, items: readonly Item[]): Promise<void> {
  const shapes: [Shape, readonly Item[]][] = [
    [table, items],
    ...table.children.map((child): [Shape, Item[]] => [child, items.flatMap((item) => item[child.name] as Item[])]),
  ];
  const wanted = [
    ...shapes.flatMap(([{ references }, rows]) =>
      references.flatMap(({ key, target, slots: [slot], label }) =>
        slot && label ? { target, column: key.keys[0] ?? '', name: slot.name, label, rows } : [],
      ),
    ),
    ...table.many.flatMap(({ target, there, name, label }) =>
      target ? { target, column: there, name, label, rows: items } : [],
    ),
  ];
  const labelling = wanted.map(async ({ target, column, name, label, rows }) => {
    const found = foundTitles(caller, target, column);
    const open = rows.filter((row) => {
      const value = row[name];
      const title = value === null ? null : Array.isArray(value) ? undefined : found(value);
      if (title !== undefined) row[label] = title;
      return title === undefined && value !== undefined;
    });
    if (open.length === 0) return;
    const known = await knownBy(
      target,
      caller,
      column,
      open.flatMap((row) => row[name]),
    );
    const titleFor = (value: unknown): string | null => {
      const item = value === null ? undefined : known.get(textOf(value));
      return item ? titleOf(target, item) : null;
    };
    for (const row of open) row[label] = Array.isArray(row[name]) ? row[name].map(titleFor) : titleFor(row[name]);
  });
  await Promise.all(labelling);
}
