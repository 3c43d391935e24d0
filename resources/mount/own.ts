// The five transitions of a resource, and the downloads of its binary columns.

import { omitted } from '../../server/request/guards/omit.js';
import type { Row, Transition } from '../../transitions/model.js';
import { labelOf } from '../../transitions/phrases/catalogue.js';
import { problem } from '../../transitions/problem.js';
import { defined } from '../../transitions/row.js';
import { acceptEntries, isAcceptList, typeOfEntry } from '../../transitions/values/accept.js';
import { spellOrder } from '../../transitions/values/order.js';
import { inWords, pascal, pluralOf } from '../model/names.js';
import { isOwned } from '../model/relations.js';
import type { Table } from '../model/table.js';
import type { Caller, FieldOptions, Operation } from '../options.js';
import { fixedBy, passes, scopeOf } from '../read/access.js';
import { filterInputs, searchInputs } from '../read/filters.js';
import { addressOf, loadOne, storedOf } from '../read/items.js';
import { sameKey } from '../read/keys.js';
import { titleOf } from '../read/labels.js';
import { listPage } from '../read/list.js';
import { mediaTypeOf } from '../read/media-type.js';
import { labelled } from '../read/side-by-side.js';
import { remove } from '../write/remove.js';
import { save } from '../write/save.js';
import {
  addressing,
  type Below,
  type Context,
  type Entry,
  guardsFor,
  needingUser,
  type Placed,
  type RowGuards,
  versioning,
} from './entry.js';
import { inputsOf } from './forms.js';

/** What a list of the resource's rows says of itself. */
export function listing({ options, sort }: Table): Partial<Transition> {
  const fields = sort.length > 0 ? sort.map(({ name }) => name) : undefined;
  return defined({
    kind: options.name,
    returns: 'collection',
    paging: 'both',
    sort: fields,
    export: options.export ?? true,
  });
}

/** The order of its rows when none is asked for. The key's is worth saying only where a heading can turn it round. */
export function usualOrder({ order, key, slots, sort }: Table): string[] {
  const steps = order.length > 0 ? order : key.slice(0, 1).map((field) => ({ field, descending: false }));
  return steps.flatMap(({ field, descending }) => {
    const slot = (order.length > 0 ? slots : sort).find(({ column }) => column.name === field);
    return slot ? spellOrder([{ field: slot.name, descending }]) : [];
  });
}

export function isOnce({ options }: Table): Pick<Transition, 'once'> {
  return { once: options.once ?? true };
}

function cascadeWarning(table: Table): string | undefined {
  const { children, store, host } = table;
  const referrers = table.referrersOf(store.name);
  const cascading = (store.foreignKeys ?? []).filter(({ to }) => to === store.name);
  const others = [...cascading, ...referrers.map(({ key }) => key)]
    .filter((key) => key.onRemove === 'cascade' && !isOwned(table, key))
    .map(({ from }) => referrers.find(({ key }) => key.from === from)?.table?.prompt ?? labelOf({ name: from }));
  const label = [
    ...new Set([...children.map(({ name, options }) => labelOf({ name, prompt: options.prompt })), ...others]),
  ];
  return label.length > 0 ? host.say('resource.cascades', { label }) : undefined;
}

/** `list` is where a write leads if not to its row. */
export function ownEntries({ table, loading, onRows, onPage }: Placed, list: string): Entry[] {
  const { options, names, path, has, host, above, under } = table;
  const { say } = host;
  const kind = options.name;
  const prompt = labelOf({ name: kind });
  const item = { href: `${path}/{id}`, kind, target: 'item', ...addressing(table) };
  const versioned = { ...versioning(table), requireVersion: options.version === 'required' };
  // Under another resource's row, the list and the form to add have that row as their item.
  const within: RowGuards =
    above && under ? { load: (context) => loadOne(above, context, context.params[under.name]) } : {};
  const isInMenu = options.menu !== false && !above;
  const scoped = (caller: Caller): Row => {
    const fixed = fixedBy(scopeOf(table, caller));
    const slots = table.slots.filter(({ column }) => Object.hasOwn(fixed, column.name));
    return Object.fromEntries(slots.map(({ name, column }) => [name, fixed[column.name]]));
  };
  const long = (row: Row): string[] => table.many.filter(({ name }) => row[name] === undefined).map(({ name }) => name);
  const returns = has.has('read') ? 'resource' : undefined;
  const shown = (caller: Caller, row: Row): [string, object?] =>
    has.has('read') && passes(table, 'allow', 'read', caller, row) ? [names.read, addressOf(table, row)] : [list];
  const order = usualOrder(table);
  const inputs = [...searchInputs(table), ...filterInputs(table)];
  // Only in the menu is a read with inputs a link, so a list that is not there has its search beside it.
  const search = {
    name: `search${pascal(options.plural ?? pluralOf(kind))}`,
    href: path,
    prompt: say('resource.search'),
    inputs,
  };
  const isApart = !isInMenu && has.has('list') && inputs.length > 0;
  const searches: Entry[] = isApart ? [{ transition: search, guards: {} }] : [];
  const entries: Record<Operation, Entry> = {
    list: {
      transition: {
        name: names.list,
        href: path,
        prompt: table.prompt,
        description: options.description,
        target: isInMenu ? 'menu' : undefined,
        ...listing(table),
        inputs: searches.length > 0 ? [] : inputs,
      },
      guards: within,
      handler: async (context) => ({
        title: above && `${titleOf(above, context.item)}: ${table.prompt}`,
        ...(await listPage(
          table,
          context,
          above && under ? sameKey(storedOf(context.item), above.key, [under.column.name]) : [],
        )),
        order,
        actions: [
          ...(above?.has.has('read') ? [{ name: above.names.read, params: { id: context.item.id } }] : []),
          ...searches.map(({ transition }) => transition.name),
          ...onRows,
          ...(has.has('add') ? [names.add] : []),
        ],
      }),
    },
    read: {
      transition: { name: names.read, ...item, prompt, rel: ['item'], returns: 'resource' },
      guards: loading,
      async handler(context) {
        const { item: row } = context;
        await labelled(table, context, row);
        const isNumbered = table.title?.isKey !== false || titleOf(table, row) === String(row.id);
        const title = isNumbered ? `${prompt} ${row.id}` : undefined;
        const more = onPage.map((offer) => (typeof offer === 'string' ? offer : offer(row)));
        const back = above && has.has('list') ? [names.list] : [];
        return { title, data: row, actions: [...back, ...onRows.filter((name) => name !== names.read), ...more] };
      },
    },
    add: {
      transition: {
        name: names.add,
        href: path,
        action: 'append',
        returns,
        kind,
        prompt: say('resource.add', { name: inWords(kind) }),
        done: say('resource.added'),
        inputs: inputsOf(table, 'add'),
        ...isOnce(table),
      },
      guards: { ...within, ...(options.scope && { omit: scoped }) },
      async handler(context) {
        const values = under && { [under.column.name]: context.item.id };
        return context.created(...shown(context, await save(table, { ...context, item: undefined }, values)));
      },
    },
    edit: {
      transition: {
        name: names.edit,
        ...item,
        action: 'diff',
        returns,
        prompt: say('resource.edit'),
        done: say('resource.saved'),
        inputs: inputsOf(table, 'edit'),
        ...isOnce(table),
      },
      guards: {
        ...loading,
        ...versioned,
        ...((options.scope || table.many.length > 0) && {
          omit: (context) => ({ ...scoped(context), ...omitted(long(context.item)) }),
        }),
      },
      handler: async (context) => context.updated(...shown(context, await save(table, context))),
    },
    remove: {
      transition: {
        name: names.remove,
        ...item,
        action: 'remove',
        prompt: say('resource.remove'),
        description: cascadeWarning(table),
        done: say('resource.removed'),
        bulk: options.bulk ?? true,
        ...isOnce(table),
      },
      guards: { ...loading, ...versioned },
      async handler(context) {
        await remove(table, context, context.item);
        return context.removed(list);
      },
    },
  };
  return (Object.keys(entries) as Operation[])
    .filter((operation) => has.has(operation) && (operation !== 'edit' || inputsOf(table, 'edit').length > 0))
    .map((operation): Entry => {
      const { transition, guards, handler } = entries[operation];
      const stated = defined({ ...options.transitions?.[operation], inputs: undefined });
      return {
        transition: defined({ ...transition, ...stated, ...needingUser(table) }),
        guards: { ...guards, ...guardsFor(table, operation) },
        handler,
      };
    })
    .concat(searches);
}

/** Browsers draw these. A download is never sent as SVG, so one of those would not be drawn. */
const DRAWN = /^image\/(?:\*|png|jpeg|gif|webp|avif|bmp)$/;

function takesOnlyImages({ accept }: FieldOptions): boolean {
  return isAcceptList(accept) && acceptEntries(accept).every((entry) => DRAWN.test(typeOfEntry(entry) ?? ''));
}

export function downloadEntries({ placed: { table, loading }, pathFor, nameFor }: Below): Entry[] {
  const { store, key, slots, options, host } = table;
  const binary = table.has.has('read')
    ? slots.filter(({ column }) => column.type === 'binary' && !column.multiple)
    : [];
  return binary.map(({ name, column, given }) => ({
    transition: {
      name: nameFor(`download${pascal(options.name)}${pascal(name)}`),
      href: pathFor(name),
      prompt: host.say('resource.download', { name: given.prompt ?? inWords(column.name) }),
      kind: options.name,
      target: 'item',
      returns: 'file',
      ...(takesOnlyImages(given) && { rel: ['preview'] }),
      ...addressing(table),
      ...needingUser(table),
    },
    guards: {
      ...loading,
      when: (context) => context.item[name] !== null && passes(table, 'when', 'read', context, context.item),
    },
    async handler({ item, file }: Context) {
      const [row] = await store.select({ where: sameKey(storedOf(item), key), bytes: [column.name] });
      const bytes = row?.[column.name];
      if (bytes === undefined || bytes === null) throw problem(404, host.say('refuse.not-found'));
      const body = bytes instanceof Uint8Array ? bytes : Buffer.from(String(bytes));
      const { type, extension } = mediaTypeOf(body);
      return file(body, { type, name: `${titleOf(table, item)} ${column.name}${extension}` });
    },
  }));
}
