// Finding a table by its name, and what to say of a name that is wrong.
import { closest } from 'fastest-levenshtein';
import type { Table } from '../catalogue/table.js';

const MOST_LISTED = 12;

export function unknownName(
  owner: string,
  kind: 'table' | 'column',
  name: string,
  names: readonly string[],
): TypeError {
  const lowered = names.map((each) => each.toLowerCase());
  const nearest = names[lowered.indexOf(closest(String(name).toLowerCase(), lowered))];
  const listed = `${names.slice(0, MOST_LISTED).join(', ')}${names.length > MOST_LISTED ? ', …' : ''}`;
  const repair =
    nearest === undefined
      ? 'It has no tables: make them before it is opened, or in the option "migrate".'
      : `Did you mean ${JSON.stringify(nearest)}? It has ${listed}.`;
  return new TypeError(`${owner} has no ${kind} ${JSON.stringify(name)}. ${repair}`);
}

/** By its store's name, with its schema, or in another case if only one table is called that. */
export function tableNamed(tables: readonly Table[], name: string): Table {
  const namesOf = (table: Table): string[] => [table.name, `${table.schema}.${table.ownName}`];
  const exact = tables.find((table) => table.name === name) ?? tables.find((table) => namesOf(table).includes(name));
  if (exact) return exact;
  const [found, other] = tables.filter((table) =>
    namesOf(table).some((each) => each.toLowerCase() === String(name).toLowerCase()),
  );
  if (found && !other) return found;
  const elsewhere = tables.filter((table) => table.ownName === name);
  throw unknownName(
    'The database',
    'table',
    name,
    [...new Set([...elsewhere, ...tables])].map((table) => table.name),
  );
}
