// The answer to a write that has happened: a redirect for a person, and the resource for a program.

import { extendQuery } from '../../../representors/common/links.js';
import { type Answer, addHeaders, type HeaderValues } from '../../answer/answer.js';
import { seeOther } from '../../answer/redirect.js';
import { placeIn } from '../../request/address.js';
import { answerQuery } from '../../request/compound/query.js';
import { askedAt } from '../../request/format.js';
import { isSignedIn } from '../../request/guards/admit.js';
import { findRoute } from '../../request/route.js';
import { type Exchange, isBrowser } from '../../request/stages.js';
import type { Submission } from '../../request/submission.js';
import { isAtSignIn, isSamePath, wayBack, withWayBack } from '../../request/way-back.js';
import { POLL_SECONDS, readAt } from '../read/read.js';
import { type Done, tolerating } from './perform.js';

export const STATUSES = { created: 201, updated: 200, removed: 204, accepted: 202, redirect: 303 } as const;

/** A person goes back to where they were in the list that the outcome names, and else takes that place along. */
function personsWay(exchange: Exchange, { sent }: Submission, { url = `${exchange.base}/`, headers }: Done): string {
  const back = wayBack(exchange, sent);
  if (back === undefined) return url;
  // A form for signing in may be sent to another path than its page has.
  const signsIn =
    exchange.runtime.options.signIn !== undefined && !isSignedIn(exchange) && headers['set-cookie'] !== undefined;
  if (signsIn || isAtSignIn(exchange)) return back;
  if (isSamePath(url, back)) return url.includes('?') ? url : back;
  const read = url.startsWith(`${exchange.base}/`)
    ? findRoute(exchange.runtime, placeIn(exchange, url).path)
    : undefined;
  const endpoint = read?.route.methods.get('GET');
  return endpoint && (endpoint.isItem || endpoint.action.returns === 'resource')
    ? withWayBack(exchange, url, back)
    : url;
}

export async function answerDone(exchange: Exchange, submission: Submission, done: Done): Promise<Answer> {
  const { kind, url } = done;
  const { name, done: words } = submission.target.endpoint.action;
  if (isBrowser(exchange)) {
    // Long work has only begun, so it gets no "Done" unless the transition has words of its own.
    return seeOther(
      exchange,
      personsWay(exchange, submission, done),
      { ...done.headers },
      kind === 'accepted' && !words ? undefined : name,
    );
  }
  if (kind === 'redirect') return seeOther(exchange, url ?? `${exchange.base}/`, { ...done.headers });
  const asked = exchange.format.representor.compound ? answerQuery(exchange, submission.target.endpoint) : '';
  const at = url && asked ? extendQuery(url, (joint) => joint + asked) : url;
  const there = at === undefined || kind === 'removed' ? undefined : askedAt(exchange, at);
  const answer = there && at ? await tolerating(there, () => readAt(there, at)) : undefined;
  const shown = answer?.status === 200 ? answer : undefined;
  const headers: HeaderValues = { ...shown?.headers, 'cache-control': 'no-store' };
  if (url !== undefined && (kind === 'created' || kind === 'accepted')) headers.location = url;
  if (at !== undefined && (kind === 'updated' || shown)) headers['content-location'] = at;
  if (kind === 'accepted') headers['retry-after'] ??= POLL_SECONDS;
  addHeaders(headers, done.headers);
  return { status: STATUSES[kind], headers, body: shown?.body };
}
