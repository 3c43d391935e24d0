import { positionsIn, SourceError } from './source.js';

/** By the byte-order mark or, without one, by the zero bytes that ASCII has in UTF-16 (YAML 1.2, section 5.2). */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

/** The text before the first bytes that do not decode. */
function soundStart(bytes: Uint8Array, encoding: string): string {
  let [sound, low, high] = ['', 0, bytes.length];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    try {
      sound = new TextDecoder(encoding, { fatal: true }).decode(bytes.subarray(0, middle), { stream: true });
      low = middle;
    } catch {
      high = middle - 1;
    }
  }
  return sound;
}

/** A saved file's text: UTF-8 or UTF-16, with or without a byte-order mark. A code page is never guessed. */
export function decodeText(bytes: Uint8Array, file?: string): string {
  const encoding = encodingOf(bytes);
  const refuse = (sound: string): never => {
    throw new SourceError(file, positionsIn(sound)(sound.length), 'The text is not UTF-8 or UTF-16. Save it as UTF-8.');
  };
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return refuse(soundStart(bytes, encoding));
  }
  // UTF-32 and binary files often decode, with NULs.
  return text.includes('\0') ? refuse(text.slice(0, text.indexOf('\0'))) : text;
}
