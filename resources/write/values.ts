// From checked input to a row as it would be stored, and from two such rows to the columns that differ.

import { isSameValue } from '../../transitions/inputs/check-one.js';
import type { Row } from '../../transitions/model.js';
import { labelOf } from '../../transitions/phrases/catalogue.js';
import { own, textOf, toJson } from '../../transitions/row.js';
import type { Slot } from '../model/slots.js';
import type { Shape, Table } from '../model/table.js';
import { mayKnow } from '../read/access.js';
import { knownBy, parsed, selectItems, unpacked } from '../read/items.js';
import { inTypeOf, sameKey, valuesIn } from '../read/keys.js';
import type { Column } from '../store.js';
import type { Writing } from './writing.js';

/** A new row before anything is filled in. What the store has yet to work out is undefined. */
export function blankOf({ store }: Shape): Row {
  return Object.fromEntries(
    store.columns.map(({ name, hasDefault, generated, value }) => [
      name,
      value ?? (hasDefault || generated ? undefined : null),
    ]),
  );
}

/** What a write sets the column that counts them to. A new row has that column's default, or else 1. */
export function nextVersion({ options: { versionColumn: name }, store }: Table, old: Row | undefined): Row {
  if (name === undefined || (!old && store.columns.some((each) => each.name === name && each.hasDefault))) return {};
  return { [name]: (Number(old?.[name]) || 0) + 1 };
}

function isFromForm({ request }: Writing): boolean {
  return /^(?:application\/x-www-form-urlencoded|multipart\/)/i.test(request.headers['content-type'] ?? '');
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

async function storedAs(
  table: Table,
  writing: Writing,
  slot: Slot,
  name: string,
  given: unknown,
  stored: unknown,
): Promise<unknown> {
  const { column, field } = slot;
  const label = labelOf(field);
  if (slot.isPacked) {
    const list = await storedAs(table, writing, { ...slot, isPacked: false }, name, given, unpacked(stored));
    if (toJson(list) === toJson(unpacked(stored))) return stored;
    return list === null ? null : toJson(list);
  }
  // A form shows neither the nulls nor the empty texts of a list.
  const isAsShown =
    column.multiple && isFromForm(writing) && isSameValue({ name, type: slot.input?.type }, given, stored);
  if (given === stored || (isAsShown && stored !== undefined && (stored !== null || !column.required))) return stored;
  // A program that sends back the JSON that it read has its own spelling.
  const read = column.type === 'json' && !isFromForm(writing) && typeof stored === 'string' ? parsed(stored) : null;
  if (read !== null && (given === read || given === toJson(read))) return stored;
  if (given instanceof Blob) return new Uint8Array(await given.arrayBuffer());
  // A form has no other way to say "none", and shows none as it shows an empty list.
  const isBlank = given === '' ? column.type !== 'text' || (isFromForm(writing) && !column.required) : given === null;
  if (isBlank && column.multiple && (column.required || isFromForm(writing))) return [];
  if (isBlank) return column.required && column.type === 'text' && isFromForm(writing) ? '' : null;
  if (column.type === 'json' && !isJson(String(given)))
    writing.invalid(name, table.host.say('resource.json', { label }), 'json');
  return Array.isArray(given) ? given.map((entry) => inTypeOf(column, entry)) : inTypeOf(column, given);
}

/** `before`, with what was sent. A line is sent whole, so there an input that is left out is cleared if it can be. */
export async function filled(
  table: Table,
  writing: Writing,
  shape: Shape,
  { sent, before, prefix, isWhole }: { sent: Row; before: Row; prefix: string; isWhole: boolean },
): Promise<Record<string, unknown>> {
  const row = { ...before };
  for (const slot of shape.slots) {
    const { name, column, input } = slot;
    const isCleared = isWhole && !column.required && !slot.isKey && input?.type !== 'password';
    const given = own(sent, name) === undefined && isCleared ? null : own(sent, name);
    if (input && given !== undefined)
      row[column.name] = await storedAs(table, writing, slot, prefix + name, given, before[column.name]);
  }
  return row;
}

function isSame({ type }: Pick<Column, 'type'>, a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (a === null || a === undefined || b === null || b === undefined || type === 'binary') return false;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((entry, at) => isSame({ type }, entry, b[at]));
  if (type === 'text' || type === 'json' || type === 'unknown')
    return typeof a !== typeof b && type === 'text' && String(a) === String(b);
  return isSameValue({ name: '', type }, a, b);
}

/** The columns to write. `lists` are the properties of the rows that are no columns. */
export function changesOf({ store }: Shape, before: Row, after: Row, lists: readonly string[] = []): Row {
  const changes = Object.entries(after).flatMap(([name, given]) => {
    if (given === undefined || lists.includes(name)) return [];
    const column = store.columns.find((each) => each.name === name);
    if (column === undefined && !store.isOpen)
      throw new TypeError(`beforeSave gave "${name}", which is no column of "${store.name}".`);
    const isParsed = column?.type === 'json' && !column.multiple && given !== null && typeof given !== 'string';
    const value = given instanceof Date ? given.toISOString() : isParsed ? toJson(given) : given;
    return column?.generated || isSame(column ?? { type: 'text' }, before[name], value) ? [] : [[name, value]];
  });
  return Object.fromEntries(changes);
}

/** Refuses a foreign key that the caller has changed to a row that they may not know of, as if there were none. */
export async function checkReferences(
  table: Table,
  writing: Writing,
  shape: Shape,
  rows: readonly { before: Row; row: Row; prefix: string }[],
  transaction: unknown,
): Promise<void> {
  for (const { key, target, slots } of shape.references) {
    const referring = rows.flatMap(({ before, row, prefix }) => {
      const changed = slots.find(({ column }) => !isSame(column, before[column.name], row[column.name]));
      const values = valuesIn(row, key.columns);
      return changed === undefined || values.includes(null) ? [] : { row, prefix, changed, values };
    });
    // One query settles most lines. What it does not, the database may still take for equal to a key that it has.
    const known =
      referring.length > 1 && key.keys.length === 1
        ? await knownBy(
            target,
            writing,
            key.keys[0] ?? '',
            referring.map(({ values }) => values[0]),
            transaction,
          )
        : undefined;
    const verdicts = new Map<string, boolean>();
    for (const { row, prefix, changed, values } of referring) {
      if (known?.has(textOf(values[0]))) continue;
      if (!verdicts.has(toJson(values))) {
        const query = { where: sameKey(row, key.columns, key.keys), limit: 1 };
        const [found] = await selectItems(target, writing, query, { transaction, isBare: true });
        verdicts.set(toJson(values), found !== undefined && mayKnow(target, writing, found));
      }
      const label = labelOf(changed.field);
      if (!verdicts.get(toJson(values)))
        writing.invalid(prefix + changed.name, table.host.say('resource.missing', { label }), 'missing');
    }
  }
}
