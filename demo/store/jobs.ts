// Archive jobs. A batch and the record of it are one transaction, so a crash loses neither and repeats neither.
import { sql } from 'kysely';
import type { Database } from './tables.js';

const BATCH_SIZE = 200;
const isRunning = sql<boolean>`state = 'running'`;

async function moveBatch(trx: Database): Promise<boolean> {
  // Writing to the job locks it, so instances take turns.
  const [job] = await trx
    .updateTable('archiveJobs')
    .set({ state: 'running' })
    .where(isRunning)
    .returningAll()
    .execute();
  if (job === undefined) return false;

  const size = Math.min(BATCH_SIZE, job.total - job.completed);
  const batch = trx.selectFrom('tasks').select('id').where('status', '=', 'completed').orderBy('id').limit(size);
  const archived = await trx
    .updateTable('tasks')
    .set((eb) => ({ status: 'archived', version: eb('version', '+', 1) }))
    .where('id', 'in', batch)
    // Asked again, for a task that somebody reopened while this statement waited for it.
    .where('status', '=', 'completed')
    .returning('id')
    .execute();

  const completed = job.completed + archived.length;
  const left = await trx.selectFrom('counts').select('completed').executeTakeFirstOrThrow();
  const state = completed === job.total || left.completed === 0 ? 'done' : 'running';
  await trx.updateTable('archiveJobs').set({ state, completed }).where('id', '=', job.id).execute();
  return true;
}

/** Archives some tasks. False when there is no job to work on. */
export async function archiveBatch(db: Database): Promise<boolean> {
  // Looking first spares an idle instance the write lock.
  const running = await db.selectFrom('archiveJobs').select('id').where(isRunning).executeTakeFirst();
  return running !== undefined && db.transaction().execute(moveBatch);
}

/** Gives a new job for the tasks that are completed now, or the job that is running already. */
export const startJob = (db: Database) =>
  db
    .insertInto('archiveJobs')
    .values({ state: 'running', completed: 0, total: db.selectFrom('counts').select('completed') })
    .onConflict((conflict) => conflict.column('state').where(isRunning).doUpdateSet({ state: 'running' }))
    .returning('id')
    .executeTakeFirstOrThrow();

export const findJob = (db: Database, id: number) =>
  db.selectFrom('archiveJobs').selectAll().where('id', '=', id).executeTakeFirst();
