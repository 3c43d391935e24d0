// One line of JSON for each request and each error.
import { pino } from 'pino';
import { pinoHttp } from 'pino-http';

// Only what is named here is logged: headers hold the password, queries what people look for, and a driver's
// error the row that it refused.
const serializers = {
  req: ({ method, url }: { method: string; url: string }) => ({ method, path: url.split('?')[0] }),
  res: ({ statusCode }: { statusCode: number }) => ({ status: statusCode }),
};

export type Report = (error: unknown) => void;

export function createLog(level: string) {
  const logger = pino({ level });
  const report: Report = (error) =>
    logger.error({ stack: error instanceof Error ? error.stack : undefined }, String(error));
  return { logRequests: pinoHttp({ logger, serializers }), report };
}
