// The rows of a first start. They come as a migration, so they are added once and stay away when removed.
import { fold, foldedTask } from './folding.js';
import type { Database } from './tables.js';

const inDays = (days: number) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);
const BRIEF = 'Say what is new, and what people must change.\nKeep it to one page.';

export async function addSamples(db: Database): Promise<void> {
  for (const [name, email] of Object.entries({ Ada: 'ada@example.com', Björn: 'bjorn@example.com', Chidi: null }))
    await db
      .insertInto('users')
      .values({ name, email, foldedName: fold(name) })
      .execute();
  for (const task of [
    { title: 'Write the release notes', description: BRIEF, tags: '["release","docs"]', due: inDays(3), assigneeId: 1 },
    { title: 'Renew the domain', tags: '["ops"]', status: 'completed', assigneeId: 2 },
    { title: 'Book the café for the launch', tags: '["release"]', due: inDays(10), assigneeId: 3 },
    { title: 'Order a whiteboard', tags: '["office"]', status: 'completed' },
    {
      title: 'Test the backups',
      description: 'Restore the latest one.',
      tags: '["ops"]',
      due: inDays(7),
      assigneeId: 2,
    },
    { title: 'Plan the next quarter' },
  ] as const)
    await db
      .insertInto('tasks')
      .values({ ...task, ...foldedTask(task) })
      .execute();
  for (const text of ['The first draft is ready.', 'Mention the new search.'])
    await db.insertInto('notes').values({ taskId: 1, text, written: new Date().toISOString() }).execute();
}
