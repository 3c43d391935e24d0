// The rows alone, as CSV (RFC 4180) that a spreadsheet opens as it is.
import type { Item, RuntimeDocument } from '../transitions/document.js';
import { fieldOf, toJson } from '../transitions/row.js';
import { asJson } from './common/identity.js';
import type { Representor } from './representor.js';

// Spreadsheets pass over white space before a formula, and some take the full-width signs too.
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
const NUMERAL = /^[+-](?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** The kind's fields, and then every other that some row has. */
export function columnsOf({ kind, items }: Pick<RuntimeDocument, 'kind' | 'items'>): string[] {
  const declared = kind?.fields.map(({ name }) => name) ?? [];
  const parents = new Set(declared.map((name) => name.split('.')[0]));
  const columns = new Set(declared);
  for (const { data } of items)
    for (const name of Object.keys(data)) if (data[name] !== undefined && !parents.has(name)) columns.add(name);
  return [...columns];
}

/** Only what could be a formula is guarded: -5 has to stay a number, even where the row holds it as text. */
function cellOf(value: unknown): string {
  if (typeof value === 'string') return FORMULA.test(value) && !NUMERAL.test(value) ? `'${value}` : value;
  return value === undefined || value === null ? '' : toJson(value);
}

/** Lines of a table. With `isStart`, the headings come first. */
export async function csvOf(columns: readonly string[], items: readonly Item[], isStart: boolean): Promise<string> {
  const { stringify } = await import('csv-stringify/sync');
  const rows = items.map(({ data }) => {
    const row = asJson(data);
    return columns.map((name) => cellOf(Object.hasOwn(row, name) ? row[name] : fieldOf(row, name)));
  });
  // Without the byte-order mark Excel reads a legacy code page. In many locales it also splits at semicolons.
  const table = stringify(columns.length === 0 ? [] : isStart ? [columns.map(cellOf), ...rows] : rows, {
    record_delimiter: '\r\n',
    quoted_match: /[;\t\r\n]/,
    quoted_empty: columns.length === 1 || undefined,
  });
  return isStart ? `\uFEFF${table}` : table;
}

export const csv: Representor = {
  name: 'csv',
  mediaTypes: ['text/csv'],
  writes: 'rows',
  render: (document) => csvOf(columnsOf(document), document.items, true),
};
