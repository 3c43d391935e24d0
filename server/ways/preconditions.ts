// Preconditions (RFC 9110, section 13): the 304 of a read, and the 412 and 428 by which no update is lost.

import { textOf } from '../../transitions/row.js';
import type { Answer } from '../answer/answer.js';
import { type EntityTag, isListed, parseTags } from '../answer/etag.js';
import { ownUrl } from '../request/address.js';
import { guardContext } from '../request/guards/admit.js';
import { taggedVersion, versionOf } from '../request/guards/versions.js';
import { refusal } from '../request/problems.js';
import type { Arrival, Exchange, Visit } from '../request/stages.js';
import { formatNamed } from '../setup/negotiator.js';
import { readAt } from './read/read.js';

/** Applies `If-Match` and `If-None-Match` to a read's answer (RFC 9110, section 13.2.2). */
export function applyConditions(arrival: Arrival, answer: Answer): Answer {
  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch } = arrival.headers;
  const { etag } = answer.headers;
  if (etag === undefined) return answer;
  if (ifMatch !== undefined && !isListed(ifMatch, etag)) throw refusal(arrival.runtime, 412, 'changed');
  if (!isListed(ifNoneMatch, etag)) return answer;
  const { 'content-type': _, 'content-range': __, ...headers } = answer.headers;
  return { status: 304, headers };
}

const WRITE_PARAMETERS = ['_method', '_version'];

/** What a GET of a URL would give in a format. */
async function current(exchange: Exchange, name: string, url: string): Promise<Answer | undefined> {
  const format = formatNamed(exchange.runtime.known, name);
  return format && readAt({ ...exchange, format }, url);
}

/** A resource that this caller may not read exists all the same. */
async function exists(exchange: Exchange, { item }: Visit): Promise<boolean> {
  if (item !== undefined) return true;
  const answer = await current(exchange, 'json', ownUrl(exchange, WRITE_PARAMETERS));
  return ![404, 410].includes(answer?.status ?? 404);
}

/** The URLs at which the caller may have read the resource. Each has its own ETag, since a page links to itself. */
function spellings(exchange: Exchange, { endpoint, params }: Visit, format: string): Set<string> {
  const own = [...WRITE_PARAMETERS, '_format', ...endpoint.action.inputs.map(({ name }) => name)];
  const plain = endpoint.link(exchange.base, (name) => params[name])?.replace(/\?.*/s, '') ?? '';
  return new Set([
    ownUrl(exchange, WRITE_PARAMETERS),
    ownUrl(exchange, own),
    ownUrl(exchange, own, { _format: format }),
    plain,
    ...(exchange.runtime.options.formatSuffix ? [`${plain}.${format}`] : []),
  ]);
}

async function matchesAny(
  exchange: Exchange,
  visit: Visit,
  tags: readonly EntityTag[],
  version: string | undefined,
): Promise<boolean> {
  const tagged = taggedVersion(visit.endpoint.versions, guardContext(exchange, visit));
  const isCurrent = (tag: EntityTag): boolean =>
    tag.version !== undefined && tag.version === (tag.format === undefined ? version : tagged);
  if (tags.some(isCurrent)) return true;
  // A tag that names no version is compared with the representation that it came from.
  const others = tags.filter((tag) => tagged === undefined || tag.version === undefined);
  for (const format of new Set(others.flatMap((tag) => tag.format ?? []))) {
    for (const url of spellings(exchange, visit, format)) {
      const answer = await current(exchange, format, url);
      if (others.some(({ tag }) => tag === answer?.headers.etag)) return true;
    }
  }
  return false;
}

/**
 * Refuses a stale write, and says whether the caller named a version at all. `sentVersion` is the `_version`
 * field, in which forms carry what programs put in `If-Match`.
 */
export async function checkPreconditions(exchange: Exchange, visit: Visit, sentVersion: unknown): Promise<boolean> {
  const { runtime, headers } = exchange;
  const { guards } = visit.endpoint;
  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch } = headers;
  const version = versionOf(guards, guardContext(exchange, visit));
  const hasField = version !== undefined && sentVersion !== undefined && sentVersion !== null && sentVersion !== '';

  if (hasField && textOf(sentVersion) !== version) throw refusal(runtime, 412, 'stale');
  const matches = (header: string): Promise<boolean> =>
    header.trim() === '*' ? exists(exchange, visit) : matchesAny(exchange, visit, parseTags(header), version);
  if (ifMatch !== undefined && !(await matches(ifMatch))) throw refusal(runtime, 412, 'stale');
  if (guards.requireVersion && !hasField && ifMatch === undefined) throw refusal(runtime, 428, 'no-version');
  if (ifNoneMatch !== undefined && (await matches(ifNoneMatch))) throw refusal(runtime, 412, 'exists');
  return hasField || (ifMatch !== undefined && ifMatch.trim() !== '*');
}
