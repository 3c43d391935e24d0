// `defineResource`: a short way to write the transitions, the kind and the handlers of one table.

import type { RequestContext } from '../server/setup/handler-types.js';
import { type Host, MOUNT, type Mountable, type Mounted, type Typed } from '../server/setup/resources.js';
import type { Row } from '../transitions/model.js';
import { linkTables } from './model/relations.js';
import { type Table, tableOf } from './model/table.js';
import { mount } from './mount/mount.js';
import type { ItemOf, Operation, PluralOf, ResourceOptions, TransitionsOf } from './options.js';
import { loadOne } from './read/items.js';

/** What `defineResource` gives, for the `resources` of a service. */
export interface Resource<Item = Row, User = unknown, Transitions = never, Name = string>
  extends Typed<Transitions, Name, Item, User> {
  /** The guard `load` of its rows: the one that `params.id` names, if this caller's `scope` and `allow.read` admit it. */
  readonly load: (context: RequestContext<User, { readonly id: unknown }>) => Promise<Item | undefined>;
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
>(
  given: ResourceOptions<Stored, User, Transaction, Children> & {
    readonly name: Name;
    readonly plural?: Plural;
    readonly only?: readonly Only[];
  },
): Resource<
  ItemOf<Stored, Children>,
  User,
  TransitionsOf<NoInfer<Name>, NoInfer<Plural>, NoInfer<Only>, Stored, Children>,
  Name
> {
  // The seam where the inferred types meet a runtime that knows rows only as data.
  const options = given as unknown as ResourceOptions;
  const load = (context: RequestContext<unknown, { readonly id: unknown }>): Promise<unknown> =>
    loadOne(entry.table, context, context.params.id);
  const entry = { options, table: tableOf(options), load };
  const resource = { [MOUNT]: mountAll, load };
  DEFINED.set(resource, entry);
  return resource as never;
}
