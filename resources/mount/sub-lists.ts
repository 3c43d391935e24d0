// The lists below a row: of the rows that refer to it, and of those that a join table gives it.

import type { Result } from '../../server/setup/handler-types.js';
import type { Row } from '../../transitions/model.js';
import { labelOf } from '../../transitions/phrases/catalogue.js';
import { problem } from '../../transitions/problem.js';
import { textOf } from '../../transitions/row.js';
import { inWords, pascal, pluralOf } from '../model/names.js';
import { choiceFrom, isListed, isOwned } from '../model/relations.js';
import type { Many, Table } from '../model/table.js';
import type { Caller } from '../options.js';
import { notAllowed, passes } from '../read/access.js';
import { searchInputs } from '../read/filters.js';
import { addressOf, itemsWithIds, storedOf } from '../read/items.js';
import { sameKey } from '../read/keys.js';
import { titleOf } from '../read/labels.js';
import { pageBelow } from '../read/side-by-side.js';
import type { Condition } from '../store.js';
import { writeMany } from '../write/many.js';
import { nextVersion } from '../write/values.js';
import { lockedItem, wholeOf } from '../write/writing.js';
import { addressing, type Below, type Context, type Entry, guardsFor, needingUser } from './entry.js';
import { isOnce, listing, usualOrder } from './own.js';

interface SubList {
  readonly rows: Table;
  readonly word: string;
  readonly prompt: string;
  readonly href: string;
  readonly where: (parent: Row) => Condition[];
  readonly actions: (context: Context) => NonNullable<Result['actions']>;
}

function listEntries(
  { placed: { table, loading, onPage }, nameFor }: Below,
  { rows, word, prompt, href, where, actions }: SubList,
): Entry[] {
  const stem = pascal(table.options.name) + pascal(word);
  const name = nameFor(`list${stem}`);
  const common = { href, ...addressing(table) };
  const inputs = searchInputs(rows);
  const searches = inputs.length > 0 ? [nameFor(`search${stem}`)] : [];
  const order = usualOrder(rows);
  onPage.push(name);
  return [
    {
      transition: { name, prompt, ...common, ...listing(rows), ...needingUser(table, rows) },
      guards: { ...loading, ...guardsFor(rows, 'list') },
      async handler(context) {
        const params = addressOf(table, context.item);
        const back = table.has.has('read') ? [{ name: table.names.read, params }] : [];
        return {
          title: `${titleOf(table, context.item)}: ${prompt}`,
          ...(await pageBelow(rows, context, { listing: context, where: where(storedOf(context.item)) })),
          order,
          actions: [...back, ...searches, ...actions(context)],
        };
      },
    },
    ...searches.map((search) => ({
      transition: { name: search, prompt: table.host.say('resource.search'), ...common, inputs },
      guards: {},
    })),
  ];
}

export function referrerEntries(below: Below): Entry[] {
  const { table } = below.placed;
  // A foreign key that is not listed is nobody's business, and a list by it would tell it.
  const found = table.referrersOf(table.store.name).flatMap(({ key, table: rows }) => {
    const reference = rows?.references.find((each) => each.key === key && each.slots.length === key.columns.length);
    return rows?.has.has('list') && reference && !isOwned(table, key) ? { key, rows, slots: reference.slots } : [];
  });
  return found.flatMap(({ key, rows, slots }) => {
    const { under, names, options } = rows;
    if (under && under === slots[0] && rows.above === table) {
      below.placed.onPage.push(({ id }) => ({ name: names.list, params: { [under.name]: id } }));
      return [];
    }
    const { name, plural = pluralOf(name) } = options;
    const isPlain = rows !== table && found.filter((each) => each.rows === rows).length === 1;
    const word = isPlain ? plural : `${plural}-by-${slots.map((slot) => slot.name).join('-')}`;
    const label = slots.map(({ field }) => inWords(labelOf(field)));
    const adding = (parent: Row): NonNullable<Result['actions']> => {
      const values = Object.fromEntries(slots.map((slot, at) => [slot.name, parent[key.keys[at] ?? '']]));
      return rows.has.has('add') && !under && isListed(table, key.keys) ? [{ name: rows.names.add, values }] : [];
    };
    return listEntries(below, {
      rows,
      word,
      prompt: isPlain ? rows.prompt : table.host.say('resource.by', { name: rows.prompt, label }),
      href: below.pathFor(word),
      where: (parent) => sameKey(parent, key.keys, key.columns),
      actions: ({ item }) => [...below.placedAs(rows).onRows, ...adding(storedOf(item))],
    });
  });
}

/** A change of a list is an edit of its row, so the row's guards and hooks have their say. */
function change(
  table: Table,
  many: Many,
  context: Context,
  parent: Row,
  ids: { added: unknown[]; removed: unknown[] },
): Promise<void> {
  const { user, request, invalid } = context;
  const writing = { ...context, conditional: false };
  return table.store.transaction(async (transaction) => {
    const locked = await lockedItem(table, writing, parent, 'edit', transaction);
    const whole = wholeOf(table, locked) as never;
    const hook = { user, request, invalid, transaction, row: whole, old: whole };
    await table.options.beforeSave?.(hook);
    const row = storedOf(locked);
    await writeMany(table, writing, many, { row, ...ids }, transaction);
    if (table.options.versionColumn)
      await table.store.update(sameKey(row, table.key), nextVersion(table, row), transaction);
    await table.options.afterSave?.(hook);
  });
}

export function manyEntries(below: Below, many: Many): Entry[] {
  const { table, loading } = below.placed;
  const { name: word, prompt, target, through, ours, here, theirs, there } = many;
  if (target === undefined) return [];
  const { say } = table.host;
  const href = below.pathFor(word);
  const stem = pascal(table.options.name) + pascal(word);
  const isEdited = table.has.has('edit') && !through.readOnly;
  const [add, take] = [below.nameFor(`addTo${stem}`), below.nameFor(`removeFrom${stem}`)];
  const mayEdit = (caller: Caller, row: Row): boolean =>
    passes(table, 'allow', 'edit', caller, row) && passes(table, 'when', 'edit', caller, row);
  const where = (parent: Row): Condition[] => [
    { column: there, among: { store: through, column: theirs, where: sameKey(parent, [here], [ours]) } },
  ];
  const reads = target.has.has('read') ? [target.names.read] : [];
  const lists = listEntries(below, {
    rows: target,
    word,
    prompt,
    href,
    where,
    actions: (context) => [
      ...reads,
      ...(isEdited && mayEdit(context, context.item) ? [{ name: take, params: { parent: context.item.id } }, add] : []),
    ],
  });
  const list = lists[0]?.transition.name ?? '';
  if (target.key.join() === there) many.list = list;
  const common = { ...isOnce(table), ...needingUser(table, target) };
  const parents = new WeakMap<Row, Row>();
  const writes: Entry[] = [
    {
      transition: {
        name: add,
        href,
        action: 'append',
        prompt: say('resource.put-in'),
        done: say('resource.added'),
        inputs: [{ ...choiceFrom(many), multiple: true, required: true }],
        ...addressing(table),
        ...common,
      },
      guards: { ...loading, ...guardsFor(table, 'edit') },
      async handler(context) {
        await change(table, many, context, context.item, { added: [context.input[word]].flat(), removed: [] });
        return context.updated(list);
      },
    },
    {
      transition: {
        name: take,
        href: `${href.replace('{id}', '{parent}')}/{id}`,
        action: 'remove',
        kind: target.options.name,
        target: 'item',
        prompt: say('resource.take-out'),
        done: say('resource.taken-out'),
        bulk: table.options.bulk ?? true,
        params: [...(addressing(table, 'parent').params ?? []), ...(addressing(target).params ?? [])],
        ...common,
      },
      guards: {
        async load(context) {
          const parent = await loading.load?.({ ...context, params: { ...context.params, id: context.params.parent } });
          if (parent && !passes(table, 'allow', 'edit', context, parent)) throw notAllowed(table, context);
          const [item] = await itemsWithIds(target, context, [context.params.id]);
          if (!parent || !item || !passes(target, 'allow', 'read', context, item)) return undefined;
          const joined = [...sameKey(storedOf(parent), [here], [ours]), ...sameKey(storedOf(item), [there], [theirs])];
          parents.set(item, parent);
          return (await through.select({ where: joined, limit: 1 })).length > 0 ? item : undefined;
        },
        allow: (context) => passes(target, 'allow', 'read', context, context.item),
      },
      async handler(context) {
        const parent = parents.get(context.item);
        if (parent === undefined) throw problem(404, say('refuse.not-found'));
        await change(table, many, context, parent, { added: [], removed: [storedOf(context.item)[there]] });
        return context.removed(list, { id: textOf(parent.id) });
      },
    },
  ];
  return [...lists, ...(isEdited ? writes : [])];
}
