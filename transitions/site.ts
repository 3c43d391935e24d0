// Which site a request is for, and which it comes from. The service and `mcpHandler` hold callers to the same rules.

/** What these rules read of Node's request, and of what Express adds to it. */
export interface SiteRequest {
  readonly socket: { readonly remoteAddress?: string };
  readonly app?: { get?(setting: string): unknown };
}

/** A request with its headers, by their names in lower case. */
export interface Visitor {
  readonly request: SiteRequest;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
}

/** The names of this machine, as a URL spells them. */
export const LOOPBACK: readonly string[] = ['127.0.0.1', 'localhost', '[::1]'];

const PLAIN_HOST = /^(?:localhost|127\.0\.0\.1|[a-z][a-z\d-]*\.[a-z]+)(?::[1-9]\d{3}|:[1-5]\d{4})?$/;
const HOST = /^(?:[\w-]+(?:\.[\w-]+)*\.?|\[[\da-f:.]+\])(?::\d{0,5})?$/i;

/** A forwarded header's first value, if Express trusts the peer that sent it. */
export function forwarded({ request, headers }: Visitor, name: string): string | undefined {
  const value = headers[name];
  if (typeof value !== 'string') return undefined;
  const trusts = request.app?.get?.('trust proxy fn');
  if (typeof trusts !== 'function' || !trusts(request.socket.remoteAddress, 0)) return undefined;
  return value.split(',', 1)[0]?.trim() || undefined;
}

/** The origin that the caller asked for, or undefined if its host is none. `host` is that of the request itself. */
export function askedOrigin(visitor: Visitor, host: string): string | undefined {
  const name = forwarded(visitor, 'x-forwarded-host') ?? host;
  const isSecure = 'encrypted' in visitor.request.socket;
  const scheme = forwarded(visitor, 'x-forwarded-proto')?.toLowerCase() ?? (isSecure ? 'https' : 'http');
  const origin = `${scheme === 'https' ? 'https' : 'http'}://${name}`;
  if (PLAIN_HOST.test(name)) return origin;
  return HOST.test(name) && URL.canParse(origin) ? new URL(origin).origin : undefined;
}

export function isAllowedHost(origin: string, allowedHosts: readonly string[]): boolean {
  const { hostname } = new URL(origin);
  return allowedHosts.some((name) => name.toLowerCase() === hostname);
}

/** Whether a browser sends this from another site's page. A program sends neither header, and passes. */
export function isCrossSite(headers: Visitor['headers'], ours: string, trustedOrigins?: readonly string[]): boolean {
  const { origin, host, 'sec-fetch-site': site } = headers;
  if (typeof origin === 'string' && trustedOrigins?.includes(origin)) return false;
  if (site !== undefined) return site !== 'same-origin' && site !== 'none';
  // Behind a proxy that ends TLS and is not trusted we see "http", so the same host under "https" is ours too.
  return origin !== undefined && origin !== ours && origin !== `https://${host}`;
}

export function trustedOriginFaults(trustedOrigins: readonly string[]): string[] {
  return trustedOrigins
    .filter((origin) => !URL.canParse(origin) || new URL(origin).origin !== origin)
    .map(
      (origin) =>
        `trustedOrigins: "${origin}" is not an origin. Write it like "https://app.example.com", with no path.`,
    );
}
