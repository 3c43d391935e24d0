// The URLs that JSON:API's clients make up below a row: `/orders/7/relationships/customer` and `/orders/7/customer`.

import { namedLike } from '../../../representors/jsonapi/names.js';
import type { Runtime } from '../../setup/runtime.js';
import type { Endpoint } from '../../setup/table/endpoints.js';
import { isList, type NamedKind, type Relation } from '../../setup/table/relationships.js';
import { servesCompound } from '../format.js';
import { findRoute, type Routed } from '../route.js';
import type { Arrival } from '../stages.js';
import { relationsOf } from './includes.js';

export interface RoutedRelationship {
  /** The row's route, and the read that is there. */
  readonly row: Routed;
  readonly reader: Endpoint;
  readonly kind: NamedKind;
  readonly relation: Relation;
  /** The URL is the relationship's own, not that of its rows. */
  readonly isOwn: boolean;
}

/** The shorter URL may be the host app's, so it is ours only for a caller who names a compound format. */
function asksForCompound({ known }: Runtime, { headers, search }: Pick<Arrival, 'headers' | 'search'>): boolean {
  const accept = headers.accept?.toLowerCase() ?? '';
  return known.some(
    ({ compound, name, mediaTypes }) =>
      compound && (mediaTypes.some((type) => accept.includes(type)) || search.split('&').includes(`_format=${name}`)),
  );
}

/** For a path that no transition has. */
export function findRelationship(
  runtime: Runtime,
  asked: Pick<Arrival, 'path' | 'headers' | 'search'>,
): RoutedRelationship | undefined {
  const [, above = '', name = ''] = /^(.*)\/([-\w]+)\/?$/s.exec(asked.path) ?? [];
  const isOwn = above.endsWith('/relationships');
  if (!isOwn && !asksForCompound(runtime, asked)) return undefined;
  const row = findRoute(runtime, isOwn ? above.slice(0, -'/relationships'.length) : above);
  const reader = row?.suffix === undefined ? row?.route.methods.get('GET') : undefined;
  const isServed = reader && servesCompound(runtime, reader);
  const kind = reader && isServed && !isList(reader) && reader.action.returns !== 'file' ? reader.kind : undefined;
  const relation = namedLike(relationsOf(runtime, kind), name);
  return row && reader && kind && relation?.kind ? { row, reader, kind, relation, isOwn } : undefined;
}
