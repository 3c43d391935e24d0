// Bytes as text, in the charset that they are labelled with. Nothing is replaced: what cannot be read is refused.
import { TextDecoder } from 'node:util';
import type { Runtime } from '../../setup/runtime.js';
import { refusal } from '../problems.js';

/** A decoder that keeps a byte-order mark, which inside a value is the sender's text. */
export function decoderFor(runtime: Runtime, charset = 'utf-8'): (bytes: Uint8Array) => string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(charset, { fatal: true, ignoreBOM: true });
  } catch {
    throw refusal(runtime, 415, 'charset', { charset });
  }
  return (bytes) => {
    try {
      // Some releases of Node take windows-1252 for Latin-1 and lose the euro sign, except when they stream.
      return decoder.decode(bytes, { stream: true }) + decoder.decode();
    } catch {
      throw refusal(runtime, 400, 'undecodable', { charset: decoder.encoding.toUpperCase() });
    }
  };
}

/** The charset that a byte-order mark announces. It outranks any label. */
export function markedCharset(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 'utf-8' : undefined;
}

/** RFC 7303, section 3.2. Bytes that spell an XML declaration in ASCII are not UTF-16, whatever it says. */
function declaredCharset(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 128));
  return /^<\?xml\s[^>]*?encoding\s*=\s*["'](?!utf-?16)([\w.:-]+)["']/i.exec(head)?.[1];
}

export function decodeBody(runtime: Runtime, bytes: Uint8Array, charset: string | undefined): string {
  return decoderFor(runtime, markedCharset(bytes) ?? charset ?? declaredCharset(bytes))(bytes).replace(/^\uFEFF/, '');
}
