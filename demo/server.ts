// Puts the parts together: the database, the service, the archiver and an Express app.
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import express from 'express';
import type { Timeouts } from 'westl/sql';
import { runArchiver } from './archiver.js';
import { createLog } from './log.js';
import { createTaskService } from './service.js';
import type { Settings } from './settings.js';
import { connect } from './store/store.js';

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
  const db = await connect(settings.databaseUrl, { timeouts, onError: report }).catch((cause) => {
    // The URL may hold a password, so it is not repeated.
    throw new Error(`Cannot open the database at DATABASE_URL. ${cause.message}`, { cause });
  });
  try {
    const service = createTaskService(db, settings, report);
    const app = express().disable('x-powered-by').set('trust proxy', settings.trustProxy);
    const server = createServer(app.use(logRequests, service.handler()));
    await once(server.listen(settings.port, settings.host), 'listening');
    const stop = new AbortController();
    const archiving = runArchiver(db.kysely, service.changed, report, stop.signal);
    return {
      url: urlOf(server),
      async close() {
        service.close();
        stop.abort();
        await Promise.all([drain(server), archiving]);
        await db.close();
      },
    };
  } catch (error) {
    await db.close();
    throw error;
  }
}
