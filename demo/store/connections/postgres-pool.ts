// A pool that lends only connections which have the server's timeouts set, and which nothing has put in doubt.
import pg from 'pg';
import { UnavailableError } from './errors.js';
import { clientConfig, ignoreErrorEvents, queryWithin } from './postgres-client.js';
import { SERVER_RUN } from './postgres-outcome.js';
import type { Timeouts } from './timeouts.js';

/** One connection, until `release` or `discard`. */
export interface Loan {
  readonly client: pg.Client;
  readonly serverRun: string;
  release(): void;
  /** Destroys it. What killed one connection has probably killed the rest, so those are replaced too. */
  discard(): void;
}

export interface Pool {
  borrow(): Promise<Loan>;
  close(): Promise<void>;
}

/**
 * Gives the server's run. The settings are not start-up parameters, which poolers refuse. They go by `pg_settings`
 * because `transaction_timeout` came with PostgreSQL 17; it alone ends a transaction stalled within a statement's bytes.
 */
async function setUp(client: pg.Client, { connect, statement, idleTransaction }: Timeouts): Promise<string> {
  const { rows } = await queryWithin<{ run: string }>(
    client,
    connect,
    `select ${SERVER_RUN} as run, count(set_config(name, wanted, false))
     from pg_settings join (values
       ('statement_timeout', $1), ('idle_in_transaction_session_timeout', $2), ('transaction_timeout', $3),
       ('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'))
     ) as ours (name, wanted) using (name)`,
    [statement, idleTransaction, statement * 3],
  );
  return rows[0]?.run ?? '';
}

function destroy(client: pg.PoolClient): void {
  client.connection.stream.destroy();
  client.release(true);
}

export function createPool(url: string, timeouts: Timeouts): Pool {
  // An idle connection to a silent server never finishes closing, and must not keep the process alive.
  const pool = new pg.Pool({ ...clientConfig(url, timeouts), allowExitOnIdle: true });
  // The pool itself drops an idle connection that reports an error.
  pool.on('error', () => {}).on('connect', ignoreErrorEvents);
  const known = new WeakMap<pg.PoolClient, { serverRun: string; generation: number }>();
  let generation = 0;

  async function borrow(): Promise<Loan> {
    const client = await pool.connect();
    const seen = known.get(client);
    if (seen && seen.generation < generation) {
      destroy(client);
      return borrow();
    }
    const born = seen?.generation ?? generation;
    const discard = () => {
      if (born === generation) generation++;
      destroy(client);
    };
    try {
      const serverRun = seen?.serverRun ?? (await setUp(client, timeouts));
      known.set(client, { serverRun, generation: born });
      return { client, serverRun, release: () => client.release(), discard };
    } catch (error) {
      discard();
      throw error;
    }
  }

  return {
    borrow: () => borrow().catch((error: unknown) => Promise.reject(new UnavailableError(error))),
    close: () => pool.end(),
  };
}
