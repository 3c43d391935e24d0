// Everything that a client hands down to its pages. A change makes a new session.
import type { Row } from '../../transitions/model.js';
import { didYouMean } from '../../transitions/phrases/did-you-mean.js';
import type { ClientAction, ClientDocument } from '../document.js';
import { isWebUrl } from '../links/url.js';
import type { ConnectionOptions } from '../options.js';
import { memoryCache } from '../plugins/memory-cache.js';
import { joinMiddleware, orderMiddleware, SILENT, type Tools } from '../plugins/middleware.js';
import type { Fetch, RequestPlugin } from '../plugins/plugin.js';
import { READERS, readersFor } from '../readers/index.js';
import { type Jars, keepingCookies } from './cookies.js';
import { bounded, globalFetch } from './network.js';
import { revalidating } from './revalidate.js';

/** What the description that an API was entered by adds to each of its pages. */
export interface Described {
  readonly actions?: readonly ClientAction[];
  /** Values for the inputs that a call leaves out. */
  readonly defaultParams?: Row;
  /** Makes an action from one more method in the description's own notation. */
  readonly define?: (name: string, method: unknown) => ClientAction;
}

export interface Session<Each extends RequestPlugin = RequestPlugin> {
  readonly options: ConnectionOptions;
  readonly accept: string;
  readonly tools: Tools;
  /** Takes the place of `tools.fetch` for a download. */
  readonly stream: Fetch;
  /** Absent if cookies are not kept. */
  readonly jars?: Jars;
  readonly plugins: readonly Each[];
  /** The origins that credentials may go to. */
  readonly trusted: readonly string[];
  /** The way to a trusted origin, and the way to any other. */
  readonly inside: Fetch;
  readonly outside: Fetch;
  /** Credentials that stood in the URL that was entered. */
  readonly basic?: { readonly origin: string; readonly header: string };
  readonly described?: Described;
  /** What has been found at the URLs of relations. */
  readonly relations: Map<string, ClientDocument | undefined>;
}

function acceptFor(format: string | undefined): string {
  const readers = readersFor(format);
  if (readers.length === 0) {
    const names = READERS.map(({ name }) => name);
    throw new TypeError(`The client does not read "${format}". ${didYouMean(String(format), names)}`);
  }
  const types = readers.flatMap(({ mediaTypes }, rank) =>
    mediaTypes.map((type) => (rank ? `${type};q=0.${10 - rank}` : type)),
  );
  return [...types, 'application/json;q=0.2', '*/*;q=0.1'].join(', ');
}

function originOf(url: string): string {
  if (!isWebUrl(url)) throw new TypeError(`"${url}" is not an http or https URL. Write it as https://example.com.`);
  return new URL(url).origin;
}

export function withPlugins<Each extends RequestPlugin>(
  session: Omit<Session, 'plugins' | 'inside' | 'outside'>,
  plugins: readonly Each[],
): Session<Each> {
  const layers = orderMiddleware(plugins);
  const anywhere = layers.filter(({ plugin }) => plugin.anyOrigin);
  const { tools, jars } = session;
  const trusted = jars ? { ...tools, fetch: keepingCookies(tools.fetch, jars) } : tools;
  return { ...session, plugins, inside: joinMiddleware(layers, trusted), outside: joinMiddleware(anywhere, tools) };
}

/** The same session, but that it neither reads nor caches the body of a success. */
export function streaming(session: Session): Session {
  return withPlugins({ ...session, tools: { ...session.tools, fetch: session.stream } }, session.plugins);
}

export function createSession<Each extends RequestPlugin>(
  options: ConnectionOptions,
  plugins: readonly Each[],
): Session<Each> {
  const { logger = SILENT, maxBytes = 100_000_000 } = options;
  const cache = options.cache || memoryCache();
  const send: Fetch = options.fetch ?? globalFetch(options.timeout);
  const [network, stream] = [bounded(send, maxBytes), bounded(send, maxBytes, true)];
  const jars: Jars | undefined = options.cookies ? new Map() : undefined;
  // A fetch of the user's own may add credentials that the key cannot see, so its entries are this client's alone.
  const scope = options.fetch ? crypto.randomUUID() : '';
  const tools = {
    cache,
    logger,
    fetch: options.cache === false ? network : revalidating(network, { cache, logger }, scope),
  };
  const settled = { ...options, headers: [...new Headers(options.headers)] };
  const trusted = (options.trustedOrigins ?? []).map(originOf);
  return withPlugins(
    { options: settled, accept: acceptFor(options.format), tools, stream, jars, trusted, relations: new Map() },
    [...plugins],
  );
}

/** The session for an API at `url`, and that URL without the credentials that it may hold. */
export function enterAt<Each extends RequestPlugin>(session: Session<Each>, url: string): [Session<Each>, string] {
  const origin = originOf(url);
  const address = new URL(url);
  const { username, password } = address;
  const entered = { ...session, trusted: [...session.trusted, origin] };
  if (username === '' && password === '') return [entered, address.href];
  Object.assign(address, { username: '', password: '' });
  // RFC 7617. The escapes are decoded to bytes, which is what btoa takes.
  const bytes = `${username}:${password}`.replace(/%([\da-f]{2})/gi, (_, hex) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return [{ ...entered, basic: { origin, header: `Basic ${btoa(bytes)}` } }, address.href];
}
