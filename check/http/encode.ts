// Values as a query or as a body, spelt as the client spells them.
import { encodeBody, withQuery } from '../../client/actions/encode.js';
import type { Row } from '../../transitions/model.js';
import type { Call } from './exchange.js';

function present(values: Row): Map<string, unknown> {
  return new Map(Object.entries(values).filter(([, value]) => value !== undefined));
}

export function withValues(url: string, values: Row): string {
  return withQuery(url, present(values));
}

export function encode(values: Row, type?: string): Pick<Call, 'body' | 'headers'> {
  const { headers, body } = encodeBody(present(values), type);
  return { headers, body: body instanceof FormData ? body : String(body) };
}
