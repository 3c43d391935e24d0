// How the variables of paths and the fields of rows meet.
import type { Design, Kind, Row, Scalar, Transition } from '../../transitions/model.js';
import { fieldOf, own, textOf } from '../../transitions/row.js';
import { mapRows, withFields } from './fields.js';
import type { Place } from './places.js';
import { readTable, type Tables } from './tables.js';

/** All that a prototype's handlers work with. */
export interface Site {
  readonly design: Design;
  readonly places: readonly Place[];
  /** The links to other sites. */
  readonly outside: readonly Transition[];
  readonly tables: Tables;
}

/** The site with the rows that its tables, or just the named ones, have now. */
export async function withRows(site: Site, names: readonly string[] = [...site.tables.keys()]): Promise<Site> {
  const tables = new Map(site.tables);
  for (const [name, table] of site.tables) if (names.includes(name)) tables.set(name, await readTable(table));
  return { ...site, tables };
}

/** A variable is text, unless the transition's `params` give it a type. */
export type Params = Readonly<Record<string, Scalar>>;
type Variable = Place['variables'][number];

/** The field in which the rows of a table hold a variable: their own key, or their parent's. */
export function fieldFor({ tables }: Site, name: string, variable: Variable): string {
  const { id = 'id', fields = new Set() } = tables.get(name) ?? {};
  if (variable.table === name) return fields.has(variable.name) ? variable.name : id;
  const parent = variable.table.replace(/.*\//, '');
  const spellings = [variable.name, `${parent}Id`, parent].filter((field) => field !== id);
  return spellings.find((field) => fields.has(field)) ?? spellings[0] ?? parent;
}

/** The rows of a table that lie under some variables. */
export function rowsAt(site: Site, name: string, variables: readonly Variable[], params: Params): Row[] {
  const wanted = variables.map((variable) => [fieldFor(site, name, variable), textOf(params[variable.name])] as const);
  const { rows = [] } = site.tables.get(name) ?? {};
  return rows.filter((row) => wanted.every(([field, value]) => textOf(fieldOf(row, field)) === value));
}

/** The row that a request is about, or the parent of the collection that it is about. Undefined is a 404. */
export function loadRow(site: Site, place: Place, params: Params): Row | undefined {
  const { variables, isOnRow } = place;
  if (variables.length === 0) return (isOnRow ? site.tables.get(place.table)?.rows[0] : undefined) ?? {};
  const name = isOnRow ? place.table : (variables.at(-1)?.table ?? '');
  return site.tables.has(name) ? rowsAt(site, name, variables, params)[0] : {};
}

/** The text of each link, taken from the row that it leads to, so that it follows every change. */
function linkTexts(site: Site, kind: Kind | undefined): (row: Row) => [string, unknown][] {
  const links = (kind?.fields ?? []).flatMap(({ name, link, text }) => {
    const place = site.places.find(({ transition }) => transition.name === link);
    const [target, variable] = [site.tables.get(place?.table ?? ''), place?.variables.at(-1)];
    const title = target?.kind?.title;
    if (!text || !title || !place?.isOnRow || !variable) return [];
    const key = fieldFor(site, place.table, variable);
    return [
      { name, text, titles: new Map(target.rows.map((row) => [textOf(fieldOf(row, key)), fieldOf(row, title)])) },
    ];
  });
  return (row) => links.map(({ name, text, titles }) => [text, titles.get(textOf(fieldOf(row, name)))]);
}

/** Gives a row its link texts, and so the rows that are nested in it. Kinds may contain each other. */
function labeller(site: Site): (kind: Kind | undefined, row: Row) => Row {
  const known = new Map<Kind | undefined, ReturnType<typeof linkTexts>>();
  const labelled = (kind: Kind | undefined, row: Row): Row => {
    const textsOf = known.get(kind) ?? linkTexts(site, kind);
    known.set(kind, textsOf);
    const nested = (kind?.fields ?? []).flatMap(({ name, kind: inner }): [string, unknown][] =>
      inner ? [[name, mapRows(fieldOf(row, name), (each) => labelled(own(site.design.kinds, inner), each))]] : [],
    );
    return withFields(row, [...textsOf(row), ...nested]);
  };
  return labelled;
}

/** Rows as handlers give them. Each fills the variables of its links, also those that are named unlike its fields. */
export function presented(site: Site, name: string, rows: readonly Row[]): Row[] {
  const table = site.tables.get(name);
  if (table === undefined) return [];
  const concerned = site.places.filter((place) => place.table === name || place.variables.at(-1)?.table === name);
  const aliases = new Map(
    concerned.flatMap(({ variables }) => variables).map((each) => [each.name, fieldFor(site, name, each)]),
  );
  const labelled = labeller(site);
  return rows.map((row) => {
    const shown = labelled(table.kind, row);
    // Not enumerable, so it fills templates and is not sent.
    for (const [alias, field] of aliases)
      if (!Object.hasOwn(shown, alias)) Object.defineProperty(shown, alias, { value: fieldOf(row, field) });
    return shown;
  });
}
