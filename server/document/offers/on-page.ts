// Puts one transition on offer for a page: its URL, its guards, its version and its filled form.

import type { Action } from '../../../transitions/document.js';
import { asTyped } from '../../../transitions/inputs/as-typed.js';
import { fillInputs } from '../../../transitions/inputs/fill.js';
import type { Row } from '../../../transitions/model.js';
import { Problem } from '../../../transitions/problem.js';
import { textOf } from '../../../transitions/row.js';
import { joinParts, type Lookup, lookupIn } from '../../../transitions/template.js';
import { formRow } from '../../handler/stored-values.js';
import { type GuardContext, guardContext, isSignedIn, loadItem, passes } from '../../request/guards/admit.js';
import { narrowed } from '../../request/guards/omit.js';
import { keepsRules, typedParams } from '../../request/guards/params.js';
import { versionOf } from '../../request/guards/versions.js';
import { type Asked, type Exchange, isBrowser, type Visit } from '../../request/stages.js';
import type { Endpoint } from '../../setup/table/endpoints.js';
import { withId } from '../../setup/table/links.js';
import { marksOf, withMarks } from '../forms/marks.js';

/** A transition that a handler or the menu offers. */
export interface Offered {
  readonly endpoint: Endpoint;
  readonly params?: object;
  readonly values?: Row;
}

/** The `params` that a request to this link would have. */
export function paramsFor({ template }: Endpoint, lookup: Lookup): Record<string, string> {
  const params: Record<string, string> = {};
  for (const name of template.pathVariables) {
    const value = lookup(name);
    params[name] = Array.isArray(value) ? joinParts(value) : value instanceof Date ? textOf(value) : String(value);
  }
  return params;
}

/** A guard or a `load` that would refuse the request with a problem hides the control, and spares the page. */
function hide(error: unknown): undefined {
  if (error instanceof Problem && error.status < 500) return undefined;
  throw error;
}

export function isOnOffer({ guards, needsUser }: Endpoint, context: GuardContext): boolean {
  if (needsUser && !isSignedIn(context)) return false;
  try {
    return passes(guards.allow, context) && passes(guards.when, context);
  } catch (error) {
    return hide(error) ?? false;
  }
}

/** A page has no form for a write that would not answer with a page. */
export function isUsable(asked: Asked, { action }: Endpoint): boolean {
  const { formats, type } = action;
  return (
    formats === undefined || type === 'safe' || !isBrowser(asked) || formats.includes(asked.format.representor.name)
  );
}

/** What a request to this link would load. */
export function loadOffered(exchange: Exchange, endpoint: Endpoint, params: Visit['params']): Promise<unknown> {
  return loadItem(exchange, { endpoint, params }).catch(hide);
}

/** What requests to several links would load: in one call, if there is a `loadMany`. */
export async function loadAllOffered(
  exchange: Exchange,
  endpoint: Endpoint,
  all: readonly Visit['params'][],
): Promise<readonly unknown[]> {
  const { runtime, user, request } = exchange;
  const { loadMany } = endpoint.guards;
  const items = new Map<Visit['params'], unknown>();
  if (loadMany === undefined) {
    for (const params of all) items.set(params, await loadOffered(exchange, endpoint, params));
  } else {
    const asked = all.filter((params) => keepsRules(runtime, { endpoint, params }));
    const params = asked.map((each) => typedParams(runtime, { endpoint, params: each }));
    const load = async (): Promise<readonly unknown[]> => (asked.length > 0 ? loadMany({ params, user, request }) : []);
    const loaded = await load().catch((error) => hide(error) ?? asked.map(() => undefined));
    if (loaded?.length !== asked.length)
      throw new TypeError(
        `The loadMany of "${endpoint.action.name}" must give one entry for each of params, in order, with undefined for none.`,
      );
    for (const [index, each] of asked.entries()) items.set(each, loaded[index] ?? undefined);
  }
  return all.map((params) => items.get(params));
}

/** Whether a form would show a blank for something that only `load` has, and so clear it when it is sent. */
export function needsLoading({ guards, shown }: Endpoint, lookup: Lookup): boolean {
  return guards.load !== undefined && shown.some((name) => lookup(name) === undefined);
}

/** What a form shows of a row: as it was loaded, or else as the handler gave it. */
export function shownOf({ shown }: Endpoint, loaded: unknown, row: unknown): Row {
  const lookup = lookupIn(loaded, row);
  return Object.fromEntries(shown.map((name) => [name, lookup(name)]));
}

/** What an endpoint remembers, forgotten when the base URL changes. */
export function lastOffered({ last }: Endpoint, base: string): Endpoint['last'] {
  if (last.base !== base) Object.assign(last, { base, page: undefined, item: undefined });
  return last;
}

/** An action at a URL, with its form filled from `item` and then overlaid with `values`. */
export function bindAction(
  endpoint: Endpoint,
  href: string,
  item: unknown,
  lookup: Lookup,
  values?: Row,
  version?: string,
): Action {
  const { action } = endpoint;
  const form = formRow(endpoint, item, lookup);
  const inputs = fillInputs(action, form.row, form.lookup, values);
  return version === undefined ? { ...action, href, inputs } : { ...action, href, inputs, version };
}

/** The page's own item, if a request to this link would load the same. */
function sharedItem(page: Visit | undefined, endpoint: Endpoint, params: Visit['params']): unknown {
  if (page === undefined || page.endpoint.guards.load !== endpoint.guards.load) return undefined;
  const names = Object.keys({ ...params, ...page.params });
  return names.every((name) => params[name] === page.params[name]) ? page.item : undefined;
}

/** What the query holds for a form's inputs. */
export function valuesInQuery({ query }: Exchange, { action }: Endpoint): Row | undefined {
  const { values } = asTyped(action.inputs, query);
  return Object.keys(values).length > 0 ? values : undefined;
}

/** The action as last offered, if nothing but the base URL can change it. This spares most pages most of their awaits. */
export function fixedAction({ base }: Exchange, { endpoint, values }: Offered): Action | undefined {
  return endpoint.isFixed && values === undefined ? lastOffered(endpoint, base).page : undefined;
}

/**
 * The action for a page as a whole, or undefined when it is hidden or has no URL. `row` is the page's single
 * resource. A guard of anything but that row's own item transition is shown what its own `load` finds.
 */
export async function offerOnPage(
  exchange: Exchange,
  page: Visit | undefined,
  offered: Offered,
  row?: object,
): Promise<Action | undefined> {
  let { endpoint } = offered;
  const { guards, action } = endpoint;
  const lookup = withId(lookupIn(offered.params, row, page?.params), row && page?.endpoint.kind);
  const href = endpoint.link(exchange.base, lookup);
  if (href === undefined) return undefined;
  const isOwnSearch = action.type === 'safe' && action.inputs.length > 0 && page?.endpoint.handler === endpoint.handler;
  const searched = isOwnSearch ? valuesInQuery(exchange, endpoint) : undefined;
  const values = searched ? { ...offered.values, ...searched } : offered.values;
  const isVersioned = action.type === 'unsafe' && guards.version !== undefined;
  const isFilled = endpoint.shown.length > 0;

  let item: unknown = row;
  let version: string | undefined;
  if (endpoint.isGuarded || isFilled || isVersioned) {
    const params = paramsFor(endpoint, lookup);
    const shared = sharedItem(page, endpoint, params);
    const isRowsOwn = endpoint.isItem && row !== undefined && offered.params === undefined;
    if (guards.load && !isRowsOwn) {
      item = shared ?? (await loadOffered(exchange, endpoint, params));
      if (item === undefined) return undefined;
    }
    if (!isOnOffer(endpoint, guardContext(exchange, { endpoint, params, item }))) return undefined;
    if (guards.omit)
      endpoint = narrowed(endpoint, [guardContext(exchange, { endpoint, params, item: shared ?? item })]);
    if (isVersioned) version = versionOf(guards, guardContext(exchange, { endpoint, params, item: shared ?? item }));
    if (isFilled && isRowsOwn) {
      const loaded = shared ?? (needsLoading(endpoint, lookup) && (await loadOffered(exchange, endpoint, params)));
      item = shownOf(endpoint, loaded, row);
    }
  }
  if (isFilled || values !== undefined || version !== undefined) {
    const bind = (given?: Row): Action =>
      bindAction(endpoint, href, item, lookupIn(item, offered.params, page?.params), given, version);
    const bound = bind(values);
    return withMarks(exchange, bound, () => marksOf((values ? bind() : bound).inputs, version));
  }
  const last = lastOffered(endpoint, exchange.base);
  if (last.page?.href !== href) last.page = { ...endpoint.action, href };
  return last.page;
}
