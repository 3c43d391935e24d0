// An answer once it has been read: its document, or its failure.
import { asRow } from '../../transitions/wstl/read-transition.js';
import { type Call, type ClientDocument, EMPTY_DOCUMENT, type FormLink } from '../document.js';
import { ClientError, explain, inDoubt, requestLine } from '../error.js';
import { linksInHeader } from '../links/link-header.js';
import { urlInHeader } from '../links/url.js';
import type { CallOptions } from '../options.js';
import { isMislabelled, mediaTypeOf, parseSpelt, readDocument, readerOfType } from '../readers/index.js';
import { readJson } from '../readers/json.js';
import { faultIn, parseBody } from '../readers/parse-body.js';
import { type ReadForm, withLinkedForms } from '../readers/parts/linked-forms.js';
import { problemOf } from '../readers/problem.js';
import { responseOf } from './network.js';
import { isWrite } from './retry.js';
import { type Arrival, forLaterReads, send } from './send.js';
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

const REMEMBERED_RELATIONS = 500;

class Mislabelled extends ClientError {}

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
  return isInDoubt || (isWrite(call) && (problem.outcome ?? asRow(body)?.outcome) === 'unknown')
    ? inDoubt(error, key)
    : error;
}

/** The URL of the resource that a write's answer shows, if it names one (RFC 9110, sections 8.7 and 15.3.2). */
function shownUrl({ call, response: { status, headers } }: Arrival): string | undefined {
  if (call.method === 'GET') return call.url;
  const location = status === 201 || status === 202 ? headers.get('location') : null;
  return urlInHeader(location ?? headers.get('content-location'), call.url);
}

/** A list in plain JSON has nowhere but a header to tell its total. */
function withTotal(document: ClientDocument, headers: Headers): ClientDocument {
  const count = headers.get('x-total-count') ?? '';
  const isTold = document.collection && document.total === undefined && /^\d{1,15}$/.test(count);
  return isTold ? { ...document, total: Number(count) } : document;
}

/** The hypermedia in a body, or else what a description or plain JSON makes of it. */
async function documentIn(
  { call, response }: Arrival,
  body: unknown,
  url: string,
  format?: string,
): Promise<ClientDocument> {
  const { readPlain } = call;
  const type = response.headers.get('content-type');
  const plain = body instanceof Uint8Array ? undefined : body;
  // A description speaks of the body as it is, so it is not read in a format that nobody has asked for.
  const reader = readerOfType(type);
  const isDescribed = readPlain !== undefined && reader?.onRequest && reader.name !== format;
  if (plain === undefined || isDescribed) return (readPlain ?? readJson)(plain, url);
  const spelt = await parseSpelt(plain, type);
  const isBlank = reader?.parse !== undefined && spelt === undefined;
  const document = isBlank ? undefined : readDocument(plain, type, call.url, { format, spelt });
  if (document === undefined) return (readPlain ?? readJson)(plain, url);
  return readPlain?.beside?.(document, url) ?? document;
}

/** `format` is the one that was asked for. */
export async function readReply(arrival: Arrival, format?: string): Promise<Reply> {
  const { call, response: original } = arrival;
  const { status, headers } = original;
  const bytes = new Uint8Array(await original.arrayBuffer());
  const response = (): Response => Object.defineProperty(responseOf(bytes, original), 'url', { value: call.url });
  const isOk = call.expected ? call.expected.includes(status) : status >= 200 && status < 300;
  const shown = shownUrl(arrival);
  const url = shown ?? call.url;
  const type = headers.get('content-type');
  let [body, document]: [unknown, ClientDocument] = [undefined, EMPTY_DOCUMENT];
  try {
    body = parseBody(bytes, type);
    if (isOk) document = await documentIn(arrival, body, url, format);
  } catch (cause) {
    if (isOk) {
      const message = `${requestLine(call)} gave ${status}, with a body that cannot be read: ${await faultIn(bytes, type, cause)}`;
      const Failure = call.method === 'GET' && isMislabelled(body, type) ? Mislabelled : ClientError;
      throw new Failure('bad-answer', message, { response: response(), cause });
    }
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

/** Some servers label any answer with the first type in `Accept`. Asked for plain JSON, they own up to it. */
async function ask(session: Session, call: Call, options: CallOptions): Promise<[Reply, Arrival]> {
  const { format } = session.options;
  const arrival = await send(session, call, options);
  try {
    return [await readReply(arrival, format), arrival];
  } catch (error) {
    if (!(error instanceof Mislabelled && arrival.isTrusted)) throw error;
    const plain = { ...arrival.call, headers: { ...arrival.call.headers, accept: 'application/json' } };
    const again = await send(session, plain, forLaterReads(options));
    if (!again.response.ok || mediaTypeOf(again.response.headers.get('content-type')) !== 'application/json')
      throw error;
    return [await readReply(again, format), again];
  }
}

/** The document that a form is. It says where credentials go with a write, so only a trusted origin may give it. */
export async function requestForm(session: Session, link: FormLink, options: CallOptions): Promise<ClientDocument> {
  const call = { method: 'GET', url: link.url, headers: { accept: `${link.accept}, */*;q=0.1` } };
  const untrusted = (url: string): ClientError =>
    new ClientError(
      'bad-answer',
      `The form at ${url.replace(/[?#].*/s, '')} is not read, because its origin is neither the one that was entered nor one of "trustedOrigins".`,
    );
  if (!session.trusted.includes(new URL(link.url).origin)) throw untrusted(link.url);
  const retries = link.isRelation ? 0 : options.retries;
  const [reply, arrival] = await ask(session, call, { ...forLaterReads(options), retries });
  if (!arrival.isTrusted) throw untrusted(arrival.call.url);
  if (reply.error) throw reply.error;
  return reply.document;
}

/** A document with the forms that it links to. One that cannot be had stays a link, and fails when it is used. */
export function withForms(session: Session, document: ClientDocument, options: CallOptions): Promise<ClientDocument> {
  const { relations, tools } = session;
  const read: ReadForm = async (link) => {
    if (link.isRelation && relations.has(link.url)) return relations.get(link.url);
    const note = (found?: ClientDocument): void => {
      if (link.isRelation && relations.size < REMEMBERED_RELATIONS) relations.set(link.url, found);
    };
    try {
      const found = await requestForm(session, link, options);
      note(found);
      return found;
    } catch (error) {
      if (!(error instanceof ClientError)) throw error;
      if (!link.isRelation) tools.logger.warn(`A form was passed over: ${error.message}`);
      if (error.code === 'bad-answer' || [404, 406, 410].includes(error.problem?.status ?? 0)) note();
      return undefined;
    }
  };
  return withLinkedForms(document, read, session.options.relationForms === true);
}

export async function request(session: Session, call: Call, options: CallOptions): Promise<Reply> {
  const [reply] = await ask(session, call, options);
  return { ...reply, document: await withForms(session, reply.document, options) };
}
