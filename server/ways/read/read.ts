// A read's way, from the picked transition to the answer.

import { hasKeys, type Sort } from '../../../transitions/document.js';
import { Problem } from '../../../transitions/problem.js';
import { type Answer, addHeaders, lowerCased, PRIVATE } from '../../answer/answer.js';
import { takeNotice } from '../../answer/notice.js';
import { seeOther } from '../../answer/redirect.js';
import { represent } from '../../answer/represent.js';
import { inTheirWords, withRelationships } from '../../document/compound/document.js';
import { keepingPlace } from '../../document/keep-place.js';
import { withListing } from '../../document/listing.js';
import { describePage } from '../../document/page-links.js';
import { resolveDocument } from '../../document/resolve.js';
import { callHandler } from '../../handler/call.js';
import { readInput } from '../../handler/input.js';
import { isOutcome, locationOf } from '../../handler/outcome.js';
import { type PageRequest, requestedPage } from '../../handler/paging.js';
import { asResult, datesOf } from '../../handler/result.js';
import { requestedSort } from '../../handler/sort.js';
import { ownUrl, placeIn } from '../../request/address.js';
import { parseQuery, searchOf } from '../../request/body/urlencoded.js';
import { type CompoundQuery, compoundQuery, inTheirNames } from '../../request/compound/query.js';
import { admit, checkState, guardContext } from '../../request/guards/admit.js';
import { taggedVersion } from '../../request/guards/versions.js';
import { findRoute, targetOf } from '../../request/route.js';
import { type Attempt, type Exchange, isBrowser, type Target, type Visit } from '../../request/stages.js';
import { isAtSignIn, wayBack } from '../../request/way-back.js';
import { OUTCOME, type Outcome, type Result } from '../../setup/handler-types.js';
import { attempting, causeOf } from '../as-caller.js';
import { descriptionLinks } from '../description.js';
import { answerExport, wantsAll } from './export.js';
import { answerFile } from './file.js';

/** How many seconds a caller should let pass before it asks again how long work is going. */
export const POLL_SECONDS = '1';

/** What a read was asked for besides its input, and the version that its row had then. */
interface Reading {
  readonly page: PageRequest | undefined;
  readonly sort: readonly Sort[];
  readonly version: string | undefined;
  /** The request as it came, if its query had to be put into our own names. */
  readonly theirs: { readonly sent: Exchange; readonly query: CompoundQuery } | undefined;
}

function redirection(exchange: Exchange, visit: Visit, outcome: Outcome): Answer {
  const { name, done } = visit.endpoint.action;
  const back = isBrowser(exchange) && isAtSignIn(exchange) ? wayBack(exchange) : undefined;
  return seeOther(exchange, back ?? locationOf(exchange, visit, outcome), lowerCased(outcome.headers), done && name);
}

/** A search with typed names or local times goes on to the same with their values, which its links and a bookmark can keep. */
function withValuesForNames(exchange: Exchange, { sent }: Attempt): Answer {
  const kept = Object.entries(sent).filter(([name]) => name !== '_format' && !name.startsWith('_text'));
  return seeOther(exchange, ownUrl({ ...exchange, search: searchOf(Object.fromEntries(kept)) }), {});
}

async function answerResult(
  exchange: Exchange,
  visit: Visit,
  result: Result,
  { page, sort, version, theirs }: Reading,
): Promise<Answer> {
  const paged = page && describePage(exchange, visit, page, result);
  const links = { ...paged?.links, ...descriptionLinks(exchange, visit) };
  const own = theirs ? inTheirWords(theirs.sent, visit, theirs.query, page, links) : links;
  let resolved = await resolveDocument(exchange, visit, result, own);
  if (exchange.format.representor.compound)
    resolved = await withRelationships(exchange, visit, resolved, theirs?.query);
  const document = keepingPlace(exchange, withListing(exchange, visit, { sort, usual: result.order }, resolved));
  const notice = takeNotice(exchange);
  const { headers, body } = await represent(
    exchange,
    visit,
    notice ? { ...document, ...notice.said } : document,
    version,
  );
  if (result.progress?.state === 'running') headers[isBrowser(exchange) ? 'refresh' : 'retry-after'] = POLL_SECONDS;
  if (result.cacheControl !== undefined) headers['cache-control'] = result.cacheControl;
  Object.assign(headers, paged?.headers, datesOf(visit, result.lastModified));
  if (result.headers) addHeaders(headers, lowerCased(result.headers));
  // A page with an idempotency key is for one load, and what a handler says of its own rows does not hold for others'.
  const isBeyondHandler = document.included !== undefined || (isBrowser(exchange) && hasKeys(document));
  if (isBeyondHandler)
    headers['cache-control'] = String(headers['cache-control']).includes('no-store') ? 'no-store' : PRIVATE;
  if (notice) addHeaders(headers, { 'set-cookie': notice.cookie, 'cache-control': 'no-store' });
  if (headers['last-modified'] && (notice || isBeyondHandler)) delete headers['last-modified'];
  return { status: paged?.status ?? 200, headers, body };
}

async function readAdmitted(exchange: Exchange, attempt: Attempt, theirs: Reading['theirs']): Promise<Answer> {
  const input = await readInput(exchange, attempt, true);
  if (attempt.sent !== exchange.query && isBrowser(exchange)) return withValuesForNames(exchange, attempt);
  const sort = requestedSort(exchange, attempt);
  if (wantsAll(exchange, attempt)) return answerExport(exchange, attempt, input, sort);
  const page = requestedPage(exchange, attempt, sort);
  // Taken before the handler runs, so that an ETag never names a later version than its body shows.
  const version = taggedVersion(attempt.endpoint.versions, guardContext(exchange, attempt));
  const given = await callHandler(exchange, attempt, input, { page, sort });
  if (isOutcome(given) && given[OUTCOME] === 'redirect') return redirection(exchange, attempt, given);
  if (attempt.endpoint.action.returns === 'file') return answerFile(exchange, attempt, given);
  return answerResult(exchange, attempt, asResult(attempt, given), { page, sort, version, theirs });
}

export async function read(sent: Exchange, target: Target): Promise<Answer> {
  const visit = await admit(sent, target);
  checkState(sent, visit);
  const query = sent.format.representor.compound ? compoundQuery(sent, visit.endpoint) : undefined;
  if (query === undefined)
    return attempting(sent, visit, sent.query, (attempt) => readAdmitted(sent, attempt, undefined));
  const exchange = { ...sent, ...query.ours };
  return attempting(exchange, visit, exchange.query, (attempt) =>
    inTheirNames(query.sentAs, () => readAdmitted(exchange, attempt, { sent, query })),
  );
}

/** What a GET of one of the service's URLs would give this caller. Of a refusal there is only the status. */
export async function readAt(exchange: Exchange, url: string): Promise<Answer> {
  const { runtime, base } = exchange;
  const place = placeIn(exchange, url);
  const match = url.startsWith(`${base}/`) ? findRoute(runtime, place.path) : undefined;
  const endpoint = match?.route.methods.get('GET');
  if (match === undefined || endpoint === undefined) return { status: 404, headers: {} };
  try {
    const there = { ...exchange, ...place, query: parseQuery(runtime, place.search), lists: new Map() };
    const { stream, ...answer } = await read(there, targetOf(there, endpoint, match.values));
    stream?.destroy();
    // Only a document is enclosed in another answer.
    return answer.headers['content-disposition'] && (stream || endpoint.action.returns === 'file')
      ? { status: 204, headers: answer.headers }
      : answer;
  } catch (error) {
    const cause = causeOf(error);
    if (cause instanceof Problem && cause.status < 500) return { status: cause.status, headers: {} };
    throw cause;
  }
}
