// application/x-www-form-urlencoded, in a body or a query. URLSearchParams knows only UTF-8 and hides bad bytes.

import { listOf, textOf } from '../../../transitions/row.js';
import { encodeValue } from '../../../transitions/template.js';
import type { Runtime } from '../../setup/runtime.js';
import { refusal } from '../problems.js';
import type { Fields } from '../stages.js';
import { decodeBody, decoderFor, markedCharset } from './decode.js';

export function addField(fields: Fields, name: string, value: unknown): void {
  const earlier = fields[name];
  if (Array.isArray(earlier)) earlier.push(value);
  else fields[name] = earlier === undefined ? value : [earlier, value];
}

/** `source` has one character for each byte. */
function parse(runtime: Runtime, source: string, charset: string | undefined, statusOverLimit: number): Fields {
  const fields: Fields = Object.create(null);
  if (source === '') return fields;
  const limit = runtime.limits.fields;
  const pairs = source.split('&', limit + 1);
  if (pairs.length > limit) throw refusal(runtime, statusOverLimit, 'fields', { limit });
  // A browser fills a field of this name with the charset that it has used.
  const label = charset ?? /(?:^|&)_charset_=([\w-]+)(?:&|$)/.exec(source)?.[1];
  let decode = label === undefined ? undefined : decoderFor(runtime, label);
  const unescaped = (text: string): string => {
    if (/^[\w.*~-]*$/.test(text)) return text;
    const bytes = text
      .replaceAll('+', ' ')
      .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
    decode ??= decoderFor(runtime);
    return decode(Buffer.from(bytes, 'latin1'));
  };
  for (const pair of pairs) {
    const equals = pair.includes('=') ? pair.indexOf('=') : pair.length;
    if (pair !== '') addField(fields, unescaped(pair.slice(0, equals)), unescaped(pair.slice(equals + 1)));
  }
  return fields;
}

export function parseQuery(runtime: Runtime, search: string): Fields {
  return parse(runtime, search, undefined, 400);
}

/** Values as a query, without its "?". */
export function searchOf(fields: Readonly<Fields>): string {
  const pairs = Object.entries(fields).flatMap(([name, value]) =>
    listOf(value).map((entry) => `${encodeValue(name)}=${encodeValue(textOf(entry))}`),
  );
  return pairs.join('&');
}

export function parseForm(runtime: Runtime, bytes: Buffer, charset: string | undefined): Fields {
  // A body that was saved as a file may start with a byte-order mark and end in a line break that no form sends raw.
  const isMarked = markedCharset(bytes) !== undefined;
  const source = (isMarked ? Buffer.from(decodeBody(runtime, bytes, charset)) : bytes).toString('latin1');
  return parse(runtime, source.replace(/\r?\n$/, ''), isMarked ? 'utf-8' : charset, 413);
}
