// Tasks, notes and users. Each gives a kind of row, its transitions and their handlers.
import { defineResource } from 'westl';
import type { Database } from 'westl/sql';
import { signedIn } from './sign-in.js';
import { fold, foldedTask } from './store/folding.js';
import type { Tables } from './store/tables.js';
import { assignee } from './transitions.js';

const id = { name: 'id', show: 'never', example: 1 } as const;
const allow = { add: signedIn, edit: signedIn, remove: signedIn };
const nameTaken = { 422: 'An input is refused, or the name is taken.' };

export function resourcesIn(db: Database<Tables>) {
  const tasks = defineResource({
    name: 'task',
    store: db.table('tasks'),
    fields: [
      id,
      { name: 'title', prompt: 'Title', maxLength: 200, example: 'Water the plants' },
      { name: 'description', prompt: 'Description', maxLength: 10_000 },
      { name: 'tags', prompt: 'Tags', multiple: true, maxLength: 40, example: ['office'] },
      {
        name: 'status',
        prompt: 'Status',
        description: 'open, completed or archived.',
        readOnly: true,
        example: 'open',
      },
      { name: 'due', prompt: 'Due', type: 'date', example: '2030-01-31' },
      { ...assignee, text: 'assigneeName' },
    ],
    // The list is written by hand: see `listTasks` in transitions.ts.
    only: ['read', 'add', 'edit', 'remove'],
    allow,
    versionColumn: 'version',
    beforeSave: ({ row }) => foldedTask(row),
    transitions: {
      read: { prompt: 'View task' },
      add: { prompt: 'Add a task', done: 'The task is added.', statuses: { 201: 'The new task.' } },
      edit: { inputs: ['title', 'description', 'tags', 'due'], done: 'The task is saved.' },
      remove: { done: 'The task is removed.', examples: [{ params: { id: 6 } }] },
    },
  });

  const notes = defineResource({
    name: 'note',
    path: '/tasks/{taskId}/notes',
    store: db.table('notes'),
    fields: [
      id,
      { name: 'text', prompt: 'Note', maxLength: 10_000, example: 'Half done.' },
      { name: 'written', prompt: 'Written', type: 'datetime', readOnly: true },
      { name: 'taskId', text: 'taskTitle', show: 'detail' },
    ],
    title: 'id',
    only: ['list', 'read', 'add', 'remove'],
    allow,
    beforeSave: () => ({ written: new Date().toISOString() }),
    transitions: { list: { paging: 'offset' }, read: { prompt: 'View note' }, add: { prompt: 'Add a note' } },
  });

  const users = defineResource({
    name: 'user',
    store: db.table('users'),
    fields: [
      id,
      { name: 'name', prompt: 'Name', description: 'No two users share one.', maxLength: 80, example: 'Mei' },
      { name: 'email', prompt: 'Email', type: 'email', maxLength: 254, example: 'mei@example.com' },
    ],
    allow,
    versionColumn: 'version',
    beforeSave: ({ row }) => ({ foldedName: fold(row.name) }),
    // The unique index decides whether a name is free. Looking first would let two callers both find it so.
    onRefusal: ({ reason, invalid }) => reason === 'unique' && invalid('name', 'Another user has this name.', 'taken'),
    // The foreign key would clear the assignee too, but it would not give the task a new version.
    beforeRemove: ({ row, transaction }) =>
      transaction
        .updateTable('tasks')
        .set((eb) => ({ assigneeId: null, version: eb('version', '+', 1) }))
        .where('assigneeId', '=', row.id)
        .execute(),
    transitions: {
      list: { paging: 'offset' },
      read: { prompt: 'View user' },
      add: { prompt: 'Add a user', statuses: nameTaken },
      edit: { statuses: nameTaken, examples: [{ input: { email: 'ada@example.org' } }] },
      remove: { description: 'Removes a user. Their tasks stay, with no assignee.', examples: [{ params: { id: 3 } }] },
    },
  });

  return { tasks, notes, users };
}
