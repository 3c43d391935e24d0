// Hears of other instances' writes through PostgreSQL's LISTEN, on a connection of its own.
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';

/** How often the connection is tested or, once lost, tried again. */
const BEAT_MS = 1000;

export function listenForChanges(config: pg.ClientConfig, channel: string) {
  const listeners = new Set<() => void>();
  const stopping = new AbortController();
  const beat = () => sleep(BEAT_MS, undefined, { signal: stopping.signal }).catch(() => {});

  function wake() {
    for (const listener of listeners) listener();
  }

  async function listenOn(client: pg.Client) {
    await client
      .on('notification', wake)
      .on('error', () => {})
      .connect();
    await client.query(`listen ${channel}`);
    // Notices that were sent while nobody listened are lost, so everybody looks again.
    wake();
    while (!stopping.signal.aborted) await client.query('select 1').then(beat);
  }

  async function keepListening() {
    while (!stopping.signal.aborted) {
      const client = new pg.Client(config);
      await listenOn(client).catch(beat);
      await client.end();
    }
  }

  const listening = keepListening();
  return {
    subscribe(listener: () => void) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    stop() {
      stopping.abort();
      return listening;
    },
  };
}
