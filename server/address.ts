// Where the caller sees the service: the public scheme, host and mount path, and the URLs below them.
import type { IncomingMessage } from 'node:http';
import { dottedName } from '../transitions/field-names.js';
import { encodeReserved, encodeValue } from '../transitions/template.js';
import type { Exchange } from './exchange.js';
import { refusal } from './refusal.js';

/** What Express adds to a request, when it is there. */
interface ExpressRequest extends IncomingMessage {
  readonly baseUrl?: string;
  readonly app?: { get?(setting: string): unknown };
}

const PLAIN_HOST = /^(?:localhost|127\.0\.0\.1|[a-z][a-z\d-]*\.[a-z]+)(?::[1-9]\d{3}|:[1-5]\d{4})?$/;
const HOST = /^(?:[\w-]+(?:\.[\w-]+)*\.?|\[[\da-f:.]+\])(?::\d{0,5})?$/i;

/** A forwarded header's first value, if Express trusts the peer that sent it. */
function forwarded(exchange: Exchange, name: string): string | undefined {
  const value = exchange.headers[name];
  if (typeof value !== 'string') return undefined;
  const request: ExpressRequest = exchange.request;
  const trusts = request.app?.get?.('trust proxy fn');
  if (typeof trusts !== 'function' || !trusts(request.socket.remoteAddress, 0)) return undefined;
  return value.split(',', 1)[0]?.trim() || undefined;
}

/** Text from a request line as part of a URI. */
function asUri(text: string): string {
  return /^[\w/.=&-]*$/.test(text) ? text : encodeReserved(text).replace(/[#[\]]/g, encodeValue);
}

function mountOf(exchange: Exchange): string {
  const { baseUrl = '' }: ExpressRequest = exchange.request;
  const path = `${forwarded(exchange, 'x-forwarded-prefix') ?? ''}/${baseUrl}`;
  if (path === '/') return '';
  // Empty segments go, since "//" at the start of a root-relative link would name another host.
  const segments = path.split('/').filter((segment) => segment !== '');
  return segments.map((segment) => `/${asUri(segment).replace(/[?;]/g, encodeValue)}`).join('');
}

function originOf(exchange: Exchange, host: string): string | undefined {
  const isSecure = 'encrypted' in exchange.request.socket;
  const scheme = forwarded(exchange, 'x-forwarded-proto')?.toLowerCase() ?? (isSecure ? 'https' : 'http');
  const origin = `${scheme === 'https' ? 'https' : 'http'}://${host}`;
  if (PLAIN_HOST.test(host)) return origin;
  return HOST.test(host) && URL.canParse(origin) ? new URL(origin).origin : undefined;
}

/** HTTP/1.0 needs no `Host`, and HTTP/2 has its own name for it. A request for no host is for this service. */
function impliedHost({ request, headers, runtime }: Exchange): string {
  if (request.httpVersion !== '1.0') return String(headers[':authority'] ?? '');
  const { localAddress = 'localhost', localPort = '' } = request.socket;
  const address = localAddress.replace(/^::ffff:(?=\d+\.)|%.*/g, '');
  return runtime.options.allowedHosts?.[0] ?? `${address.includes(':') ? `[${address}]` : address}:${localPort}`;
}

/** Sets the exchange's origin and base, or refuses its host (RFC 9112, section 3.2). */
export function locate(exchange: Exchange): void {
  const { headers, runtime } = exchange;
  const { publicUrl, options } = runtime;
  const mount = publicUrl ? publicUrl.pathname.replace(/\/$/, '') : mountOf(exchange);
  exchange.base = mount;
  const origin = originOf(exchange, forwarded(exchange, 'x-forwarded-host') ?? headers.host ?? impliedHost(exchange));
  if (origin === undefined) throw refusal(runtime, 400, 'host');
  if (options.allowedHosts) {
    const { hostname } = new URL(origin);
    if (!options.allowedHosts.some((name) => name.toLowerCase() === hostname))
      throw refusal(runtime, 421, 'foreign-host');
  }
  exchange.origin = publicUrl?.origin ?? origin;
  exchange.base = exchange.origin + mount;
}

/** The request's own URL, without some query parameters and with others added. */
export function ownUrl(
  { base, path, search }: Exchange,
  without: readonly string[] = [],
  added: Readonly<Record<string, string | number>> = {},
): string {
  const isKept = (pair: string): boolean => {
    const [name = ''] = new URLSearchParams(pair).keys();
    return pair !== '' && !without.includes(name) && !without.includes(dottedName(name));
  };
  const kept = without.length === 0 ? (search === '' ? [] : [search]) : search.split('&').filter(isKept);
  const pairs = [
    ...kept.map(asUri),
    ...Object.entries(added).map(([name, value]) => `${name}=${encodeValue(String(value))}`),
  ];
  return base + asUri(path) + (pairs.length > 0 ? `?${pairs.join('&')}` : '');
}
