// The bytes of an answer as JSON, as text, or as they are.
import { SourceError } from '../../transitions/syntax/source.js';
import { isExact } from '../../transitions/values/read-as-type.js';
import { decodeBody } from './body/decode.js';
import { checkSize } from './body/limits.js';
import { jsonFault } from './body/syntax.js';
import { mediaTypeOf, readerOfType } from './index.js';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

export function isJsonType(type: string): boolean {
  return /^(?:application|text)\/(?:[^/]+\+)?json$/.test(type);
}

/** An id such as 9007199254740993 would be rounded to another row's, so it is kept as a string of digits. */
function parseJson(text: string): unknown {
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

/** Throws if the body is labelled as JSON and is not. Text that cannot be decoded stays bytes. */
export function parseBody(bytes: Uint8Array, contentType: string | null): unknown {
  if (bytes.length === 0) return undefined;
  const type = mediaTypeOf(contentType);
  if (isJsonType(type)) {
    const text = decodeBody(bytes, contentType);
    checkSize(text, 'JSON');
    return text.trim() === '' ? undefined : parseJson(text);
  }
  if (!/^text\/|[/+](?:xml|yaml|x-www-form-urlencoded)$|^$/.test(type)) return bytes;
  try {
    return decodeBody(bytes, contentType);
  } catch (error) {
    if (readerOfType(type)) throw error;
    return bytes;
  }
}

/** Why a body cannot be read, with the line and the column where its syntax is at fault. */
export async function faultIn(bytes: Uint8Array, contentType: string | null, cause: unknown): Promise<string> {
  const isJsonFault = cause instanceof SyntaxError && !(cause instanceof SourceError);
  const error = (isJsonFault && (await jsonFault(decodeBody(bytes, contentType)))) || cause;
  if (error instanceof SourceError)
    return `Line ${error.position.line}, column ${error.position.column}: ${error.reason}`;
  return error instanceof Error ? error.message : String(error);
}
