// Preconditions (RFC 9110, section 13): the 304 of a read, and the 412 and 428 by which no update is lost.

import { textOf } from '../../transitions/row.js';
import type { Answer } from '../answer/answer.js';
import { type EntityTag, isListed, parseTags } from '../answer/etag.js';
import { ownUrl } from '../request/address.js';
import { guardContext } from '../request/guards/admit.js';
import { taggedVersion, versionOf } from '../request/guards/versions.js';
import { dateIn, parseHttpDate } from '../request/http-date.js';
import { refusal } from '../request/problems.js';
import type { Arrival, Exchange, Visit } from '../request/stages.js';
import { formatNamed } from '../setup/negotiator.js';
import { readAt } from './read/read.js';

/** Whether an answer is newer than a date. Where either date is missing or is none, the condition is ignored. */
function isNewer(answer: Answer | undefined, since: number | undefined): boolean | undefined {
  const modified = since === undefined ? undefined : parseHttpDate(answer?.headers['last-modified']);
  return modified === undefined || since === undefined ? undefined : modified > since;
}

/** Applies a read's conditions to its answer. A date counts only in place of a tag (RFC 9110, section 13.2.2). */
export function applyConditions(arrival: Arrival, answer: Answer): Answer {
  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch } = arrival.headers;
  if (answer.status >= 300) return answer;
  const { etag } = answer.headers;
  const hasChanged =
    ifMatch === undefined ? isNewer(answer, dateIn(arrival, 'if-unmodified-since')) : !isListed(ifMatch, etag);
  const isKnown =
    ifNoneMatch === undefined
      ? isNewer(answer, dateIn(arrival, 'if-modified-since')) === false
      : isListed(ifNoneMatch, etag);
  if (!hasChanged && !isKnown) return answer;
  answer.stream?.destroy();
  if (hasChanged) throw refusal(arrival.runtime, 412, 'changed');
  const { 'content-type': _, 'content-range': __, 'content-length': ___, ...headers } = answer.headers;
  return { status: 304, headers };
}

/**
 * Reads the range that `If-Range` asks for if the list still has exactly that date, and else the page (RFC 9110,
 * section 13.1.5). A date in the running second may yet stand for another change. No ETag covers all of a list.
 */
export async function readIfRange(exchange: Exchange, read: (exchange: Exchange) => Promise<Answer>): Promise<Answer> {
  const { 'if-range': _, ...headers } = exchange.headers;
  const date = dateIn(exchange, 'if-range');
  const isAtDate = (answer: Answer): boolean => parseHttpDate(answer.headers['last-modified']) === date;
  const page = await read(exchange);
  const isStrong = date !== undefined && date + 1000 <= Date.now();
  const isAsked =
    exchange.method === 'GET' && headers.range !== undefined && page.headers['accept-ranges'] !== undefined;
  if (!isStrong || !isAsked || !isAtDate(page)) return page;
  const range = await read({ ...exchange, headers });
  return isAtDate(range) ? range : page;
}

export const WRITE_PARAMETERS = ['_method', '_version'];

/** What a GET of a URL would give in a format. */
async function current(exchange: Exchange, name: string, url: string): Promise<Answer | undefined> {
  const format = formatNamed(exchange.runtime.known, name);
  return format && readAt({ ...exchange, format }, url);
}

/** What a GET of the write's own URL would give. */
function plainly(exchange: Exchange): Promise<Answer | undefined> {
  return current(exchange, 'json', ownUrl(exchange, WRITE_PARAMETERS));
}

/** A resource that this caller may not read exists all the same. */
async function exists(exchange: Exchange, { item }: Visit): Promise<boolean> {
  if (item !== undefined) return true;
  return ![404, 410].includes((await plainly(exchange))?.status ?? 404);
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
  const since = ifMatch === undefined ? dateIn(exchange, 'if-unmodified-since') : undefined;
  const hasChanged = since === undefined ? undefined : isNewer(await plainly(exchange), since);
  if (hasChanged) throw refusal(runtime, 412, 'stale');
  if (guards.requireVersion && !hasField && ifMatch === undefined) throw refusal(runtime, 428, 'no-version');
  if (ifNoneMatch !== undefined && (await matches(ifNoneMatch))) throw refusal(runtime, 412, 'exists');
  return hasField || hasChanged === false || (ifMatch !== undefined && ifMatch.trim() !== '*');
}
