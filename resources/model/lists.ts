// The lists that a row has: its children, and the rows that a join table gives it.

import { labelOf } from '../../transitions/phrases/catalogue.js';
import type { ChildOptions, ManyOptions } from '../options.js';
import type { ForeignKey, Store } from '../store.js';
import { claim } from './names.js';
import { columnIn, slotsOf } from './slots.js';
import { requireKnown } from './spelling.js';
import type { Child, Many, Table } from './table.js';

const CHILD_OPTIONS = ['store', 'fields', 'by', 'prompt', 'description', 'required', 'minItems', 'maxItems'];

function keyToParent(what: string, parent: Store, store: Store, by: string | undefined, mayBeTwo = false): ForeignKey {
  const found = (store.foreignKeys ?? []).filter(
    ({ from, to, columns }) => from === store.name && to === parent.name && (by === undefined || columns.includes(by)),
  );
  if (found[0] && (found.length === 1 || mayBeTwo)) return found[0];
  if (by !== undefined && parent.key.length === 1)
    return { from: store.name, columns: [columnIn(store, by, what).name], to: parent.name, keys: parent.key };
  throw new TypeError(
    `${what}: its store has ${found.length === 0 ? 'no foreign key' : 'several foreign keys'} to this resource. Name the column that holds the key, with by.`,
  );
}

export function childOf(what: string, name: string, options: ChildOptions, of: Store, host: Table['host']): Child {
  const { store, fields, by } = options;
  requireKnown(what, 'option', Object.keys(options), CHILD_OPTIONS);
  slotsOf(store, [], { what, say: host.say });
  const parent = keyToParent(what, of, store, by);
  const lineKey = store.key.filter((column) => !parent.columns.includes(column));
  if (lineKey.length === 0)
    throw new TypeError(
      `${what}: its store has no key that tells one line from another. Make it a resource of its own.`,
    );
  const slots = slotsOf(store, fields, { what, say: host.say, skipped: parent.columns });
  for (const slot of slots)
    if (parent.columns.includes(slot.column.name) || slot.column.type === 'binary') slot.input = undefined;
  const taken = new Set(slots.map((slot) => slot.name));
  const numbered = slots.find(({ column, input }) => lineKey.length === 1 && column.name === lineKey[0] && !input);
  return {
    name,
    options,
    store,
    slots,
    taken,
    references: [],
    parent,
    lineKey,
    hidden: numbered?.name ?? claim('key', taken),
  };
}

export function manyOf(
  what: string,
  name: string,
  given: Store<object> | ManyOptions,
  of: Store,
  taken: Set<string>,
): Many {
  const { store, by, prompt }: ManyOptions = 'select' in given ? { store: given } : given;
  const through = store as Store;
  const ours = keyToParent(what, of, through, by, true);
  const others = (through.foreignKeys ?? []).filter(
    ({ from, columns }) => from === through.name && columns[0] !== ours.columns[0],
  );
  const theirs = others.find(({ columns }) => columns.every((column) => through.key.includes(column))) ?? others[0];
  if (theirs === undefined || theirs.columns.length > 1 || ours.columns.length > 1)
    throw new TypeError(`${what}: a join table has two foreign keys of one column each. Give this one as children.`);
  const [[own = ''], [here = ''], [other = ''], [there = '']] = [ours.columns, ours.keys, theirs.columns, theirs.keys];
  const label = claim(`${name}_label`, taken);
  return {
    name,
    prompt: labelOf({ name, prompt }),
    label,
    through,
    ours: own,
    here,
    theirs: other,
    there,
    entry: through.columns.find((column) => column.name === other) ?? { name: other, type: 'text' },
    to: theirs.to,
  };
}
