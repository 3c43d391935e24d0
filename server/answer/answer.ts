// The answer that a request ends in, before it is sent.
import type { Readable } from 'node:stream';
import type { Rendered } from '../../representors/representor.js';

export type HeaderValues = Record<string, string | readonly string[]>;

export interface Answer {
  readonly status: number;
  /** Names are in lower case. */
  readonly headers: HeaderValues;
  /** A string here is ASCII. */
  readonly body?: string | Uint8Array;
  /** In place of `body`. Whoever drops the answer has to destroy it. */
  readonly stream?: Readable;
}

/** Headers that a user gave, under lower-case names. */
export function lowerCased(headers: Readonly<HeaderValues> | undefined): HeaderValues {
  return Object.fromEntries(Object.entries(headers ?? {}).map(([name, value]) => [name.toLowerCase(), value]));
}

/** Headers that hold lists, to which the library, a handler and the host app may each add. */
export const LIST_HEADERS: ReadonlySet<string> = new Set(['set-cookie', 'link', 'vary']);

export function addHeaders(headers: HeaderValues, added: HeaderValues): void {
  for (const [name, value] of Object.entries(added)) {
    headers[name] = LIST_HEADERS.has(name) ? [headers[name] ?? [], value].flat() : value;
  }
}

/** ASCII stays a string, which Node sends in one write with the head and with no buffer to collect. */
function bytesOf(rendered: Rendered): Rendered {
  const isBytes = typeof rendered !== 'string' || Buffer.byteLength(rendered) === rendered.length;
  return isBytes ? rendered : Buffer.from(rendered);
}

/** An answer with a body. JSON is UTF-8 by definition and JSON:API forbids saying so; `text/*` has to be told. */
export function answerWith(
  status: number,
  mediaType: string,
  rendered: Rendered,
  headers: HeaderValues = {},
): Answer & { readonly body: Rendered } {
  headers['content-type'] = mediaType.startsWith('text/') ? `${mediaType}; charset=utf-8` : mediaType;
  return { status, headers, body: bytesOf(rendered) };
}

/** The default `Cache-Control`. */
export const PRIVATE = 'private, no-cache';
