// Values as a query or as a body, spelt as the client spells them.
import { encodeFor, withQuery } from '../../client/actions/encode.js';
import type { ClientAction } from '../../client/document.js';
import type { Row } from '../../transitions/model.js';
import type { Call } from './exchange.js';

function present(values: Row): Map<string, unknown> {
  return new Map(Object.entries(values).filter(([, value]) => value !== undefined));
}

export function withValues(url: string, values: Row): string {
  return withQuery(url, present(values));
}

export function encode(
  values: Row,
  encoding?: string,
  bodyOf?: ClientAction['bodyOf'],
): Pick<Call, 'body' | 'headers'> {
  const { headers, body } = encodeFor({ encoding, bodyOf }, present(values));
  return { headers, body: body instanceof FormData ? body : String(body) };
}
