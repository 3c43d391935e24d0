// load → allow → when. The same rules refuse a request here and hide a control in `document/offers/`.

import { labelOf } from '../../../transitions/phrases/catalogue.js';
import type { Problem } from '../../../transitions/problem.js';
import type { Guards } from '../../setup/handler-types.js';
import { refusal } from '../problems.js';
import type { Arrival, Caller, Exchange, Target, Visit } from '../stages.js';
import { narrowed } from './omit.js';
import { keepsRules, typedParams } from './params.js';
import { synchronous } from './thenable.js';

export type GuardContext = Parameters<NonNullable<Guards['allow']>>[0];

export function guardContext({ runtime, user, request }: Exchange, visit: Visit): GuardContext {
  return { params: typedParams(runtime, visit), user, request, item: visit.item };
}

export function passes<Context>(guard: ((context: Context) => unknown) | undefined, context: Context): boolean {
  return guard === undefined || Boolean(synchronous(guard(context)));
}

export function isSignedIn({ user }: { readonly user: unknown }): boolean {
  return user !== undefined && user !== null;
}

/** What `load` finds, with null as undefined. It is not asked for a path that breaks the rules of `params`. */
export async function loadItem({ runtime, user, request }: Exchange, target: Target): Promise<unknown> {
  if (!keepsRules(runtime, target)) return undefined;
  return (await target.endpoint.guards.load?.({ params: typedParams(runtime, target), user, request })) ?? undefined;
}

/** 401 where signing in could help, else 403. */
export function notAllowed(exchange: Arrival & Caller): Problem {
  const { runtime } = exchange;
  return runtime.options.identify && !isSignedIn(exchange)
    ? refusal(runtime, 401, 'sign-in')
    : refusal(runtime, 403, 'forbidden');
}

/** Takes a request as far as `allow`. */
export async function admit(exchange: Exchange, target: Target): Promise<Visit> {
  const { endpoint, params } = target;
  const { load, allow } = endpoint.guards;
  if (endpoint.needsUser && !isSignedIn(exchange)) throw notAllowed(exchange);
  if (!load && !keepsRules(exchange.runtime, target)) throw refusal(exchange.runtime, 404, 'not-found');
  const visit = { endpoint, params, item: load ? await loadItem(exchange, target) : undefined };
  if (load && visit.item === undefined) throw refusal(exchange.runtime, 404, 'not-found');
  const context = guardContext(exchange, visit);
  if (!passes(allow, context)) throw notAllowed(exchange);
  return endpoint.guards.omit ? { ...visit, endpoint: narrowed(endpoint, [context]) } : visit;
}

export function checkState(exchange: Exchange, visit: Visit): void {
  const { guards, action } = visit.endpoint;
  if (!passes(guards.when, guardContext(exchange, visit)))
    throw refusal(exchange.runtime, 409, 'state', { prompt: labelOf(action) });
}
