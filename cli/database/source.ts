// The database that a command line names. Its text may hold a password, so no message repeats it.
import { open, stat } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { type Database, openDatabase } from '../../sql/index.js';
import { sourceOf } from '../../sql/opening/source.js';
import { Failure } from '../output/failure.js';
import { messageOf, oneLine, printError } from '../output/print.js';

export interface Opened {
  readonly db: Database;
  /** What messages call it. */
  readonly place: string;
  readonly title: string;
  /** Undefined for a URL. */
  readonly path: string | undefined;
}

const SQLITE_HEADER = 'SQLite format 3\0';
const FILE_NAME = /\.(?:db3?|s3db|sqlite3?|sql)$/i;
const CONNECTION = /^\s*$|^\s*(?:[a-z][\w+.:-]+:\/\/|sqlite3?:|file:|:memory:$)|:.*@|(?:password|pwd)\s*=/i;

async function startOf(file: string): Promise<string> {
  const handle = await open(file);
  const { buffer, bytesRead } = await handle.read().finally(() => handle.close());
  return buffer.toString('latin1', 0, bytesRead);
}

/** Or else it is a design. A pipe is never looked into, since it can be read only once. */
export async function isDatabase(given: string): Promise<boolean> {
  const found = given === '-' ? undefined : await stat(given).catch(() => undefined);
  if (found === undefined) return FILE_NAME.test(given) || CONNECTION.test(given);
  const start = found.isFile() ? await startOf(given).catch(() => '') : '';
  return start.startsWith(SQLITE_HEADER) || (FILE_NAME.test(given) && !/\bwstl["']?\s*:/.test(start));
}

export async function openGiven(given: string, readOnly: boolean): Promise<Opened> {
  if (given.trim() === '')
    throw new Failure('The name of the database is empty. Is a variable such as DATABASE_URL unset?', 2);
  let exitCode: Failure['exitCode'] = 2;
  try {
    const source = sourceOf(given);
    if (source.kind === 'url') exitCode = 1;
    const db = await openDatabase(given, { readOnly, onError: ({ cause }) => printError(cause) });
    if (source.kind === 'url')
      return {
        db,
        place: source.place,
        title: /[^/]\/([^/]+)$/.exec(source.place)?.[1] ?? 'Database',
        path: undefined,
      };
    const path = (source.kind === 'file' && source.path) || given;
    return { db, place: given, title: basename(path, extname(path)), path };
  } catch (error) {
    throw new Failure(oneLine(messageOf(error)), exitCode);
  }
}
