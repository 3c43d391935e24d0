// Statements and transactions on a SQLite file. Sessions take turns at the connection that writes, and another reads.
import { setTimeout as sleep } from 'node:timers/promises';
import type { CompiledQuery, QueryResult } from 'kysely';
import type Sqlite from 'libsql';
import type { TakeTurn } from '../../../server/setup/turns.js';
import { codeOf, UnavailableError, UnknownOutcomeError } from '../errors.js';
import { repetitionOf, type Session } from '../session.js';
import type { Timeouts } from '../timeouts.js';
import type { SqliteFile } from './file.js';

const LOCK_POLL_MS = 20;
export const OUTAGE = /^SQLITE_(BUSY|LOCKED|FULL|READONLY|IOERR|CANTOPEN|NOMEM|PROTOCOL)/;
/** These stop a commit before its last byte is written. After any other, such as a failed fsync, it may yet be found. */
export const REFUSED_COMMIT = /^SQLITE_(BUSY|LOCKED|FULL|READONLY|IOERR_WRITE|CONSTRAINT)/;

const explain = (error: unknown): unknown => (OUTAGE.test(codeOf(error)) ? new UnavailableError(error) : error);

/** libsql binds every number as a REAL, which a column of text stores as "1.0", and ends the process at a boolean. */
function bindable(value: unknown): unknown {
  if (typeof value === 'boolean' || Number.isSafeInteger(value)) return BigInt(Number(value));
  if (value instanceof Date) return value.toISOString();
  if (value instanceof Uint8Array) return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  if (typeof value === 'object' && value !== null) throw new TypeError('SQLite takes no object or array as a value.');
  return value ?? null;
}

/** An integer is a bigint only where a number would round it. */
function withPlainValues(row: Record<string, unknown>): Record<string, unknown> {
  for (const name in row) {
    const value = row[name];
    if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) row[name] = Number(value);
    else if (value instanceof ArrayBuffer) row[name] = Buffer.from(value);
  }
  return row;
}

function execute<Row>(file: SqliteFile, query: CompiledQuery): QueryResult<Row> {
  const run = (statement: Sqlite.Statement): QueryResult<Row> => resultOf(statement, query);
  return repetitionOf(query) ? file.withKept(query.sql, run) : run(file.connection().prepare(query.sql));
}

function resultOf<Row>(statement: Sqlite.Statement, { parameters }: CompiledQuery): QueryResult<Row> {
  const values = parameters.map(bindable);
  if (statement.reader)
    return {
      rows: (statement.safeIntegers(true).all(values) as Record<string, unknown>[]).map(withPlainValues) as Row[],
    };
  const { changes, lastInsertRowid } = statement.run(values);
  return { rows: [], numAffectedRows: BigInt(changes), insertId: BigInt(lastInsertRowid) };
}

/** Does not wait: libsql would stop the whole process meanwhile. Unlike `prepare`, `exec` leaves nothing open. */
function beginAtOnce(database: Sqlite.Database, statement: string, { lock }: Timeouts): void {
  try {
    database.exec(`pragma busy_timeout = 0; ${statement}`);
  } finally {
    database.exec(`pragma busy_timeout = ${lock}`);
  }
}

/** It sees only what is committed, and waits for no turn, so a transaction may wait for it. */
function read<Row>(reader: SqliteFile, query: CompiledQuery): QueryResult<Row> {
  try {
    return execute(reader, query);
  } catch (error) {
    reader.discard();
    throw explain(error);
  }
}

export function sqliteSession(file: SqliteFile, reader: SqliteFile, takeTurn: TakeTurn, timeouts: Timeouts): Session {
  let transaction: { endTurn(): void; idle: NodeJS.Timeout } | undefined;
  /** What ended the transaction early. Later statements fail with it, because each would commit on its own. */
  let failure: unknown;

  function end(): void {
    clearTimeout(transaction?.idle);
    transaction?.endTurn();
    transaction = undefined;
  }

  function abort(error: unknown): unknown {
    file.discard();
    end();
    failure = error;
    return error;
  }

  function runNow<Row>(query: CompiledQuery): QueryResult<Row> {
    const database = file.connection();
    try {
      return execute(file, query);
    } catch (error) {
      if (codeOf(error).startsWith('SQLITE_CONSTRAINT') && database.inTransaction) throw error;
      // libsql does not reset a statement that has failed, and while one is open nothing on its connection commits.
      if (transaction) abort(explain(error));
      else file.discard();
      throw explain(error);
    }
  }

  return {
    async run<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
      if (failure) throw failure;
      if (!transaction && !/^\s*(pragma|vacuum)\b/i.test(query.sql)) return read(reader, query);
      const endTurn = transaction ? undefined : await takeTurn();
      try {
        return runNow(query);
      } finally {
        transaction?.idle.refresh();
        endTurn?.();
      }
    },

    async begin({ accessMode }) {
      const deadline = performance.now() + timeouts.lock;
      while (transaction === undefined) {
        const endTurn = await takeTurn();
        try {
          beginAtOnce(file.connection(), accessMode === 'read only' ? 'begin' : 'begin immediate', timeouts);
          const abandon = () => abort(new UnavailableError('A transaction was left idle, and has been rolled back.'));
          transaction = { endTurn, idle: setTimeout(abandon, timeouts.idleTransaction) };
        } catch (error) {
          const willWait = codeOf(error).startsWith('SQLITE_BUSY') && performance.now() < deadline;
          if (!willWait) file.discard();
          // Readers have their turns while this waits.
          endTurn();
          if (!willWait) throw explain(error);
          await sleep(LOCK_POLL_MS);
        }
      }
    },

    async commit() {
      if (failure) throw failure;
      try {
        file.checkInPlace();
      } catch (error) {
        throw abort(error);
      }
      try {
        file.connection().exec('commit');
      } catch (error) {
        // The transaction stays open, so that the row at fault can be found.
        if (codeOf(error).startsWith('SQLITE_CONSTRAINT')) throw error;
        throw abort(REFUSED_COMMIT.test(codeOf(error)) ? explain(error) : new UnknownOutcomeError(error));
      }
      end();
    },

    async rollback() {
      try {
        if (transaction) file.connection().exec('rollback');
      } catch {
        file.discard();
      }
      end();
      failure = undefined;
    },

    release: end,
  };
}
