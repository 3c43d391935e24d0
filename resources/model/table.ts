// A resource, worked out: its names, its fields, its children and the lists that it has through join tables.

import type { Host } from '../../server/setup/resources.js';
import type { Sort } from '../../transitions/document.js';
import type { ChildOptions, Operation, ResourceOptions } from '../options.js';
import type { Column, ForeignKey, Store } from '../store.js';
import type { Slot } from './slots.js';

/** A foreign key whose columns are listed, and that leads to a resource. */
export interface Reference {
  readonly key: ForeignKey;
  readonly target: Table;
  readonly slots: readonly Slot[];
  /** The field that holds the title of the row that it leads to. A key of several columns has none. */
  readonly label: string | undefined;
}

/** Some columns of a store: a resource's own, or those of its lines. */
export interface Shape {
  readonly store: Store;
  readonly slots: readonly Slot[];
  /** The names that its items have. */
  readonly taken: Set<string>;
  readonly references: Reference[];
}

export interface Child extends Shape {
  readonly name: string;
  readonly options: ChildOptions;
  /** Leads from a line to its parent. */
  readonly parent: ForeignKey;
  /** The columns that tell the lines of one parent apart, and the hidden input that holds them. */
  readonly lineKey: readonly string[];
  readonly hidden: string;
}

export interface Many {
  readonly name: string;
  readonly prompt: string;
  readonly label: string;
  readonly through: Store;
  /** The join table's column for this resource, and the column here that it holds. */
  readonly ours: string;
  readonly here: string;
  /** The same for the other side. */
  readonly theirs: string;
  readonly there: string;
  /** What `theirs` holds. */
  readonly entry: Column;
  readonly to: string;
  target?: Table;
  /** The name of the transition that lists its rows, if `there` is their key. */
  list?: string;
}

/** A foreign key that leads to a resource, from a store of the service. */
export interface Referrer {
  readonly key: ForeignKey;
  readonly store: Store;
  /** Its rows are the lines or the list of the resource that it leads to. */
  readonly isOwned: boolean;
  /** The resource of that store, if it has one. */
  readonly table?: Table;
  /** Else the resource whose lines or lists its rows are, and the foreign key that leads there. */
  readonly owner?: { readonly table: Table } & Pick<ForeignKey, 'columns' | 'keys'>;
}

export interface Table extends Shape {
  /** With the guards that `.on` has added. */
  options: ResourceOptions;
  readonly host: Pick<Host, 'say' | 'identifies'>;
  /** How messages to the programmer call it. */
  readonly what: string;
  readonly path: string;
  /** The foreign key that is the variable of its path, if that has one, and the resource that it leads to. */
  readonly under: Slot | undefined;
  above?: Table;
  readonly prompt: string;
  readonly names: Readonly<Record<Operation, string>>;
  readonly has: ReadonlySet<Operation>;
  /** The columns that `{id}` stands for. None if its rows can only be listed. */
  readonly key: readonly string[];
  readonly title: Slot | undefined;
  readonly search: readonly Slot[];
  readonly filter: readonly (Slot | Many)[];
  readonly sort: readonly Slot[];
  readonly order: readonly Sort[];
  readonly children: readonly Child[];
  readonly many: readonly Many[];
  /** The foreign keys that lead to its store, or to any other. */
  referrersOf: (store: string) => readonly Referrer[];
}
