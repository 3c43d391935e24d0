// A write as it is on offer now, and the requests that can be made from it.
import type { ClientAction } from '../../client/document.js';
import type { Row } from '../../transitions/model.js';
import { defined } from '../../transitions/row.js';
import { methodOf } from '../../transitions/transition.js';
import { encode } from '../http/encode.js';
import { type Call, typeOf } from '../http/exchange.js';
import type { OwnRow } from '../run/run.js';
import type { Page } from './page.js';

export interface Form {
  readonly action: ClientAction & { readonly href: string };
  /** The row's page, or for a creation the page that offers it. */
  readonly page: Page;
  /** The row that it changes. A creation has none. */
  readonly row?: OwnRow;
  /** Valid input, by input name. */
  readonly values: Row;
  /** A word in `values` that the row shows once they have been written. */
  readonly mark?: string;
  /** The headers of the written case that it comes from. */
  readonly headers?: Call['headers'];
}

export function methodOfAction(action: ClientAction): string {
  return action.method ?? methodOf(action);
}

/** The form's request, with some values changed. An undefined one is left out. */
export function callOf({ action, page, row, values, headers }: Form, changes: Row = {}): Call {
  const all = defined({ ...values, ...changes });
  const method = methodOfAction(action);
  const { body, headers: typed } =
    method === 'DELETE' && Object.keys(all).length === 0 ? {} : encode(all, action.encoding, action.bodyOf);
  // A weak ETag never matches (RFC 9110, section 13.1.1).
  const etag = row && !page.run.isWestl ? page.exchange.headers.get('etag')?.match(/^".*/)?.[0] : undefined;
  const version = action.version === undefined ? etag : `"${action.version}"`;
  return {
    method,
    url: action.href,
    headers: {
      ...headers,
      accept: `${typeOf(page.exchange) || 'application/json'}, */*;q=0.1`,
      ...typed,
      ...(version && { 'if-match': version }),
    },
    body,
    isCurrent: version !== undefined,
  };
}

export function withHeaders(call: Call, headers: Call['headers']): Call {
  return { ...call, headers: { ...call.headers, ...headers } };
}
