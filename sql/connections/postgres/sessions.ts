// Sessions on PostgreSQL, on connections that are safe to write through.
import type { Sessions } from '../session.js';
import type { Server } from './client.js';
import { createPool } from './pool.js';
import { postgresSession } from './session.js';

export function postgresSessions(server: Server): Sessions {
  const pool = createPool(server);
  return { acquire: async () => postgresSession(server, pool), close: pool.close };
}
