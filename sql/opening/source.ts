// What `openDatabase` was given, and what to say when it leads to no database. Nothing here repeats a password.
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Kysely } from 'kysely';
import { fieldOf } from '../../transitions/row.js';
import { codeOf, UnavailableError } from '../connections/errors.js';

export type Source =
  /** With no path, a database that lasts until it is closed. */
  | { readonly kind: 'file'; readonly path?: string }
  | { readonly kind: 'url'; readonly url: string; readonly place: string; readonly secrets: readonly string[] }
  | { readonly kind: 'instance'; readonly kysely: Kysely<unknown> };

const EXPECTED = 'Give the path of a SQLite file, or a URL like postgres://user:password@host/database.';

function urlSource(url: string): Source {
  // pg takes a URL with no host, for a socket that the query names.
  const whole = url.replace(/^([^/]*\/\/[^/]*@)\//, '$1localhost/');
  const parsed = URL.canParse(whole) ? new URL(whole) : undefined;
  // An @ further on is the end of a password with a /, ? or # in it, and what passes for the host is then part of that.
  if (!parsed || `${parsed.pathname}${parsed.hash}${parsed.search.replace(/=[^&]*/g, '')}`.includes('@'))
    throw new TypeError(
      'The database URL is malformed. Write it like postgres://user:password@host:5432/database, with any / ? # or % in the password percent-encoded.',
    );
  const { username, password, host, pathname, searchParams } = parsed;
  const secrets = [
    password,
    new URLSearchParams(`p=${password.replaceAll('+', '%2B')}`).get('p'),
    searchParams.get('password'),
  ];
  const place = `postgres://${username && `${username}@`}${host}${pathname}`;
  return { kind: 'url', url, place, secrets: secrets.filter((secret): secret is string => Boolean(secret)) };
}

function fileSource(given: string): Source {
  const bare = given.replace(/^(sqlite3?:(\/\/)?|file:)/i, '');
  if (/^\/?:memory:$/.test(bare)) return { kind: 'file' };
  const path = resolve(/^file:\/\/(localhost)?\//i.test(given) ? fileURLToPath(given) : bare);
  let isFile: boolean | undefined;
  try {
    isFile = statSync(path).isFile();
  } catch (error) {
    if (codeOf(error) === 'EACCES')
      throw new Error(`This user may not open ${JSON.stringify(path)}. Check the permissions of its folders.`);
  }
  if (isFile) return { kind: 'file', path };
  if (/:.*@|(password|pwd)\s*=/i.test(bare))
    throw new TypeError(`The database is named by neither a file nor a URL. ${EXPECTED}`);
  throw new Error(
    isFile === false
      ? `${JSON.stringify(path)} is not a file. ${EXPECTED}`
      : `There is no SQLite file at ${JSON.stringify(path)}. Check the path. To start a new database, make an empty file there.`,
  );
}

export function sourceOf(given: unknown): Source {
  if (typeof given === 'object' && given !== null && 'getExecutor' in given)
    return { kind: 'instance', kysely: given as Kysely<unknown> };
  const text = given instanceof URL ? given.href : (given ?? '');
  if (typeof text !== 'string') throw new TypeError(`openDatabase takes text or a Kysely instance. ${EXPECTED}`);
  if (text.trim() === '')
    throw new TypeError(`openDatabase was given no database. Is a variable such as DATABASE_URL unset? ${EXPECTED}`);
  if (/^\s*postgres(ql)?:\/\//i.test(text)) return urlSource(text.trim());
  const [, scheme] = /^(?!file:|sqlite3?:)([a-z][\w+.:-]+):\/\//i.exec(text) ?? [];
  if (scheme) throw new TypeError(`westl/sql cannot open a ${scheme.split(':')[0]}: URL. ${EXPECTED}`);
  return fileSource(text);
}

const REPAIRS: readonly (readonly [RegExp, string])[] = [
  [/^28P01|password must be|no password/i, 'The user or the password is wrong. Check both in the URL.'],
  [/^3D000/, 'The server has no database of that name. Check the end of the URL, or create it.'],
  [/^(ENOTFOUND|EAI_AGAIN)/, 'The host is not known. Check its name in the URL.'],
  [/^ECONNREFUSED/, 'Nothing answers there. Check the host and the port, and that PostgreSQL is running.'],
  [
    /^SQLITE_NOTADB|not a database/,
    'It is not a SQLite database. Check the path; a dump of SQL has to be loaded into a database first.',
  ],
];

/** One line for whatever kept a database from being read. */
export function openingError(source: Source, error: unknown): Error {
  const cause = error instanceof UnavailableError ? error.cause : error;
  const hidden = source.kind === 'url' ? source.secrets : [];
  const said = hidden
    .reduce(
      (text, secret) => text.replaceAll(secret, '***'),
      String(fieldOf(cause, 'message') || codeOf(cause) || cause),
    )
    .replace(/\s+/g, ' ')
    .replace(/\.$/, '');
  const [place, advice] =
    source.kind === 'url'
      ? [source.place, 'Check the URL, and that the server lets this user in.']
      : source.kind === 'file'
        ? [
            JSON.stringify(source.path ?? ':memory:'),
            'Check that this user may use the file and its folder, and that no program has it locked.',
          ]
        : ['the database of this Kysely instance', 'Check its dialect’s settings.'];
  const repair = REPAIRS.find(([signs]) => signs.test(`${codeOf(cause)} ${said}`))?.[1] ?? `${said}. ${advice}`;
  return new Error(`Cannot open ${place}: ${repair}`);
}
