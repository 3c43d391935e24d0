// The inputs of a form at any depth, and how one of them is given another value while all else stays valid.
import type { ClientAction, ClientInput } from '../../client/document.js';
import { byInput } from '../../transitions/inputs/field-names.js';
import { isBlank } from '../../transitions/inputs/lines.js';
import type { Row } from '../../transitions/model.js';
import { defined, fieldOf, isRow, listOf, nest } from '../../transitions/row.js';
import { sampleOf } from './sample-input.js';
import { type Lists, newMark } from './sample-value.js';

export interface Spot {
  readonly input: ClientInput;
  /** The groups that it is in, the outermost first. */
  readonly groups: readonly ClientInput[];
  /** Its name from the top, with no index: `lines.quantity`. */
  readonly path: string;
}

export interface Change {
  /** What to send in place of the form's own values. */
  readonly values: Row;
  /** The changed field as an error names it: `lines.1.quantity`. */
  readonly name: string;
  /** It leaves nothing typed in a line or a group, so that in a form's encoding that is not there at all. */
  readonly isSpare: boolean;
}

/** Every input that a caller may set, groups included. */
export function spotsOf({ inputs = [] }: ClientAction | ClientInput, groups: Spot['groups'] = []): Spot[] {
  return inputs
    .filter(({ readOnly }) => !readOnly)
    .flatMap((input) => {
      const chain = [...groups, input];
      return [{ input, groups, path: chain.map(({ name }) => name).join('.') }, ...spotsOf(input, chain)];
    });
}

const rowsIn = (value: unknown): Row[] => listOf(value).filter(isRow);

/** What a row holds at a spot. In a list, that is in its last line. */
export function valueAt(row: unknown, { input, groups }: Spot): unknown {
  return fieldOf(
    groups.reduce((parent, { name }) => rowsIn(fieldOf(parent, name)).at(-1), row),
    input.name,
  );
}

/** Puts a value at a spot. A group that `values` lack is made up for it; undefined says that this cannot be done. */
export async function changeAt(lists: Lists, values: Row, spot: Spot, value: unknown): Promise<Change | undefined> {
  const [group, ...groups] = spot.groups;
  if (group === undefined) return { values: { [spot.input.name]: value }, name: spot.input.name, isSpare: false };
  const held = rowsIn(fieldOf(values, group.name));
  const rows = held.length > 0 ? held : rowsIn(await sampleOf(lists, group, newMark(), 'full'));
  const last = rows.at(-1);
  const inner = last && (await changeAt(lists, last, { ...spot, groups }, value));
  if (inner === undefined) return undefined;
  const line = defined(nest(Object.entries({ ...last, ...inner.values })));
  const typed = (group.inputs ?? []).filter(({ type, readOnly }) => type !== 'hidden' && !readOnly);
  return {
    values: { [group.name]: group.multiple ? rows.with(-1, line) : line },
    name: `${group.name}${group.multiple ? `.${rows.length - 1}` : ''}.${inner.name}`,
    isSpare: inner.isSpare || isBlank(typed, byInput(typed, line), true),
  };
}
