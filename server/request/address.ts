// Where the caller sees the service: the public scheme, host and mount path, and the URLs below them.

import type { IncomingMessage } from 'node:http';
import { isPartOf } from '../../transitions/inputs/field-names.js';
import { askedOrigin, forwarded, isAllowedHost } from '../../transitions/site.js';
import { encodeReserved, encodeValue } from '../../transitions/template.js';
import { parseQuery } from './body/urlencoded.js';
import { refusal } from './problems.js';
import { type Routed, withRoomFor } from './route.js';
import type { Addressed, Arrival } from './stages.js';

/** What Express adds to a request, when it is there. */
interface ExpressRequest extends IncomingMessage {
  readonly baseUrl?: string;
}

/** Text from a request line as part of a URI. */
function asUri(text: string): string {
  return /^[\w/.=&-]*$/.test(text) ? text : encodeReserved(text).replace(/[#[\]]/g, encodeValue);
}

function mountOf(arrival: Arrival): string {
  const { publicUrl } = arrival.runtime;
  if (publicUrl) return publicUrl.pathname.replace(/\/$/, '');
  const { baseUrl = '' }: ExpressRequest = arrival.request;
  const path = `${forwarded(arrival, 'x-forwarded-prefix') ?? ''}/${baseUrl}`;
  if (path === '/') return '';
  // Empty segments go, since "//" at the start of a root-relative link would name another host.
  const segments = path.split('/').filter((segment) => segment !== '');
  return segments.map((segment) => `/${asUri(segment).replace(/[?;]/g, encodeValue)}`).join('');
}

/** HTTP/1.0 needs no `Host`, and HTTP/2 has its own name for it. A request for no host is for this service. */
function impliedHost({ request, headers, runtime }: Arrival): string {
  if (request.httpVersion !== '1.0') return String(headers[':authority'] ?? '');
  const { localAddress = 'localhost', localPort = '' } = request.socket;
  const address = localAddress.replace(/^::ffff:(?=\d+\.)|%.*/g, '');
  return runtime.options.allowedHosts?.[0] ?? `${address.includes(':') ? `[${address}]` : address}:${localPort}`;
}

/** The public origin and base, or a refusal of the request's host (RFC 9112, section 3.2). */
function locate(arrival: Arrival): Pick<Addressed, 'origin' | 'base'> {
  const { headers, runtime } = arrival;
  const { publicUrl, options } = runtime;
  const asked = askedOrigin(arrival, headers.host ?? impliedHost(arrival));
  if (asked === undefined) throw refusal(runtime, 400, 'host');
  if (options.allowedHosts && !isAllowedHost(asked, options.allowedHosts)) throw refusal(runtime, 421, 'foreign-host');
  const origin = publicUrl?.origin ?? asked;
  return { origin, base: origin + mountOf(arrival) };
}

export function readAddress(arrival: Arrival, routed: Routed | undefined): Addressed {
  const { runtime, request, response, method, headers, path, search } = arrival;
  const { origin, base } = locate(arrival);
  const query = parseQuery(search === '' ? runtime : withRoomFor(runtime, [routed?.route.methods.get('GET')]), search);
  // Spelt out, since V8 is slow to add properties to a spread.
  return {
    runtime,
    request,
    response,
    method,
    headers,
    path,
    search,
    origin,
    base,
    query,
  };
}

/** As much of the address as there is, for a request that `readAddress` has refused. A bad host leaves no origin. */
export function addressOfRefused(arrival: Arrival): Addressed {
  try {
    return { ...arrival, ...locate(arrival), query: {} };
  } catch {
    return { ...arrival, origin: '', base: mountOf(arrival), query: {} };
  }
}

/** The path and the query of one of the service's own URLs. */
export function placeIn({ base }: Addressed, url: string): Pick<Arrival, 'path' | 'search'> {
  const [path = '', search = ''] = url
    .slice(base.length)
    .replace(/#.*/s, '')
    .split(/\?(.*)/s);
  return { path, search };
}

/** The request's own URL, without some query parameters and with others added. */
export function ownUrl(
  { base, path, search }: Addressed,
  without: readonly string[] = [],
  added: Readonly<Record<string, string | number>> = {},
): string {
  const isKept = (pair: string): boolean => {
    const [name = ''] = /^\w+(?==|$)/.exec(pair) ?? new URLSearchParams(pair).keys();
    return pair !== '' && !without.some((each) => isPartOf(name, each));
  };
  const kept = without.length === 0 ? (search === '' ? [] : [search]) : search.split('&').filter(isKept);
  const pairs = [
    ...kept.map(asUri),
    ...Object.entries(added).map(([name, value]) => `${name}=${encodeValue(String(value))}`),
  ];
  return base + asUri(path) + (pairs.length > 0 ? `?${pairs.join('&')}` : '');
}

/** The nearest page at or above the request's path: where "Cancel" and "Back" lead. */
export function pageAbove({ runtime, base, path }: Addressed, skipOwn: boolean): string | undefined {
  const segments = ownPath(path).slice(0, 32);
  for (let length = segments.length - (skipOwn ? 1 : 0); length >= 0; length--) {
    const above = `/${segments.slice(0, length).join('/')}`;
    if (runtime.table.router.find(above)?.route.methods.has('GET')) return base + encodeReserved(above);
  }
  return undefined;
}

function ownPath(path: string): string[] {
  return path.split('/').filter((segment) => segment !== '');
}
