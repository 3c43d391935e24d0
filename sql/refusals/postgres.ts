// What PostgreSQL's errors say of a write.
import { StoreRefusal } from '../../resources/store.js';
import { fieldOf } from '../../transitions/row.js';
import type { Table } from '../catalogue/table.js';
import type { Failure } from '../connections/driver.js';
import { codeOf } from '../connections/errors.js';

const REASONS: readonly (readonly [RegExp, StoreRefusal['reason']])[] = [
  [/^23505/, 'unique'],
  [/^23502/, 'required'],
  [/^23503/, 'missing'],
  [/^23001/, 'in-use'],
  // The last two are a view's check option and a trigger's `raise`.
  [/^(23|44000|P0001)/, 'check'],
  // The last two are a value too long for its index and one for a generated column.
  [/^(22|54000|428C9)/, 'invalid'],
];

export function postgresRefusal(
  { error, query, written }: Failure,
  tables: readonly Table[],
): StoreRefusal | undefined {
  const found = REASONS.find(([codes]) => codes.test(codeOf(error)))?.[1];
  if (found === undefined || (query && !written.has(query.sql) && !codeOf(error).startsWith('23'))) return undefined;
  const said = (field: string): string => String(fieldOf(error, field) ?? '');
  // Both ends of a foreign key have one code.
  const isRemoval = said('message').startsWith('update or delete') || /^\s*delete\b/i.test(query?.sql ?? '');
  const reason = found === 'missing' && isRemoval ? 'in-use' : found;
  const table = tables.find(({ schema, ownName }) => schema === said('schema') && ownName === said('table'));
  const named = (reason === 'in-use' ? table?.referenced : table?.constraints)?.get(said('constraint'));
  // A domain's error names no table, so its columns are those of that domain which the statement names.
  const ofDomain = tables
    .filter(({ ownName }) => said('dataType') && query?.sql.includes(ownName.replaceAll('"', '""')))
    .flatMap(({ columns }) => columns.filter(({ domains }) => domains?.includes(said('dataType'))))
    .map(({ shown }) => shown.name)
    .filter((name) => query?.sql.split(/ where | returning /)[0]?.includes(name.replaceAll('"', '""')));
  return new StoreRefusal(reason, said('column') ? [said('column')] : (named ?? [...new Set(ofDomain)]), {
    cause: error,
  });
}
