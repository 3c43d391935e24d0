// A Kysely driver under which every write is a transaction, whether or not its caller began one.
import {
  CompiledQuery,
  type DatabaseConnection,
  type Driver,
  type QueryResult,
  SelectQueryNode,
  type TransactionSettings,
} from 'kysely';
import type { Session, Sessions } from './session.js';

/** Something that went wrong, with its transaction still open if it can be. */
export interface Failure {
  readonly error: unknown;
  /** Absent if a transaction could not begin or commit. */
  readonly query?: CompiledQuery;
  readonly isWriting: boolean;
  /** The writes of the transaction so far. */
  readonly written: ReadonlySet<string>;
  run<Row>(sql: string, parameters?: readonly unknown[]): Promise<Row[]>;
  rollback(): Promise<void>;
}

export interface DriverOptions {
  readonly readOnly: boolean;
  /** Gives what to throw. */
  explain(failure: Failure): Promise<unknown>;
}

/** Raw SQL that only reads, or that the databases will not run within a transaction. */
const RUNS_ALONE = /^\s*(select|pragma|vacuum|with(?!.*\b(insert|update|delete|merge|into)\b))\b/is;

/** A `select` that calls a function which writes looks like a read, so its caller must begin the transaction. */
function needsTransaction({ query, sql }: CompiledQuery): boolean {
  if (!SelectQueryNode.is(query)) return !RUNS_ALONE.test(sql);
  return query.with?.expressions.some(({ expression }) => !SelectQueryNode.is(expression)) ?? false;
}

class Connection implements DatabaseConnection {
  readonly session: Session;
  readonly #options: DriverOptions;
  readonly #written = new Set<string>();
  #isInTransaction = false;
  /** The statement under way. Finding out why one failed takes others, and none may come between them. */
  #last: Promise<unknown> = Promise.resolve();

  constructor(session: Session, options: DriverOptions) {
    this.session = session;
    this.#options = options;
  }

  #attempt<Result>(step: () => Promise<Result>, query?: CompiledQuery): Promise<Result> {
    const result = this.#last.then(step).catch(async (error: unknown) => {
      throw await this.#options.explain({
        error,
        query,
        isWriting: this.#isInTransaction || query === undefined,
        written: this.#written,
        run: async <Row>(sql: string, parameters: readonly unknown[] = []) =>
          (await this.session.run<Row>(CompiledQuery.raw(sql, [...parameters]))).rows,
        rollback: () => this.rollback(),
      });
    });
    this.#last = result.catch(() => undefined);
    return result;
  }

  async begin(settings: TransactionSettings): Promise<void> {
    await this.#attempt(() =>
      this.session.begin(this.#options.readOnly ? { ...settings, accessMode: 'read only' } : settings),
    );
    this.#written.clear();
    this.#isInTransaction = true;
  }

  async commit(): Promise<void> {
    try {
      await this.#attempt(() => this.session.commit());
      this.#isInTransaction = false;
    } finally {
      // Kysely does not roll back after every kind of failed commit.
      await this.rollback();
    }
  }

  async rollback(): Promise<void> {
    if (this.#isInTransaction) await this.session.rollback();
    this.#isInTransaction = false;
  }

  /** Ends the transaction once its statements have, for one that came later would run outside it. */
  async abandon(): Promise<void> {
    await this.#last;
    await this.rollback();
  }

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    const isWrite = needsTransaction(query);
    if (isWrite && !this.#isInTransaction) return this.#inTransaction(query);
    if (isWrite) this.#written.add(query.sql);
    return this.#attempt(() => this.session.run<Row>(query), query);
  }

  /** Sent on its own, a write commits whenever it arrives, which may be long after its caller was told that it failed. */
  async #inTransaction<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    await this.begin({});
    try {
      const result = await this.executeQuery<Row>(query);
      await this.commit();
      return result;
    } finally {
      await this.rollback();
    }
  }

  streamQuery(): never {
    throw new Error('stream() would hold a connection for as long as its reader likes. Read the rows in pages.');
  }
}

export function driverOn(sessions: Sessions, options: DriverOptions): Driver {
  return {
    init: () => Promise.resolve(),
    acquireConnection: async () => new Connection(await sessions.acquire(), options),
    beginTransaction: (connection: Connection, settings) => connection.begin(settings),
    commitTransaction: (connection: Connection) => connection.commit(),
    rollbackTransaction: (connection: Connection) => connection.abandon(),
    async releaseConnection(connection: Connection) {
      await connection.abandon();
      connection.session.release();
    },
    destroy: () => sessions.close(),
  };
}
