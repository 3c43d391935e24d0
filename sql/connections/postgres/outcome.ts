// Finds out what became of a transaction whose commit got no answer.
import { setTimeout as sleep } from 'node:timers/promises';
import type pg from 'pg';
import { queryWithin, type Server, withClient } from './client.js';

const PAUSE_MS = 100;

/** An expression whose value changes when the server restarts, recovers from a crash or is replaced by another. */
export const SERVER_RUN = `concat_ws(' ', extract(epoch from pg_postmaster_start_time()),
  extract(epoch from pg_stat_get_bgwriter_stat_reset_time()))`;

export interface SentCommit {
  readonly transactionId: string;
  /** The value of `SERVER_RUN` on the connection that sent it. */
  readonly serverRun: string;
}

export type Outcome = 'committed' | 'aborted' | 'unknown';

/** Gives nothing while the transaction is still open. */
async function ask(client: pg.Client, sent: SentCommit, limit: number): Promise<Outcome | undefined> {
  const { rows } = await queryWithin<{ status: string | null; run: string }>(
    client,
    limit,
    `select txid_status($1) as status, ${SERVER_RUN} as run`,
    [sent.transactionId],
  );
  const [{ status, run } = { status: null, run: '' }] = rows;
  if (status === 'aborted') return status;
  // After a crash or a failover, the id of a transaction that was lost can be given to another.
  if (run !== sent.serverRun) return 'unknown';
  if (status === 'committed') return status;
  // The commit may still be on its way. Ending its session settles the matter, one way or the other.
  await queryWithin(
    client,
    limit,
    'select pg_terminate_backend(pid) from pg_stat_activity where backend_xid::text = ($1::bigint % 4294967296)::text',
    [sent.transactionId],
  );
  return undefined;
}

/** Asks on new connections, since the pool's may all be dead or waiting for this very transaction's locks. */
export async function findOutcome(server: Server, sent: SentCommit): Promise<Outcome> {
  const { timeouts } = server;
  const deadline = performance.now() + timeouts.outcome;
  do {
    const outcome = await withClient(server, (client) => ask(client, sent, timeouts.connect)).catch(() => undefined);
    if (outcome) return outcome;
    await sleep(PAUSE_MS);
  } while (performance.now() < deadline);
  return 'unknown';
}
