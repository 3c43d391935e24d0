// The background worker. All that it knows is in the database, so any instance carries on where another stopped.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Report } from './log.js';
import { archiveBatch } from './store/jobs.js';
import type { Database } from './store/tables.js';

/** How long to rest, in milliseconds. The pause between batches gives requests their turn. */
const REST = { busy: 20, idle: 500, failed: 3000 };

/** Works on archive jobs until the signal ends it. */
export async function runArchiver(db: Database, changed: () => Promise<void>, report: Report, signal: AbortSignal) {
  while (!signal.aborted) {
    let rest = REST.busy;
    try {
      if (await archiveBatch(db)) await changed();
      else rest = REST.idle;
    } catch (error) {
      report(error);
      rest = REST.failed;
    }
    await sleep(rest, undefined, { signal }).catch(() => {});
  }
}
