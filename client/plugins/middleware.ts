// Puts the middleware of plugins in order, and joins it into one function.
import { memoryCache } from './memory-cache.js';
import {
  type Cache,
  checkNames,
  type Fetch,
  isSelected,
  type Logger,
  type OrderedMiddleware,
  type RequestPlugin,
} from './plugin.js';

export interface Layer extends OrderedMiddleware {
  readonly plugin: RequestPlugin;
}

export interface Tools {
  readonly fetch: Fetch;
  readonly cache: Cache;
  readonly logger: Logger;
}

export const SILENT: Logger = { debug: () => undefined, warn: () => undefined };

function mustPrecede(first: Layer, second: Layer): boolean {
  const names = (words: Layer['before'], { plugin }: Layer): boolean =>
    [words ?? []].flat().some((word) => isSelected(plugin, word));
  return first.plugin !== second.plugin && (names(first.before, second) || names(second.after, first));
}

/** The middleware of the plugins that are on, outermost first. What no rule moves keeps its given order. */
export function orderMiddleware(plugins: readonly RequestPlugin[]): Layer[] {
  checkNames(plugins);
  const layers = plugins
    .filter(({ enabled }) => enabled !== false)
    .flatMap((plugin) =>
      [plugin.middleware ?? []]
        .flat()
        .map((entry): Layer => (typeof entry === 'function' ? { handle: entry, plugin } : { ...entry, plugin })),
    );
  const broken = layers.find(({ handle }) => typeof handle !== 'function');
  if (broken)
    throw new TypeError(`The middleware of "${broken.plugin.name}" is a function, or { handle, before, after }.`);
  const ordered = new Set<Layer>();
  const place = (layer: Layer, waiting: readonly Layer[]): void => {
    if (ordered.has(layer)) return;
    if (waiting.includes(layer)) {
      const circle = [layer, ...waiting.slice(waiting.indexOf(layer)).reverse()].map(({ plugin }) => plugin.name);
      throw new TypeError(
        `No order of middleware has ${circle.join(' before ')}. Drop a "before" or an "after" from one of these plugins.`,
      );
    }
    for (const other of layers) if (mustPrecede(other, layer)) place(other, [...waiting, layer]);
    ordered.add(layer);
  };
  for (const layer of layers) place(layer, []);
  return [...ordered];
}

export function joinMiddleware(layers: readonly Layer[], { fetch, cache, logger }: Tools): Fetch {
  return layers.reduceRight<Fetch>(
    (next, { handle, plugin }) =>
      async (request) => {
        const response = await handle(request, next, { cache, logger });
        if (typeof response?.status === 'number') return response;
        throw new TypeError(`The middleware of "${plugin.name}" gave no Response. Return what next(request) gives.`);
      },
    fetch,
  );
}

/** A `fetch` that runs the middleware of the plugins that are on, and does nothing else: no retries, no origin rule. */
export function fetchThrough(
  plugins: readonly RequestPlugin[],
  { fetch = globalThis.fetch, cache = memoryCache(), logger = SILENT }: Partial<Tools> = {},
): (input: string | URL | Request, init?: RequestInit) => Promise<Response> {
  const send = joinMiddleware(orderMiddleware(plugins), { fetch, cache, logger });
  return async (input, init) => send(new Request(input, init));
}
