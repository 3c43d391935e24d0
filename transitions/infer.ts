// Types that follow from a table of transitions, with no code generation.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Field, Input, Kind, Scalar, Transition } from './model.js';

type Flatten<T> = { [Key in keyof T]: T[Key] } & {};

/** The names in a table of transitions. */
export type NameOf<T extends readonly Transition[]> = T[number]['name'];

/** One transition of a table. A table that was loaded from a file knows no names. */
export type Named<T extends readonly Transition[], Name> =
  string extends NameOf<T> ? Transition : Extract<T[number], { name: Name }>;

type IsWrite<One> = One extends { action: 'append' | 'replace' | 'update' | 'diff' | 'remove' } | { type: 'unsafe' }
  ? One
  : never;

/** The safe transitions of a table. */
export type Reads<T extends readonly Transition[]> = Exclude<T[number], IsWrite<T[number]>>;

type Bare<Variable> = Variable extends `${infer Name}${'*' | `:${string}`}` ? Name : Variable;
type Listed<Text> = Text extends `${infer First},${infer Rest}` ? Bare<First> | Listed<Rest> : Bare<Text>;
type Variables<Href> = Href extends `${string}{${infer Expression}}${infer Rest}`
  ?
      | Listed<Expression extends `${'+' | '#' | '.' | '/' | ';' | '?' | '&'}${infer Names}` ? Names : Expression>
      | Variables<Rest>
  : never;
type PathOf<Href> = Href extends `${infer Path}{?${string}`
  ? Path
  : Href extends `${infer Path}?${string}`
    ? Path
    : Href;
type HrefOf<One> = One extends { href: infer Href } ? Href : never;
type PathVariables<One> = Variables<PathOf<HrefOf<One>>> & string;
type QueryVariables<One> = Exclude<Variables<HrefOf<One>> & string, PathVariables<One>>;
type IsLoose<One extends Transition> = string extends One['name'] ? true : false;

type ParamOf<One, Name> = One extends { params: readonly (infer Each)[] } ? Extract<Each, { name: Name }> : never;

/** The variables of a transition's path: text, unless `params` gives one a type. */
export type Params<One extends Transition> =
  IsLoose<One> extends true
    ? Record<string, string>
    : {
        [Name in PathVariables<One>]: [ParamOf<One, Name>] extends [never]
          ? string
          : ValueOf<ParamOf<One, Name>, unknown, 'handled'>;
      };

type Filler = Scalar | bigint | Date | { toHexString(): string };

/** What fills the template of `To` in a request to `From`, whose own parameters need not be repeated. */
export type Fill<To extends Transition, From extends Transition> =
  IsLoose<To> extends true
    ? object
    : Flatten<
        { readonly [Name in Exclude<PathVariables<To>, PathVariables<From> | `${string}.${string}`>]: Filler } & {
          readonly [Name in PathVariables<To> | QueryVariables<To>]?: Filler | null;
        }
      >;

type OptionValue<Entry> = Entry extends Scalar
  ? Entry
  : Entry extends { value: infer Value }
    ? Value
    : Entry extends { text: infer Text }
      ? Text
      : never;
type ListOf<Source> = Source extends (...args: never[]) => infer Result
  ? Awaited<Result>
  : Source extends { find: (...args: never[]) => infer Found; search: unknown }
    ? Awaited<Found>
    : Source;
/** Where the list's type does not say, its values may be numbers. */
type RelatedValue<Lists, List, Property> = List extends keyof Lists
  ? ListOf<Lists[List]> extends readonly (infer Entry)[]
    ? Property extends keyof Entry
      ? unknown extends Entry[Property]
        ? string | number
        : AsOption<NonNullable<Entry[Property]>>
      : string | number
    : string | number
  : string | number;
type AsOption<Value> = Value extends Scalar ? Value : string;

type Selected<One, Lists> = One extends { suggest: readonly (infer Entry)[] }
  ? OptionValue<Entry>
  : One extends { suggest: { related: infer List; value: infer Property } }
    ? RelatedValue<Lists, List, Property>
    : string;

/** A client knows nothing of the related lists. */
type ClientSide = Record<string, Record<string, Scalar>[]> & { readonly _client: [] };

type Single<One, Lists> = One extends { type: 'number' | 'integer' }
  ? number | (One extends { alsoTakes: 'digits' } ? string : never)
  : One extends { type: 'boolean' }
    ? boolean
    : One extends { type: 'file' }
      ? File
      : One extends { type: 'select' }
        ? Selected<One, Lists>
        : string;

/** A client may give a `Date` or a number where a handler gets text. */
type Accepted<One, Lists> =
  | Single<One, Lists>
  | ([One, Lists] extends [{ type: 'date' | 'datetime' }, ClientSide] ? Date : never)
  | ([One, Lists] extends [{ type: 'decimal' }, ClientSide] ? number | bigint : never);
/** A list replaces the whole, so its lines are never patches. */
type LineMode<Lists, Mode> = Mode extends 'patch' ? (Lists extends ClientSide ? 'sent' : 'handled') : Mode;
type ValueOf<One, Lists, Mode> = One extends { inputs: readonly (infer Each)[] }
  ? One extends { multiple: true }
    ? Nested<Entries<Each, Lists, LineMode<Lists, Mode>>>[]
    : Nested<Entries<Each, Lists, Mode>>
  : One extends { multiple: true }
    ? Accepted<One, Lists>[]
    : Accepted<One, Lists>;
type IsRequired<One> = One extends { required: true }
  ? true
  : One extends { minItems: infer Least }
    ? 0 extends Least
      ? false
      : true
    : false;
type HasDefault<One> = One extends { value: infer Value }
  ? Value extends '' | `${string}{${string}}${string}`
    ? false
    : true
  : false;

interface Entry {
  name: string;
  value: unknown;
  always: boolean;
}

type Entries<One, Lists, Mode> = One extends Input
  ? string extends One['name']
    ? { name: string; value: One extends { inputs: unknown } ? unknown : ValueOf<One, Lists, Mode>; always: false }
    : {
        name: One['name'];
        value:
          | ValueOf<One, Lists, Mode>
          | (Mode extends 'patch' ? (IsRequired<One> extends true ? never : null) : never);
        always: Mode extends 'handled'
          ? IsRequired<One> extends true
            ? true
            : HasDefault<One>
          : Mode extends 'sent'
            ? IsRequired<One> extends true
              ? One extends { value: unknown }
                ? false
                : true
              : false
            : false;
      }
  : never;

type Head<Name> = Name extends `${infer First}.${string}` ? First : Name;
type Below<All, Key extends string> = All extends {
  name: `${Key}.${infer Rest}`;
  value: infer Value;
  always: infer Always extends boolean;
}
  ? { name: Rest; value: Value; always: Always }
  : never;
type At<All extends Entry, Key extends string> = [Extract<All, { name: Key }>] extends [never]
  ? Nested<Below<All, Key>>
  : Extract<All, { name: Key }>['value'];
type Always<All extends Entry> = Head<Extract<All, { always: true }>['name']>;
type Nested<All extends Entry> = Flatten<
  { [Key in Always<All>]: At<All, Key> } & { [Key in Exclude<Head<All['name']>, Always<All>>]?: At<All, Key> }
>;

type InputsOf<One> = One extends { inputs: readonly (infer Each)[] } ? Each : never;

type Strays<One, Shape> = One extends unknown ? Exclude<keyof One, keyof Shape> : never;

type InputStrays<Each, Depth extends unknown[] = []> = [Each] extends [never]
  ? never
  : Strays<Each, Input> | (Depth['length'] extends 4 ? never : InputStrays<InputsOf<Each>, [...Depth, 0]>);

/**
 * A table as it was written. The compiler looks for misspelt properties only where it is not inferring,
 * so a table that has one is held against the plain type instead.
 */
export type Spelt<T extends readonly Transition[]> = [
  Strays<T[number], Transition> | InputStrays<InputsOf<T[number]> | ParamOf<T[number], string>>,
] extends [never]
  ? T
  : readonly Transition[];

type OwnNames<Each> = Each extends Input ? Each['name'] : never;
type WholeNames<Each> = Each extends Input
  ?
      | Each['name']
      | (Each extends { inputs: readonly (infer Inner)[] }
          ? Each extends { multiple: true }
            ? `${Each['name']}.${number}` | `${Each['name']}.${number}.${WholeNames<Inner>}`
            : `${Each['name']}.${WholeNames<Inner>}`
          : never)
  : never;
type SchemaNames<One> = One extends { schema: infer Schema extends StandardSchemaV1 }
  ? keyof StandardSchemaV1.InferInput<Schema> & string
  : never;

/** The names of a transition's inputs. */
export type InputName<One extends Transition> =
  IsLoose<One> extends true ? string : OwnNames<InputsOf<One>> | SchemaNames<One>;

/** What an error can be about: an input or, as in `lines.0.quantity`, a part of one. */
export type ErrorName<One extends Transition> =
  IsLoose<One> extends true ? string : WholeNames<InputsOf<One>> | SchemaNames<One> | `${SchemaNames<One>}.${string}`;

/** The other safe transitions on a safe transition's path: its search forms. */
type Siblings<T extends readonly Transition[], One extends Transition> = [IsWrite<One>] extends [never]
  ? Reads<T> extends infer Other
    ? Other extends Transition
      ? PathOf<HrefOf<Other>> extends PathOf<HrefOf<One>>
        ? Other
        : never
      : never
    : never
  : never;

/** The checked input that a handler gets. */
export type HandlerInput<T extends readonly Transition[], One extends Transition, Lists> =
  IsLoose<One> extends true
    ? Record<string, unknown>
    : One extends { schema: infer Schema extends StandardSchemaV1 }
      ? StandardSchemaV1.InferOutput<Schema>
      : Nested<
          | Entries<InputsOf<One>, Lists, One extends { action: 'diff' } ? 'patch' : 'handled'>
          | Entries<Exclude<InputsOf<Siblings<T, One>>, { name: InputName<One> }>, Lists, 'optional'>
        >;

/** The input that a client sends. A form that starts from a row needs only what changes. */
export type SentInput<One extends Transition> =
  IsLoose<One> extends true
    ? Record<string, unknown>
    : One extends { schema: infer Schema extends StandardSchemaV1 }
      ? One extends { action: 'diff' | 'replace' | 'update' }
        ? Partial<StandardSchemaV1.InferInput<Schema>>
        : StandardSchemaV1.InferInput<Schema>
      : Nested<
          Entries<InputsOf<One>, ClientSide, One extends { action: 'diff' | 'replace' | 'update' } ? 'patch' : 'sent'>
        >;

declare const DECLARED: unique symbol;

/** Marks kinds that came from `defineKinds`. No value has this property. */
export type Declared<Kinds> = { readonly [DECLARED]?: Kinds };

/** As `Spelt`, for kinds. */
export type SpeltKinds<Kinds extends Readonly<Record<string, Kind>>> = {
  readonly [Name in keyof Kinds]: { readonly [Key in Strays<Kinds[Name], Kind>]: never } & {
    readonly fields: readonly { readonly [Key in Strays<Kinds[Name]['fields'][number], Field>]?: never }[];
  };
};

/** What a driver or an ORM may give for a field of each type. */
interface StoredAs {
  number: number | bigint | `${number}` | { toFixed(): string };
  integer: number | bigint | `${number}`;
  decimal: string | number | bigint | { toFixed(): string };
  boolean: boolean | 0 | 1;
  date: string | Date;
  datetime: string | Date;
  json: unknown;
}

type Stored<Each, Kinds> = Each extends { kind: infer Name }
  ? RowOf<Kinds, Name>
  : Each extends { type: infer Type }
    ? Type extends keyof StoredAs
      ? StoredAs[Type]
      : string | { toHexString(): string }
    : unknown;

type InLists<One, Count, Made extends unknown[] = [0]> = Iterable<
  number extends Count ? unknown : Made['length'] extends Count | 32 ? One : InLists<One, Count, [...Made, 0]>
> &
  object;

type FieldEntries<Each, Kinds> = Each extends Field
  ? {
      name: Each['name'];
      value:
        | (Each extends { multiple: true }
            ? InLists<Stored<Each, Kinds>, Each extends { dimensions: infer Count } ? Count : 1>
            : Stored<Each, Kinds>)
        | (Each extends { required: true } ? never : null);
      always: Each extends { required: true } ? true : false;
    }
  : never;

/** A row of a kind, as a handler may give it. It may have more: that is not sent. */
type RowOf<Kinds, Name> = Name extends keyof Kinds
  ? Kinds[Name] extends { fields: readonly (infer Each)[] }
    ? StoredRow<FieldEntries<Each, Kinds>>
    : object
  : object;
type StoredAt<All extends Entry, Key extends string> = [Extract<All, { name: Key }>] extends [never]
  ? StoredRow<Below<All, Key>> | (Key extends Always<All> ? never : null)
  : Extract<All, { name: Key }>['value'];
type StoredRow<All extends Entry> = { readonly [Key in Always<All>]: StoredAt<All, Key> } & {
  readonly [Key in Exclude<Head<All['name']>, Always<All>>]?: StoredAt<All, Key>;
};

/** The `data` that the handler of a read may give. */
export type DataOf<One, Kinds> = One extends { kind: infer Name extends keyof Kinds }
  ? One extends { returns: 'resource' }
    ? RowOf<Kinds, Name>
    : One extends { returns: 'collection' } | { paging: string }
      ? Iterable<RowOf<Kinds, Name>>
      : RowOf<Kinds, Name> | Iterable<RowOf<Kinds, Name>>
  : object;
