// `defineResource`: a short way to write the transitions, the kind and the handlers of one table.

import type { RequestContext } from '../server/setup/handler-types.js';
import { type Host, MOUNT, type Mountable, type Mounted, type Typed } from '../server/setup/resources.js';
import type { Row } from '../transitions/model.js';
import { linkTables } from './model/relations.js';
import type { Table } from './model/table.js';
import { tableOf } from './model/table-of.js';
import { mount } from './mount/mount.js';
import type { ItemOf, MadeTransitions, Operation, PluralOf, ResourceOptions, SpeltStated } from './options.js';
import { loadOne } from './read/items.js';
import { update } from './write/update.js';

/** What `defineResource` gives, for the `resources` of a service. */
export interface Resource<Item = Row, User = unknown, Transitions = never, Name = string>
  extends Typed<Transitions, Name, Item, User> {
  /** The guard `load` of its rows: the one that `params.id` names, if this caller's `scope` and `allow.read` admit it. */
  readonly load: (context: RequestContext<User, { readonly id: unknown }>) => Promise<Item | undefined>;
  /**
   * Sets columns of the `item` that the handler of a write was given, as an edit does: under a lock, with that
   * transition's guards and version checked again, and with the hooks. Gives the row as it is then.
   */
  readonly update: (item: Item, values: Partial<Item>) => Promise<Item>;
}

/** Each resource's options, and its table in the service that it joined last. */
const DEFINED = new WeakMap<Mountable, { readonly options: ResourceOptions; table: Table; readonly load: unknown }>();

function mountAll(all: readonly Mountable[], host: Host): Mounted {
  const entries = all.flatMap((resource) => DEFINED.get(resource) ?? []);
  for (const entry of entries) entry.table = tableOf(entry.options, host);
  linkTables(entries.map(({ table }) => table));
  return mount(new Map(entries.map(({ table, load }) => [table, load])), host);
}

/**
 * Declares a table's list, and the reading, adding, editing and removing of its rows.
 * @example
 * const notes = defineResource({ name: 'note', store: db.table('note'), fields: ['title', 'body'] });
 * const service = createService({ resources: [notes] });
 */
export function defineResource<
  const Name extends string,
  Stored extends object = Row,
  User = unknown,
  Transaction = unknown,
  Children = unknown,
  const Plural extends string = PluralOf<Name>,
  const Only extends Operation = Operation,
  const Given = unknown,
  const Path extends string = '/',
  Lists extends string = never,
>(
  given: ResourceOptions<Stored, User, Transaction, Children, Lists> & {
    readonly name: Name;
    readonly plural?: Plural;
    readonly only?: readonly Only[];
    readonly path?: Path;
    readonly transitions?: Given & NoInfer<SpeltStated<Given>>;
  },
): Resource<
  ItemOf<Stored, Children>,
  User,
  MadeTransitions<
    NoInfer<Name>,
    NoInfer<Plural>,
    NoInfer<Only>,
    Stored,
    Children,
    NoInfer<Given>,
    NoInfer<Path>,
    NoInfer<Lists>
  >,
  Name
> {
  // The seam where the inferred types meet a runtime that knows rows only as data.
  const options = given as unknown as ResourceOptions;
  const load = (context: RequestContext<unknown, { readonly id: unknown }>): Promise<unknown> =>
    loadOne(entry.table, context, context.params.id);
  const entry = { options, table: tableOf(options), load };
  const resource = { [MOUNT]: mountAll, load, update: (item: Row, values: Row) => update(entry.table, item, values) };
  DEFINED.set(resource, entry);
  return resource as never;
}
