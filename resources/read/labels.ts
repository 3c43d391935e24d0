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

/** The field `name` holds values of a column of `target`, whose titles belong in the field `label`. */
interface Labelled {
  readonly target: Table;
  readonly column: string;
  readonly name: string;
  readonly label: string;
}

async function fetchLabels(
  { target, column, name, label }: Labelled,
  caller: Caller,
  rows: readonly Item[],
): Promise<void> {
  const values = rows.flatMap((row) => row[name]);
  const known = await knownBy(target, caller, column, values);
  const titleFor = (value: unknown): string | null => {
    const item = value === null ? undefined : known.get(textOf(value));
    return item ? titleOf(target, item) : null;
  };
  for (const row of rows) row[label] = Array.isArray(row[name]) ? row[name].map(titleFor) : titleFor(row[name]);
}

/** Gives each foreign key the title of its row, where the caller may know that. */
export async function addLabels(table: Table, caller: Caller, items: readonly Item[]): Promise<void> {
  const fetching: Promise<void>[] = [];
  const fill = (labelled: Labelled, rows: readonly Item[]): void => {
    const { target, column, name, label } = labelled;
    const found = foundTitles(caller, target, column);
    const open: Item[] = [];
    for (const row of rows) {
      const value = row[name];
      const title = value === null ? null : found(value);
      if (title !== undefined) row[label] = title;
      else if (value !== undefined) open.push(row);
    }
    if (open.length > 0) fetching.push(fetchLabels(labelled, caller, open));
  };
  const fillReferences = ({ references }: Shape, rows: readonly Item[]): void => {
    for (const { key, target, slots, label } of references)
      if (slots[0] && label) fill({ target, column: key.keys[0] ?? '', name: slots[0].name, label }, rows);
  };

  fillReferences(table, items);
  for (const child of table.children)
    fillReferences(
      child,
      items.flatMap((item) => item[child.name] as Item[]),
    );
  for (const { target, there, name, label } of table.many)
    if (target) fill({ target, column: there, name, label }, items);
  if (fetching.length > 0) await Promise.all(fetching);
}
