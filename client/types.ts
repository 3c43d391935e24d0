// The client as its users see it.
import type { Option, Progress, RuntimeDocument } from '../transitions/document.js';
import type { Named, NameOf, Params, SentInput } from '../transitions/infer.js';
import type { Row, Scalar, Transition } from '../transitions/model.js';
import type { RowOutcome } from './actions/bulk.js';
import type { OfferedAction } from './actions/offer.js';
import type { DescriptionOptions, DescriptionSource } from './descriptions/entrance.js';
import type { SporeMethod } from './descriptions/spore/method.js';
import type { ClientError } from './error.js';
import type { CallOptions, ConnectionOptions } from './options.js';
import type { PluginSelector, RequestPlugin } from './plugins/plugin.js';
import type { Download } from './transport/download.js';

/** A service's transitions, as `defineTransitions` types them. */
export type Table = readonly Transition[];

// biome-ignore-start lint/suspicious/noEmptyInterface: plugins add their methods to these by declaration merging
/** The methods that plugins add to clients. Declare yours with `declare module 'westl/client'`. */
export interface ClientExtensions {}
/** The methods that plugins add to pages. */
export interface PageExtensions {}
/** The methods that plugins add to pages, rows and embedded resources alike. */
export interface ResourceExtensions {}
// biome-ignore-end lint/suspicious/noEmptyInterface: as above

/** Middleware and methods that can be switched on and off together. */
export interface Plugin extends RequestPlugin {
  /** Each function gives the methods to add to the object that it is handed. */
  readonly extend?: {
    /** For clients. */
    readonly client?: (client: Client) => object;
    /** For pages. */
    readonly page?: (page: Page) => object;
    /** For pages, rows and embedded resources. */
    readonly resource?: (resource: Resource) => object;
  };
}

/** The options of `createClient`. */
export interface ClientOptions extends ConnectionOptions {
  /** Their middleware runs in this order, outermost first, unless `before` and `after` say otherwise. */
  readonly plugins?: readonly Plugin[];
}

/** What clients, pages and rows know of plugins. */
export interface Pluggable {
  /** Every plugin, each with its state here. */
  readonly plugins: readonly (Plugin & { readonly enabled: boolean })[];
  /** A copy with these plugins on. Whatever is reached from the copy inherits that. */
  using(...plugins: PluginSelector[]): this;
  /** A copy with these plugins off. */
  omitting(...plugins: PluginSelector[]): this;
}

/** A variable of the path takes any single value, unless `params` gives it a type other than text. */
type PathInput<One extends Transition> = {
  readonly [Name in keyof Params<One>]?: string extends Params<One>[Name] ? Scalar : Params<One>[Name];
};

/** Names such as `lines.0.quantity`, which change single lines of an edit form. */
type LineChanges<One extends Transition, Input = SentInput<One>> = One extends { action: 'diff' | 'replace' | 'update' }
  ? {
      readonly [Name in keyof Input & string as NonNullable<Input[Name]> extends readonly Row[]
        ? `${Name}.${number}` | `${Name}.${number}.${string}`
        : never]?: unknown;
    }
  : unknown;

/** A field to sort by, with a minus before it for a descending order, or several such. */
type Order<Field extends string = string> = Field | `-${Field}` | readonly (Field | `-${Field}`)[];

type Listing<One extends Transition> = (One extends { sort: readonly (infer Field extends string)[] }
  ? { readonly _sort?: Order<Field> }
  : unknown) &
  (One extends { paging: string } ? { readonly _limit?: number } : unknown);

/** The names of the transitions that have a trait, or any name where the table is not known. */
type NameWith<T extends Table, Trait> =
  string extends NameOf<T> ? NameOf<T> : Extract<T[number], Trait>['name'] & NameOf<T>;

/** A page has its URLs filled in already; a description leaves their variables to the caller. */
type InputOf<One extends Transition> = string extends One['name']
  ? object
  : SentInput<One> & PathInput<One> & LineChanges<One> & Listing<One> extends infer Input
    ? keyof Input extends never
      ? Record<string, never>
      : Input
    : never;

type Arguments<Input> =
  Record<never, never> extends Input ? [input?: Input, options?: CallOptions] : [input: Input, options?: CallOptions];

/** Something that has data and offers transitions: a page, one of its rows, or a resource embedded in either. */
export interface Resource<T extends Table = Table> extends Pluggable, ResourceExtensions {
  /** Its own URL, which a row may lack. */
  readonly url: string | undefined;
  /** Its own fields. A collection has its rows in `items`. */
  readonly data: Row;
  /** What is on offer, each with its form filled and its options listed. */
  readonly actions: readonly OfferedAction[];
  /** The URLs that it links to, by relation or by field. */
  readonly links: Readonly<Record<string, string>>;
  /** Whether a transition is on offer. */
  can(name: NameOf<T>): boolean;
  /** One transition with its inputs. If it is not on offer, the error names what is. */
  action(name: NameOf<T>): OfferedAction;
  /** A copy with the forms that it only links to read, so that `actions` has their own inputs and values. */
  withForms(options?: CallOptions): Promise<this>;
  /** The options of one input, fetched if the form only links to them. */
  optionsOf(name: NameOf<T>, input: string, options?: CallOptions): Promise<readonly Option[]>;
  /** The options of one input that match a text, best first. An input in a line is named as `lines.trackId`. */
  searchOptions(name: NameOf<T>, input: string, text: string, options?: CallOptions): Promise<readonly Option[]>;
  /** Checks the input, performs the transition, and gives the page that it leads to. */
  do<Name extends NameOf<T>>(name: Name, ...rest: Arguments<InputOf<Named<T, Name>>>): Promise<Page<T>>;
  /** Performs a read, and gives its answer as a stream. */
  download<Name extends NameOf<T>>(name: Name, ...rest: Arguments<InputOf<Named<T, Name>>>): Promise<Download>;
  /** Reads one of `links`, or the first safe transition with that relation. */
  follow(relation: string, options?: CallOptions): Promise<Page<T>>;
  /** The resources inside this one under a relation or an attribute. */
  embedded(name: string): readonly Resource<T>[];
}

/** What a bulk action did to one row. */
export interface BulkResult<T extends Table = Table> extends RowOutcome {
  /** The row as it was given. */
  readonly row: Resource<T>;
}

/** One answer of a service. */
export interface Page<T extends Table = Table> extends Resource<T>, PageExtensions {
  /** The resource that it shows, after any redirect and `Location`. */
  readonly url: string;
  /** Its heading, where the format has one. */
  readonly title: string | undefined;
  /** The rows of a collection, on this page of it. */
  readonly items: readonly Resource<T>[];
  /** The number of rows on all pages together, where the server tells it. */
  readonly total: number | undefined;
  /** How far the long work that it reports on has come. */
  readonly progress: Progress | undefined;
  /** The whole runtime document, the same whatever format it came in. */
  readonly document: RuntimeDocument;
  /** The HTTP status of the answer. */
  readonly status: number;
  /** The headers of the answer. */
  readonly headers: Headers;
  /** Parsed JSON, text or bytes; undefined if the answer had no body. */
  readonly body: unknown;
  /** The failure that `throwOnError: false` kept from being thrown. */
  readonly error: ClientError | undefined;
  /** This page and each next one. */
  pages(options?: CallOptions): AsyncGenerator<Page<T>, void>;
  /** The rows of this page and of each next one. */
  allItems(options?: CallOptions): AsyncGenerator<Resource<T>, void>;
  /** The first page of this list in another order, such as `['-price', 'name']`. `document.sort` has the fields. */
  sortBy(order: string | readonly string[], options?: CallOptions): Promise<Page<T>>;
  /** Every page of this list as one stream, under the same search and order. */
  export(format: 'csv' | 'json', options?: CallOptions): Promise<Download>;
  /** Performs one write on several rows, each under its own version. It gives a result for each, in order. */
  bulk<Name extends NameWith<T, { bulk: true | string }>>(
    name: Name,
    rows: readonly Resource<T>[],
    ...rest: Arguments<InputOf<Named<T, Name>>>
  ): Promise<BulkResult<T>[]>;
  /** This page as it is now. */
  reload(options?: CallOptions): Promise<Page<T>>;
  /** This page once it has changed. It waits until then, or until the signal ends it. */
  changed(options?: CallOptions): Promise<Page<T>>;
  /** The result of the long work that this page reports on. */
  finished(options?: CallOptions): Promise<Page<T>>;
  /** A copy that offers one more method, in an API that was entered by a SPORE description. */
  withMethod(name: string, method: SporeMethod): Page;
}

/** The way into any number of APIs. It holds no state but its cache and its cookies. */
export interface Client<T extends Table = Table> extends Pluggable, ClientExtensions {
  /** Reads the page at a URL. Its origin is the one that gets the credentials. */
  enter(url: string | URL, options?: CallOptions): Promise<Page<T>>;
  /** Gives the answer at a URL as a stream. Its origin is the one that gets the credentials. */
  download(url: string | URL, options?: CallOptions): Promise<Download>;
  /** Enters an API that has no hypermedia, by its OpenAPI, RestDoc, tree, SPORE, API Blueprint or WeSTL description. */
  enterDescription(source: DescriptionSource, options?: DescriptionOptions): Promise<Page<T>>;
}
