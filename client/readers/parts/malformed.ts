// A part that holds rows is never passed over, because a page without them would pass for an empty one.
import type { Row } from '../../../transitions/model.js';
import { isRow } from '../../../transitions/row.js';

/** `pointer` is the place, as a JSON pointer. */
export function objectAt(value: unknown, pointer: string, format: string): Row {
  if (isRow(value)) return value;
  throw new TypeError(`This is not ${format}: ${pointer === '' ? 'its root' : pointer} must be an object.`);
}

/** One that is absent is empty. */
export function objectsAt(value: unknown, pointer: string, format: string): Row[] {
  if (value === undefined || value === null) return [];
  if (!Array.isArray(value)) throw new TypeError(`This is not ${format}: ${pointer} must be a list.`);
  return value.map((entry, index) => objectAt(entry, `${pointer}/${index}`, format));
}
