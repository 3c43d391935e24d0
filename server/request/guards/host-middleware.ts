// A host app may guard some of the service's paths with middleware, which sees only the URL that was asked for. So one
// request may not stand in for another that would have met more of it. Express's own tables tell which that is.

import { placeIn } from '../address.js';
import { refusal } from '../problems.js';
import type { Addressed } from '../stages.js';

/** The property of a service's handler that tells it from any other. */
export const SERVICE = Symbol('service');

/** What Express 4 and 5 have in common. */
interface Layer {
  readonly name?: string;
  readonly path?: string;
  readonly handle: { readonly stack?: readonly Layer[]; readonly [SERVICE]?: unknown };
  readonly route?: { readonly methods: Readonly<Record<string, boolean | undefined>> };
  match(path: string): boolean | { readonly path: string };
}

interface App {
  readonly parent?: App;
  readonly _router?: Layer['handle'];
  readonly router?: Layer['handle'];
}

interface Walk {
  readonly method: string;
  readonly service: unknown;
  /** Each layer that has been met, with the part of the path that it matched. */
  readonly met: Map<Layer, string>;
}

function matchedBy(layer: Layer, path: string): string | undefined {
  // Matching leaves its result on the layer, so a stand-in takes that.
  const probe: Layer = Object.create(layer);
  const match = probe.match(path);
  return match ? (typeof match === 'object' ? match.path : (probe.path ?? '')) : undefined;
}

const stackOf = (app: App | undefined): readonly Layer[] => (app?._router ?? app?.router)?.stack ?? [];

/** `inner` are the apps that are mounted within, on the way to the service. True once that has been reached. */
function reaches(stack: readonly Layer[], path: string, inner: readonly App[], walk: Walk): boolean {
  return stack.some((layer) => {
    const { handle, route, name } = layer;
    const matched = route && !route.methods._all && !route.methods[walk.method] ? undefined : matchedBy(layer, path);
    if (matched === undefined) return false;
    if (handle[SERVICE] === walk.service) return true;
    walk.met.set(layer, matched);
    const rest = path.slice(matched.replace(/\/$/, '').length) || '/';
    if (name === 'mounted_app') return reaches(stackOf(inner[0]), rest, inner.slice(1), walk);
    return !route && handle.stack !== undefined && reaches(handle.stack, rest, inner, walk);
  });
}

/** Throws a 403 if a request for one of these URLs of the service would meet middleware that this one has not. */
export function refuseBypass(addressed: Addressed, method: string, hrefs: Iterable<string>): void {
  const { runtime } = addressed;
  const request: Addressed['request'] & { app?: App; baseUrl?: string; originalUrl?: string } = addressed.request;
  const apps: App[] = [];
  for (let app = request.app; app; app = app.parent) apps.unshift(app);
  if (apps.length === 0) return;
  const metBy = (verb: string, path: string): Walk['met'] => {
    const walk = { method: verb === 'HEAD' ? 'get' : verb.toLowerCase(), service: runtime.waiters, met: new Map() };
    reaches(stackOf(apps[0]), path, apps.slice(1), walk);
    return walk.met;
  };
  const passed = metBy(request.method ?? '', (request.originalUrl ?? '').replace(/\?.*/s, ''));
  for (const href of hrefs) {
    const path = (request.baseUrl ?? '') + placeIn(addressed, href).path;
    if ([...metBy(method, path)].some(([layer, matched]) => passed.get(layer) !== matched))
      throw refusal(runtime, 403, 'jsonapi-apart', { request: `${method} ${href}` });
  }
}
