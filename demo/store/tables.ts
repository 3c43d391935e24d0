// The tables, as Kysely's types see them.
import type { Generated, Kysely } from 'kysely';

export type Status = 'open' | 'completed' | 'archived';

export interface Tables {
  tasks: {
    id: Generated<number>;
    version: Generated<number>;
    title: Generated<string>;
    description: string | null;
    /** A JSON array. */
    tags: Generated<string>;
    status: Generated<Status>;
    due: string | null;
    assigneeId: number | null;
    /** What searches look at: see `folding.ts`. */
    foldedTitle: Generated<string>;
    foldedDescription: Generated<string>;
    foldedTags: Generated<string>;
  };
  users: { id: Generated<number>; version: Generated<number>; name: string; foldedName: string; email: string | null };
  notes: { id: Generated<number>; taskId: number; text: string; written: string };
  archiveJobs: { id: Generated<number>; state: 'running' | 'done'; completed: number; total: number };
  /** One row, which triggers keep right, so that nothing has to count the tasks. */
  counts: Record<Status, number>;
}

export type Database = Kysely<Tables>;
