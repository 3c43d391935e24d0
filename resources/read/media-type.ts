// What kind of file some bytes are, as far as their start tells. Nothing that a browser would run is among these.

import { isUtf8 } from 'node:buffer';
import { USUAL_TYPES } from '../../transitions/values/file-types.js';

export interface MediaType {
  readonly type: string;
  readonly extension: string;
}

/** Each pattern is matched against the first bytes, read as Latin-1. The first that matches counts. */
const SIGNATURES: readonly (readonly [start: string, extension: string])[] = [
  ['\x89PNG\r\n\x1a\n', '.png'],
  ['\xff\xd8\xff', '.jpg'],
  ['GIF8[79]a', '.gif'],
  ['RIFF....WEBP', '.webp'],
  ['BM....\0\0\0\0', '.bmp'],
  ['II\\*\0|MM\0\\*', '.tif'],
  ['....ftypavif', '.avif'],
  ['....ftyphei[cx]', '.heic'],
  ['....ftypM4A ', '.m4a'],
  ['....ftypqt  ', '.mov'],
  ['....ftyp(?:iso.|mp4.)', '.mp4'],
  ['RIFF....WAVE', '.wav'],
  ['ID3[\x02-\x04]', '.mp3'],
  ['OggS\0', '.ogg'],
  ['fLaC', '.flac'],
  ['%PDF-', '.pdf'],
  ['PK\x03\x04', '.zip'],
  ['\x1f\x8b\x08', '.gz'],
];

/** An Office file is a ZIP file, whose directory at its end names one of these. */
const OFFICE = [
  ['word/document.xml', '.docx'],
  ['xl/workbook.xml', '.xlsx'],
  ['ppt/presentation.xml', '.pptx'],
] as const;

export function mediaTypeOf(bytes: Uint8Array): MediaType {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = buffer.toString('latin1', 0, 16);
  const [, signed] = SIGNATURES.find(([pattern]) => new RegExp(`^(?:${pattern})`, 's').test(start)) ?? [];
  const office =
    signed === '.zip' && buffer.includes('[Content_Types].xml') && OFFICE.find(([part]) => buffer.includes(part));
  const extension = (office ? office[1] : signed) ?? '';
  const type = USUAL_TYPES[extension];
  if (type) return { type, extension };
  return buffer.length > 0 && isUtf8(buffer) && buffer.every((byte) => byte >= 32 || (byte >= 9 && byte <= 13))
    ? { type: 'text/plain; charset=utf-8', extension: '.txt' }
    : { type: 'application/octet-stream', extension: '.bin' };
}
