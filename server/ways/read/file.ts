// The answer of a read that returns a file.

import { Readable } from 'node:stream';
import { isRow } from '../../../transitions/row.js';
import type { Answer } from '../../answer/answer.js';
import { downloadHeaders, started } from '../../answer/download.js';
import { etagOf } from '../../answer/etag.js';
import { datesOf, described } from '../../handler/result.js';
import { handlerFault } from '../../request/problems.js';
import type { Exchange, Visit } from '../../request/stages.js';
import { FILE, type FileResult } from '../../setup/handler-types.js';

function streamOf(body: unknown): Readable | undefined {
  if (body instanceof Readable) return body;
  const source = body instanceof Blob ? body.stream() : body;
  if (source instanceof ReadableStream) return Readable.fromWeb(source);
  if (isAsyncIterable(source)) return Readable.from(source, { highWaterMark: 1 });
  return undefined;
}

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return Symbol.asyncIterator in Object(value);
}

function isFile(given: unknown): given is FileResult {
  return isRow(given) && FILE in given;
}

export async function answerFile(exchange: Exchange, visit: Visit, given: unknown): Promise<Answer> {
  if (!isFile(given)) throw handlerFault(visit, `gave ${described(given)}. It must return file(body, { type, name }).`);
  const body: unknown = await given[FILE];
  const isText = typeof body === 'string';
  const stated =
    given.type || (body instanceof Blob && body.type) || (isText ? 'text/plain' : 'application/octet-stream');
  const type = isText && /^text\/[^;]*$/.test(stated) ? `${stated}; charset=utf-8` : stated;
  const headers = downloadHeaders(
    type,
    given.name ?? (body instanceof File ? body.name : undefined),
    given.inline === true,
  );
  try {
    Object.assign(headers, datesOf(visit, given.lastModified));
  } catch (error) {
    streamOf(body)?.destroy();
    throw error;
  }
  const bytes = isText ? Buffer.from(body) : body instanceof ArrayBuffer ? new Uint8Array(body) : body;
  if (bytes instanceof Uint8Array)
    return { status: 200, headers: { ...headers, etag: etagOf('file', bytes) }, body: bytes };
  const stream = streamOf(body);
  if (stream === undefined)
    throw handlerFault(visit, `gave file() ${described(body)}, which takes text, bytes, a Blob or a stream.`);
  if (body instanceof Blob) headers['content-length'] = String(body.size);
  return { status: 200, headers, stream: await started(exchange, stream) };
}
