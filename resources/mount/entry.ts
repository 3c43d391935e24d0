// One transition that a resource makes, with its guards and its handler.

import type { FileResult, Guards, Outcome, Result } from '../../server/setup/handler-types.js';
import type { Row, Transition } from '../../transitions/model.js';
import type { Table } from '../model/table.js';
import type { Caller, Operation } from '../options.js';
import { passes, scopeOf } from '../read/access.js';
import type { Listing } from '../read/list.js';
import { versionOf } from '../read/version.js';
import type { Writing } from '../write/writing.js';

type Leads = (name: string, params?: object) => Outcome;

export interface Context extends Omit<Listing, 'invalid'>, Writing {
  readonly item: Row;
  readonly params: Record<string, unknown>;
  readonly created: Leads;
  readonly updated: Leads;
  readonly removed: Leads;
  readonly file: (body: Uint8Array, options: { name: string; type: string }) => FileResult;
}

export type RowGuards = Guards<unknown, Record<string, unknown>, Row>;

export interface Entry {
  readonly transition: Transition;
  readonly guards: RowGuards;
  /** A search has none: it shares its list's. */
  readonly handler?: (context: Context) => Promise<Result | Outcome | FileResult>;
}

/** A resource in a service. */
export interface Placed {
  readonly table: Table;
  /** The guards that find its rows. All of its transitions share them, so that a page loads its row once. */
  readonly loading: Pick<RowGuards, 'load' | 'loadMany'>;
  /** The item transitions of its kind: its own, and then the service's. */
  readonly onRows: string[];
  /** What only a row's own page offers. */
  readonly onPage: (string | ((item: Row) => { name: string; params: Row }))[];
}

/** What it takes to put a transition below a resource's rows. */
export interface Below {
  readonly placed: Placed;
  /** A path below a row that nothing else has, and a transition's name likewise. */
  readonly pathFor: (word: string) => string;
  readonly nameFor: (name: string) => string;
  readonly placedAs: (table: Table) => Placed;
}

/** What a transition says of a path whose variable is the resource's key. */
export function addressing({ key }: Table, name = 'id'): Pick<Transition, 'params'> {
  return key.length > 1 ? { params: [{ name, multiple: true }] } : {};
}

export function needingUser(...tables: readonly Table[]): Pick<Transition, 'authentication'> {
  return tables.some(({ options, above, host }) => (options.scope ?? above?.options.scope) && host.identifies)
    ? { authentication: true }
    : {};
}

export function versioning(table: Table): Pick<RowGuards, 'version'> {
  return table.options.version === false ? {} : { version: ({ item }) => versionOf(table, item) };
}

/** With a scope there is always an `allow`: only a guarded link is checked before it is offered. */
export function guardsFor(table: Table, operation: Operation): Pick<RowGuards, 'allow' | 'when'> {
  const { allow, when, scope } = table.options;
  const isOpen = (caller: Caller): boolean => operation !== 'add' || scopeOf(table, caller) !== undefined;
  // `load` turns down a row that may not be read, so nothing is offered on one.
  const isRead = (caller: Caller, item: Row): boolean =>
    !['edit', 'remove'].includes(operation) || passes(table, 'allow', 'read', caller, item);
  return {
    ...((allow?.[operation] || allow?.read || scope) && {
      allow: (context) =>
        isOpen(context) && isRead(context, context.item) && passes(table, 'allow', operation, context, context.item),
    }),
    ...(when?.[operation] && { when: (context) => passes(table, 'when', operation, context, context.item) }),
  };
}
