// multipart/form-data. Files are held in memory as `File` objects, which the limits make safe.

import type { Busboy } from 'busboy';
import { pathOfField } from '../../../transitions/inputs/field-names.js';
import type { Runtime } from '../../setup/runtime.js';
import { refusal } from '../problems.js';
import type { Arrival, Fields } from '../stages.js';
import { readChunks, tooLarge } from './bytes.js';
import { decoderFor, markedCharset } from './decode.js';
import { type Audit, createAudit } from './multipart-audit.js';
import { decodeName, fileName } from './part-names.js';
import { addField } from './urlencoded.js';

interface Part {
  readonly name: string;
  readonly type: string;
  /** Only a part that busboy takes for a file has one, which may be empty. */
  readonly filename?: string;
  /** The bytes, unless the part names a charset of its own: busboy decodes that. */
  content: Buffer[] | string;
  /** The bytes of a file that come before `content`. */
  readonly start?: Blob[];
}

/** A `Blob` copies bytes, and shares other blobs. So a file becomes blobs as it comes, and is never there twice. */
const BLOB_SIZE = 2 ** 18;

const WEIGHT = Symbol('weight');

/**
 * The garbage collector does not know of a blob's bytes, so files that are done with would pile up until something
 * else set it off. It does count a buffer, and one that is never written to takes up addresses only.
 */
function weighed(file: File): File {
  return file.size < BLOB_SIZE
    ? file
    : Object.defineProperty(file, WEIGHT, { value: Buffer.allocUnsafeSlow(file.size) });
}

function malformed(runtime: Runtime, cause: unknown): Error {
  const reason = cause instanceof Error ? cause.message : cause;
  return refusal(runtime, 400, 'syntax', { syntax: 'multipart/form-data', reason });
}

/** How busboy has decoded a part of that charset, and so how its bytes are had again. */
function decodedAs(charset = ''): BufferEncoding {
  if (/^utf-?8$/i.test(charset)) return 'utf8';
  return /^(?:utf-?16le|ucs-?2)$/i.test(charset) ? 'utf16le' : 'latin1';
}

/** Gathers a parser's parts. It resolves at the end of the body; the first fault goes to `fail`. */
function gather(
  arrival: Arrival,
  parser: Busboy,
  audit: Audit,
  isFileInput: (name: string) => boolean,
  fail: (fault: Error) => void,
): Promise<Part[]> {
  const { runtime } = arrival;
  const { limits } = runtime;
  const parts: Part[] = [];
  let [size, files] = [0, 0];
  const add = (part: Part, encoding: string): void => {
    // RFC 7578, section 4.7, has done away with the others, and busboy would pass them on undecoded.
    if (!['7bit', '8bit', 'binary'].includes(encoding))
      fail(refusal(runtime, 415, 'encoding', { encoding, encodings: '7bit, 8bit, binary' }));
    if (parts.push(part) - files > limits.fields) fail(refusal(runtime, 413, 'fields', { limit: limits.fields }));
  };
  const countFile = (): void => {
    if (++files > limits.files) fail(refusal(runtime, 413, 'files', { limit: limits.files }));
  };
  const countText = (length: number): void => {
    size += length;
    if (size > limits.bodySize) fail(tooLarge(arrival));
  };
  const overLimit = (name: string): void =>
    fail(refusal(runtime, 413, 'file-size', { name: fileName(name), limit: limits.fileSize }));
  parser.on('field', (name = '', value, { valueTruncated, encoding, mimeType: type }) => {
    // busboy gives no value for a part whose charset it does not know.
    if (typeof value !== 'string') return fail(refusal(runtime, 415, 'part-charset', { name }));
    const { hasType, charset } = audit.labelsOf(parts.length);
    // RFC 7578, section 4.2: a file need not have a name.
    const isFile = hasType && value !== '' && isFileInput(name);
    const bytes = Buffer.from(value, decodedAs(charset));
    if (isFile && decodedAs(charset) === 'utf8' && value.includes('\uFFFD') && !audit.sentReplacement())
      fail(refusal(runtime, 400, 'undecodable', { charset: 'UTF-8' }));
    if (isFile) countFile();
    if (isFile && bytes.length > limits.fileSize) overLimit(name);
    if (!isFile) countText(valueTruncated ? Number.POSITIVE_INFINITY : name.length + bytes.length);
    add({ name, type, filename: isFile ? '' : undefined, content: charset && !isFile ? value : [bytes] }, encoding);
  });
  parser.on('file', (name = '', stream, { filename = '', mimeType: type, encoding }) => {
    const [content, start]: [Buffer[], Blob[]] = [[], []];
    let loose = 0;
    // Some clients label every part as bytes, so without a file's name the input decides.
    const isFile = filename !== '' || isFileInput(name);
    if (filename) countFile();
    add({ name, type, filename: isFile ? filename : undefined, content, start }, encoding);
    stream.on('data', (chunk: Buffer) => {
      if (content.push(chunk) === 1 && start.length === 0 && isFile && !filename) countFile();
      if (!isFile) return countText(chunk.length);
      loose += chunk.length;
      if (loose < BLOB_SIZE) return;
      start.push(new Blob(content.splice(0)));
      loose = 0;
    });
    stream.on('error', (error) => fail(malformed(runtime, error)));
    stream.on('limit', () => overLimit(filename || name));
  });
  parser.on('error', (error) => fail(malformed(runtime, error)));
  return new Promise((resolve) => parser.on('close', () => resolve(parts)));
}

/** Text that busboy has decoded, as it was sent. */
function sentText(runtime: Runtime, text: string, audit: Audit): string {
  if (!/[^\0-\xFF]/.test(text) && /[\x80-\x9F]/.test(text) && !audit.sentControl())
    return decoderFor(runtime, 'windows-1252')(Buffer.from(text, 'latin1'));
  if (text.includes('\uFFFD') && !audit.sentReplacement())
    throw refusal(runtime, 400, 'undecodable', { charset: 'UTF-8' });
  return text;
}

function fieldsOf(runtime: Runtime, parts: readonly Part[], label: string | undefined, audit: Audit): Fields {
  // RFC 7578, section 4.6.
  const named = parts.find(({ name }) => name === '_charset_')?.content ?? '';
  const charset = (typeof named === 'string' ? named : Buffer.concat(named).toString('latin1')).trim() || label;
  const decode = decoderFor(runtime, charset);
  const sentIn = ({ content, start = [], filename, type }: Part): string | File => {
    if (typeof content === 'string') return sentText(runtime, content, audit);
    if (filename === undefined) return decode(Buffer.concat(content));
    // A file control that was left empty sends a part with no name and no bytes, which is a blank.
    const bytes = [...start.splice(0), ...content.splice(0)];
    return filename || bytes.length > 0 ? weighed(new File(bytes, fileName(filename, charset), { type })) : '';
  };
  const fields: Fields = Object.create(null);
  for (const part of parts) addField(fields, decodeName(part.name, charset), sentIn(part));
  return fields;
}

/** `bytes` is the body where the host app has read it already. */
export async function readMultipart(
  arrival: Arrival,
  parameters: Readonly<Record<string, string | undefined>>,
  fileNames: readonly string[],
  bytes?: Buffer,
): Promise<Fields> {
  const { runtime, headers } = arrival;
  const { bodySize, files, fileSize } = runtime.limits;
  const { default: busboy } = await import('busboy');
  const takesFiles = fileNames.length > 0;
  const isFileInput = (name: string): boolean =>
    [name, pathOfField(name)].some((spelling) => fileNames.includes(decodeName(spelling)));
  decoderFor(runtime, parameters.charset);
  let parser: Busboy;
  try {
    // busboy reports a value that reaches its limit, not one that passes it.
    const limits = { fieldSize: Math.max(bodySize, takesFiles ? fileSize : 0) + 1, fileSize: fileSize + 1 };
    // Latin-1 keeps the bytes, since the field that names their charset may come last.
    parser = busboy({ headers, defCharset: 'latin1', defParamCharset: 'latin1', limits });
  } catch (error) {
    throw malformed(runtime, error);
  }

  let fault: Error | undefined;
  const audit = createAudit(parameters.boundary ?? '');
  const gathered = gather(arrival, parser, audit, isFileInput, (error) => {
    fault ??= error;
  });
  let isFirst = true;
  const take = (chunk: Buffer): void => {
    audit.see(chunk);
    parser.write(isFirst && markedCharset(chunk) === 'utf-8' ? chunk.subarray(3) : chunk);
    isFirst = false;
    if (fault) throw fault;
  };
  try {
    if (bytes) take(bytes);
    else await readChunks(arrival, bodySize + (takesFiles ? files * fileSize : 0), take);
  } catch (error) {
    parser.destroy();
    throw error;
  }
  parser.end();
  const parts = await gathered;
  if (fault) throw fault;
  if (parts.length < audit.parts()) throw refusal(runtime, 400, 'part');
  return fieldsOf(runtime, parts, parameters.charset, audit);
}
