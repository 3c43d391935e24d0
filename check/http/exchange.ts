// One request with its answer.

import { urlInHeader } from '../../client/links/url.js';
import type { Spelt } from '../../client/readers/body/syntax.js';
import { mediaTypeOf, readerOfType } from '../../client/readers/index.js';
import { isJsonType, parseBody } from '../../client/readers/parse-body.js';
import { problemOf } from '../../client/readers/problem.js';
import { flatFields } from '../../transitions/inputs/field-names.js';
import { isRow } from '../../transitions/row.js';

export interface Call {
  readonly method: string;
  readonly url: string;
  /** Names are in lower case. An empty value leaves the header out. */
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | FormData;
  /** Its `If-Match` names the row's present version, which another row would not have. */
  readonly isCurrent?: boolean;
  /** It is a written case, which may expect any answer. */
  readonly isWritten?: boolean;
  /** Its `Idempotency-Key` is to go out as it is, though it may have been used. */
  readonly keepsKey?: boolean;
  /** How many bytes to read of a download, of which otherwise only the head is. */
  readonly fileBytes?: number;
}

export interface Exchange {
  readonly call: Call;
  /** The call as it left, with the run's own headers and whatever the plugins did to it. */
  readonly sent: Call;
  /** Its place among the requests of the run. */
  readonly order: number;
  /** 0 when no answer came. */
  readonly status: number;
  readonly headers: Headers;
  readonly text: string;
  /** The body as data, where it is a resource in YAML or XML. */
  readonly spelt?: Spelt;
  /** Why such a body cannot be read. */
  readonly fault?: string;
  /** The body was too long, a stream or a download, so `text` is not all of it. */
  readonly isCut?: boolean;
  /** Why no answer came. */
  readonly error?: string;
}

export function isSafe(method: string): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'OPTIONS';
}

export function isSuccess({ status }: Exchange): boolean {
  return status >= 200 && status < 300;
}

/** Whether a write was carried out. A form is answered by a redirect (RFC 9110, section 15.4.4). */
export function isAccepted(exchange: Exchange): boolean {
  return isSuccess(exchange) || exchange.status === 303;
}

export function isRedirect({ status }: Exchange): boolean {
  return [301, 302, 303, 307, 308].includes(status);
}

export function isGone({ status }: Exchange): boolean {
  return status === 404 || status === 410;
}

export function typeOf({ headers }: Exchange): string {
  return mediaTypeOf(headers.get('content-type'));
}

/** Whether it is a download. Some frameworks label their own JSON as an inline file. */
export function isDownload(exchange: Exchange): boolean {
  const [disposition, type] = [exchange.headers.get('content-disposition'), typeOf(exchange)];
  if (disposition === null || !isSuccess(exchange)) return false;
  const isHypermedia = readerOfType(type) !== undefined;
  return !isHypermedia && (/^attachment/i.test(disposition) || !isJsonType(type));
}

/** The body, if it is JSON. It is read as the client reads it, which does not round a long id to another row's. */
export function jsonOf(exchange: Exchange): unknown {
  try {
    return isJsonType(typeOf(exchange)) ? parseBody(Buffer.from(exchange.text), 'application/json') : undefined;
  } catch {
    return undefined;
  }
}

/** The inputs that a refusal names, in whichever format it comes. */
export function refusedInputs(exchange: Exchange): string[] {
  const { errors = [] } = problemOf({ ...exchange, statusText: '' }, jsonOf(exchange), exchange.call.url);
  return errors.map(({ name }) => name);
}

/** Whether a whole body is labelled as JSON and is not. */
export function isBrokenJson(exchange: Exchange): boolean {
  const isWhole = !exchange.isCut && exchange.status !== 204;
  return isWhole && isJsonType(typeOf(exchange)) && jsonOf(exchange) === undefined;
}

export function locationOf({ headers, call }: Exchange): string | undefined {
  return urlInHeader(headers.get('location'), call.url);
}

/** The headers of a call that hold for others too: not its conditions, and not those of its body. */
export function lastingHeaders(headers: Call['headers'] = {}): Call['headers'] {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !/^(?:content|if)-/.test(name)));
}

/** An answer in a few words. That of a refusal has its body, which tends to say why. */
export function summaryOf(exchange: Exchange): string {
  const { status, error, text } = exchange;
  if (error !== undefined) return `no answer: ${error}`;
  const type = typeOf(exchange);
  const hasReason = status >= 400 && text !== '' && (isJsonType(type) || type === 'text/plain');
  return `${status}${type && ` ${type}`}${hasReason ? `: ${text}` : ''}`;
}

/** The parameters of a call's query and the fields of its body, under whole names such as `lines.0.text`. */
export function fieldsIn({ url, body = '' }: Call): [string, string][] {
  const query = [...new URL(url).searchParams];
  const spelt = (fields: [string, unknown][]): [string, string][] => [
    ...query,
    ...fields.flatMap((field) => flatFields(...field)).map(([name, value]): [string, string] => [name, String(value)]),
  ];
  if (typeof body !== 'string') return spelt([...body]);
  try {
    const json: unknown = JSON.parse(body);
    return spelt(isRow(json) ? Object.entries(json) : [['body', json]]);
  } catch {
    return spelt([...new URLSearchParams(body)]);
  }
}
