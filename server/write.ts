// A write's way, from its body to the answer.
import { byInput } from '../transitions/field-names.js';
import type { Row } from '../transitions/model.js';
import { own, textOf } from '../transitions/row.js';
import { readBody } from './body/read-body.js';
import { callHandler, described, handlerFault, isOutcome, locationOf } from './call.js';
import { refuseCrossSite } from './cross-site.js';
import {
  type Answer,
  addHeaders,
  type Exchange,
  type HeaderValues,
  isBrowser,
  lowerCased,
  report,
  type Visit,
} from './exchange.js';
import { admit, checkState } from './guards.js';
import { OUTCOME, type Outcome } from './handlers.js';
import { readInput } from './input.js';
import { checkPreconditions } from './precondition.js';
import { POLL_SECONDS, readAt } from './read.js';
import { seeOther } from './redirect.js';
import { refusal } from './refusal.js';
import { allowedMethods, methodRefusal, pick, type Routed, visitOf } from './route.js';

const STATUSES = { created: 201, updated: 200, removed: 204, accepted: 202, redirect: 303 } as const;

/** A POST may stand for another write, because HTML forms have no other method. */
function methodOf(exchange: Exchange, { route }: Routed, values: Row): string {
  if (exchange.method !== 'POST') return exchange.method;
  const method =
    textOf(own(values, '_method') ?? exchange.query._method)
      .trim()
      .toUpperCase() || 'POST';
  if (method === 'GET') throw methodRefusal(exchange, '_method=GET', allowedMethods(route));
  return method;
}

/** The body's values, and from the query any input that the body lacks: a DELETE often cannot have a body. */
function withQuery({ query }: Exchange, { endpoint }: Visit, values: Row): Row {
  const { inputs } = endpoint.action;
  const inBody = byInput(inputs, values);
  const added = Object.entries(byInput(inputs, query)).filter(([name]) => !Object.hasOwn(inBody, name));
  return added.length === 0 ? values : { ...values, ...Object.fromEntries(added) };
}

/** The write has happened. Whatever goes wrong from here on is reported, and its status stands. */
async function attempt<T>(exchange: Exchange, step: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await step();
  } catch (error) {
    report(exchange, error);
    return undefined;
  }
}

async function answerOutcome(exchange: Exchange, visit: Visit, outcome: Outcome): Promise<Answer> {
  const kind = outcome[OUTCOME];
  const { name, done } = visit.endpoint.action;
  const url = await attempt(exchange, () => locationOf(exchange, visit, outcome));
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
    url === undefined || kind === 'removed' ? undefined : await attempt(exchange, () => readAt(exchange, url));
  const shown = answer?.status === 200 ? answer : undefined;
  const headers: HeaderValues = { ...shown?.headers, 'cache-control': 'no-store' };
  if (url !== undefined && (kind === 'created' || kind === 'accepted')) headers.location = url;
  if (url !== undefined && (kind === 'updated' || shown)) headers['content-location'] = url;
  if (kind === 'accepted') headers['retry-after'] ??= POLL_SECONDS;
  addHeaders(headers, lowerCased(outcome.headers));
  return { status: STATUSES[kind], headers, body: shown?.body };
}

export async function write(exchange: Exchange, routed: Routed): Promise<Answer> {
  const { route } = routed;
  const writes = route.endpoints.filter(({ action }) => action.type === 'unsafe');
  const { method } = exchange;
  const likely =
    route.methods.get(method) ?? (method === 'POST' ? writes[0] : undefined) ?? pick(exchange, route, method);
  refuseCrossSite(exchange);
  // RFC 9110, section 14.5.
  if (exchange.headers['content-range'] !== undefined) throw refusal(exchange.runtime, 400, 'partial');
  const fileNames = writes.flatMap(({ action }) =>
    action.inputs.flatMap(({ name, type }) => (type === 'file' ? name : [])),
  );
  const { values, fromForm } = await readBody(exchange, visitOf(exchange, likely, routed.values), fileNames);
  const endpoint = pick(exchange, route, methodOf(exchange, routed, values));

  const visit = await admit(exchange, visitOf(exchange, endpoint, routed.values));
  const sent = withQuery(exchange, visit, values);
  exchange.attempt = { ...visit, sent };
  const conditional = await checkPreconditions(exchange, visit, own(values, '_version') ?? exchange.query._version);
  checkState(exchange, visit);
  const input = await readInput(exchange, visit, sent, fromForm);
  const outcome = await callHandler(exchange, visit, { input, conditional });
  exchange.attempt = undefined;
  await attempt(exchange, () => exchange.runtime.changes.publish());
  if (!isOutcome(outcome))
    throw handlerFault(
      visit,
      `gave ${described(outcome)}. It must return created(…), updated(…), removed(…) or accepted(…).`,
    );
  return answerOutcome(exchange, visit, outcome);
}
