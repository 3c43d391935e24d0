// The stored row as a form shows it, which is also what a sent value is compared with.

import { fieldOf, isRow, jsonValue, textOf } from '../../transitions/row.js';
import type { Lookup } from '../../transitions/template.js';
import { plainValue } from '../../transitions/values/from-database.js';
import type { Endpoint } from '../setup/table/endpoints.js';

/** A row as its form reads it. No object is spelt out in a form, unless the row's kind sends it whole anyway. */
export function formRow(
  { sentWhole, shown }: Endpoint,
  row: unknown,
  lookup: Lookup,
): { row: unknown; lookup: Lookup } {
  const hasObject = (name: string): boolean => [jsonValue(fieldOf(row, name))].flat().map(jsonValue).some(isRow);
  const spelt = sentWhole.filter(hasObject).map((name) => {
    const value = plainValue(fieldOf(row, name), name);
    return [name, Array.isArray(value) ? value.map(textOf) : textOf(value)];
  });
  if (spelt.length === 0) return { row, lookup };
  const texts = Object.fromEntries(spelt);
  return {
    row: { ...Object.fromEntries(shown.map((name) => [name, fieldOf(row, name)])), ...texts },
    lookup: (name) => fieldOf(texts, name) ?? lookup(name),
  };
}
