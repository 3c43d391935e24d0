// The keys by which an edit knows the lines of a row again.
import type { Design, Input, Kind, Row } from '../../transitions/model.js';
import { fieldOf, own, textOf } from '../../transitions/row.js';
import { type Fields, mapRows, withFields } from './fields.js';

/** Gives the same rows, with a key for each line that lacks one. No key is given twice. */
export type KeyGiver = (rows: readonly Row[]) => Row[];

/** The input of a list that is the service's to fill: an `id` that is hidden or read-only. */
export function lineKey<T extends Input>(group: Input & { readonly inputs?: readonly T[] }): T | undefined {
  const inputs: readonly T[] = (group.multiple && group.inputs) || [];
  return inputs.find(
    ({ name, type, readOnly, required, value }) =>
      name === 'id' && (type === 'hidden' || readOnly) && !required && value === undefined,
  );
}

/** What a line's key is to be, given the one that it has and the type that is declared for it. */
type Rekey = (key: unknown, type: string | undefined) => unknown;

function rekeyed(
  row: Row,
  inputs: readonly Input[],
  kind: Kind | undefined,
  kinds: Design['kinds'],
  rekey: Rekey,
): Row {
  const fieldIn = (of: Kind | undefined, name: string) => of?.fields.find((field) => field.name === name);
  // One by one, since several transitions may each declare the same group.
  return inputs.reduce((changed, group) => {
    if (group.inputs === undefined) return changed;
    const [key, inner] = [lineKey(group), own(kinds, fieldIn(kind, group.name)?.kind ?? '')];
    const lines = mapRows(fieldOf(changed, group.name), (line) => {
      const keyed: Fields = key
        ? [[key.name, rekey(fieldOf(line, key.name), fieldIn(inner, key.name)?.type ?? key.type)]]
        : [];
      return rekeyed(withFields(line, keyed), group.inputs ?? [], inner, kinds, rekey);
    });
    return withFields(changed, [[group.name, lines]]);
  }, row);
}

/** For one table, whose writes have these inputs. */
export function keyGiver(inputs: readonly Input[], kind: Kind | undefined, kinds: Design['kinds']): KeyGiver {
  let last = 0;
  const note: Rekey = (key) => {
    if (Number.isInteger(Number(key)) && Number(key) < 2 ** 52) last = Math.max(last, Number(key));
    return key;
  };
  const give: Rekey = (key, type) => {
    if (textOf(key) !== '') return key;
    last++;
    return type === 'integer' || type === 'number' ? last : String(last);
  };
  return (rows) => {
    for (const row of rows) rekeyed(row, inputs, kind, kinds, note);
    return rows.map((row) => rekeyed(row, inputs, kind, kinds, give));
  };
}
