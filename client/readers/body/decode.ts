// The bytes of an answer as text.
import { decodeText } from '../../../transitions/syntax/decode-text.js';

/** A byte-order mark, or the zero bytes that ASCII has in UTF-16. */
function isMarked([first, second, third]: Uint8Array): boolean {
  if (first === 0xef) return second === 0xbb && third === 0xbf;
  return (first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff) || (first === 0) !== (second === 0);
}

function labelOf(bytes: Uint8Array, contentType: string): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 100));
  return (/;\s*charset="?([\w-]+)/i.exec(contentType) ?? /^<\?xml[^>]+encoding=["']([\w-]+)/.exec(start))?.[1];
}

/** By its own mark, else by its `charset` or XML declaration, else as UTF-8. Throws at bytes that do not fit. */
export function decodeBody(bytes: Uint8Array, contentType: string | null): string {
  if (isMarked(bytes)) return decodeText(bytes).replace(/^\uFEFF+/, '');
  const label = labelOf(bytes, contentType ?? '') ?? 'utf-8';
  try {
    return new TextDecoder(label, { fatal: true }).decode(bytes);
  } catch (error) {
    // This one says where.
    if (/^utf-?8$/i.test(label)) decodeText(bytes);
    throw error;
  }
}
