// An answer once it has been read: its document, or its failure.
import type { InputError, ProblemDetails } from '../../transitions/problem.js';
import { defined, textOf } from '../../transitions/row.js';
import { asRow, asRows, asText } from '../../transitions/wstl/read-transition.js';
import { type Call, type ClientDocument, EMPTY_DOCUMENT } from '../document.js';
import { ClientError, explain, inDoubt, requestLine } from '../error.js';
import { linksInHeader } from '../links/link-header.js';
import { absolute } from '../links/url.js';
import type { CallOptions } from '../options.js';
import { mediaTypeOf, readDocument } from '../readers/index.js';
import { readJson } from '../readers/json.js';
import { parseBody } from '../readers/parse-body.js';
import { responseOf } from './network.js';
import { isWrite } from './retry.js';
import { type Arrival, send } from './send.js';
import type { Session } from './session.js';

export interface Reply {
  /** The resource that the body shows, or else the URL that was asked. */
  readonly url: string;
  readonly status: number;
  readonly headers: Headers;
  readonly body: unknown;
  readonly document: ClientDocument;
  /** Makes the response anew, so that its body is unread. Absent if no request was sent. */
  readonly response?: () => Response;
  /** The ETag of `url`, which that of a write's answer need not be. */
  readonly etag?: string;
  /** The GET that gives this page again. Absent if the answer names no such URL. */
  readonly again?: Call;
  readonly error?: ClientError;
  /** An earlier try of this write may have been done, or may still be running. */
  readonly isInDoubt?: boolean;
}

function problemOf({ status, statusText, headers }: Response, body: unknown, url: string): ProblemDetails {
  const isProblem = mediaTypeOf(headers.get('content-type')) === 'application/problem+json';
  const given = asRow(body) ?? {};
  const isPlain = mediaTypeOf(headers.get('content-type')) === 'text/plain';
  const text = isPlain ? asText(body)?.trim().slice(0, 500) : (asText(given.message) ?? asText(given.error));
  const errors = asRows(given.errors)?.map(
    (each): InputError => ({
      ...each,
      name: textOf(each.name ?? each.pointer ?? each.field),
      code: textOf(each.code),
      detail: textOf(each.detail ?? each.message),
    }),
  );
  const title = asText(given.title) ?? (statusText || `Status ${status}`);
  // RFC 9457, section 3.1: a member of the wrong type is ignored, and a relative one is resolved.
  const uri = (value: unknown): string | undefined => {
    const text = asText(value);
    return text === undefined || URL.canParse(text) ? text : absolute(text, url);
  };
  const own = isProblem && { ...given, type: uri(given.type), instance: uri(given.instance) };
  return defined({ ...own, title, status, detail: asText(given.detail) ?? text, errors });
}

export function refusalOf(
  { call, key, isTrusted, isInDoubt }: Arrival,
  body: unknown,
  response: Response,
): ClientError {
  const problem = problemOf(response, body, call.url);
  const { status } = response;
  const note =
    status < 300
      ? `\nThe description expects ${call.expected?.join(' or ')}.`
      : !isTrusted && (status === 401 || status === 403)
        ? `\nNo credentials were sent, because ${new URL(call.url).origin} is neither the origin that was entered nor one of "trustedOrigins".`
        : '';
  const error = new ClientError('refused', `${requestLine(call)} gave ${status} ${explain(problem)}${note}`, {
    problem,
    response,
  });
  return isInDoubt || (isWrite(call) && asRow(body)?.outcome === 'unknown') ? inDoubt(error, key) : error;
}

/** The URL of the resource that a write's answer shows, if it names one (RFC 9110, sections 8.7 and 15.3.2). */
function shownUrl({ call, response: { status, headers } }: Arrival): string | undefined {
  if (call.method === 'GET') return call.url;
  const location = status === 201 || status === 202 ? headers.get('location') : null;
  return absolute(location ?? headers.get('content-location'), call.url);
}

/** A list in plain JSON has nowhere but a header to tell its total. */
function withTotal(document: ClientDocument, headers: Headers): ClientDocument {
  const count = headers.get('x-total-count') ?? '';
  const isTold = document.collection && document.total === undefined && /^\d{1,15}$/.test(count);
  return isTold ? { ...document, total: Number(count) } : document;
}

export async function readReply(arrival: Arrival): Promise<Reply> {
  const { call, response: original } = arrival;
  const { status, headers } = original;
  const bytes = new Uint8Array(await original.arrayBuffer());
  const response = (): Response => Object.defineProperty(responseOf(bytes, original), 'url', { value: call.url });
  const isOk = call.expected ? call.expected.includes(status) : status >= 200 && status < 300;
  const shown = shownUrl(arrival);
  const url = shown ?? call.url;
  let [body, document]: [unknown, ClientDocument] = [undefined, EMPTY_DOCUMENT];
  try {
    const type = headers.get('content-type');
    body = parseBody(bytes, type);
    const plain = body instanceof Uint8Array ? undefined : body;
    if (isOk)
      document =
        (plain === undefined ? undefined : readDocument(plain, type, call.url)) ??
        (call.readPlain ?? readJson)(plain, url);
  } catch (cause) {
    const message = `${requestLine(call)} gave ${status}, with a body that cannot be read: ${cause instanceof Error ? cause.message : cause}`;
    if (isOk) throw new ClientError('bad-answer', message, { response: response(), cause });
  }
  const self = document.links.self;
  const location = shown ?? (call.method !== 'DELETE' && self !== call.url ? self : undefined);
  const again =
    call.method === 'GET'
      ? call
      : location
        ? { method: 'GET', url: location, accept: call.accept, readPlain: call.readPlain }
        : undefined;
  return {
    url: location ?? url,
    status,
    headers,
    body,
    document: {
      ...withTotal(document, headers),
      links: { ...linksInHeader(headers.get('link'), call.url), ...document.links },
    },
    response,
    etag: (isOk && (shown !== undefined || call.method === 'PUT') && headers.get('etag')) || undefined,
    again,
    isInDoubt: arrival.isInDoubt,
    error: isOk ? undefined : refusalOf(arrival, body, response()),
  };
}

export async function request(session: Session, call: Call, options: CallOptions): Promise<Reply> {
  return readReply(await send(session, call, options));
}
