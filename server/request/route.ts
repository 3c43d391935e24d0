// From a request's path and method to the transition that answers it.

import { joinParts, splitParts } from '../../transitions/template.js';
import type { Runtime } from '../setup/runtime.js';
import type { Endpoint, Route } from '../setup/table/endpoints.js';
import type { Match } from '../setup/table/path-tree.js';
import { refusal } from './problems.js';
import type { Arrival, Target } from './stages.js';
import { methodsFor, sendsTemplate } from './templates.js';

export interface Routed extends Match<Route> {
  /** The format that the path's suffix names. */
  readonly suffix?: string;
}

/** A variable that holds a list keeps its escapes, which tell a comma in a part from one between two. */
function matchOf({ router }: Runtime['table'], path: string): Match<Route> | undefined {
  const match = router.find(path);
  const lists = match?.route.lists;
  if (match === undefined || lists === undefined) return match;
  const segments = path.split('/').slice(1);
  const spelt = (value: string, index: number): string => {
    const parts = lists.has(index) && !value.includes('\0') && splitParts(segments[lists.get(index) ?? 0] ?? '');
    return parts ? joinParts(parts) : value;
  };
  return { ...match, values: match.values.map(spelt) };
}

export function findRoute({ table, suffixes }: Runtime, path: string): Routed | undefined {
  const whole = matchOf(table, path);
  const suffix = suffixes.find((name) => path.endsWith(`.${name}`));
  if (suffix === undefined) return whole;
  // A path that the table itself spells with that ending is no suffix.
  if (whole && !whole.values.at(-1)?.endsWith(`.${suffix}`)) return whole;
  const stem = matchOf(table, path.slice(0, -suffix.length - 1));
  return stem ? { ...stem, suffix } : whole;
}

/** The value of `Allow` (RFC 9110, section 10.2.1). */
export function allowedMethods(arrival: Arrival, route: Route, refused?: string): string {
  const methods = new Set(methodsFor(arrival, route).keys());
  if (refused !== undefined) methods.delete(refused);
  const known = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'];
  return [...known.filter((method) => methods.has(method === 'HEAD' ? 'GET' : method)), 'OPTIONS'].join(', ');
}

export function methodRefusal({ runtime }: Arrival, method: string, allowed: string): Error {
  return refusal(runtime, 405, 'method', { method, allowed }, { headers: { allow: allowed } });
}

/** The transition for a method on a route. */
export function pick(arrival: Arrival, route: Route, method: string): Endpoint {
  const endpoint =
    route.methods.get(method) ?? (method === 'PUT' && sendsTemplate(arrival) ? route.methods.get('PATCH') : undefined);
  if (endpoint === undefined) throw methodRefusal(arrival, method, allowedMethods(arrival, route, method));
  return endpoint;
}

/** Names the path's values as this endpoint's template does. */
export function targetOf({ runtime }: Arrival, endpoint: Endpoint, values: readonly string[]): Target {
  const params: Record<string, string> = {};
  for (const [index, name] of endpoint.template.pathVariables.entries()) {
    const value = values[index] ?? '';
    if (value.includes('\0')) throw refusal(runtime, 400, 'url');
    params[name] = value;
  }
  return { endpoint, params };
}

/** The service with `limits.fields` raised by what the lists of some transitions may hold. */
export function withRoomFor(runtime: Runtime, endpoints: readonly (Endpoint | undefined)[]): Runtime {
  const more = Math.max(0, ...endpoints.map((endpoint) => endpoint?.moreFields ?? 0));
  return more === 0 ? runtime : { ...runtime, limits: { ...runtime.limits, fields: runtime.limits.fields + more } };
}

/** The format suffix of the request's path, with its dot. */
export function suffixOf({ runtime, path }: Arrival): string | undefined {
  const name = runtime.options.formatSuffix ? findRoute(runtime, path)?.suffix : undefined;
  return name && `.${name}`;
}
