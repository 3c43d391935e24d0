// The bytes of an answer as JSON, as text, or as they are.
import { isExact } from '../../transitions/values/read-as-type.js';
import { mediaTypeOf } from './index.js';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

export function isJsonType(type: string): boolean {
  return /^(?:application|text)\/(?:[^/]+\+)?json$/.test(type);
}

/** An id such as 9007199254740993 would be rounded to another row's, so it is kept as a string of digits. */
export function parseJson(text: string): unknown {
  if (!/[:,[]\s*-?\d{16}/.test(text)) return JSON.parse(text);
  const quoted = (token: string): string => (/^-?\d{16,}$/.test(token) && !isExact(token) ? `"${token}"` : token);
  return JSON.parse(text.replace(STRING_OR_NUMBER, quoted));
}

/** As `parseJson`, and a fraction that would be rounded is kept as a string too. */
export function parseExactJson(text: string): unknown {
  // Quoting would make a number valid that is not.
  JSON.parse(text);
  return JSON.parse(
    text.replace(STRING_OR_NUMBER, (token) => (token.startsWith('"') || isExact(token) ? token : `"${token}"`)),
  );
}

function decode(bytes: Uint8Array, contentType: string): string {
  const label = /;\s*charset="?([\w-]+)/i.exec(contentType)?.[1] ?? 'utf-8';
  return new TextDecoder(label, { fatal: true }).decode(bytes);
}

/** Throws if the body is labelled as JSON and is not. Text that cannot be decoded stays bytes. */
export function parseBody(bytes: Uint8Array, contentType: string | null): unknown {
  if (bytes.length === 0) return undefined;
  const type = mediaTypeOf(contentType);
  if (isJsonType(type)) {
    const text = decode(bytes, contentType ?? '');
    return text.trim() === '' ? undefined : parseJson(text);
  }
  if (!/^text\/|[/+](?:xml|yaml|x-www-form-urlencoded)$|^$/.test(type)) return bytes;
  try {
    return decode(bytes, contentType ?? '');
  } catch {
    return bytes;
  }
}
