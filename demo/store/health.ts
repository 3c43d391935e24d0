// Whether the database takes writes. A full or read-only one still answers reads, so only a commit can tell.
import { randomBytes } from 'node:crypto';
import { problem } from 'westl';
import type { Database } from './tables.js';

/** Adds a task and removes it, in one transaction. Nobody sees it, and as no task has the id 0, it uses up none. */
async function writeAndUndo(trx: Database): Promise<void> {
  // As long as a description may be, and not to be compressed: a full database may have room for something small.
  const text = randomBytes(5000).toString('hex');
  const task = { id: 0, title: '', foldedTitle: '', description: text, foldedDescription: text };
  await trx.insertInto('tasks').values(task).execute();
  await trx.deleteFrom('tasks').where('id', '=', 0).execute();
}

/** Gives the check, which throws a 503 whatever went wrong. Checks that overlap share one write. */
export function healthCheck(db: Database): () => Promise<void> {
  let underWay: Promise<void> | undefined;

  async function check(): Promise<void> {
    try {
      await db.transaction().execute(writeAndUndo);
    } catch (cause) {
      throw problem(503, 'The database is unavailable. Reload shortly.', { headers: { 'Retry-After': '2' }, cause });
    } finally {
      underWay = undefined;
    }
  }

  return () => (underWay ??= check());
}
