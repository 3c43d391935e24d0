// The public types of `westl/sql`.
import type { Kysely, Selectable, Transaction } from 'kysely';
import type { Store } from '../resources/store.js';
import type { ChangeNotices } from '../server/setup/changes.js';
import type { KeyStore } from '../server/setup/key-store.js';
import type { Row } from '../transitions/model.js';
import type { Problem } from '../transitions/problem.js';
import type { Timeouts } from './connections/timeouts.js';

/** The tables of a database whose types were not given. */
export type AnyTables = Record<string, Record<string, unknown>>;

/** A store gives a time as text, bytes as their number, and a big integer as a number or as digits. */
type Given<Value> = Value extends Date
  ? string
  : Value extends Uint8Array
    ? number | string
    : Value extends bigint
      ? number | string
      : Value;

/** A row of a table, as its store gives it. */
export type RowOf<Table> = string extends keyof Table
  ? Row
  : { [Name in keyof Selectable<Table>]: Given<Selectable<Table>[Name]> };

export interface DatabaseOptions<Tables = AnyTables> {
  /** Nothing can be written, through a store or through `kysely`. `keys` are then kept in memory. */
  readonly readOnly?: boolean;
  readonly timeouts?: Partial<Timeouts>;
  /** Makes or changes tables before the catalogue is read. Its statements have no time limit. */
  readonly migrate?: (kysely: Kysely<Tables>) => unknown;
  /** Hears of each outage, whose `cause` is the driver's error. When absent, a line goes to `console.error`. */
  readonly onError?: (error: Problem) => void;
}

/** An open database. */
export interface Database<Tables = AnyTables> {
  /** The store of a table or a view. One outside PostgreSQL's search path is `schema.table`. */
  table<Name extends keyof Tables & string>(name: Name): Store<RowOf<Tables[Name]>, Transaction<Tables>>;
  /** The stores of all tables and views, but for partitions and the table of `keys`. */
  readonly tables: readonly Store<Row, Transaction<Tables>>[];
  /** For `createService`: idempotency keys that all instances share. Their table is made on first use. */
  readonly keys: KeyStore;
  /** For `createService`: change notices, which on PostgreSQL reach all instances. */
  readonly changes: ChangeNotices;
  /** For your own queries. It fails as a store does. */
  readonly kysely: Kysely<Tables>;
  /** Ends the connections, but not those of a Kysely instance that you gave. */
  close(): Promise<void>;
}
