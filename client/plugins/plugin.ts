// What a plugin is, and which plugins are on.
import { didYouMean } from '../../transitions/phrases/did-you-mean.js';

/** Sends one request. The global `fetch` is one. */
export type Fetch = (request: Request) => Promise<Response>;

/** Where answers are kept for revalidation. A `Map` is one, and so are most key-value clients. */
export interface Cache {
  /** The text that was stored under a key, if it is still there. */
  get(key: string): string | undefined | null | Promise<string | undefined | null>;
  /** Stores a text. It may give a promise, and may drop entries as it likes. */
  set(key: string, value: string): unknown;
}

/** Hears of every request and retry, and of a cache that fails. `console` and pino are loggers. */
export interface Logger {
  /** One line for each answer. */
  debug(message: string): void;
  /** One line for each retry and for each failure of the cache. */
  warn(message: string): void;
}

/** Stands between the client and the network. It may change the request or the response, or answer by itself. */
export type Middleware = (
  request: Request,
  next: Fetch,
  tools: { readonly cache: Cache; readonly logger: Logger },
) => Response | Promise<Response>;

/** Middleware with its place. `before` and `after` name plugins or types of plugin; absent ones are passed over. */
export interface OrderedMiddleware {
  /** The middleware itself. */
  readonly handle: Middleware;
  /** It sees a request before theirs does. */
  readonly before?: string | readonly string[];
  /** It sees a request after theirs does. */
  readonly after?: string | readonly string[];
}

/** The part of a plugin that concerns requests. */
export interface RequestPlugin {
  /** Unique among a client's plugins. */
  readonly name: string;
  /** Lets several plugins be switched or ordered together, such as all of the type `auth`. */
  readonly type?: string;
  /** False leaves it off until `using` names it. */
  readonly enabled?: boolean;
  /** Runs for every request that is sent, each retry and redirect included. */
  readonly middleware?: Middleware | OrderedMiddleware | readonly (Middleware | OrderedMiddleware)[];
  /** Runs its middleware for other origins too. Leave it unset if the middleware adds credentials. */
  readonly anyOrigin?: boolean;
}

/** Picks plugins: a word that is a name or a type, or one of the two by itself. */
export type PluginSelector = string | { readonly name: string } | { readonly type: string };

export function isSelected({ name, type }: RequestPlugin, selector: PluginSelector): boolean {
  if (typeof selector === 'string') return selector === name || selector === type;
  return 'name' in selector ? selector.name === name : selector.type === type;
}

/** The same plugins, with the selected ones on or off. */
export function switchPlugins<Each extends RequestPlugin>(
  plugins: readonly Each[],
  selectors: readonly PluginSelector[],
  enabled: boolean,
): Each[] {
  for (const selector of selectors) {
    if (plugins.some((plugin) => isSelected(plugin, selector))) continue;
    const word = typeof selector === 'string' ? selector : 'name' in selector ? selector.name : selector.type;
    const known = new Set(plugins.flatMap(({ name, type }) => (type === undefined ? name : [name, type])));
    known.delete(word);
    throw new TypeError(`No plugin matches ${JSON.stringify(selector)}. ${didYouMean(word, known)}`);
  }
  return plugins.map((plugin) =>
    selectors.some((selector) => isSelected(plugin, selector)) ? { ...plugin, enabled } : plugin,
  );
}

export function checkNames(plugins: readonly RequestPlugin[]): void {
  const names = new Set<string>();
  for (const { name } of plugins) {
    if (typeof name !== 'string' || name === '') throw new TypeError('Every plugin needs a name.');
    if (names.has(name)) throw new TypeError(`Two plugins are named "${name}". Rename one.`);
    names.add(name);
  }
}
