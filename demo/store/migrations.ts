// The schema's history. A migration that has been released never changes: add another.
import { type Kysely, Migrator, sql } from 'kysely';
import { addSamples } from './samples.js';
import type { Database } from './tables.js';

type Engine = 'sqlite' | 'postgres';

async function createTables(db: Kysely<unknown>, engine: Engine) {
  // Neither database gives the id of a removed row to another, so an old link never leads to a stranger.
  const table = (name: string) =>
    db.schema
      .createTable(name)
      .addColumn('id', 'integer', (id) =>
        (engine === 'sqlite' ? id.autoIncrement() : id.generatedByDefaultAsIdentity()).primaryKey(),
      );

  await table('users')
    .addColumn('version', 'integer', (column) => column.notNull().defaultTo(1))
    .addColumn('name', 'text', (column) => column.notNull())
    .addColumn('foldedName', 'text', (column) => column.notNull().unique())
    .addColumn('email', 'text')
    .execute();
  await table('tasks')
    .addColumn('version', 'integer', (column) => column.notNull().defaultTo(1))
    .addColumn('title', 'text', (column) => column.notNull())
    .addColumn('description', 'text')
    .addColumn('tags', 'text', (column) => column.notNull().defaultTo('[]'))
    .addColumn('status', 'text', (column) => column.notNull().defaultTo('open'))
    .addColumn('due', 'text')
    .addColumn('assigneeId', 'integer', (column) => column.references('users.id').onDelete('set null'))
    .addColumn('foldedTitle', 'text', (column) => column.notNull())
    .addColumn('foldedDescription', 'text', (column) => column.notNull().defaultTo(''))
    .addColumn('foldedTags', 'text', (column) => column.notNull().defaultTo(''))
    .execute();
  await table('notes')
    .addColumn('taskId', 'integer', (column) => column.notNull().references('tasks.id').onDelete('cascade'))
    .addColumn('text', 'text', (column) => column.notNull())
    .addColumn('written', 'text', (column) => column.notNull())
    .execute();
  await table('archiveJobs')
    .addColumn('state', 'text', (column) => column.notNull())
    .addColumn('completed', 'integer', (column) => column.notNull())
    .addColumn('total', 'integer', (column) => column.notNull())
    .execute();

  await sql`create index tasks_current on tasks (id) where status <> 'archived'`.execute(db);
  await sql`create index tasks_by_status on tasks (status, id)`.execute(db);
  await sql`create index tasks_by_assignee on tasks ("assigneeId", id)`.execute(db);
  await sql`create index notes_by_task on notes ("taskId", id)`.execute(db);
  await sql`create unique index one_running_job on "archiveJobs" (state) where state = 'running'`.execute(db);
}

async function createCounts(db: Kysely<unknown>, engine: Engine) {
  const columns = sql`open integer not null, completed integer not null, archived integer not null`;
  await sql`create table counts (${columns})`.execute(db);
  await sql`insert into counts values (0, 0, 0)`.execute(db);

  const count = (sign: string, row: string) =>
    `update counts set ${['open', 'completed', 'archived'].map((status) => `${status} = ${status} ${sign} cast(${row}.status = '${status}' as integer)`)};`;
  const triggers = [
    ['count_added', 'insert', count('+', 'new')],
    ['count_removed', 'delete', count('-', 'old')],
    ['count_moved', 'update of status', count('-', 'old') + count('+', 'new')],
  ];
  for (const [name, event, steps] of triggers) {
    const trigger = `create trigger ${name} after ${event} on tasks for each row`;
    const statement =
      engine === 'sqlite'
        ? `${trigger} begin ${steps} end`
        : `create function ${name}() returns trigger language plpgsql as $$ begin ${steps} return null; end $$;
           ${trigger} execute function ${name}()`;
    await sql.raw(statement).execute(db);
  }
}

/** Brings a database up to date. The missing migrations are one transaction, under a lock. */
export async function migrate(db: Database, engine: Engine): Promise<void> {
  if (engine === 'sqlite') await sql`pragma journal_mode = wal`.execute(db);
  const migrations = {
    '001-tables': { up: (db: Kysely<unknown>) => createTables(db, engine) },
    '002-counts': { up: (db: Kysely<unknown>) => createCounts(db, engine) },
    // It sorts after every number, so on a new database it meets the latest schema.
    samples: { up: addSamples },
  };
  const provider = { getMigrations: async () => migrations };
  const { error } = await new Migrator({ db, provider, allowUnorderedMigrations: true }).migrateToLatest();
  // Kysely calls this "corrupted", which would make somebody delete a sound database.
  const [, unknown] = /previously executed migration (\S+) is missing/.exec(String(error)) ?? [];
  if (unknown) throw new Error(`A later version of the demo has migrated it (to "${unknown}"). Use that version.`);
  if (error) throw error;
}
