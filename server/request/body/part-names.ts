// The names in the headers of a multipart body, as the person saw them.
import { TextDecoder } from 'node:util';

/** Parsers give a header one character for each byte. A name that was sent as `filename*` is decoded already. */
export function decodeName(name: string, charset = 'utf-8'): string {
  if (!/[\x80-\xFF]/.test(name) || /[^\0-\xFF]/.test(name)) return name;
  try {
    const decoder = new TextDecoder(charset, { fatal: true });
    return decoder.decode(Buffer.from(name, 'latin1'), { stream: true }) + decoder.decode();
  } catch {
    return name;
  }
}

/** Browsers escape a quote and a line break in a file's name, and nothing else: not even a percent sign. */
export function fileName(name: string, charset?: string): string {
  return decodeName(name, charset).replace(/%(?:22|0D|0A)/g, decodeURIComponent);
}
