// From a written case to its request.
import type { Row } from '../../transitions/model.js';
import { textOf } from '../../transitions/row.js';
import { encodeValue } from '../../transitions/template.js';
import { type CheckCase, fill, fillText } from '../case.js';
import { encode, withValues } from '../http/encode.js';
import type { Call } from '../http/exchange.js';
import { withoutFragment } from '../http/scope.js';
import type { Settings } from '../options.js';

type Values = ReadonlyMap<string, unknown>;

/** A value at the start is a link that an answer gave. Anywhere else it is data, and stays within its segment. */
function urlOf(path: string, values: Values, settings: Settings): string {
  const filled = fillText(path, (name, offset) => {
    const text = textOf(values.get(name));
    if (/^\.{0,2}$/.test(text) && !path.slice(0, offset).includes('?'))
      throw new RangeError(`"${name}" is "${text}", which would name another resource`);
    return offset === 0 ? text : encodeValue(text);
  });
  const entry = settings.entry.replace(/\?.*/s, '');
  const base = `${entry.replace(/\/+$/, '')}/`;
  const below = filled.replace(/^\//, '');
  const isWhole = path.startsWith('${') || /^https?:\/\//i.test(filled);
  const url = isWhole ? filled : (/^(?:\?|$)/.test(below) ? entry : base) + below;
  if (!URL.canParse(url, base)) throw new RangeError(`"${url}" is no URL`);
  return withoutFragment(new URL(url, base).href);
}

export function parametersOf(written: CheckCase, values: Values): Row {
  return fill(written.parameters ?? {}, values) as Row;
}

/** Throws a RangeError if a saved value cannot stand in the path. */
export function requestOf(written: CheckCase, values: Values, settings: Settings): Call {
  const method = (written.method ?? 'GET').toUpperCase();
  const given = Object.fromEntries(
    Object.entries(written.headers ?? {}).map(([name, value]) => [name.toLowerCase(), textOf(fill(value, values))]),
  );
  const headers = { accept: settings.headers.accept ?? 'application/json, */*;q=0.1', ...given };
  const [url, parameters] = [urlOf(written.path, values, settings), parametersOf(written, values)];
  if (!['POST', 'PUT', 'PATCH'].includes(method) || written.parameters === undefined)
    return { method, url: withValues(url, parameters), headers, isWritten: true };
  const encoded = encode(parameters, given['content-type']);
  // Only fetch knows the boundary of a multipart body. Any other type goes as it is written.
  const typed = encoded.body instanceof FormData && { 'content-type': '' };
  return { method, url, headers: { ...encoded.headers, ...headers, ...typed }, body: encoded.body, isWritten: true };
}
