// A pool that lends only connections which have been set up, and which nothing has put in doubt.
import { hash } from 'node:crypto';
import type pg from 'pg';
import { UnavailableError } from '../errors.js';
import type { Purpose } from '../session.js';
import { clientConfig, ignoreErrorEvents, queryWithin, type Server, withClient } from './client.js';
import { SERVER_RUN } from './outcome.js';
import { settingsFor } from './settings.js';

/** One connection, until `release` or `discard`. */
export interface Loan {
  readonly client: pg.Client;
  readonly serverRun: string;
  /** A pooler lends its session to other programs between transactions, so it has none of our settings. */
  readonly isShared: boolean;
  /** The name to prepare a statement under on this connection, if there is room for it. */
  nameFor(text: string, purpose: Purpose): string | undefined;
  release(): void;
  /** Destroys it. What killed one connection has probably killed the rest, so those are replaced too. */
  discard(): void;
}

/** Reads have connections of their own, or transactions that each wait for a read could hold them all. */
const CONNECTIONS = { transaction: 10, read: 5 };

/**
 * The prepared statements of one connection. pg cannot give one up, so later ones go without. Callers can ask for any
 * number of different pages, which must not take the room of reads by key.
 */
const MOST_NAMED: Readonly<Record<Purpose, number>> = { key: 200, page: 100 };

export type Use = keyof typeof CONNECTIONS;

export interface Pool {
  borrow(use: Use): Promise<Loan>;
  /** From now on no statement gets a name. */
  stopNaming(): void;
  close(): Promise<void>;
}

interface Backend {
  readonly run: string;
  readonly isShared: boolean;
  /** What tells its session from any other, where the server would not end a stalled transaction by itself. */
  readonly session: readonly [pid: number, start: string] | undefined;
}

const START = 'extract(epoch from backend_start)::text';

/** A transaction that was given up holds its locks for as long as the server waits for the rest of a statement. */
function endSession(server: Server, session: NonNullable<Backend['session']>): void {
  const text = `select pg_terminate_backend(pid) from pg_stat_activity where pid = $1 and ${START} = $2`;
  // Where the server cannot be reached, its locks stop nobody from here either.
  withClient(server, (client) => queryWithin(client, server.timeouts.connect, text, session)).catch(() => {});
}

async function setUp(client: pg.Client, server: Server): Promise<Backend> {
  const { connect } = server.timeouts;
  const { rows } = await queryWithin<{ run: string; pid: number; start: string | null }>(
    client,
    connect,
    `select ${SERVER_RUN} as run, pg_backend_pid() as pid,
       (select ${START} from pg_stat_activity
        where pid = pg_backend_pid() and current_setting('transaction_timeout', true) is null) as start`,
  );
  const [{ run, pid, start } = { run: '', pid: 0, start: null }] = rows;
  // A pooler greets with a number of its own.
  const isShared = !('processID' in client) || client.processID !== pid;
  if (isShared) return { run, isShared, session: undefined };
  await queryWithin(client, connect, ...settingsFor('session', server));
  return { run, isShared, session: start === null ? undefined : [pid, start] };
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
  const known = new WeakMap<
    pg.PoolClient,
    { backend: Backend; generation: number; names: Record<Purpose, Map<string, string>> }
  >();
  let generation = 0;
  let isNaming = true;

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
      const session = use === 'transaction' && known.get(client)?.backend.session;
      destroy(client);
      if (session) endSession(server, session);
    };
    try {
      const backend = seen?.backend ?? (await setUp(client, server));
      const all = seen?.names ?? { key: new Map<string, string>(), page: new Map<string, string>() };
      known.set(client, { backend, generation: born, names: all });
      const nameFor = (text: string, purpose: Purpose): string | undefined => {
        const names = all[purpose];
        // Made of its text, so that a pooler which mixes connections can never run one statement for another.
        if (!names.has(text) && names.size < MOST_NAMED[purpose])
          names.set(text, `westl_${hash('sha256', text).slice(0, 32)}`);
        return isNaming ? names.get(text) : undefined;
      };
      const { run: serverRun, isShared } = backend;
      return { client, serverRun, isShared, nameFor, release: () => client.release(), discard };
    } catch (error) {
      discard();
      throw error;
    }
  }

  return {
    borrow: (use) => borrow(use).catch((error: unknown) => Promise.reject(new UnavailableError(error))),
    stopNaming() {
      isNaming = false;
    },
    async close() {
      await Promise.all([pools.transaction.end(), pools.read.end()]);
    },
  };
}
