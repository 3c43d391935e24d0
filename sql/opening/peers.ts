// The packages that are loaded on use. Each import is written out, inside a `try`, for bundlers.
import type Sqlite from 'libsql';
import type pg from 'pg';
import { codeOf } from '../connections/errors.js';

const VERSIONS = { kysely: 'kysely@0.28', libsql: 'libsql', pg: 'pg' };

function missing(cause: unknown, names: readonly (keyof typeof VERSIONS)[]): unknown {
  if (!/MODULE_NOT_FOUND/.test(codeOf(cause))) return cause;
  const command = `npm install ${names.map((name) => VERSIONS[name]).join(' ')}`;
  return new Error(`This database needs ${names.join(' and ')}, which westl does not install. Run: ${command}`);
}

/** `driver` is named too, so that one command installs all that is needed. */
export async function loadKysely(driver: readonly ('libsql' | 'pg')[]): Promise<void> {
  try {
    await import('kysely');
  } catch (cause) {
    throw missing(cause, ['kysely', ...driver]);
  }
}

export async function loadLibsql(): Promise<typeof Sqlite> {
  try {
    return (await import('libsql')).default;
  } catch (cause) {
    throw missing(cause, ['libsql']);
  }
}

export async function loadPg(): Promise<typeof pg> {
  try {
    return (await import('pg')).default;
  } catch (cause) {
    throw missing(cause, ['pg']);
  }
}
