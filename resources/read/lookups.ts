// The titles that a store finds along with the rows that refer to them, so that labels cost no query of their own.

import { textOf } from '../../transitions/row.js';
import type { Reference, Shape, Table } from '../model/table.js';
import type { Caller } from '../options.js';
import type { Lookup } from '../store.js';
import { boundsOf } from './access.js';
import { createNotes } from './notes.js';

type Titles = ReadonlyMap<unknown, string>;

/** By request, and only those of the last query of each foreign key: an export and a long poll make many. */
const FOUND = createNotes<Map<Reference, Titles>>();

/** A guard has to be shown the whole row, and a title that is JSON has to be parsed. */
export function plainTitleOf({ title, options: { allow }, has }: Table): string | undefined {
  const isGuarded = allow?.read !== undefined || (allow?.list !== undefined && !has.has('read'));
  return title && !isGuarded && !title.asText && !title.isPacked ? title.column.name : undefined;
}

export function lookupsOf({ references }: Shape, caller: Caller): Lookup[] {
  if (references.length === 0) return [];
  const all = FOUND.get(caller.request) ?? new Map<Reference, Titles>();
  FOUND.set(caller.request, all);
  const lookups: Lookup[] = [];
  for (const reference of references) {
    const { key, target, label } = reference;
    const column = label && plainTitleOf(target);
    if (!column) continue;
    const titles = new Map<unknown, string>();
    all.set(reference, titles);
    const found = (by: unknown, title: unknown): void => {
      const text = textOf(title);
      if (text !== '') titles.set(by, text);
    };
    const [by = '', there = ''] = [key.columns[0], key.keys[0]];
    lookups.push({ by, store: target.store, key: there, column, where: boundsOf(target, caller), found });
  }
  return lookups;
}

/** Gives the title of the row that has a value in this column, if that has been found. */
export function foundTitles({ request }: Caller, table: Table, column: string): (value: unknown) => string | undefined {
  const all: Titles[] = [];
  for (const [{ target, key }, titles] of FOUND.get(request) ?? [])
    if (target === table && key.keys[0] === column) all.push(titles);
  return (value) => {
    for (const titles of all) {
      const title = titles.get(value);
      if (title !== undefined) return title;
    }
    return undefined;
  };
}
