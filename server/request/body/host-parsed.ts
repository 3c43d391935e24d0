// A body that the host app's own middleware has read before us.
import type { IncomingMessage } from 'node:http';
import { isRow } from '../../../transitions/row.js';
import { refusal } from '../problems.js';
import type { Arrival, Fields } from '../stages.js';
import { tooLarge } from './bytes.js';
import { holdToLimits } from './json.js';
import { fileName } from './part-names.js';
import { addField } from './urlencoded.js';

/** What body-parser and multer leave on a request. */
interface ParsedRequest extends IncomingMessage {
  readonly body?: unknown;
  readonly file?: unknown;
  readonly files?: unknown;
  readonly _body?: boolean;
  readonly app?: object;
}

/** Express 4's parsers leave `{}` for a body that they pass over, and mark one that they read. Only 4 has `app.del`. */
function isExpress4Default({ body, _body, app, headers }: ParsedRequest): boolean {
  const isEmpty = isRow(body) && Object.getPrototypeOf(body) !== null && Object.keys(body).length === 0;
  return isEmpty && !_body && 'del' in Object(app) && headers['content-length'] !== '2';
}

/** The body as the host left it: bytes, text or a parsed value. */
export function hostBody(arrival: Arrival, isMultipart: boolean): unknown {
  const { body }: ParsedRequest = arrival.request;
  if (body === undefined || isExpress4Default(arrival.request)) {
    throw new Error('Some middleware read the request body and left no req.body. Mount the service before it.');
  }
  if (typeof body !== 'string' && !Buffer.isBuffer(body)) holdToLimits(arrival.runtime, body);
  if (isMultipart && Buffer.isBuffer(body)) return body;
  const size = Buffer.byteLength(typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body));
  if (size > arrival.runtime.limits.bodySize) throw tooLarge(arrival);
  return body;
}

/** Adds the files that multer holds in memory to the fields that it parsed. */
export function withHostFiles({ request, runtime }: Arrival, body: object): Fields {
  const { file, files }: ParsedRequest = request;
  const fields: Fields = Object.assign(Object.create(null), body);
  const uploads = [file, isRow(files) ? Object.values(files) : files].flat(2).filter(isRow);
  if (uploads.length > runtime.limits.files) throw refusal(runtime, 413, 'files', { limit: runtime.limits.files });
  for (const { fieldname, originalname: name, mimetype, buffer } of uploads) {
    if (!Buffer.isBuffer(buffer))
      throw new Error('Some middleware stored an upload outside memory. Mount the service before it.');
    if (buffer.length > runtime.limits.fileSize)
      throw refusal(runtime, 413, 'file-size', { name, limit: runtime.limits.fileSize });
    addField(fields, String(fieldname), new File([buffer], fileName(String(name)), { type: String(mimetype) }));
  }
  return fields;
}
