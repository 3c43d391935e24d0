// All the resources of a service, as its transitions, kinds, related lists and handlers.

import { omitted } from '../../server/request/guards/omit.js';
import type { SearchedList } from '../../server/setup/options.js';
import type { Host, Mounted } from '../../server/setup/resources.js';
import type { Registration } from '../../server/setup/table/endpoints.js';
import type { Row, Transition } from '../../transitions/model.js';
import { textOf } from '../../transitions/row.js';
import { hasTarget, verbOf } from '../../transitions/transition.js';
import { claim } from '../model/names.js';
import { choiceOf } from '../model/relations.js';
import type { Table } from '../model/table.js';
import type { Caller, Operation } from '../options.js';
import { passes } from '../read/access.js';
import { choicesOf } from '../read/choices.js';
import { itemsWithIds, loadOne } from '../read/items.js';
import { addressing, type Entry, needingUser, type Placed, type RowGuards, versioning } from './entry.js';
import { kindsOf, requireFillable } from './forms.js';
import { downloadEntries, ownEntries } from './own.js';
import { manyEntries, referrerEntries } from './sub-lists.js';
import { updating } from './updating.js';

function place(table: Table): Placed {
  const { under } = table;
  const loading: Placed['loading'] = {
    async load(context) {
      const item = await loadOne(table, context, context.params.id);
      const above = under && context.params[under.name];
      return under && above !== undefined && textOf(item?.[under.name]) !== textOf(above) ? undefined : item;
    },
    async loadMany(context) {
      const items = await itemsWithIds(
        table,
        context,
        context.params.map(({ id }) => id),
      );
      return items.map((item) => (item && passes(table, 'allow', 'read', context, item) ? item : undefined));
    },
  };
  return { table, loading: under ? { load: loading.load } : loading, onRows: [], onPage: [] };
}

function relatedOf(tables: readonly Table[]): Record<string, SearchedList> {
  const wanted = tables.flatMap((table) => [
    ...[table, ...table.children].flatMap(({ references }) =>
      references.flatMap(({ key, target, label }) => (label ? { target, column: key.keys[0] ?? '' } : [])),
    ),
    ...table.many.flatMap(({ target, there }) => (target ? { target, column: there } : [])),
  ]);
  return Object.fromEntries(
    wanted.map(({ target, column }) => [choiceOf(target, column).related, choicesOf(target, column)]),
  );
}

/** The resource's guards stay, and those of `.on` are added. Its own `load` is asked only for a row within reach. */
function combined(ours: RowGuards, theirs: RowGuards): RowGuards {
  const both = (name: 'allow' | 'when'): RowGuards => {
    const [first, second] = [ours[name], theirs[name]];
    return first && second
      ? { [name]: (context: Parameters<typeof first>[0]) => first(context) && second(context) }
      : {};
  };
  const { load, omit } = theirs;
  return {
    ...ours,
    ...theirs,
    ...both('allow'),
    ...both('when'),
    ...(omit && ours.omit && { omit: (context) => ({ ...omitted(omit(context)), ...omitted(ours.omit?.(context)) }) }),
    ...(load &&
      ours.load &&
      load !== ours.load && {
        load: async (context) => {
          const item = await ours.load?.(context);
          return item && load(context);
        },
        loadMany: undefined,
      }),
  };
}

/** A guard that `.on` adds holds wherever the resource's own does: for labels, downloads and join tables too. */
function adopt(table: Table, operation: Operation, guards: RowGuards): void {
  for (const kind of ['allow', 'when'] as const) {
    const [added, own] = [guards[kind], table.options[kind]?.[operation]];
    if (added === undefined) continue;
    const both = (context: Caller & { readonly item: Row }): boolean =>
      (own?.(context as never) ?? own === undefined) &&
      added({ ...context, params: context.item ? { id: textOf(context.item.id) } : {} });
    table.options = { ...table.options, [kind]: { ...table.options[kind], [operation]: both } };
  }
}

/** `resources` has each table with the `load` that its resource shows to the user. */
export function mount(resources: ReadonlyMap<Table, unknown>, host: Host): Mounted {
  const tables = [...resources.keys()];
  const all = new Map(tables.map((table) => [table, place(table)]));
  const placedAs = (table: Table): Placed => all.get(table) ?? place(table);
  const byKind = new Map([...all.values()].map((placed) => [placed.table.options.name, placed]));
  const byLoad = new Map([...resources].map(([table, load]) => [load, placedAs(table)]));
  const names = new Set([
    ...host.transitions.map(({ name }) => name),
    ...tables.flatMap(({ names: own }) => Object.values(own)),
  ]);
  const paths = new Set(host.transitions.map(({ href = '' }) => href));
  const ownHome = host.transitions.find((each) => /^\/(?:\{\?.*)?$/.test(each.href ?? '') && verbOf(each) === 'read');
  const home = ownHome?.name ?? claim('home', names);

  const entries: Entry[] = [...all.values()].flatMap((placed) => {
    const { table, onRows, onPage } = placed;
    requireFillable(table);
    const { list } = table.names;
    const own = ownEntries(
      placed,
      table.has.has('list') || host.transitions.some(({ name }) => name === list) ? list : home,
    );
    onRows.push(
      ...own.filter(({ transition }) => hasTarget(transition, 'item')).map(({ transition }) => transition.name),
    );
    if (!table.has.has('read')) return own;
    const below = {
      placed,
      placedAs,
      pathFor: (word: string) => claim(`${table.path}/{id}/${word}`, paths),
      nameFor: (name: string) => claim(name, names),
    };
    const downloads = downloadEntries(below);
    onPage.push(...downloads.map(({ transition }) => transition.name));
    return [...own, ...downloads, ...table.many.flatMap((many) => manyEntries(below, many)), ...referrerEntries(below)];
  });
  if (ownHome === undefined) {
    const lists = tables.filter(({ has, under }) => has.has('list') && !under).map((table) => table.names.list);
    entries.unshift({
      transition: { name: home, href: '/', prompt: host.say('resource.home'), target: 'menu' },
      guards: {},
      handler: async () => ({ content: host.say('resource.welcome'), actions: lists }),
    });
  }

  const rowsOf = new Map<string, Placed>();
  const given = host.transitions.map((transition): Transition => {
    const placed = byKind.get(transition.kind ?? '');
    if (
      !placed ||
      !hasTarget(transition, 'item') ||
      !transition.href?.includes('{id}') ||
      transition.paging ||
      transition.returns === 'collection'
    )
      return transition;
    rowsOf.set(transition.name, placed);
    placed.onRows.push(transition.name);
    return { ...addressing(placed.table), ...needingUser(placed.table), ...transition };
  });
  const byName = new Map(entries.map((entry) => [entry.transition.name, entry]));

  const operations = new Map(
    [...all.values()].flatMap((placed) =>
      [...placed.table.has].map((operation) => [placed.table.names[operation], { placed, operation }] as const),
    ),
  );

  const made = entries.map(({ transition }) => transition);
  const writes = new Map(
    [...given, ...made].filter((each) => verbOf(each) !== 'read').map((each) => [each.name, each]),
  );

  const register: Mounted['register'] = (name, registration) => {
    const stated = (registration?.guards ?? {}) as RowGuards;
    const loader = stated.load ? byLoad.get(stated.load) : rowsOf.get(name);
    const entry = byName.get(name);
    const write = writes.get(name);
    const versioned = write && !entry && loader && versioning(loader.table);
    const guards = loader ? { ...versioned, ...stated, ...loader.loading } : stated;
    const own = operations.get(name);
    if (own && (guards.load ?? own.placed.loading.load) === own.placed.loading.load)
      adopt(own.placed.table, own.operation, guards);
    const all = entry ? combined(entry.guards, guards) : guards;
    // The seam where handlers that know their rows meet a server that does not.
    const theirs = registration?.handler as Entry['handler'];
    const table = (loader ?? own?.placed)?.table;
    const isOnRow = table && all.load === placedAs(table).loading.load;
    const handler = theirs && write && isOnRow ? updating(table, write, all, theirs) : (theirs ?? entry?.handler);
    return handler && ({ guards: all, handler } as unknown as Registration);
  };
  return {
    transitions: ownHome ? [...given, ...made] : [...made, ...given],
    kinds: Object.fromEntries(tables.flatMap(kindsOf)),
    related: relatedOf(tables),
    register,
  };
}
