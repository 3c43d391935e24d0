// What a request says of a relationship's members.
import type { Scalar } from '../../transitions/model.js';
import { isRow, isScalar } from '../../transitions/row.js';

/** The field in which the reader of a `compound` format passes on the ids of each relationship, by its name. */
export const RELATIONSHIPS = '_relationships';

/** The id, the ids or the null that a relationship's `data` holds. Undefined if it holds something else. */
export function idsIn(data: unknown): Scalar | Scalar[] | null | undefined {
  const idIn = (one: unknown): Scalar | undefined => (isRow(one) && isScalar(one.id) ? one.id : undefined);
  if (!Array.isArray(data)) return data === null ? null : idIn(data);
  const ids = data.flatMap((one) => idIn(one) ?? []);
  return ids.length === data.length ? ids : undefined;
}
