// The headers that follow from a transition and its guards, and those that it states itself.
import type { Design, Documented, Header } from '../../transitions/model.js';
import { type Phrases, say } from '../../transitions/phrases/catalogue.js';
import { credentialHeaders, type Scheme } from './credentials.js';
import { type Circumstances, keepsOutcome, takesRanges } from './statuses.js';

type Headed = Pick<Documented, 'requestHeaders' | 'responseHeaders'>;

export interface ResponseHeader extends Header {
  /** The statuses that it comes with. A stated header has none, and may come with any. */
  readonly statuses?: readonly number[];
  /** Its value is a whole number. */
  readonly isCount?: boolean;
}

/** The headers of several lists. Where two have the same name, in whatever case, the later one stands. */
export function mergeHeaders<T extends Header>(...lists: readonly (readonly T[] | undefined)[]): T[] {
  const all = lists.flatMap((list) => list ?? []);
  return [...new Map(all.map((header) => [header.name.toLowerCase(), header])).values()];
}

export function requestHeadersOf(
  { action, behaviour, authentication }: Circumstances,
  schemes: readonly Scheme[],
  phrases: Phrases,
): Header[] {
  const headers = authentication === 'none' ? [] : credentialHeaders(schemes, authentication === 'required', phrases);
  if (action.type === 'safe') {
    headers.push({ name: 'If-None-Match', description: phrases['reference.if-none-match'] });
    // Only a handler knows whether it has a date, unless its transition says so.
    if (action.responseHeaders?.some(({ name }) => name.toLowerCase() === 'last-modified'))
      headers.push({ name: 'If-Modified-Since', description: phrases['reference.if-modified-since'] });
    headers.push({ name: 'Prefer', description: phrases['reference.prefer'] });
  } else if (behaviour.version || behaviour.requireVersion) {
    const required = behaviour.requireVersion ?? false;
    headers.push({ name: 'If-Match', description: phrases['reference.if-match'], required, example: '*' });
  }
  if (action.type === 'unsafe' && action.once)
    headers.push({ name: 'Idempotency-Key', description: phrases['reference.idempotency-key'] });
  if (takesRanges(action)) headers.push({ name: 'Range', description: phrases['reference.range'] });
  return mergeHeaders(headers, action.requestHeaders);
}

export function responseHeadersOf(
  circumstances: Circumstances,
  given: readonly number[],
  phrases: Phrases,
): ResponseHeader[] {
  const { action, isBulk } = circumstances;
  const isDownload = action.export || action.returns === 'file';
  const waits = [
    ...(given.includes(202) ? [[202, phrases['reference.retry-after']] as const] : []),
    ...(keepsOutcome(circumstances) ? [[409, phrases['reference.retry-key']] as const] : []),
  ];
  const header = (name: string, description: string, statuses: readonly number[]): ResponseHeader => ({
    name,
    description,
    statuses: statuses.filter((status) => given.includes(status)),
  });
  const derived = [
    header('ETag', phrases['reference.etag'], isBulk ? [] : [200, 201, 206, 304]),
    header('Link', phrases['reference.link-header'], action.paging ? [200, 206] : []),
    { ...header('X-Total-Count', phrases['reference.total-count'], action.paging ? [200, 206] : []), isCount: true },
    header('Content-Disposition', phrases['reference.content-disposition'], isDownload ? [200] : []),
    header('Accept-Ranges', phrases['reference.accept-ranges'], takesRanges(action) ? [200, 206] : []),
    header('Content-Range', phrases['reference.content-range'], [206, 416]),
    header('Location', phrases['reference.location'], [201, 202, 303]),
    header(
      'Content-Location',
      phrases['reference.content-location'],
      action.type === 'unsafe' && !isBulk ? [200, 201] : [],
    ),
    header(
      'Retry-After',
      waits.map(([, text]) => text).join(' '),
      waits.map(([status]) => status),
    ),
    header('WWW-Authenticate', phrases['reference.www-authenticate'], [401]),
  ];
  return mergeHeaders(
    derived.filter(({ statuses }) => statuses?.length),
    action.responseHeaders,
  );
}

/** The headers of every request: those that the design states, and those of a service with several languages. */
export function generalHeaders(design: Design, languages: readonly string[] | undefined, phrases: Phrases): Headed {
  if (!languages?.length) return {};
  const asked = { name: 'Accept-Language', description: say(phrases['reference.accept-language'], { languages }) };
  const given = { name: 'Content-Language', description: phrases['reference.content-language'], example: languages[0] };
  return {
    requestHeaders: mergeHeaders<Header>([asked], design.requestHeaders),
    responseHeaders: mergeHeaders<Header>([given], design.responseHeaders),
  };
}

/** The headers that change what a request does or tells, as sentences, for formats with no place for an optional one. */
export function headersInWords({ requestHeaders = [], responseHeaders = [] }: Headed): string[] {
  return [...requestHeaders, ...responseHeaders].flatMap(({ name, description }) =>
    description && /^(?:idempotency-key|x-total-count|accept-language)$/i.test(name) ? `${name}: ${description}` : [],
  );
}
