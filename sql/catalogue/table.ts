// What is known of a database's tables, whichever kind it is.
import type { Column, ForeignKey } from '../../resources/store.js';

/** A column as a store shows it, and what it takes to write SQL for it. */
export interface TableColumn {
  readonly shown: Column;
  /** PostgreSQL: the type under any domain or array, without its size. SQLite: the affinity. */
  readonly native: string;
  /** SQLite lets most keys be null, though a store will not write that. */
  readonly nullable: boolean;
  /** It holds bytes that identify a row, which are given and taken as hexadecimal text. */
  readonly isHex?: boolean;
  /** The domains that it is of, by name. */
  readonly domains?: readonly string[];
  /** Its options are all that its type can hold. */
  readonly isEnum?: boolean;
  /** How many digits before the point have to be zeros, under a negative scale. */
  readonly zeros?: number;
  /** PostgreSQL: as SQL, unless it is the database's own. */
  readonly collation?: string;
  readonly defaultSql?: string;
}

export interface Table {
  /** What its store is called: its own name, after the schema's if that is not on the search path. */
  readonly name: string;
  readonly schema: string;
  readonly ownName: string;
  readonly columns: readonly TableColumn[];
  readonly key: readonly string[];
  /** Those that lead from it. */
  readonly foreignKeys: readonly ForeignKey[];
  /** The columns of each constraint and index, by its name. */
  readonly constraints: ReadonlyMap<string, readonly string[]>;
  /** The columns that each foreign key leads to, by its name. */
  readonly referenced?: ReadonlyMap<string, readonly string[]>;
  /** The columns of each index that keeps all rows in order. */
  readonly indexes?: readonly (readonly string[])[];
  readonly readOnly: boolean;
  /** It has a rule of SQLite's by which a write removes the row that it clashes with. */
  readonly replacesRows?: boolean;
  /** It has row-level security, so it may hold far more rows than it shows. */
  readonly hidesRows?: boolean;
  readonly isPartition?: boolean;
  /** A trigger or a rule may change a row after its `insert` has given it. */
  readonly hasTriggers: boolean;
}

export type Run = <Row>(sql: string, parameters?: readonly unknown[]) => Promise<Row[]>;

export function groupBy<Entry>(entries: readonly Entry[], keyOf: (entry: Entry) => unknown): Map<unknown, Entry[]> {
  const groups = new Map<unknown, Entry[]>();
  for (const entry of entries) {
    const key = keyOf(entry);
    if (!groups.get(key)?.push(entry)) groups.set(key, [entry]);
  }
  return groups;
}

/** The scale and the bounds of `numeric(precision, scale)`. */
export function decimalRules(precision: number, scale: number): Pick<Column, 'scale' | 'min' | 'max'> {
  const digits = '9'.repeat(precision).padStart(scale + 1, '0');
  const max = scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits + '0'.repeat(-scale);
  return { scale: Math.max(scale, 0), min: `-${max}`, max };
}

/** A key has to fit in a URL and a cursor, so binary columns of keys and foreign keys become text. */
export function withHexKeys(tables: readonly Table[]): Table[] {
  const incoming = groupBy(
    tables.flatMap((table) => table.foreignKeys),
    (foreignKey) => foreignKey.to,
  );
  return tables.map((table) => {
    const identifying = [
      ...table.key,
      ...table.foreignKeys.flatMap(({ columns }) => columns),
      ...(incoming.get(table.name) ?? []).flatMap(({ keys }) => keys),
    ];
    const columns = table.columns.map((column): TableColumn => {
      const { shown } = column;
      if (shown.type !== 'binary' || !identifying.includes(shown.name)) return column;
      return { ...column, isHex: true, shown: { ...shown, type: 'text', pattern: '(?:[0-9a-fA-F]{2})*' } };
    });
    return { ...table, columns };
  });
}
