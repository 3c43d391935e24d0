// Entity tags: "FORMAT.HASH", or "FORMAT.HASH.VERSION" for a row that has a version. A bare "VERSION" is read too.
import { hash } from 'node:crypto';
import { textOf } from '../transitions/row.js';
import type { GuardContext } from './guards.js';
import type { Guards } from './handlers.js';
import { synchronous } from './thenable.js';

export interface EntityTag {
  /** With its quotes. */
  readonly tag: string;
  readonly format?: string;
  readonly version?: string;
}

/** What Apache, Caddy, Jetty and others add to a tag when they compress its body. */
const CODING = /(?:--?|[+;])(?:gzip|br|deflate|zstd)$/;

/** A checksum would be quicker, but then a writer could craft an edit that others' caches take for no change. */
function digest(data: string | Uint8Array): string {
  return hash('sha1', data, 'base64url').slice(0, 22);
}

/** A row's version as a token that is safe in a header and a form. */
export function versionOf({ version }: Pick<Guards, 'version'>, context: GuardContext): string | undefined {
  const value = synchronous(version?.(context));
  if (value === undefined || value === null) return undefined;
  const text = textOf(value);
  return /^[\w-]{1,21}$/.test(text) && !CODING.test(text) ? text : digest(text);
}

/** The version in an ETag. Where writes on one row have different versions, it changes with each of them. */
export function taggedVersion(versions: readonly Guards['version'][], context: GuardContext): string | undefined {
  if (versions.length === 0) return undefined;
  const tokens = [...new Set(versions.map((version) => versionOf({ version }, context)))];
  return tokens.length === 1 ? tokens[0] : digest(tokens.join('.'));
}

/** `link` counts because a 304 cannot take a header away, and plain JSON has its next page nowhere else. */
export function etagOf(format: string, body: string | Uint8Array, version?: string, link = ''): string {
  const whole = link === '' ? digest(body) : digest(digest(body) + link);
  return `"${format}.${whole}${version === undefined ? '' : `.${version}`}"`;
}

function tagOf(opaque: string): EntityTag {
  const parts = opaque.split('.');
  return {
    tag: `"${opaque}"`,
    ...(parts.length === 1 ? { version: opaque } : { format: parts[0], version: parts[2] }),
  };
}

/**
 * The tags in `If-Match` or `If-None-Match`, as we sent them. We make no weak tag and none that names a coding, so
 * such a mark is a proxy's, and says only that it compressed the same representation.
 */
export function parseTags(header: string): EntityTag[] {
  return [...header.matchAll(/"([^"]*)"/g)].flatMap(([, opaque = '']) =>
    // A digest may end like a coding by chance.
    CODING.test(opaque) ? [tagOf(opaque), tagOf(opaque.replace(CODING, ''))] : [tagOf(opaque)],
  );
}

export function isListed(header: string | undefined, etag: unknown): boolean {
  return (
    header !== undefined &&
    etag !== undefined &&
    (header.trim() === '*' || parseTags(header).some(({ tag }) => tag === etag))
  );
}
