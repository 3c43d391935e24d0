// What `defineResource` takes, and the types that follow from it.

import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Awaitable, RequestContext } from '../server/setup/handler-types.js';
import type { Field, Input, Row, Transition } from '../transitions/model.js';
import type { Store, StoreRefusal } from './store.js';

export const OPERATIONS = ['list', 'read', 'add', 'edit', 'remove'] as const;
export type Operation = (typeof OPERATIONS)[number];

type ColumnOf<Stored> = keyof Stored & string;

/** A column, with any property of an input or a field in place of what the store says. */
export type FieldOptions<Name = string> = { readonly name: Name } & Omit<Input, 'name' | 'type' | 'inputs'> &
  Pick<Field, 'link' | 'text' | 'show'> & { readonly type?: Input['type'] | Field['type'] };

type Fields<Stored> = 'all' | readonly (ColumnOf<Stored> | FieldOptions<ColumnOf<Stored>>)[];

export interface ChildOptions<Stored extends object = Row>
  extends Pick<Input, 'prompt' | 'description' | 'required' | 'minItems' | 'maxItems'> {
  readonly store: Store<Stored>;
  readonly fields: Fields<NoInfer<Stored>>;
  /** The column that holds the parent's key, where the store has no such foreign key or several. */
  readonly by?: ColumnOf<NoInfer<Stored>>;
}

export interface ManyOptions {
  /** The join table. */
  readonly store: Store<object>;
  /** Its column that holds this resource's key, where both of its foreign keys lead here. */
  readonly by?: string;
  readonly prompt?: string;
}

export const STATED = [
  'name',
  'prompt',
  'description',
  'done',
  'rel',
  'statuses',
  'examples',
  'requestHeaders',
  'responseHeaders',
  'extensions',
  'paging',
  'formats',
  'once',
  'bulk',
] as const;

/** What takes the place of the same properties of a transition that a resource makes. */
type Stated = Partial<Pick<Transition, (typeof STATED)[number]>>;

type StatedForm = Stated & {
  /** The fields, children and lists that its form takes: all that can be written, when absent. */
  readonly inputs?: readonly string[];
};

/** An inferred type takes any property, so each that is none of ours is ruled out by name. */
export type SpeltStated<Given> = {
  readonly [Each in keyof Given]: {
    readonly [Key in Exclude<keyof Given[Each], keyof (Each extends 'add' | 'edit' ? StatedForm : Stated)>]?: never;
  };
};

export type Caller<User = unknown> = Pick<RequestContext<User>, 'user' | 'request'>;

type ItemGuard<User, Item> = (context: Caller<User> & { readonly item: Item }) => boolean;

interface ByOperation<User, Item> {
  readonly list?: (context: Caller<User>) => boolean;
  readonly read?: ItemGuard<User, Item>;
  readonly add?: (context: Caller<User>) => boolean;
  readonly edit?: ItemGuard<User, Item>;
  readonly remove?: ItemGuard<User, Item>;
}

export interface HookContext<User = unknown, Whole = Row, Transaction = unknown> extends Caller<User> {
  /** The whole row as it would be stored, with its children. */
  readonly row: Whole;
  /** The row as it is stored now. Undefined for a new one. */
  readonly old: Whole | undefined;
  /** Refuses the write with an error on a field, such as `lines.0.quantity`. Nothing is stored. */
  readonly invalid: (name: string, detail: string, code?: string) => never;
  readonly transaction: Transaction;
}

type Whole<Stored, Children> = Stored & { readonly [Name in keyof Children]: readonly Children[Name][] };

/** A row as guards and handlers get it. */
export type ItemOf<Stored, Children> = Whole<Stored, Children> & { readonly id: string | number };

export interface ResourceOptions<
  Stored extends object = Row,
  User = unknown,
  Transaction = unknown,
  Children = Readonly<Record<string, Row>>,
  Lists extends string = string,
> {
  /** What one row is, as in `track`. It names the kind and the transitions. */
  readonly name: string;
  /** `name` with s, es or ies when absent. */
  readonly plural?: string;
  /** The list's path. `/` and the plural when absent. A variable, as in `/tasks/{task_id}/notes`, is a foreign key. */
  readonly path?: string;
  /** What the list is called. */
  readonly prompt?: string;
  readonly description?: string;
  readonly store: Store<Stored, Transaction>;
  /** The columns to send and take. The key is always among them. */
  readonly fields: Fields<NoInfer<Stored>>;
  /** The field that names a row. When absent, a guess from the fields' names. */
  readonly title?: ColumnOf<NoInfer<Stored>>;
  /** The fields that `?q=` looks in. */
  readonly search?: readonly ColumnOf<NoInfer<Stored>>[];
  /** The fields, and the lists of `many`, that the list can be narrowed by. */
  readonly filter?: readonly (ColumnOf<NoInfer<Stored>> | NoInfer<Lists>)[];
  /** The fields that the list can be sorted by: all that have an order, when absent. */
  readonly sort?: false | readonly ColumnOf<NoInfer<Stored>>[];
  /** The list's order when none is asked for, as in `['-created']`. By the key when absent. */
  readonly order?: readonly (ColumnOf<NoInfer<Stored>> | `-${ColumnOf<NoInfer<Stored>>}`)[];
  /** Rows of other stores that are edited with this one, as lists of objects. */
  readonly children?: { readonly [Name in keyof Children]: ChildOptions<Children[Name] & object> };
  /** Lists of other rows' keys, each through a join table. */
  readonly many?: Readonly<Record<Lists, Store<object> | ManyOptions>>;
  readonly only?: readonly Operation[];
  /** Properties of its transitions, in place of those that it would give them. */
  readonly transitions?: { readonly [Each in Operation]?: Each extends 'add' | 'edit' ? StatedForm : Stated };
  readonly allow?: ByOperation<User, ItemOf<NoInfer<Stored>, NoInfer<Children>>>;
  readonly when?: ByOperation<User, ItemOf<NoInfer<Stored>, NoInfer<Children>>>;
  /** The values that this caller's rows have. Only `{}` is all rows. An array is any of its values. */
  readonly scope?: (context: Caller<User>) => { readonly [Name in keyof NoInfer<Stored>]?: unknown } | undefined | null;
  /** May return values to set. */
  readonly beforeSave?: (
    context: HookContext<User, Whole<NoInfer<Stored>, NoInfer<Children>>, NoInfer<Transaction>>,
    // biome-ignore lint/suspicious/noConfusingVoidType: a hook that only checks has no return statement.
  ) => Awaitable<Partial<Whole<NoInfer<Stored>, NoInfer<Children>>> | undefined | void>;
  readonly afterSave?: (
    context: HookContext<User, Whole<NoInfer<Stored>, NoInfer<Children>>, NoInfer<Transaction>>,
  ) => unknown;
  readonly beforeRemove?: (
    context: HookContext<User, Whole<NoInfer<Stored>, NoInfer<Children>>, NoInfer<Transaction>>,
  ) => unknown;
  /** Hears of a write that the store refuses, and may throw an answer of its own. */
  readonly onRefusal?: (
    context: Caller<User> & Pick<HookContext, 'invalid'> & Pick<StoreRefusal, 'reason' | 'columns'>,
  ) => unknown;
  /** False turns each of these off. */
  readonly menu?: boolean;
  readonly export?: boolean;
  readonly bulk?: boolean;
  readonly once?: boolean;
  /** False turns versions off, and `required` refuses an edit or a removal that names none. */
  readonly version?: boolean | 'required';
  /** An integer column that each edit adds one to. It is the row's version, in place of a digest. */
  readonly versionColumn?: ColumnOf<NoInfer<Stored>>;
}

type Vowel = 'a' | 'e' | 'i' | 'o' | 'u';

/** As `pluralOf` and `pascal` in `model/names.ts`. */
export type PluralOf<Name extends string> = Name extends `${string}${'s' | 'x' | 'z' | 'ch' | 'sh'}`
  ? `${Name}es`
  : Name extends `${string}${Vowel}y`
    ? `${Name}s`
    : Name extends `${infer Stem}y`
      ? `${Stem}ies`
      : `${Name}s`;

type Pascal<Name extends string> = Name extends `${infer First}_${infer Rest}`
  ? `${Pascal<First>}${Pascal<Rest>}`
  : Name extends `${infer First}-${infer Rest}`
    ? `${Pascal<First>}${Pascal<Rest>}`
    : Capitalize<Name>;

type Taking<Values> = StandardSchemaV1<Partial<Values>>;

/** A line is sent without its parent's key, and a list as its rows' keys. */
type Sent<Stored, Children, Lists extends string> = Whole<
  Stored,
  { [Name in keyof Children]: Partial<Children[Name]> & { readonly key?: string } }
> &
  Record<Lists, readonly (string | number)[]>;

type NameIn<Given, Each extends Operation, Usual extends string> = Given extends {
  readonly [_ in Each]: { readonly name: infer Name extends string };
}
  ? Name
  : `${Each}${Pascal<Usual>}`;

/** Of a path, only its variable matters to the types. */
type Above<Path> = Path extends `${string}{${infer Variable}}${string}` ? `/{${Variable}}/` : '/';

export type MadeTransitions<
  Name extends string,
  Plural extends string,
  Only extends Operation,
  Stored,
  Children,
  Given,
  Path,
  Lists extends string,
> = {
  list: {
    name: NameIn<Given, 'list', Plural>;
    href: Above<Path>;
    kind: Name;
    paging: 'both';
    sort: string[];
    schema: Taking<Row>;
  };
  read: { name: NameIn<Given, 'read', Name>; href: `${Above<Path>}{id}`; kind: Name; target: 'item' };
  add: {
    name: NameIn<Given, 'add', Name>;
    href: Above<Path>;
    kind: Name;
    action: 'append';
    schema: Taking<Sent<Stored, Children, Lists>>;
  };
  edit: {
    name: NameIn<Given, 'edit', Name>;
    href: `${Above<Path>}{id}`;
    kind: Name;
    action: 'diff';
    schema: Taking<Sent<Stored, Children, Lists>>;
  };
  remove: { name: NameIn<Given, 'remove', Name>; href: `${Above<Path>}{id}`; kind: Name; action: 'remove'; bulk: true };
}[Only];
