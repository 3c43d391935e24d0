// A pool that lends only connections which have the server's timeouts set, and which nothing has put in doubt.
import type pg from 'pg';
import { UnavailableError } from '../errors.js';
import { clientConfig, ignoreErrorEvents, queryWithin, type Server } from './client.js';
import { SERVER_RUN } from './outcome.js';

/** One connection, until `release` or `discard`. */
export interface Loan {
  readonly client: pg.Client;
  readonly serverRun: string;
  release(): void;
  /** Destroys it. What killed one connection has probably killed the rest, so those are replaced too. */
  discard(): void;
}

/** Reads have connections of their own, or transactions that each wait for a read could hold them all. */
const CONNECTIONS = { transaction: 10, read: 5 };

export type Use = keyof typeof CONNECTIONS;

export interface Pool {
  borrow(use: Use): Promise<Loan>;
  close(): Promise<void>;
}

/**
 * Gives the server's run. The settings are not start-up parameters, which poolers refuse. They go by `pg_settings`
 * because `transaction_timeout` came with PostgreSQL 17; it alone ends a transaction stalled within a statement's bytes.
 */
async function setUp(client: pg.Client, { timeouts, readOnly }: Server): Promise<string> {
  const { connect, statement, idleTransaction } = timeouts;
  const { rows } = await queryWithin<{ run: string }>(
    client,
    connect,
    `select ${SERVER_RUN} as run, count(set_config(name, wanted, false))
     from pg_settings join (values
       ('statement_timeout', $1), ('idle_in_transaction_session_timeout', $2), ('transaction_timeout', $3),
       ('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on')),
       ('default_transaction_read_only', $4)
     ) as ours (name, wanted) using (name) where wanted is not null`,
    [statement, idleTransaction, statement * 3, readOnly ? 'on' : null],
  );
  return rows[0]?.run ?? '';
}

function destroy(client: pg.PoolClient): void {
  client.connection.stream.destroy();
  client.release(true);
}

export function createPool(server: Server): Pool {
  const poolOf = (max: number): pg.Pool =>
    // An idle connection to a silent server never finishes closing, and must not keep the process alive.
    new server.pg.Pool({ ...clientConfig(server), max, allowExitOnIdle: true })
      // The pool itself drops an idle connection that reports an error.
      .on('error', () => {})
      .on('connect', ignoreErrorEvents);
  const pools = { transaction: poolOf(CONNECTIONS.transaction), read: poolOf(CONNECTIONS.read) };
  const known = new WeakMap<pg.PoolClient, { serverRun: string; generation: number }>();
  let generation = 0;

  async function borrow(use: Use): Promise<Loan> {
    const client = await pools[use].connect();
    const seen = known.get(client);
    if (seen && seen.generation < generation) {
      destroy(client);
      return borrow(use);
    }
    const born = seen?.generation ?? generation;
    const discard = () => {
      if (born === generation) generation++;
      destroy(client);
    };
    try {
      const serverRun = seen?.serverRun ?? (await setUp(client, server));
      known.set(client, { serverRun, generation: born });
      return { client, serverRun, release: () => client.release(), discard };
    } catch (error) {
      discard();
      throw error;
    }
  }

  return {
    borrow: (use) => borrow(use).catch((error: unknown) => Promise.reject(new UnavailableError(error))),
    async close() {
      await Promise.all([pools.transaction.end(), pools.read.end()]);
    },
  };
}
