// Values as a query or as a body.
import { defined, nest, textOf, toJson } from '../../transitions/row.js';
import { encodeValue } from '../../transitions/template.js';
import type { Call, ClientAction } from '../document.js';
import { mediaTypeOf } from '../readers/index.js';
import { isJsonType } from '../readers/parse-body.js';
import { isFields } from './gather.js';

export type Values = ReadonlyMap<string, unknown>;

const URLENCODED = 'application/x-www-form-urlencoded';
export const MULTIPART = 'multipart/form-data';

/** Whether a value is a group, whose parts a form sends one by one. Any other object is sent as its JSON. */
export type IsGroup = (name: string) => boolean;

function partsOf(name: string, value: unknown): [string, unknown][] {
  if (isFields(value)) return Object.entries(defined(value)).flatMap(([key, each]) => partsOf(`${name}.${key}`, each));
  const isLines = Array.isArray(value) && value.some(isFields);
  return isLines ? value.flatMap((line, index) => partsOf(`${name}.${index}`, line)) : [[name, value]];
}

/** The same values, with each group as fields such as `lines.0.quantity`. */
export function flattened(values: Values, isGroup: IsGroup = () => true): Values {
  return new Map([...values].flatMap(([name, value]) => (isGroup(name) ? partsOf(name, value) : [[name, value]])));
}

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

/** The URL with these values in its query. Its own parameters stay, letter for letter, unless replaced or `dropped`. */
export function withQuery(url: string, values: Values, dropped: readonly string[] = []): string {
  if (values.size + dropped.length === 0) return url;
  const [, path = '', query = ''] = /^([^?#]*)\??([^#]*)/s.exec(url) ?? [];
  const gone = [...values.keys(), ...dropped];
  const isKept = (pair: string): boolean => !gone.includes([...new URLSearchParams(pair).keys()][0] ?? '');
  const pairs = [...query.split('&').filter(isKept), urlencoded(values)].filter((pair) => pair !== '');
  return pairs.length > 0 ? `${path}?${pairs.join('&')}` : path;
}

export function hasFile(values: Values): boolean {
  return fieldsOf(flattened(values)).some(([, value]) => value instanceof Blob);
}

/** Whether a body goes as the fields of a form. */
export function isSentAsForm(values: Values, encoding = ''): boolean {
  return [MULTIPART, URLENCODED].includes(mediaTypeOf(encoding)) || hasFile(values);
}

/** Files always go as multipart. A type that the client cannot write gives JSON, as HAL-FORMS says. */
export function encodeBody(
  values: Values,
  encoding = 'application/json',
  isGroup?: IsGroup,
): Pick<Call, 'headers' | 'body'> {
  const type = mediaTypeOf(encoding);
  if (type === MULTIPART || hasFile(values)) {
    const body = new FormData();
    for (const [name, value] of fieldsOf(flattened(values, isGroup)))
      body.append(name, value instanceof Blob ? value : textOf(value));
    return { body };
  }
  if (type === URLENCODED)
    return { headers: { 'content-type': URLENCODED }, body: urlencoded(flattened(values, isGroup)) };
  return { headers: { 'content-type': isJsonType(type) ? type : 'application/json' }, body: toJson(nest(values)) };
}

/** The body of an action, in the shape that its format has for one. */
export function encodeFor(
  { encoding, bodyOf }: Pick<ClientAction, 'encoding' | 'bodyOf'>,
  values: Values,
  isGroup?: IsGroup,
): Pick<Call, 'headers' | 'body'> {
  if (bodyOf === undefined || encoding === undefined || hasFile(values)) return encodeBody(values, encoding, isGroup);
  return { headers: { 'content-type': encoding }, body: bodyOf(values) };
}

/** A whole body as the caller gave it: text and bytes as they are, anything else as JSON. */
export function encodePayload(payload: unknown, type?: string): Pick<Call, 'headers' | 'body'> {
  const isRaw = typeof payload === 'string' || payload instanceof Blob || payload instanceof Uint8Array;
  const label =
    (payload instanceof Blob && payload.type) ||
    (isRaw || isJsonType(mediaTypeOf(type ?? '')) ? type : 'application/json');
  return { headers: label ? { 'content-type': label } : {}, body: isRaw ? payload : toJson(payload) };
}
