// Values as a query or as a body.
import { nest, textOf, toJson } from '../../transitions/row.js';
import { encodeValue } from '../../transitions/template.js';
import type { Call } from '../document.js';
import { mediaTypeOf } from '../readers/index.js';
import { isJsonType } from '../readers/parse-body.js';

export type Values = ReadonlyMap<string, unknown>;

export const URLENCODED = 'application/x-www-form-urlencoded';
export const MULTIPART = 'multipart/form-data';

/** A form repeats the name for a list, and has a blank for null and for an empty list. */
function fieldsOf(values: Values): [string, unknown][] {
  return [...values].flatMap(([name, value]) => {
    const entries = Array.isArray(value) ? (value.length > 0 ? value : ['']) : [value];
    return entries.map((entry): [string, unknown] => [name, entry]);
  });
}

function urlencoded(values: Values): string {
  return fieldsOf(values)
    .map(([name, value]) => `${encodeValue(name)}=${encodeValue(textOf(value))}`)
    .join('&');
}

/** The URL with these values in its query. Its own parameters stay, letter for letter, unless a value replaces one. */
export function withQuery(url: string, values: Values): string {
  if (values.size === 0) return url;
  const [, path = '', query = ''] = /^([^?#]*)\??([^#]*)/s.exec(url) ?? [];
  const isKept = (pair: string): boolean => pair !== '' && !values.has([...new URLSearchParams(pair).keys()][0] ?? '');
  return `${path}?${[...query.split('&').filter(isKept), urlencoded(values)].join('&')}`;
}

export function hasFile(values: Values): boolean {
  return fieldsOf(values).some(([, value]) => value instanceof Blob);
}

/** Files always go as multipart. A type that the client cannot write gives JSON, as HAL-FORMS says. */
export function encodeBody(values: Values, encoding = 'application/json'): Pick<Call, 'headers' | 'body'> {
  const type = mediaTypeOf(encoding);
  if (type === MULTIPART || hasFile(values)) {
    const body = new FormData();
    for (const [name, value] of fieldsOf(values)) body.append(name, value instanceof Blob ? value : textOf(value));
    return { body };
  }
  if (type === URLENCODED) return { headers: { 'content-type': URLENCODED }, body: urlencoded(values) };
  return { headers: { 'content-type': isJsonType(type) ? type : 'application/json' }, body: toJson(nest(values)) };
}

/** A whole body as the caller gave it: text and bytes as they are, anything else as JSON. */
export function encodePayload(payload: unknown, type?: string): Pick<Call, 'headers' | 'body'> {
  const isRaw = typeof payload === 'string' || payload instanceof Blob || payload instanceof Uint8Array;
  const label =
    (payload instanceof Blob && payload.type) ||
    (isRaw || isJsonType(mediaTypeOf(type ?? '')) ? type : 'application/json');
  return { headers: label ? { 'content-type': label } : {}, body: isRaw ? payload : toJson(payload) };
}
