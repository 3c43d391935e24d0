// A row's version, as the guard `version` gives it and as a token for headers and forms.

import { hash } from 'node:crypto';
import { textOf } from '../../../transitions/row.js';
import type { Guards } from '../../setup/handler-types.js';
import type { Exchange, Visit } from '../stages.js';
import { type GuardContext, guardContext } from './admit.js';
import { synchronous } from './thenable.js';

/** What Apache, Caddy, Jetty and others add to a tag when they compress its body. */
export const CODING = /(?:--?|[+;])(?:gzip|br|deflate|zstd)$/;

/** A checksum would be quicker, but then a writer could craft an edit that others' caches take for no change. */
export function digest(data: string | Uint8Array): string {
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

export function currentVersion(exchange: Exchange, visit: Visit): string | undefined {
  return visit.endpoint.action.type === 'safe'
    ? undefined
    : versionOf(visit.endpoint.guards, guardContext(exchange, visit));
}
