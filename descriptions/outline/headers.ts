// The headers that follow from a transition and its guards, and those that it states itself.
import type { Header } from '../../transitions/model.js';
import { type Phrases, say } from '../../transitions/phrases/catalogue.js';
import { type Circumstances, takesRanges } from './statuses.js';

export interface ResponseHeader extends Header {
  /** The statuses that it comes with. A stated header has none, and may come with any. */
  readonly statuses?: readonly number[];
}

/** The headers of several lists. Where two have the same name, in whatever case, the later one stands. */
export function mergeHeaders<T extends Header>(...lists: readonly (readonly T[] | undefined)[]): T[] {
  const all = lists.flatMap((list) => list ?? []);
  return [...new Map(all.map((header) => [header.name.toLowerCase(), header])).values()];
}

/** The authentication schemes of a `WWW-Authenticate` header (RFC 9110, section 11.6.1). */
export function schemesOf(challenge = 'Bearer'): string[] {
  const bare = challenge.replace(/"(?:[^"\\]|\\.)*"/g, '');
  const schemes = Array.from(bare.matchAll(/(?:^|,)\s*([\w.-]+)(?=\s*(?:,|$)|\s+[^\s=])/g), ([, name = '']) => name);
  return schemes.length > 0 ? [...new Set(schemes)] : ['Bearer'];
}

export function requestHeadersOf(
  { action, behaviour, authentication }: Circumstances,
  schemes: readonly string[],
  phrases: Phrases,
): Header[] {
  const headers: Header[] = [];
  if (authentication !== 'none') {
    const description = say(phrases['reference.authorization'], { schemes });
    headers.push({ name: 'Authorization', description, required: authentication === 'required' });
  }
  if (action.type === 'safe') {
    headers.push({ name: 'If-None-Match', description: phrases['reference.if-none-match'] });
    headers.push({ name: 'Prefer', description: phrases['reference.prefer'] });
  } else if (behaviour.version || behaviour.requireVersion) {
    const required = behaviour.requireVersion ?? false;
    headers.push({ name: 'If-Match', description: phrases['reference.if-match'], required, example: '*' });
  }
  if (takesRanges(action)) headers.push({ name: 'Range', description: phrases['reference.range'] });
  return mergeHeaders(headers, action.requestHeaders);
}

export function responseHeadersOf(
  { action }: Circumstances,
  given: readonly number[],
  phrases: Phrases,
): ResponseHeader[] {
  const header = (name: string, description: string, statuses: readonly number[]): ResponseHeader => ({
    name,
    description,
    statuses: statuses.filter((status) => given.includes(status)),
  });
  const derived = [
    header('ETag', phrases['reference.etag'], [200, 201, 206, 304]),
    header('Link', phrases['reference.link-header'], action.paging ? [200, 206] : []),
    header('Accept-Ranges', phrases['reference.accept-ranges'], takesRanges(action) ? [200, 206] : []),
    header('Content-Range', phrases['reference.content-range'], [206, 416]),
    header('Location', phrases['reference.location'], [201, 202, 303]),
    header('Content-Location', phrases['reference.content-location'], action.type === 'unsafe' ? [200, 201] : []),
    header('Retry-After', phrases['reference.retry-after'], [202]),
    header('WWW-Authenticate', phrases['reference.www-authenticate'], [401]),
  ];
  return mergeHeaders(
    derived.filter(({ statuses }) => statuses?.length),
    action.responseHeaders,
  );
}
