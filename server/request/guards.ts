// load → allow → when. The same rules refuse a request here and hide a control in `document/offers/`.

import { labelOf } from '../../transitions/phrases/catalogue.js';
import type { Problem } from '../../transitions/problem.js';
import type { Guards } from '../setup/handler-types.js';
import { refusal } from './problems.js';
import type { Arrival, Caller, Exchange, Target, Visit } from './stages.js';
import { synchronous } from './thenable.js';

export type GuardContext = Parameters<NonNullable<Guards['allow']>>[0];

export function guardContext(
  { user, request }: Exchange,
  { params, item }: Pick<Visit, 'params' | 'item'>,
): GuardContext {
  return { params, user, request, item };
}

export function passes<Context>(guard: ((context: Context) => unknown) | undefined, context: Context): boolean {
  return guard === undefined || Boolean(synchronous(guard(context)));
}

export function isSignedIn({ user }: { readonly user: unknown }): boolean {
  return user !== undefined && user !== null;
}

/** What `load` finds, with null as undefined. */
export async function loadItem({ user, request }: Exchange, { endpoint, params }: Target): Promise<unknown> {
  return (await endpoint.guards.load?.({ params, user, request })) ?? undefined;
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
  const visit = { endpoint, params, item: load ? await loadItem(exchange, target) : undefined };
  if (load && visit.item === undefined) throw refusal(exchange.runtime, 404, 'not-found');
  if (!passes(allow, guardContext(exchange, visit))) throw notAllowed(exchange);
  return visit;
}

export function checkState(exchange: Exchange, visit: Visit): void {
  const { guards, action } = visit.endpoint;
  if (!passes(guards.when, guardContext(exchange, visit)))
    throw refusal(exchange.runtime, 409, 'state', { prompt: labelOf(action) });
}
