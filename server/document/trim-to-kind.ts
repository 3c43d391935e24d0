// What is sent of each row.

import type { Item, RuntimeDocument } from '../../transitions/document.js';
import type { Field, Kind, Row } from '../../transitions/model.js';
import { fieldOf, isIterable, isRow, jsonValue, listOf, nest, own, textOf } from '../../transitions/row.js';
import { isPlain, plainValue, typedValue } from '../../transitions/values/from-database.js';
import { kindMismatches } from '../../transitions/values/kind-check.js';
import { handlerFault, report } from '../request/problems.js';
import type { Exchange, Visit } from '../request/stages.js';

/** An item while it is being put together. */
export interface DraftItem extends Item {
  self: string | undefined;
  actions: Record<string, string>;
  links: Record<string, string> | undefined;
  values: Record<string, Row> | undefined;
  versions: Record<string, string> | undefined;
}

/** Kinds may contain each other, so only depth tells a tree of rows from a cycle. */
const MAX_DEPTH = 64;

type Tell = (error: Error) => void;

function projectionOf(kind: NonNullable<RuntimeDocument['kind']>): (row: Row, tell: Tell) => Row {
  const dotted = new Set(
    [kind, ...Object.values(kind.kinds ?? {})].filter(({ fields }) => fields.some(({ name }) => name.includes('.'))),
  );
  const told = new Set<Field>();

  const trimNested = (field: Field, inner: Kind, stored: unknown, tell: Tell, depth: number): unknown => {
    if (stored instanceof Promise) return plainValue(stored, field.name);
    const one = (row: unknown): unknown => {
      const json = jsonValue(row);
      // Where an ORM has not loaded the row, its key stands there.
      if (!isRow(json) && !(Array.isArray(json) && isIterable(row))) return plainValue(row, field.name);
      if (depth > MAX_DEPTH)
        throw new TypeError(
          `The field "${field.name}" cannot be sent: it leads back to a row that holds it. Give it a kind that does not.`,
        );
      return isRow(row) && isRow(json)
        ? trim(inner, row, tell, depth + 1)
        : trimNested(field, inner, row, tell, depth + 1);
    };
    return stored !== null && (field.multiple || isIterable(stored)) ? listOf(stored).map(one) : one(stored);
  };

  const trim = (of: Kind, row: Row, tell: Tell, depth: number): Row => {
    const onObject = (field: Field): void => {
      const { name, type } = field;
      const repair = `Name its parts, as in "${name}.name", or give it the type json.`;
      if (!told.has(field))
        tell(new TypeError(`The ${type} field "${name}" holds an object, so it is left out. ${repair}`));
      told.add(field);
    };
    const data: Record<string, unknown> = {};
    for (const field of of.fields) {
      const stored = fieldOf(row, field.name);
      if (stored === undefined) continue;
      const inner = field.kind === undefined ? undefined : own(kind.kinds, field.kind);
      const value = inner ? trimNested(field, inner, stored, tell, depth) : typedValue(stored, field, onObject);
      if (value !== undefined) data[field.name] = value;
    }
    return dotted.has(of) ? nest(Object.entries(data)) : data;
  };
  return (row, tell) => trim(kind, row, tell, 0);
}

function isFlat(row: Row): boolean {
  for (const name in row) if (!isPlain(row[name])) return false;
  return typeof row.toJSON !== 'function' && !(row instanceof Map);
}

/** A model of an ORM says through `toJSON` what of it may be sent. */
function wholeRow(row: Row): Row {
  const json = isFlat(row) ? row : plainValue(row);
  return isRow(json) ? json : row;
}

/** The rows as items with no controls yet. Where there is a kind, only its fields are kept. */
export function draftItems(exchange: Exchange, kind: RuntimeDocument['kind'], rows: readonly Row[]): DraftItem[] {
  const project = kind ? exchange.runtime.memo(kind, projectionOf) : wholeRow;
  const tell = (error: Error): void => void report(exchange, error);
  return rows.map((row) => ({
    data: project(row, tell),
    self: undefined,
    actions: {},
    links: undefined,
    values: undefined,
    versions: undefined,
  }));
}

/** What a row is called, where its kind says which field names it. */
export function titleOf(kind: Kind | undefined, data: unknown): string | undefined {
  return kind?.title === undefined ? undefined : textOf(fieldOf(data, kind.title)) || undefined;
}

/** What `checkResponses` does. */
export function holdToKind(visit: Visit, items: readonly Item[]): void {
  const { kind } = visit.endpoint;
  for (const [index, { data }] of items.entries()) {
    const mismatches = kind ? kindMismatches(kind, data, kind.kinds) : [];
    if (mismatches.length > 0)
      throw handlerFault(visit, `gave a row (${index}) that is no "${kind?.name}": ${mismatches.join('; ')}.`);
  }
}
