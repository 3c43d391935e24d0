// Sessions and change notices on a Kysely instance that somebody else made, and keeps.
import { AbortedTransactionError, CompiledQuery, type Kysely, type QueryResult, sql } from 'kysely';
import { localChanges } from '../../server/setup/changes.js';
import type { Kind } from './dialects.js';
import { codeOf, UnavailableError, UnknownOutcomeError } from './errors.js';
import * as postgres from './postgres/session.js';
import type { Notices, Session, Sessions } from './session.js';
import * as sqlite from './sqlite/session.js';

/** Node's codes, and what pg says where it has none. */
const LOST = /^E[A-Z_]+ |connection terminated|connection error|timeout/i;

function isOutage(error: unknown): boolean {
  const code = codeOf(error);
  if ([postgres.OUTAGE, postgres.PASSING, sqlite.OUTAGE].some((codes) => codes.test(code))) return true;
  return error instanceof Error && !/^(\d|P0|SQLITE|ERR_)/.test(code) && LOST.test(`${code} ${error.message}`);
}

function borrowedSession(given: Kysely<unknown>, kind: Kind, readOnly: boolean): Session {
  let connection: Promise<Kysely<unknown>> | undefined;
  let release = (): void => {};

  async function run<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    connection ??= new Promise((resolve, reject) => {
      const hold = (held: Kysely<unknown>): Promise<void> =>
        new Promise((end) => {
          release = end;
          resolve(held);
        });
      given.connection().execute(hold).catch(reject);
    });
    try {
      return await (await connection).executeQuery<Row>(query);
    } catch (error) {
      throw isOutage(error) ? new UnavailableError(error) : error;
    }
  }
  const send = (text: string): Promise<unknown> => run(CompiledQuery.raw(text));
  const allowWrites = (): unknown => kind === 'sqlite' && readOnly && send('pragma query_only = off').catch(() => {});

  return {
    run,
    async begin(settings) {
      if (kind === 'postgres') return void (await send(postgres.beginning(settings)));
      // Within a transaction this setting is silently ignored.
      await send('pragma foreign_keys = on');
      await send(settings.accessMode === 'read only' ? 'begin' : 'begin immediate');
      if (readOnly) await send('pragma query_only = on');
    },
    async commit() {
      // PostgreSQL answers the commit of a failed transaction with a rollback, which passes for success.
      await send('select 1').catch((cause: unknown) => {
        throw cause instanceof UnavailableError ? cause : new AbortedTransactionError({ cause });
      });
      await send('commit').catch((error: unknown) => {
        if (!(error instanceof UnavailableError)) throw error;
        const { REFUSED_COMMIT } = kind === 'sqlite' ? sqlite : postgres;
        throw REFUSED_COMMIT.test(codeOf(error.cause)) ? error : new UnknownOutcomeError(error.cause);
      });
      await allowWrites();
    },
    async rollback() {
      await send('rollback').catch(() => {});
      await allowWrites();
    },
    release: () => release(),
  };
}

export function borrowedSessions(given: Kysely<unknown>, kind: Kind, readOnly: boolean): Sessions {
  const plain = given.withoutPlugins();
  return { acquire: async () => borrowedSession(plain, kind, readOnly), close: async () => {} };
}

/** Kysely cannot listen, so while anybody waits this asks PostgreSQL whether a transaction has ended. */
export function polledNotices(given: Kysely<unknown>, pause: number): Notices {
  const local = localChanges();
  let [listeners, seen] = [0, ''];
  let timer: NodeJS.Timeout | undefined;

  async function look(): Promise<void> {
    const answer = await sql<{ now: string }>`select txid_current_snapshot()::text as now`
      .execute(given)
      .catch(() => undefined);
    const now = answer?.rows[0]?.now ?? seen;
    if (now !== seen) local.publish();
    seen = now;
    timer?.refresh();
  }
  function stop(): void {
    clearTimeout(timer);
    timer = undefined;
  }

  return {
    publish: local.publish,
    subscribe(listener) {
      const unsubscribe = local.subscribe(listener);
      if (listeners++ === 0) timer = setTimeout(look, pause).unref();
      return () => {
        unsubscribe();
        if (--listeners === 0) stop();
      };
    },
    close: async () => stop(),
  };
}
