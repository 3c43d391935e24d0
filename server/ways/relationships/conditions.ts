// The conditions on a change of a relationship that the write behind it could not judge.

import { isListed, parseTags } from '../../answer/etag.js';
import { ownUrl, placeIn } from '../../request/address.js';
import type { RoutedRelationship } from '../../request/compound/route.js';
import { loadItem } from '../../request/guards/admit.js';
import type { Exchange, Target } from '../../request/stages.js';
import { checkPreconditions, WRITE_PARAMETERS } from '../preconditions.js';
import { readRelationship } from './read.js';

function withoutTag({ headers: { 'if-match': _, ...headers }, ...exchange }: Exchange): Exchange {
  return { ...exchange, headers };
}

/** The request without its `If-Match`, if that is the relationship's own ETag and names no version of the row. */
export async function pastOwnTag(exchange: Exchange, routed: RoutedRelationship): Promise<Exchange> {
  const header = exchange.headers['if-match'];
  if (!parseTags(header ?? '').some(({ version }) => version === undefined)) return exchange;
  const read = { ...exchange, ...placeIn(exchange, ownUrl(exchange, WRITE_PARAMETERS)) };
  return isListed(header, (await readRelationship(read, routed)).headers.etag) ? withoutTag(exchange) : exchange;
}

/** A write of a list may know no version. Then one that the caller names is held against the row's edit. */
export async function pastRowVersion(
  exchange: Exchange,
  write: Target,
  edit: Target | undefined,
  version: unknown,
): Promise<Exchange> {
  const isNamed = version !== undefined || exchange.headers['if-match'] !== undefined;
  if (!isNamed || write.endpoint.guards.version || !edit?.endpoint.guards.version) return exchange;
  const item = await loadItem(exchange, edit);
  if (item === undefined && edit.endpoint.guards.load) return exchange;
  await checkPreconditions(exchange, { ...edit, item }, version);
  return withoutTag(exchange);
}
