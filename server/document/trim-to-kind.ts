// What is sent of each row.

import type { Item } from '../../transitions/document.js';
import type { Field, Kind, Row } from '../../transitions/model.js';
import { fieldOf, isRow, nest, textOf } from '../../transitions/row.js';
import { isPlain, plainValue, typedValue } from '../../transitions/values/from-database.js';
import { report } from '../request/problems.js';
import type { Exchange } from '../request/stages.js';

/** An item while it is being put together. */
export interface DraftItem extends Item {
  self: string | undefined;
  actions: Record<string, string>;
  links: Record<string, string> | undefined;
  values: Record<string, Row> | undefined;
  versions: Record<string, string> | undefined;
}

function projectionOf({ fields }: Kind): (row: Row, tell: (error: Error) => void) => Row {
  const isNested = fields.some(({ name }) => name.includes('.'));
  const told = new Set<Field>();
  return (row, tell) => {
    const onObject = (field: Field): void => {
      const { name, type } = field;
      const repair = `Name its parts, as in "${name}.name", or give it the type json.`;
      if (!told.has(field))
        tell(new TypeError(`The ${type} field "${name}" holds an object, so it is left out. ${repair}`));
      told.add(field);
    };
    const data: Record<string, unknown> = {};
    for (const field of fields) {
      const stored = fieldOf(row, field.name);
      const value = stored === undefined ? undefined : typedValue(stored, field, onObject);
      if (value !== undefined) data[field.name] = value;
    }
    return isNested ? nest(Object.entries(data)) : data;
  };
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
export function draftItems(exchange: Exchange, kind: Kind | undefined, rows: readonly Row[]): DraftItem[] {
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
