// Statements and transactions on one of PostgreSQL's pooled connections.
import { AbortedTransactionError, type CompiledQuery, type QueryResult, type TransactionSettings } from 'kysely';
import type pg from 'pg';
import { codeOf, UnavailableError, UnknownOutcomeError } from '../errors.js';
import { type Purpose, repetitionOf, type Session } from '../session.js';
import { queryWithin, type Server } from './client.js';
import { findOutcome } from './outcome.js';
import type { Loan, Pool, Use } from './pool.js';
import { settingsFor } from './settings.js';

/** A conflict between transactions, a lock that was not to be had, or a statement's timeout. The session is sound. */
export const PASSING = /^(40001|40P01|55P03|57014)/;
/**
 * A broken connection, a lack of disk or memory, a shutdown, an I/O error, a transaction's timeout, or being read-only.
 * A session can stay read-only after the database has ceased to be, so it is replaced like the others.
 */
export const OUTAGE = /^(08|53|57P|58|25P03|25P04|25006)/;
/** A deferred constraint or a conflict: the server's own word that it has refused a commit. */
export const REFUSED_COMMIT = /^(23|40001|40P01)/;
const IN_FAILED_TRANSACTION = '25P02';
/** A prepared statement is missing or is there already, as behind a pooler, or no longer fits its tables. */
const LOST_NAME = /^(26000|42P05|0A000)/;
const WRITES = ['INSERT', 'UPDATE', 'DELETE', 'MERGE'];

export function beginning({ isolationLevel, accessMode }: TransactionSettings): string {
  return `begin ${isolationLevel ? `isolation level ${isolationLevel}` : ''} ${accessMode ?? ''}`.trim();
}

export function postgresSession(server: Server, pool: Pool): Session {
  const { timeouts } = server;
  /** Taken by the first statement, which shows what it is for. */
  let loan: Loan | undefined;
  const limit = timeouts.statement && timeouts.statement + timeouts.grace;
  /** Why the connection was given up. */
  let loss: UnavailableError | undefined;

  function giveUp(cause: unknown): UnavailableError {
    if (loss === undefined) loan?.discard();
    loss ??= new UnavailableError(cause);
    return loss;
  }

  function explain(error: unknown): unknown {
    if (error instanceof server.pg.DatabaseError && !OUTAGE.test(codeOf(error)))
      return PASSING.test(codeOf(error)) ? new UnavailableError(error) : error;
    const lost = giveUp(error);
    // A value that pg cannot send is no outage, though it leaves half a statement at the server.
    return error instanceof TypeError ? error : lost;
  }

  async function send<Row extends pg.QueryResultRow>(text: string, values?: readonly unknown[], use: Use = 'read') {
    if (loss) throw loss;
    loan ??= await pool.borrow(use);
    return queryWithin<Row>(loan.client, limit, text, values).catch((error: unknown) => Promise.reject(explain(error)));
  }

  /** Only a read on its own is prepared, since only that can be sent again if its name has been lost. */
  async function sendPrepared<Row extends pg.QueryResultRow>(
    text: string,
    values: readonly unknown[],
    purpose: Purpose,
  ) {
    if (loss) throw loss;
    loan ??= await pool.borrow('read');
    try {
      return await queryWithin<Row>(loan.client, limit, text, values, loan.nameFor(text, purpose));
    } catch (error) {
      if (!LOST_NAME.test(codeOf(error))) throw explain(error);
      pool.stopNaming();
      return send<Row>(text, values);
    }
  }

  /** Null if the transaction has written nothing. */
  async function transactionId(): Promise<string | null> {
    try {
      return (await send<{ id: string | null }>('select txid_current_if_assigned()::text as id')).rows[0]?.id ?? null;
    } catch (cause) {
      // The caller has swallowed an error. The server would answer COMMIT with ROLLBACK, and pg would call that success.
      throw codeOf(cause) === IN_FAILED_TRANSACTION ? new AbortedTransactionError({ cause }) : cause;
    }
  }

  return {
    async run<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
      const purpose = loan === undefined ? repetitionOf(query)?.keptFor : undefined;
      const sending = purpose
        ? sendPrepared<Row & pg.QueryResultRow>(query.sql, query.parameters, purpose)
        : send<Row & pg.QueryResultRow>(query.sql, query.parameters);
      // Several statements in one text give a list of results, which has none of these.
      const { command, rowCount, rows = [] } = await sending;
      return { rows, numAffectedRows: WRITES.includes(command) ? BigInt(rowCount ?? 0) : undefined };
    },

    async begin(settings) {
      await send(beginning(settings), [], 'transaction');
      // Nobody will roll back a transaction that has failed to begin.
      if (loan?.isShared)
        await send(...settingsFor('transaction', server)).catch((error) => Promise.reject(giveUp(error)));
    },

    async commit() {
      const id = await transactionId();
      try {
        await send('commit');
      } catch (error) {
        if (id === null || REFUSED_COMMIT.test(codeOf(error instanceof UnavailableError ? error.cause : error)))
          throw error;
        const outcome = await findOutcome(server, { transactionId: id, serverRun: loan?.serverRun ?? '' });
        if (outcome === 'aborted') throw error;
        if (outcome === 'unknown') throw new UnknownOutcomeError(error);
      }
    },

    async rollback() {
      await send('rollback').catch(giveUp);
    },

    release() {
      if (loss === undefined) loan?.release();
    },
  };
}
