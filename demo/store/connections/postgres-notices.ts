// Change notices between instances, through PostgreSQL's LISTEN and NOTIFY, on a connection of their own.
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { ChangeNotices } from 'westl';
import { clientConfig, queryWithin, withClient } from './postgres-client.js';
import type { Timeouts } from './timeouts.js';

export interface Notices extends ChangeNotices {
  close(): Promise<void>;
}

/** Publishing neither waits nor fails: a notice is owed until the server has taken it. */
export function postgresNotices(url: string, channel: string, timeouts: Timeouts): Notices {
  const listeners = new Set<() => void>();
  const name = pg.escapeIdentifier(channel);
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
    await send(`listen ${name}`);
    // Notices that were sent while nobody listened are lost, so everybody looks again.
    wake();
    while (isOwed || !isClosed) {
      // Only a question that goes unanswered shows that a connection has gone silent.
      const statement = isOwed ? `notify ${name}` : 'select 1';
      isOwed = false;
      await send(statement);
      if (!isOwed) await rest();
    }
  }

  async function keepListening(): Promise<void> {
    while (!isClosed) {
      await withClient(clientConfig(url, timeouts), listenOn).catch(() => {
        // The outage may have swallowed a notice, or hidden a commit from the instance that made it.
        isOwed = true;
        return rest();
      });
    }
  }

  const listening = keepListening();
  return {
    publish() {
      isOwed = true;
      resting?.abort();
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    close() {
      isClosed = true;
      resting?.abort();
      return listening;
    },
  };
}
