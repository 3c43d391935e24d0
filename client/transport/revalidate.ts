// Revalidation by ETag, or else by date (RFC 9111, section 4.3). Nothing is ever shown without asking the server first.
import type { Tools } from '../plugins/middleware.js';
import type { Fetch } from '../plugins/plugin.js';

interface Entry {
  /** One of the two is there. */
  readonly etag?: string;
  readonly modified?: string;
  readonly headers: [string, string][];
  readonly body: string;
}

/** Headers that differ from one request to the next and say nothing of the caller or of the answer wanted. */
const PASSING =
  /^(?:if-none-match|if-modified-since|cache-control|prefer|date|traceparent|tracestate|x-request-id|x-correlation-id)$/;
const UNSTORED = /^(?:set-cookie|content-length|content-encoding|transfer-encoding|retry-after|preference-applied)$/;

/** Any header may say who is calling, so all are in the key. It is hashed, so that a store holds none of them. */
async function keyOf({ url, headers }: Request, scope: string): Promise<string> {
  const text = JSON.stringify([scope, url, [...headers].filter(([name]) => !PASSING.test(name))]);
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text)));
  return `westl:1:${btoa(String.fromCharCode(...digest))}`;
}

function forbidsStoring({ headers }: Pick<Response, 'headers'>): boolean {
  return /\bno-store\b/i.test(headers.get('cache-control') ?? '');
}

function isStorable({ status, headers }: Response): boolean {
  return (
    status === 200 &&
    /^application\/(?:[^;]+\+)?json\s*(?:;\s*charset="?utf-8"?\s*)?$/i.test(headers.get('content-type') ?? '') &&
    !forbidsStoring({ headers }) &&
    !headers.get('vary')?.includes('*')
  );
}

/** A date counts once its second is over, since until then it may come to stand for a second change as well. */
function validatorOf({ headers }: Response): Pick<Entry, 'etag' | 'modified'> | undefined {
  const [etag, modified] = [headers.get('etag'), headers.get('last-modified') ?? ''];
  if (etag !== null) return { etag };
  return Date.parse(modified) < Date.parse(headers.get('date') ?? '') ? { modified } : undefined;
}

/** A 304 that names another tag or date is not about what is stored (RFC 9111, section 4.3.4). */
function isAbout({ etag, modified }: Entry, { headers }: Response): boolean {
  const opaque = (tag: string): string => tag.replace(/^W\//, '');
  if (etag !== undefined) return opaque(headers.get('etag') ?? etag) === opaque(etag);
  return (headers.get('last-modified') ?? modified) === modified;
}

function parseEntry(text: string | undefined | null): Entry | undefined {
  const entry = JSON.parse(text ?? 'null');
  return typeof (entry?.etag ?? entry?.modified) === 'string' &&
    typeof entry.body === 'string' &&
    Array.isArray(entry.headers)
    ? entry
    : undefined;
}

export function revalidating(next: Fetch, { cache, logger }: Omit<Tools, 'fetch'>, scope: string): Fetch {
  const spare = async <T>(step: () => Promise<T>): Promise<T | undefined> =>
    step().catch((error) => void logger.warn(`The cache failed, and was passed over: ${error}`));

  return async (request) => {
    if (request.method !== 'GET' || request.headers.has('range') || forbidsStoring(request)) return next(request);
    const key = await keyOf(request, scope);
    const isConditional = request.headers.has('if-none-match') || request.headers.has('if-modified-since');
    const entry = isConditional ? undefined : await spare(async () => parseEntry(await cache.get(key)));
    const headers = new Headers(request.headers);
    if (entry?.etag !== undefined) headers.set('if-none-match', entry.etag);
    else if (entry?.modified !== undefined) headers.set('if-modified-since', entry.modified);
    // Left alone, fetch adds "no-cache" to a conditional request, and Express then never answers 304.
    if (entry && !headers.has('cache-control')) headers.set('cache-control', 'max-age=0');
    let response = await next(entry ? new Request(request, { headers }) : request);
    if (entry && response.status === 304 && !isAbout(entry, response)) response = await next(request);

    if (entry && response.status === 304) {
      const updates = [...response.headers].filter(([name]) => !/^content-(?:length|encoding|type)$/.test(name));
      const kept = entry.headers.filter(([name]) => !updates.some(([updated]) => updated === name));
      return new Response(entry.body, { status: 200, statusText: 'OK', headers: [...kept, ...updates] });
    }
    const validator = validatorOf(response);
    if (validator && isStorable(response)) {
      const stored = [...response.headers].filter(([name]) => !UNSTORED.test(name));
      const fresh: Entry = { ...validator, headers: stored, body: await response.clone().text() };
      // A body in UTF-16 has NULs, and would not come back from this text as it was.
      if (!fresh.body.includes('\0')) await spare(async () => cache.set(key, JSON.stringify(fresh)));
    }
    return response;
  };
}
