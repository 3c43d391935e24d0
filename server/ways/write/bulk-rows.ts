// The rows of a bulk action. Each is a URL, which is matched against the table and never fetched.

import { inputError } from '../../../transitions/inputs/check.js';
import { byInput } from '../../../transitions/inputs/field-names.js';
import { labelOf } from '../../../transitions/phrases/catalogue.js';
import { listOf, own, textOf } from '../../../transitions/row.js';
import { subjectOf } from '../../document/forms/form-alone.js';
import { isOnOffer } from '../../document/offers/on-page.js';
import { invalidInput } from '../../handler/input.js';
import { placeIn } from '../../request/address.js';
import { parseQuery } from '../../request/body/urlencoded.js';
import { guardContext, loadItem } from '../../request/guards/admit.js';
import { refusal } from '../../request/problems.js';
import { findRoute, type Routed, targetOf } from '../../request/route.js';
import { type Exchange, isBrowser, type Target } from '../../request/stages.js';
import type { Submission } from '../../request/submission.js';
import { ownUrlIn } from '../../request/way-back.js';
import type { Endpoint } from '../../setup/table/endpoints.js';

export const ROWS = '_rows';

export interface BulkRow {
  /** As it was sent. */
  readonly href: string;
  /** The request as it would be for this row alone. */
  readonly exchange: Exchange;
  readonly target: Target;
  /** False for a row that was ticked for other actions, and that its page did not offer this one on. */
  readonly isOffered: boolean;
}

function rowAt(
  exchange: Exchange,
  href: string,
): (Omit<BulkRow, 'target' | 'isOffered'> & { routed: Routed }) | undefined {
  const { runtime, headers } = exchange;
  const url = ownUrlIn(exchange, href);
  const place = url === undefined ? undefined : placeIn(exchange, url);
  const routed = place && findRoute(runtime, place.path);
  if (!place || !routed) return undefined;
  // A condition on the whole request is no row's own.
  const { 'if-match': _, 'if-none-match': __, 'if-unmodified-since': ___, ...others } = headers;
  return {
    href,
    routed,
    exchange: { ...exchange, ...place, headers: others, query: parseQuery(runtime, place.search), lists: new Map() },
  };
}

/** A page has one checkbox for all of a row's bulk actions. If there are several, it has a URL `_for` each. */
function rowFor(exchange: Exchange, endpoint: Endpoint, entry: unknown): BulkRow | undefined {
  const rows = typeof entry === 'string' ? entry.split(' ').map((href) => rowAt(exchange, href)) : [];
  const { name } = endpoint.action;
  const own = rows.find((row) => (row?.exchange.query._for ?? name) === name);
  const row = own ?? rows[0];
  const meant = own ? endpoint : exchange.runtime.table.find(textOf(row?.exchange.query._for));
  if (row === undefined || rows.includes(undefined) || !meant?.isBulk || !row.routed.route.endpoints.includes(meant))
    return undefined;
  return {
    href: row.href,
    exchange: row.exchange,
    target: targetOf(exchange, meant, row.routed.values),
    isOffered: own !== undefined,
  };
}

/** Refuses the whole request, before anything is done, if one entry is not a row of this action. */
export function bulkRows(exchange: Exchange, { target: { endpoint }, sent }: Submission): BulkRow[] {
  const { runtime } = exchange;
  const entries = listOf(own(byInput([{ name: ROWS, multiple: true }], sent), ROWS));
  if (entries.length > runtime.limits.bulk) throw refusal(runtime, 413, 'bulk-size', { limit: runtime.limits.bulk });
  const rows = entries.map((entry) => rowFor(exchange, endpoint, entry));
  const wrong = rows.flatMap((row, index) => (row ? [] : `${ROWS}.${index}`));
  const names = entries.length === 0 && !isBrowser(exchange) ? [ROWS] : wrong;
  if (names.length > 0)
    throw invalidInput(
      exchange,
      names.map((name) => inputError({ name }, 'rows', runtime.phrases, { prompt: labelOf(endpoint.action) })),
    );
  return rows.filter((row) => row !== undefined);
}

/** What to call a row for a person: its title if they may read it, and else its path. */
export async function nameOf({ exchange, target }: BulkRow): Promise<string> {
  const { endpoint, params } = target;
  const reader = exchange.runtime.table.find(endpoint.reader ?? '') ?? endpoint;
  try {
    const item = await loadItem(exchange, target);
    const mayRead = item !== undefined && isOnOffer(reader, guardContext(exchange, { endpoint: reader, params, item }));
    return (mayRead && subjectOf(exchange, { endpoint, params, item })) || exchange.path;
  } catch {
    return exchange.path;
  }
}
