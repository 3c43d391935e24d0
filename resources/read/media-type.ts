// What kind of file some bytes are, as far as their start tells. Nothing that a browser would run is among these.

import { isUtf8 } from 'node:buffer';

export interface MediaType {
  readonly type: string;
  readonly extension: string;
}

/** Each pattern is matched against the first bytes, read as Latin-1. The first that matches counts. */
const SIGNATURES: readonly (readonly [start: string, type: string, extension: string])[] = [
  ['\x89PNG\r\n\x1a\n', 'image/png', '.png'],
  ['\xff\xd8\xff', 'image/jpeg', '.jpg'],
  ['GIF8[79]a', 'image/gif', '.gif'],
  ['RIFF....WEBP', 'image/webp', '.webp'],
  ['BM....\0\0\0\0', 'image/bmp', '.bmp'],
  ['II\\*\0|MM\0\\*', 'image/tiff', '.tif'],
  ['....ftypavif', 'image/avif', '.avif'],
  ['....ftyphei[cx]', 'image/heic', '.heic'],
  ['....ftypM4A ', 'audio/mp4', '.m4a'],
  ['....ftypqt  ', 'video/quicktime', '.mov'],
  ['....ftyp(?:iso.|mp4.)', 'video/mp4', '.mp4'],
  ['RIFF....WAVE', 'audio/wav', '.wav'],
  ['ID3[\x02-\x04]', 'audio/mpeg', '.mp3'],
  ['OggS\0', 'application/ogg', '.ogg'],
  ['fLaC', 'audio/flac', '.flac'],
  ['%PDF-', 'application/pdf', '.pdf'],
  ['PK\x03\x04', 'application/zip', '.zip'],
  ['\x1f\x8b\x08', 'application/gzip', '.gz'],
];

/** An Office file is a ZIP file, whose directory at its end names one of these. */
const OFFICE = [
  ['word/document.xml', 'wordprocessingml.document', '.docx'],
  ['xl/workbook.xml', 'spreadsheetml.sheet', '.xlsx'],
  ['ppt/presentation.xml', 'presentationml.presentation', '.pptx'],
] as const;

export function mediaTypeOf(bytes: Uint8Array): MediaType {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = buffer.toString('latin1', 0, 16);
  const [, type, extension = ''] = SIGNATURES.find(([pattern]) => new RegExp(`^(?:${pattern})`, 's').test(start)) ?? [];
  const office =
    extension === '.zip' && buffer.includes('[Content_Types].xml') && OFFICE.find(([part]) => buffer.includes(part));
  if (office) return { type: `application/vnd.openxmlformats-officedocument.${office[1]}`, extension: office[2] };
  if (type) return { type, extension };
  return buffer.length > 0 && isUtf8(buffer) && buffer.every((byte) => byte >= 32 || (byte >= 9 && byte <= 13))
    ? { type: 'text/plain; charset=utf-8', extension: '.txt' }
    : { type: 'application/octet-stream', extension: '.bin' };
}
