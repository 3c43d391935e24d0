// The service and its options. The files in `handlers/` give each transition its handler.
import { createService } from 'westl';
import { kinds } from './kinds.js';
import type { Settings } from './settings.js';
import { identifyBy } from './sign-in.js';
import { problemOf } from './store/failures.js';
import type { Store } from './store/store.js';
import { transitions } from './transitions.js';

export type TaskService = ReturnType<typeof createTaskService>;

export function createTaskService(store: Store, settings: Settings, report: (error: unknown) => void) {
  return createService({
    title: 'Team tasks',
    version: '1.0.0',
    description: 'A small team’s tasks, with their notes and the users they are assigned to.',
    statuses: { 503: 'The database is unavailable, and nothing was stored. Try again shortly.' },
    transitions,
    kinds,
    related: { people: store.users.all },
    identify: identifyBy(settings.password),
    userName: settings.password === undefined ? undefined : ({ name }) => name,
    // Basic allows an empty name, and an id may not be empty.
    userId: ({ name }) => `name:${name}`,
    challenge: 'Basic realm="Tasks", charset="UTF-8"',
    allowedHosts: settings.allowedHosts,
    publicUrl: settings.publicUrl,
    checkResponses: settings.checkResponses,
    formatSuffix: true,
    keys: store.keys,
    changes: store.changes,
    onError(error) {
      report(error);
      return problemOf(error);
    },
  });
}
