// Puts the parts together: the database, the service, the archiver and an Express app.
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import express from 'express';
import type { Timeouts } from 'westl/sql';
import { startArchiver } from './archiver.js';
import { handleArchiving } from './handlers/archiving.js';
import { handleHome } from './handlers/home.js';
import { handleNotes } from './handlers/notes.js';
import { handleTasks } from './handlers/tasks.js';
import { handleUsers } from './handlers/users.js';
import { createLog } from './log.js';
import { createTaskService } from './service.js';
import type { Settings } from './settings.js';
import { openStore } from './store/store.js';

const GRACE_MS = 5000;

function urlOf(server: Server): string {
  const bound = server.address();
  if (bound === null || typeof bound === 'string') throw new Error('The server is not listening on a port.');
  return `http://${bound.family === 'IPv6' ? `[${bound.address}]` : bound.address}:${bound.port}`;
}

/** Lets the requests under way finish, for a few seconds at the most. */
async function drain(server: Server) {
  const sweep = setInterval(() => server.closeIdleConnections(), 20);
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS);
  await once(server.close(), 'close');
  clearInterval(sweep);
  clearTimeout(deadline);
}

export async function startServer(settings: Settings, timeouts?: Partial<Timeouts>) {
  const { logRequests, report } = createLog(settings.logLevel);
  const store = await openStore(settings.databaseUrl, { timeouts, onError: report });
  try {
    const service = createTaskService(store, settings, report);
    for (const handle of [handleHome, handleTasks, handleNotes, handleUsers, handleArchiving]) handle(service, store);

    const app = express().disable('x-powered-by').set('trust proxy', settings.trustProxy);
    const server = createServer(app.use(logRequests, service.handler()));
    await once(server.listen(settings.port, settings.host), 'listening');
    const stopArchiver = startArchiver(store, service.changed, report);

    return {
      url: urlOf(server),
      async close() {
        service.close();
        await Promise.all([drain(server), stopArchiver()]);
        await store.close();
      },
    };
  } catch (error) {
    await store.close();
    throw error;
  }
}
