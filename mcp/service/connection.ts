// One caller's way to the service.

import { isWithin } from '../../client/links/scope.js';
import { absolute, isWebUrl } from '../../client/links/url.js';
import type { ConnectionOptions } from '../../client/options.js';
import type { RequestPlugin } from '../../client/plugins/plugin.js';
import { createSession, enterAt, type Session } from '../../client/transport/session.js';
import { type Bounds, fenced } from './fence.js';

export interface ConnectionSettings extends Pick<ConnectionOptions, 'headers' | 'timeout' | 'cookies'> {
  readonly url: string;
  readonly scope?: string;
  readonly write?: boolean;
  readonly plugins?: readonly RequestPlugin[];
}

export interface Connection extends Bounds {
  readonly entry: string;
  readonly session: Session;
}

/** An agent is given a small part of an answer at a time, so a larger one would be of no use. */
const MAX_BYTES = 16 * 2 ** 20;

/** Sends nothing. Throws a `TypeError` for a setting that cannot be used. */
export function connect({ url, scope: path, write = false, plugins = [], ...options }: ConnectionSettings): Connection {
  if (!isWebUrl(url)) throw new TypeError('The option "url" is an http or https URL, such as http://localhost:3000.');
  const { origin, pathname } = new URL(url);
  const scope = absolute(path ?? origin + pathname, origin) ?? '';
  if (scope === '' || !isWithin(origin + pathname, scope))
    throw new TypeError(`The entry point ${origin}${pathname} is not within the scope ${path}. Give a path above it.`);
  const bounds = { scope, write };
  const unentered = createSession({ ...options, cache: false, maxBytes: MAX_BYTES, fetch: fenced(bounds) }, plugins);
  const [session, entry] = enterAt(unentered, url);
  return { ...bounds, entry, session };
}
