// What a write to a relationship's own URL asks for.

import { asTypeName } from '../../../representors/common/identity.js';
import { idsIn } from '../../../representors/jsonapi/linkage.js';
import { namesKind, reservesQuery } from '../../../representors/jsonapi/names.js';
import type { Row, Scalar } from '../../../transitions/model.js';
import { fieldOf, listOf, textOf } from '../../../transitions/row.js';
import { readBody } from '../../request/body/read-body.js';
import type { RoutedRelationship } from '../../request/compound/route.js';
import { refuseCrossSite } from '../../request/guards/cross-site.js';
import { refusal } from '../../request/problems.js';
import { targetOf } from '../../request/route.js';
import type { Asked } from '../../request/stages.js';
import { parseMember } from '../../setup/negotiator.js';

export interface Change {
  readonly ids: Scalar | Scalar[] | null;
  readonly version: unknown;
}

export async function readChangeBody(asked: Asked, { reader, row }: RoutedRelationship): Promise<Row> {
  const { runtime, headers, query, format } = asked;
  refuseCrossSite(asked);
  const name = Object.keys(query).find(reservesQuery);
  if (name !== undefined) throw refusal(runtime, 400, 'reserved-query', { name });
  const { value, parameters } = parseMember(headers['content-type'] ?? '');
  if (value === format.mediaType && format.representor.acceptsParameters?.(parameters) === false)
    throw refusal(runtime, 415, 'jsonapi-parameters');
  // The body is no resource, so no format's reader is asked.
  const plain = { ...asked, runtime: { ...runtime, formats: [] } };
  return (await readBody(plain, targetOf(asked, reader, row.values), [])).values;
}

export function changeIn({ runtime, query }: Asked, { relation }: RoutedRelationship, body: Row): Change {
  const ids = idsIn(body.data);
  if (ids === undefined || listOf(ids).includes('') || Array.isArray(ids) !== (relation.shape !== 'one'))
    throw refusal(runtime, 400, 'jsonapi-relationship', { name: relation.name });
  const expected = asTypeName(relation.kind?.name ?? '');
  const type = listOf(body.data)
    .map((one) => fieldOf(one, 'type'))
    .find((each) => each !== undefined && !namesKind(textOf(each), expected));
  if (type !== undefined) throw refusal(runtime, 409, 'jsonapi-type', { type: textOf(type), expected });
  return { ids, version: fieldOf(body.meta, '_version') ?? body._version ?? query._version };
}
