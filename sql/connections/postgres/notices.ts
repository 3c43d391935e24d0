// Change notices between instances, through PostgreSQL's LISTEN and NOTIFY, on a connection of their own.
import { setTimeout as sleep } from 'node:timers/promises';
import type pg from 'pg';
import type { Notices } from '../session.js';
import { queryWithin, type Server, withClient } from './client.js';

const CHANNEL = 'westl_changes';

/** Publishing neither waits nor fails: a notice is owed until the server has taken it. It connects on first use. */
export function postgresNotices(server: Server): Notices {
  const { timeouts } = server;
  const listeners = new Set<() => void>();
  let listening: Promise<void> | undefined;
  let resting: AbortController | undefined;
  let isOwed = false;
  let isClosed = false;

  function wake(): void {
    for (const listener of listeners) listener();
  }

  async function rest(): Promise<void> {
    resting = new AbortController();
    if (!isClosed) await sleep(timeouts.beat, undefined, { signal: resting.signal }).catch(() => {});
  }

  async function listenOn(client: pg.Client): Promise<void> {
    const send = (text: string) => queryWithin(client, timeouts.connect, text);
    client.on('notification', wake);
    await send(`listen ${CHANNEL}`);
    // Notices that were sent while nobody listened are lost, so everybody looks again.
    wake();
    while (isOwed || !isClosed) {
      // Only a question that goes unanswered shows that a connection has gone silent.
      const statement = isOwed ? `notify ${CHANNEL}` : 'select 1';
      isOwed = false;
      await send(statement);
      if (!isOwed) await rest();
    }
  }

  async function keepListening(): Promise<void> {
    while (!isClosed) {
      await withClient(server, listenOn).catch(() => {
        // The outage may have swallowed a notice, or hidden a commit from the instance that made it.
        isOwed = true;
        return rest();
      });
    }
  }

  return {
    publish() {
      isOwed = true;
      listening ??= keepListening();
      resting?.abort();
    },
    subscribe(listener) {
      listeners.add(listener);
      listening ??= keepListening();
      return () => listeners.delete(listener);
    },
    async close() {
      isClosed = true;
      resting?.abort();
      await listening;
    },
  };
}
