// What is never sent, and never read. It is the last step before the network, so it holds for redirects and plugins too.
import { ClientError } from '../../client/error.js';
import { isWithin, trimmedPath } from '../../client/links/scope.js';
import type { Fetch } from '../../client/plugins/plugin.js';
import { mediaTypeOf, readerOfType } from '../../client/readers/index.js';
import { isJsonType } from '../../client/readers/parse-body.js';
import { ToolError } from '../tool-error.js';

export interface Bounds {
  /** The URL that every request is at or below. */
  readonly scope: string;
  readonly write: boolean;
}

/** Why a URL is not to be fetched, if it is not. */
export function objectionTo(url: string, { scope }: Bounds): ToolError | undefined {
  if (!isWithin(url, scope))
    return new ToolError('outside', `That leads outside the service at ${scope}, and was not fetched.`);
  const parsed = new URL(url);
  if ([...parsed.searchParams.keys()].some((name) => /^_all\b/.test(name)))
    return new ToolError('not-a-page', 'Exports are not fetched. Read the list, and follow links.next.');
  // A description tells of every transition, whoever may use it.
  if (/\/(?:_|%5f)description(?:\.\w+)?$/i.test(trimmedPath(parsed)))
    return new ToolError('not-a-page', 'Descriptions are not fetched. Each page says what is on offer there.');
  return undefined;
}

function objectionToRequest({ url, method }: Request, bounds: Bounds): ToolError | undefined {
  // Some servers take `_method` at its word, even on a GET.
  const isRead = method === 'GET' && !new URL(url).searchParams.has('_method');
  if (isRead || (bounds.write && method !== 'GET')) return objectionTo(url, bounds);
  return new ToolError('not-offered', 'A read sends nothing but GET.');
}

function isPage({ headers }: Response): boolean {
  const type = mediaTypeOf(headers.get('content-type'));
  // Spring calls an ordinary answer "f.txt" where its path seems to have an extension.
  const isFile = !/^(?:inline; ?filename="?f\.txt"?)?$/.test(headers.get('content-disposition') ?? '');
  return !isFile && (isJsonType(type) || readerOfType(type) !== undefined);
}

export function notAPage(data = {}): ToolError {
  return new ToolError('not-a-page', 'That is a file or some other answer that is no page. It is not read.', data);
}

/** The client would take any other error for a broken connection, and try again. */
function stop(cause: ToolError): never {
  throw new ClientError('bad-answer', cause.message, { cause });
}

export function fenced(bounds: Bounds): Fetch {
  return async (request) => {
    const objection = objectionToRequest(request, bounds);
    if (objection) stop(objection);
    const response = await fetch(request);
    const { ok, body, status, headers } = response;
    if (!ok || body === null || headers.get('content-length') === '0' || isPage(response)) return response;
    await body.cancel();
    // Of a write, and of work that is still running, the status and the headers say all that is needed.
    if (request.method !== 'GET' || status === 202) return new Response(null, { status, headers });
    return stop(notAPage({ type: mediaTypeOf(headers.get('content-type')) }));
  };
}
