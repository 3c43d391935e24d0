// Deadlines for one of pg's connections. Its own `query_timeout` leaves the statement running and the connection in use.
import type pg from 'pg';
import type { Timeouts } from '../timeouts.js';

/** A server, and how to reach it. The package comes along because it is loaded on use. */
export interface Server {
  readonly pg: typeof pg;
  readonly url: string;
  readonly timeouts: Timeouts;
  readonly readOnly: boolean;
}

export function clientConfig({ url, timeouts }: Server): pg.ClientConfig {
  return { connectionString: url, connectionTimeoutMillis: timeouts.connect, keepAlive: true };
}

/** A lost connection fails its query too. Left unheard, its error event would end the process. */
export function ignoreErrorEvents(client: pg.Client): pg.Client {
  return client.on('error', () => {});
}

/** Runs a statement. If no answer comes in time, the socket is destroyed and the statement fails. 0 is no limit. */
export async function queryWithin<Row extends pg.QueryResultRow>(
  client: pg.Client,
  limit: number,
  text: string,
  values: readonly unknown[] = [],
  name?: string,
): Promise<pg.QueryResult<Row>> {
  const giveUp = () => client.connection.stream.destroy(new Error(`The database did not answer within ${limit} ms.`));
  const timer = limit > 0 ? setTimeout(giveUp, limit) : undefined;
  try {
    return await client.query<Row>({ text, values: [...values], name });
  } finally {
    clearTimeout(timer);
  }
}

/** Does some work on a new connection, outside any pool. */
export async function withClient<T>(server: Server, work: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = ignoreErrorEvents(new server.pg.Client(clientConfig(server)));
  try {
    await client.connect();
    return await work(client);
  } finally {
    // `end` says goodbye, and then waits for a server that may never answer.
    void client.end();
    client.connection.stream.destroy();
  }
}
