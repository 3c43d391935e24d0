// What every write of a resource does: it locks its row, asks the guards again, and puts a store's refusal into words.

import type { Row } from '../../transitions/model.js';
import { labelOf } from '../../transitions/phrases/catalogue.js';
import { problem } from '../../transitions/problem.js';
import type { Shape, Table } from '../model/table.js';
import type { Caller, HookContext } from '../options.js';
import { notAllowed, passes } from '../read/access.js';
import { type Item, selectItems, storedOf } from '../read/items.js';
import { sameKey } from '../read/keys.js';
import { versionOf } from '../read/version.js';
import { StoreRefusal } from '../store.js';

export interface Writing extends Caller {
  readonly input: Row;
  readonly item: Row | undefined;
  readonly conditional: boolean;
  /** Throws if the guards of a user's own transition refuse the locked row. They stand in for the operation's. */
  readonly recheck?: (locked: Row) => void;
  readonly invalid: HookContext['invalid'] &
    ((errors: readonly { name: string; detail: string; code?: string }[]) => never);
}

/** The row as it is now, which nobody else can change until the transaction ends. */
export async function lockedItem(
  table: Table,
  writing: Writing,
  item: Row,
  operation: 'edit' | 'remove',
  transaction: unknown,
): Promise<Item> {
  const { say } = table.host;
  const [locked] = await selectItems(
    table,
    writing,
    { where: sameKey(storedOf(item), table.key), lock: operation === 'remove' ? 'removal' : true },
    { transaction },
  );
  if (locked === undefined) throw problem(404, say('refuse.not-found'));
  if (!passes(table, 'allow', 'read', writing, locked)) throw notAllowed(table, writing);
  if (writing.recheck) {
    writing.recheck(locked);
    return locked;
  }
  if (!passes(table, 'allow', operation, writing, locked)) throw notAllowed(table, writing);
  if (writing.conditional && versionOf(table, locked) !== versionOf(table, item)) throw problem(412);
  if (!passes(table, 'when', operation, writing, locked))
    throw problem(409, say('refuse.state', { prompt: say(`resource.${operation}`) }));
  return locked;
}

/** A row as the hooks get it: as it is stored, with its lines and its short lists. */
export function wholeOf({ children, many }: Table, item: Row): Record<string, unknown> {
  return {
    ...structuredClone(storedOf(item)),
    ...Object.fromEntries(
      children.map(({ name }) => [name, (item[name] as Row[]).map((line) => structuredClone(storedOf(line)))]),
    ),
    ...Object.fromEntries(many.map(({ name }) => [name, structuredClone(item[name])])),
  };
}

export async function tellOfRefusal(
  { options }: Table,
  { user, request, invalid }: Writing,
  { reason, columns }: StoreRefusal,
): Promise<void> {
  await options.onRefusal?.({ user, request, invalid, reason, columns });
}

/** Runs a step on a store. `prefix` is what comes before the names of its inputs, as in `lines.0.`. */
export async function inWords<T>(
  table: Table,
  writing: Writing,
  shape: Shape,
  prefix: string,
  step: () => Promise<T>,
): Promise<T> {
  try {
    return await step();
  } catch (error) {
    if (!(error instanceof StoreRefusal)) throw error;
    await tellOfRefusal(table, writing, error);
    const { say } = table.host;
    const { reason, columns } = error;
    if (reason === 'in-use') throw problem(409, say('resource.refused'), { cause: error });
    const key =
      reason === 'required'
        ? 'input.required'
        : reason === 'invalid'
          ? 'resource.check'
          : (`resource.${reason}` as const);
    const errors = shape.slots
      .filter(({ column }) => columns.includes(column.name))
      .map(({ name, field }) => ({ name: prefix + name, detail: say(key, { label: labelOf(field) }), code: reason }));
    if (errors.length > 0) writing.invalid(errors);
    // The columns that are not listed are not named either.
    const detail = say(reason === 'unique' ? 'resource.duplicate' : 'resource.refused');
    if (prefix !== '') writing.invalid(prefix.slice(0, -1), detail, reason);
    throw problem(reason === 'unique' ? 409 : 422, detail, { cause: error });
  }
}
