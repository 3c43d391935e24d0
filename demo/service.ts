// The service: its options, its resources, and the handlers of the transitions in `transitions.ts`.
import { createService, problem } from 'westl';
import type { Database } from 'westl/sql';
import type { Report } from './log.js';
import { resourcesIn } from './resources.js';
import type { Settings } from './settings.js';
import { identifyBy, signedIn } from './sign-in.js';
import { healthCheck } from './store/health.js';
import { findJob, startJob } from './store/jobs.js';
import type { Tables } from './store/tables.js';
import { countTasks, listTasks } from './store/task-list.js';
import { transitions } from './transitions.js';

const count = (name: string, prompt: string) => ({ name, prompt, type: 'integer', required: true }) as const;
const counts = [
  count('open', 'Open tasks'),
  count('completed', 'Completed tasks'),
  count('archived', 'Archived tasks'),
];

// A false guard both hides the control and refuses the request.
const ifOpen = { allow: signedIn, when: ({ item }: { item: { status: string } }) => item.status === 'open' };

export function createTaskService(db: Database<Tables>, settings: Settings, onError: Report) {
  const { kysely, keys, changes } = db;
  const { tasks, notes, users } = resourcesIn(db);
  const checkHealth = healthCheck(kysely);
  return createService({
    title: 'Team tasks',
    version: '1.0.0',
    description: 'A small team’s tasks, with their notes and the users they are assigned to.',
    statuses: { 503: 'The database is unavailable, and nothing was stored. Try again shortly.' },
    resources: [tasks, notes, users],
    transitions,
    kinds: { summary: { prompt: 'Summary', fields: counts } },
    related: { people: () => kysely.selectFrom('users').select(['id', 'name']).orderBy('id').execute() },
    identify: identifyBy(settings.password),
    userName: settings.password === undefined ? undefined : ({ name }) => name,
    // Basic allows an empty name, and an id may not be empty.
    userId: ({ name }) => `name:${name}`,
    challenge: 'Basic realm="Tasks", charset="UTF-8"',
    allowedHosts: settings.allowedHosts,
    publicUrl: settings.publicUrl,
    checkResponses: settings.checkResponses,
    formatSuffix: true,
    keys,
    changes,
    onError,
  })
    .on('home', async ({ user }) => ({
      content: { type: 'markdown', text: 'A small team’s tasks, served by **westl** to people and to programs.' },
      data: await countTasks(kysely),
      actions: user ? ['addTask', 'archiveTasks'] : ['signIn'],
    }))
    .on('listTasks', async ({ input, page }) => ({
      ...(await listTasks(kysely, input, page)),
      actions: ['searchTasks', 'addTask', 'readTask', 'completeTask', 'reopenTask', 'removeTask'],
    }))
    .on('assignTask', ifOpen, async ({ item, input, updated }) =>
      updated('readTask', await tasks.update(item, { assigneeId: input.assigneeId ?? null })),
    )
    .on('completeTask', ifOpen, async ({ item, updated }) =>
      updated('readTask', await tasks.update(item, { status: 'completed' })),
    )
    .on('reopenTask', { allow: signedIn, when: ({ item }) => item.status !== 'open' }, async ({ item, updated }) =>
      updated('readTask', await tasks.update(item, { status: 'open' })),
    )
    .on(
      'archiveTasks',
      { load: () => countTasks(kysely), allow: signedIn, when: ({ item }) => item.completed > 0 },
      async ({ accepted }) => accepted('readArchiveJob', await startJob(kysely)),
    )
    .on('readArchiveJob', { load: ({ params }) => findJob(kysely, Number(params.id)) }, ({ item, redirect }) => {
      if (item.state === 'done') return redirect('listTasks', { status: 'archived' });
      return { progress: { state: 'running', completed: item.completed, total: item.total } };
    })
    .on('signIn', ({ user, redirect }) => {
      // The 401 makes a browser ask for the password, which it then sends with every request.
      if (!user) throw problem(401, 'Give any name, and the password.');
      return redirect('home');
    })
    .on('health', () => checkHealth().then(() => ({ data: { status: 'ok' }, cacheControl: 'no-store' })));
}
