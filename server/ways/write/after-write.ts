// The answer to a write that has happened: a redirect for a person, and the resource for a program.

import { type Answer, addHeaders, type HeaderValues, lowerCased } from '../../answer/answer.js';
import { seeOther } from '../../answer/redirect.js';
import { locationOf } from '../../handler/outcome.js';
import { report } from '../../request/problems.js';
import { type Exchange, isBrowser, type Visit } from '../../request/stages.js';
import { OUTCOME, type Outcome } from '../../setup/handler-types.js';
import { POLL_SECONDS, readAt } from '../read/read.js';

const STATUSES = { created: 201, updated: 200, removed: 204, accepted: 202, redirect: 303 } as const;

/** The write has happened. Whatever goes wrong from here on is reported, and its status stands. */
export async function tolerating<T>(exchange: Exchange, step: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await step();
  } catch (error) {
    report(exchange, error);
    return undefined;
  }
}

export async function answerOutcome(exchange: Exchange, visit: Visit, outcome: Outcome): Promise<Answer> {
  const kind = outcome[OUTCOME];
  const { name, done } = visit.endpoint.action;
  const url = await tolerating(exchange, () => locationOf(exchange, visit, outcome));
  if (isBrowser(exchange) || kind === 'redirect') {
    // Long work has only begun, so it gets no "Done" unless the transition has words of its own.
    return seeOther(
      exchange,
      url ?? `${exchange.base}/`,
      lowerCased(outcome.headers),
      kind === 'accepted' && !done ? undefined : name,
    );
  }
  const answer =
    url === undefined || kind === 'removed' ? undefined : await tolerating(exchange, () => readAt(exchange, url));
  const shown = answer?.status === 200 ? answer : undefined;
  const headers: HeaderValues = { ...shown?.headers, 'cache-control': 'no-store' };
  if (url !== undefined && (kind === 'created' || kind === 'accepted')) headers.location = url;
  if (url !== undefined && (kind === 'updated' || shown)) headers['content-location'] = url;
  if (kind === 'accepted') headers['retry-after'] ??= POLL_SECONDS;
  addHeaders(headers, lowerCased(outcome.headers));
  return { status: STATUSES[kind], headers, body: shown?.body };
}
