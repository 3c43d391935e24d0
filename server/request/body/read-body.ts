// Reads a write's body, of whatever type, into values by input name.
import type { Representor } from '../../../representors/representor.js';
import type { Input, Row, Transition } from '../../../transitions/model.js';
import { isRow } from '../../../transitions/row.js';
import { textInputOf } from '../../../transitions/transition.js';
import { parseMember } from '../../setup/negotiator.js';
import type { Runtime } from '../../setup/runtime.js';
import { refusal } from '../problems.js';
import type { Arrival, Target } from '../stages.js';
import { readBytes } from './bytes.js';
import { decodeBody } from './decode.js';
import { hostBody, withHostFiles } from './host-parsed.js';
import { holdToLimits, parseJson } from './json.js';
import { readMultipart } from './multipart.js';
import { withSelections } from './selections.js';
import { parseForm } from './urlencoded.js';

export interface Body {
  readonly values: Row;
  readonly fromForm: boolean;
}

const URLENCODED = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';
const TEXT = 'text/plain';
const EMPTY: Body = { values: {}, fromForm: false };

/** The media types of the bodies that a write reads. Any other `+json` type is read as plain JSON. */
export function bodyTypes({ formats }: Runtime, write: Transition): string[] {
  const own = formats.flatMap(({ read, mediaTypes }) => (read ? mediaTypes : []));
  const plain = textInputOf(write) ? [TEXT] : [];
  return [...new Set(['application/json', 'application/merge-patch+json', URLENCODED, MULTIPART, ...own, ...plain])];
}

function unsupported({ runtime, method }: Arrival, { endpoint }: Target, type: string): Error {
  const types = bodyTypes(runtime, endpoint.action);
  // RFC 9110, section 15.5.16, and RFC 5789, section 2.2.
  const headers = { [method === 'PATCH' ? 'accept-patch' : 'accept']: types.join(', ') };
  return refusal(
    runtime,
    415,
    'media-type',
    { type: type || '(none)', types },
    { headers, extensions: { mediaTypes: types } },
  );
}

function isJson(type: string): boolean {
  // A JSON Patch is a list of operations, not the values themselves.
  return /^application\/(?:[^/]+\+)?json$/.test(type) && type !== 'application/json-patch+json';
}

async function readOwnShape(
  runtime: Runtime,
  format: Representor,
  text: string,
  type: ReturnType<typeof parseMember>,
  target: Target,
): Promise<unknown> {
  const values = await format.read?.(text, {
    mediaType: type.value,
    parameters: type.parameters,
    transition: target.endpoint.action,
    params: target.params,
    limits: runtime.limits,
    phrases: runtime.phrases,
    parseJson: (json) => parseJson(runtime, json),
  });
  holdToLimits(runtime, values);
  return values;
}

function formFields(arrival: Arrival, body: unknown, charset: string | undefined): Row {
  const { runtime } = arrival;
  let fields: Row;
  if (Buffer.isBuffer(body)) fields = parseForm(runtime, body, charset);
  else if (typeof body === 'string') fields = parseForm(runtime, Buffer.from(body), undefined);
  else fields = withHostFiles(arrival, Object(body));
  // curl labels JSON as a form unless it is told not to. That would be one undeclared field, dropped in silence.
  if (Object.keys(fields).some((name) => /^\s*\[?\s*\{\s*"/.test(name))) throw refusal(runtime, 415, 'json-as-form');
  return fields;
}

/** A file or an `echo` ends in a line break, or in blank lines, which are no part of a value of one line. */
function withoutLastBreaks(text: string): string {
  const { length } = text.trimEnd();
  return text.slice(0, length) + text.slice(length).replace(/[\r\n].*/s, '');
}

function textFor(runtime: Runtime, { name, type }: Input, text: string): Row {
  // `fetch` labels a string so unless it is told not to. The whole of that JSON would be stored as the value.
  if (/^\s*\{\s*"/.test(text) && text.replace(/\s/g, '').includes(`${JSON.stringify(name.split('.')[0])}:`))
    throw refusal(runtime, 415, 'json-as-text');
  return { [name]: type === 'textarea' ? text : withoutLastBreaks(text) };
}

/** `target` is the write that the request is taken for until its body has been read. */
export async function readBody(arrival: Arrival, target: Target, fileNames: readonly string[]): Promise<Body> {
  const { request, runtime } = arrival;
  const { 'content-length': length = '0', 'transfer-encoding': coding, 'content-type': label = '' } = arrival.headers;
  if (coding === undefined && Number(length) === 0) return EMPTY;
  const type = parseMember(label);
  const { charset } = type.parameters;
  const isForm = type.value === URLENCODED || type.value === MULTIPART;
  const format = runtime.formats.findLast(({ read, mediaTypes }) => read && mediaTypes.includes(type.value));
  const input = type.value === TEXT && format === undefined ? textInputOf(target.endpoint.action) : undefined;
  const isKnown = isForm || format !== undefined || input !== undefined || isJson(type.value);
  // A chunked body may turn out to be empty, and then its type does not matter.
  if (!isKnown && coding === undefined) throw unsupported(arrival, target, type.value);

  const given = request.readableEnded ? hostBody(arrival, type.value === MULTIPART) : undefined;
  const bytes = Buffer.isBuffer(given) ? given : undefined;
  if (type.value === MULTIPART && (bytes || !isRow(given)))
    return { values: await readMultipart(arrival, type.parameters, fileNames, bytes), fromForm: true };
  const body = given === undefined ? await readBytes(arrival) : given;
  const isRaw = Buffer.isBuffer(body) || typeof body === 'string';
  if (isRaw && body.length === 0) return EMPTY;
  if (!isKnown) throw unsupported(arrival, target, type.value);

  if (isForm) return { values: formFields(arrival, body, charset), fromForm: true };
  const text = Buffer.isBuffer(body)
    ? decodeBody(runtime, body, charset)
    : typeof body === 'string'
      ? body
      : JSON.stringify(body);
  if (input) return { values: textFor(runtime, input, text), fromForm: false };
  if (text.trim() === '') return EMPTY;
  const values = format ? await readOwnShape(runtime, format, text, type, target) : parseJson(runtime, text);
  if (!isRow(values)) throw refusal(runtime, 400, 'not-object');
  return { values: withSelections(values, target.endpoint.action.inputs), fromForm: false };
}
