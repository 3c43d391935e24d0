// The contract between a resource and where its rows are kept. `docs/reference/stores.md` has it in prose.
import type { Sort } from '../transitions/document.js';
import type { Row, Scalar } from '../transitions/model.js';

/** One column of a store. */
export interface Column {
  readonly name: string;
  /**
   * How its values are given and taken. Whatever does not fit, as SQLite allows, is given as it is stored.
   * - `text`, `boolean`, `number`: those. `integer`: a number, or digits where a double would round it.
   * - `decimal`: digits. `date`: `2027-03-04`. `datetime`: text that names the instant, in UTC if it names no zone.
   * - `json`: JSON text. `binary`: taken as bytes, and given as their number unless the query asks for `bytes`.
   * - `unknown`: text, which is only shown.
   */
  readonly type:
    | 'text'
    | 'integer'
    | 'number'
    | 'decimal'
    | 'boolean'
    | 'date'
    | 'datetime'
    | 'json'
    | 'binary'
    | 'unknown';
  /** The value is an array of that type. */
  readonly multiple?: boolean;
  /** It cannot be null. */
  readonly required?: boolean;
  /** The store fills it if a new row leaves it out. `value` is that default, if it is a constant. */
  readonly hasDefault?: boolean;
  readonly value?: Scalar;
  /** Only the store writes it. */
  readonly generated?: boolean;
  readonly maxLength?: number;
  readonly pattern?: string;
  readonly scale?: number;
  readonly min?: number | string;
  readonly max?: number | string;
  /** The only values that it takes. */
  readonly options?: readonly Scalar[];
  readonly description?: string;
}

/** Some columns of the store named `from` hold the `keys` of a row of the one named `to`. */
export interface ForeignKey {
  readonly from: string;
  readonly columns: readonly string[];
  readonly to: string;
  readonly keys: readonly string[];
  /** What removing that row does to this one. When absent, the removal is refused. */
  readonly onRemove?: 'cascade' | 'clear';
}

/** What a row has to be like. A value that its column could not hold is no error: it matches nothing. */
export type Condition =
  /** The column equals one of the values. With none, no row matches. */
  | { readonly column: string; readonly values: readonly unknown[] }
  /** It is within these bounds, which count. */
  | {
      readonly column: string;
      readonly from?: unknown;
      readonly to?: unknown;
      readonly values?: undefined;
      readonly among?: undefined;
    }
  /** It equals `among.column` in some row of another store. */
  | { readonly column: string; readonly among: Subquery; readonly values?: undefined }
  /** One of the columns, as text and in any case, holds this text or, if `whole`, is it. Nothing in it is a wildcard. */
  | { readonly columns: readonly string[]; readonly text: string; readonly whole?: boolean }
  /** At least one of these holds. */
  | { readonly any: readonly Condition[] };

/** The values of one column in some rows of a store. */
export interface Subquery {
  readonly store: Store;
  readonly column: string;
  readonly where: readonly Condition[];
}

/** A value of the row that a foreign key leads to. */
export interface Lookup extends Subquery {
  /** The column that holds the key, and the column of `store` that has it. */
  readonly by: string;
  readonly key: string;
  /** Is told each value of `by` for which there is such a row within `where`, and what that has in `column`. */
  found(by: unknown, value: unknown): void;
}

/** Which rows to give. */
export interface Query {
  /** All have to hold. */
  readonly where: readonly Condition[];
  /** By columns. Nulls come last, or first when descending. Rows that it leaves equal come in a steady order. */
  readonly order?: readonly Sort[];
  /** Only the rows that come after one with these values, one for each step of `order`, as the store gave them. */
  readonly after?: readonly unknown[];
  readonly offset?: number;
  readonly limit?: number;
  /** The binary columns to give as bytes. */
  readonly bytes?: readonly string[];
  /** The binary columns to give as a text that changes whenever their bytes do, in place of their size. */
  readonly digests?: readonly string[];
  /** Nobody else may change the rows until the transaction ends. For a `removal`, nor may a new row refer to them. */
  readonly lock?: boolean | 'removal';
}

/** No part of the contract: what `westl/sql` can do besides. Each lookup that it answers saves a query. */
export interface QueryWithLookups extends Query {
  readonly lookups?: readonly Lookup[];
}

/** Where a resource's rows are: `db.table(name)`, `memoryStore(rows)`, or an object of your own. */
export interface Store<Stored extends object = Row, Transaction = unknown> {
  /** What foreign keys call it. */
  readonly name: string;
  readonly columns: readonly Column[];
  /** The columns that identify a row. With none, the rows can only be listed. */
  readonly key: readonly string[];
  /** Those that lead from it, and those that lead to it. */
  readonly foreignKeys?: readonly ForeignKey[];
  readonly readOnly?: boolean;
  /** It takes columns that it does not list, as a store that has no rows yet does. */
  readonly isOpen?: boolean;
  /** Whole rows. */
  select(query: Query, transaction?: Transaction): Promise<readonly Stored[]>;
  /** How many rows there are, or undefined where counting them would be slow. */
  count(where: readonly Condition[]): Promise<number | undefined>;
  /** Gives the row as `select` now would. */
  insert(values: Row, transaction: Transaction): Promise<Stored>;
  /** Sets these columns, and no other, in the rows that match. */
  update(where: readonly Condition[], values: Row, transaction: Transaction): Promise<unknown>;
  remove(where: readonly Condition[], transaction: Transaction): Promise<unknown>;
  /**
   * Keeps all that `work` wrote, to this store and to those of its children, or if it throws nothing. It resolves only
   * once that is stored.
   */
  transaction<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result>;
}

/** What a store throws when it will not take a write. */
export class StoreRefusal extends Error {
  override readonly name = 'StoreRefusal';
  /** `missing`: a foreign key leads to no row. `in-use`: another row's leads to this one. `invalid`: any other value. */
  readonly reason: 'unique' | 'required' | 'check' | 'missing' | 'in-use' | 'invalid';
  /** The columns at fault, as far as they are known. */
  readonly columns: readonly string[];

  constructor(reason: StoreRefusal['reason'], columns: readonly string[] = [], options?: ErrorOptions) {
    super(`The store refused a write: ${reason}${columns.length > 0 ? ` (${columns.join(', ')})` : ''}`, options);
    this.reason = reason;
    this.columns = columns;
  }
}
