// A Kysely driver under which every write is a transaction, whether or not its caller began one.
import {
  type CompiledQuery,
  type DatabaseConnection,
  type Driver,
  type QueryResult,
  SelectQueryNode,
  type TransactionSettings,
} from 'kysely';
import type { Session, Sessions } from './session.js';

/** Raw SQL that only reads, or that the databases will not run within a transaction. */
const RUNS_ALONE = /^\s*(select|pragma|vacuum)\b/i;

/** A `select` that calls a function which writes looks like a read, so its caller must begin the transaction. */
function needsTransaction({ query, sql }: CompiledQuery): boolean {
  if (!SelectQueryNode.is(query)) return !RUNS_ALONE.test(sql);
  return query.with?.expressions.some(({ expression }) => !SelectQueryNode.is(expression)) ?? false;
}

class Connection implements DatabaseConnection {
  readonly session: Session;
  #isInTransaction = false;

  constructor(session: Session) {
    this.session = session;
  }

  async begin(settings: TransactionSettings): Promise<void> {
    await this.session.begin(settings);
    this.#isInTransaction = true;
  }

  async commit(): Promise<void> {
    try {
      await this.session.commit();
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

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    if (this.#isInTransaction || !needsTransaction(query)) return this.session.run(query);
    // Sent on its own, a write commits whenever it arrives, which may be long after its caller was told that it failed.
    await this.begin({});
    try {
      const result = await this.session.run<Row>(query);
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

export function driverOn(sessions: Sessions): Driver {
  return {
    init: () => Promise.resolve(),
    acquireConnection: async () => new Connection(await sessions.acquire()),
    beginTransaction: (connection: Connection, settings) => connection.begin(settings),
    commitTransaction: (connection: Connection) => connection.commit(),
    rollbackTransaction: (connection: Connection) => connection.rollback(),
    async releaseConnection(connection: Connection) {
      await connection.rollback();
      connection.session.release();
    },
    destroy: () => sessions.close(),
  };
}
