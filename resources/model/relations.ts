// What the resources of one service are to each other: links, searched selects, and the rows that refer to a row.

import type { Input, RelatedSuggestion } from '../../transitions/model.js';
import { defined, isScalar } from '../../transitions/row.js';
import type { ForeignKey, Store } from '../store.js';
import { claim, withoutId } from './names.js';
import { digitsFor } from './slots.js';
import type { Many, Referrer, Shape, Table } from './table.js';

/** Draws on the list that gives a resource's rows by one of their columns. */
export function choiceOf(target: Table, column: string): RelatedSuggestion {
  const isKey = target.key.length === 1 && target.key[0] === column;
  const number = target.store.columns.findIndex(({ name }) => name === column);
  return { related: `${target.options.name}-${isKey ? 'options' : number}`, value: 'id', text: 'title' };
}

export function idType({ entry }: Many): 'integer' | 'text' {
  return entry.type === 'integer' ? 'integer' : 'text';
}

/** The input for one entry of a list through a join table. */
export function choiceFrom(many: Many): Input {
  const { name, prompt, target, there, entry } = many;
  if (target) return { name, prompt, type: 'select', suggest: choiceOf(target, there) };
  const type = idType(many);
  return defined({ name, prompt, type, alsoTakes: digitsFor(entry, type) });
}

function asSelect(
  { name, description, required, value, example }: Input,
  prompt: string,
  suggest: RelatedSuggestion,
): Input {
  return defined({ name, prompt, description, required, value, example, type: 'select', suggest });
}

/** Whether the rows that have this foreign key are the resource's own lines or lists. */
export function isOwned({ children, many }: Table, { from, columns }: ForeignKey): boolean {
  return (
    children.some(({ parent }) => parent.from === from && parent.columns.join() === columns.join()) ||
    many.some(({ through, ours }) => through.name === from && ours === columns.join())
  );
}

/** Options and filled forms spell out the columns that a foreign key leads to, so those have to be listed. */
export function isListed({ slots }: Table, columns: readonly string[]): boolean {
  return columns.every((name) => slots.some(({ column }) => column.name === name));
}

function addReference(shape: Shape, key: ForeignKey, target: Table): void {
  const slots = key.columns.flatMap((name) => shape.slots.find(({ column }) => column.name === name) ?? []);
  const [slot] = slots;
  if (slot === undefined) return;
  const isLabelled = key.columns.length === 1 && !shape.references.some((each) => each.label && each.slots[0] === slot);
  const { text } = slot.given;
  const label = isLabelled
    ? claim(text && !shape.taken.has(text) ? text : `${slot.name}_label`, shape.taken)
    : undefined;
  shape.references.push({ key, target, slots, label });
  if (label === undefined) return;
  const prompt = slot.field.prompt ?? withoutId(slot.name);
  const isLinked = target.has.has('read') && !target.under && target.key.join() === key.keys.join();
  slot.field = defined({ link: isLinked ? target.names.read : undefined, text: label, ...slot.field, prompt });
  if (slot.input && !slot.given.suggest && isListed(target, key.keys))
    slot.input = asSelect(slot.input, prompt, choiceOf(target, key.keys[0] ?? ''));
}

/** A page shows an option's text as it shows a foreign key's title. */
function addOptionTexts({ slots, taken }: Shape): void {
  for (const slot of slots) {
    const { suggest, type = 'select' } = slot.given;
    if (!Array.isArray(suggest) || type !== 'select' || slot.field.text !== undefined) continue;
    const texts = new Map<string, string>(
      suggest.flatMap((each) =>
        isScalar(each) || each.value === undefined || !each.text ? [] : [[String(each.value), each.text]],
      ),
    );
    if ([...texts].every(([value, text]) => value === text)) continue;
    slot.options = { label: claim(`${slot.name}_label`, taken), texts };
    slot.field = { ...slot.field, text: slot.options.label };
  }
}

/** The resource that the variable of a path leads to. */
function aboveOf({ what, under, references }: Table): Table | undefined {
  if (under === undefined) return undefined;
  const found = references.find(
    ({ key, target, slots }) => key.columns.length === 1 && slots[0] === under && target.key.join() === key.keys.join(),
  );
  if (found && !found.target.under) return found.target;
  throw new TypeError(
    `${what}, path: "${under.name}" must be a foreign key to the key of another resource of the service, one with no variable in its own path.`,
  );
}

export function linkTables(tables: readonly Table[]): void {
  const byStore = new Map<string, Table[]>();
  for (const table of tables) byStore.set(table.store.name, [...(byStore.get(table.store.name) ?? []), table]);
  const targetOf = (name: string): Table | undefined => byStore.get(name)?.find(({ key }) => key.length > 0);
  const keysFrom = ({ name, foreignKeys = [] }: Store): ForeignKey[] => foreignKeys.filter(({ from }) => from === name);
  const referrers = new Map<string, Referrer[]>();
  const refer = (store: Store, whose: Pick<Referrer, 'table' | 'owner'>): void => {
    for (const key of keysFrom(store)) {
      const referrer = { key, store, ...whose, isOwned: (byStore.get(key.to) ?? []).some((to) => isOwned(to, key)) };
      referrers.set(key.to, [...(referrers.get(key.to) ?? []), referrer]);
    }
  };
  for (const table of tables) {
    for (const shape of [table, ...table.children]) {
      for (const key of keysFrom(shape.store)) {
        const target = targetOf(key.to);
        if (target && !('parent' in shape && shape.parent === key)) addReference(shape, key, target);
      }
      addOptionTexts(shape);
    }
    for (const many of table.many) {
      many.target = targetOf(many.to);
      if (many.target && !isListed(many.target, [many.there]))
        throw new TypeError(
          `${table.what}, many "${many.name}": it would show "${many.there}", which ${many.target.what} does not list.`,
        );
    }
    table.above = aboveOf(table);
    table.referrersOf = (name) => referrers.get(name) ?? [];
    refer(table.store, { table });
  }
  for (const table of tables) {
    const owned = [
      ...table.children.map(({ store, parent }) => ({ store, ...parent })),
      ...table.many.map(({ through, ours, here }) => ({ store: through, columns: [ours], keys: [here] })),
    ];
    for (const { store, columns, keys } of owned)
      if (!byStore.has(store.name)) refer(store, { owner: { table, columns, keys } });
  }
}
