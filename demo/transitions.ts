// What the service can do besides what its resources give. Routes, links, forms and descriptions come from this table.
import { defineTransitions } from 'westl';

const people = { related: 'people', value: 'id', text: 'name' } as const;
export const assignee = { name: 'assigneeId', prompt: 'Assignee', type: 'select', suggest: people } as const;

const onTask = { target: 'item', kind: 'task', returns: 'resource' } as const;

export const transitions = defineTransitions([
  { name: 'home', href: '/', prompt: 'Home', target: 'menu', kind: 'summary', returns: 'resource' },
  {
    name: 'listTasks',
    href: '/tasks{?status}',
    prompt: 'Tasks',
    description: 'The tasks, newest first. Archived ones are left out unless the status asks for them.',
    target: 'menu',
    kind: 'task',
    returns: 'collection',
    paging: 'both',
    export: true,
    statuses: { 400: 'The cursor is not one that this list gave.' },
  },
  {
    name: 'searchTasks',
    href: '/tasks',
    prompt: 'Search',
    description: 'Finds tasks by title, description and tags, whatever their case and accents.',
    rel: ['search'],
    inputs: [
      { name: 'q', prompt: 'Text', maxLength: 200, example: 'release' },
      { name: 'status', prompt: 'Status', type: 'select', suggest: ['open', 'completed', 'archived'] },
      assignee,
      { name: 'tag', prompt: 'Tag', maxLength: 40, example: 'office' },
    ],
    examples: [{ description: 'What is left to do for the release.', input: { q: 'release', status: 'open' } }],
  },
  {
    name: 'assignTask',
    href: '/tasks/{id}/assignee',
    action: 'replace',
    prompt: 'Assign',
    description: 'Gives the task to a user, or to nobody.',
    done: 'The assignee is saved.',
    ...onTask,
    inputs: [assignee],
    examples: [{ input: { assigneeId: 2 } }],
  },
  {
    name: 'completeTask',
    href: '/tasks/{id}/complete',
    action: 'append',
    prompt: 'Complete',
    done: 'The task is completed.',
    ...onTask,
    bulk: true,
    statuses: { 200: 'The completed task.' },
  },
  {
    name: 'reopenTask',
    href: '/tasks/{id}/reopen',
    action: 'append',
    prompt: 'Reopen',
    done: 'The task is open again.',
    ...onTask,
    statuses: { 200: 'The open task.' },
    examples: [{ params: { id: 2 } }],
  },
  {
    name: 'archiveTasks',
    href: '/archive-jobs',
    action: 'append',
    prompt: 'Archive completed tasks',
    description: 'Starts to archive the completed tasks, or joins the job that is doing so.',
    statuses: { 202: 'The job is under way. Location names its status.' },
  },
  {
    name: 'readArchiveJob',
    href: '/archive-jobs/{id}',
    params: [{ name: 'id', pattern: '[1-9]\\d{0,8}' }],
    prompt: 'Archiving',
    done: 'The completed tasks are archived.',
    statuses: { 303: 'The job is done. Location names the archived tasks.' },
    examples: [{ description: 'The first job, once archiveTasks has started it.', params: { id: 1 } }],
  },
  {
    name: 'signIn',
    href: '/sign-in',
    prompt: 'Sign in',
    description: 'Makes a browser ask for a name and the password.',
    statuses: { 303: 'Signed in.', 401: 'The password is missing or wrong.' },
  },
  {
    name: 'health',
    href: '/health',
    prompt: 'Health',
    description: 'Answers 200 while the database takes writes.',
    returns: 'resource',
  },
]);
