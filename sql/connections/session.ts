// What each kind of database provides. `driver.ts` makes a Kysely driver of it.
import type { CompiledQuery, QueryResult, TransactionSettings } from 'kysely';
import type { ChangeNotices } from '../../server/setup/changes.js';

/** One caller's use of the database, for one statement or for several. */
export interface Session {
  run<Row>(query: CompiledQuery): Promise<QueryResult<Row>>;
  begin(settings: TransactionSettings): Promise<void>;
  /** Resolves only if the commit is known to have succeeded. Any error but `UnknownOutcomeError` means it did not. */
  commit(): Promise<void>;
  /** Never fails, so it cannot hide the error that led to it: a connection that will not roll back is given up. */
  rollback(): Promise<void>;
  release(): void;
}

export interface Notices extends ChangeNotices {
  close(): Promise<void>;
}

export interface Sessions {
  acquire(): Promise<Session>;
  close(): Promise<void>;
}

/** What a statement whose plan can be kept is for: rows by their keys, or a page of a list and its total. */
export type Purpose = 'key' | 'page';

const REPEATED = Symbol('repeated');

/** Marks a statement of a store, which will come again with other values and always gives the same columns. */
export function repeated(query: CompiledQuery, keptFor: Purpose | undefined): CompiledQuery {
  return Object.assign(query, { [REPEATED]: { keptFor } });
}

export function repetitionOf(
  query: CompiledQuery & { [REPEATED]?: { keptFor?: Purpose } },
): { keptFor?: Purpose } | undefined {
  return query[REPEATED];
}
