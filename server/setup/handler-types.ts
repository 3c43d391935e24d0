// What users write for each transition: its guards and its handler, what they are given and what they give back.
import type { IncomingMessage } from 'node:http';
import type { Progress, Sort } from '../../transitions/document.js';
import type {
  DataOf,
  ErrorName,
  Fill,
  HandlerInput,
  InputName,
  Named,
  NameOf,
  Params,
  Reads,
} from '../../transitions/infer.js';
import type { Content, Scalar, Transition } from '../../transitions/model.js';

export type Awaitable<T> = T | Promise<T>;

/** What is known of a request before anything is loaded. */
export interface RequestContext<User = unknown, Parameters = Record<string, string>> {
  /** The variables of the path. */
  readonly params: Parameters;
  /** What `identify` gave. */
  readonly user: User;
  readonly request: IncomingMessage;
}

type GuardContext<User, Parameters, Item> = RequestContext<User, Parameters> & {
  /** What `load` gave or, where a control is being offered, the row as the handler gave it. */
  readonly item: Item;
};

/**
 * The compiler settles a type at the first function that reads it, and takes `undefined` if nothing above gave one.
 * No value has the type `Repair`: it is there to put its name in the error that follows.
 */
export type TooLate<Settled, Repair> = [Settled] extends [undefined] ? Repair : never;

interface WriteLoadFirst {
  readonly writeLoadAboveWhatReadsItem: never;
}

/** What stands between a request and its handler. */
export interface Guards<User = unknown, Parameters = Record<string, string>, Item = unknown> {
  /** Finds the row that the request is about. Undefined or null is a 404. */
  readonly load?: (
    context: RequestContext<User, Parameters>,
  ) => Awaitable<Item | undefined | null> | TooLate<Item, WriteLoadFirst>;
  /** What `load` would give for each of `params`, in the same order. With it, a page's links cost one call. */
  readonly loadMany?: (
    context: RequestContext<User, readonly Parameters[]>,
  ) => Awaitable<readonly (NoInfer<Item> | undefined | null)[]>;
  /** Who may. False hides the control and refuses the request with 401 or 403. */
  readonly allow?: (context: GuardContext<User, Parameters, NoInfer<Item>>) => boolean;
  /** In what state. False hides the control and refuses the request with 409. */
  readonly when?: (context: GuardContext<User, Parameters, NoInfer<Item>>) => boolean;
  /**
   * The inputs that this caller's form goes without: their names, or the values that the handler gives them by itself.
   * They never reach the handler.
   */
  readonly omit?: (
    context: GuardContext<User, Parameters, NoInfer<Item>>,
  ) => readonly string[] | Readonly<Record<string, unknown>>;
  /** A value that changes whenever the row does. It makes `If-Match` and forms refuse a stale write with 412. */
  readonly version?: (context: GuardContext<User, Parameters, NoInfer<Item>>) => string | number | bigint | Date;
  /** Refuses a write that names no version with 428. */
  readonly requireVersion?: boolean;
}

/** A transition on offer, with parameters for its template and values for its form. */
type FilledOffer<T extends readonly Transition[]> = {
  [Name in NameOf<T>]: {
    readonly name: Name;
    readonly params?: Partial<Fill<Named<T, Name>, Named<T, Name>>>;
    readonly values?: { readonly [Input in InputName<Named<T, Name>>]?: unknown };
  };
}[NameOf<T>];

type ResponseHeaders = Readonly<Record<string, string | readonly string[]>>;

/** A time, also as a database writes it or as milliseconds since 1970. Null says that it is not known. */
type Moment = Date | string | number | null;

/** What the handler of a read gives. */
export interface Result<T extends readonly Transition[] = readonly Transition[], Data = object> {
  /** The row's title field, or else the transition's prompt, when absent. */
  readonly title?: string;
  readonly content?: Content | string;
  /** An array is a collection; an object is one resource. */
  readonly data?: Data | null;
  /** What is on offer, besides the menu. */
  readonly actions?: readonly (NameOf<T> | FilledOffer<T>)[];
  /** Lists for `suggest`, in place of the service's lists of the same names. */
  readonly related?: Readonly<Record<string, readonly object[]>>;
  /** The number of rows on all pages together. */
  readonly total?: number;
  /** The order that the rows are in when none is asked for, as in `['-created']`. A page marks that heading. */
  readonly order?: readonly string[];
  /** The cursors of the neighbouring pages, where there are any. */
  readonly next?: string | null;
  readonly prev?: string | null;
  /** Makes this the status resource of long work. */
  readonly progress?: Progress;
  /** When anything in this answer last changed for this caller, what is on offer included. It gives `Last-Modified`. */
  readonly lastModified?: Moment;
  /** `private, no-cache` when absent. */
  readonly cacheControl?: string;
  readonly headers?: ResponseHeaders;
}

/** A result as a handler may give it: drivers give a count as text or as a bigint. */
export interface GivenResult<T extends readonly Transition[] = readonly Transition[], Data = object>
  extends Omit<Result<T, Data>, 'total'> {
  readonly total?: number | bigint | string;
}

/** The part of a collection that a paged read is asked for. */
export interface Paging {
  readonly limit: number;
  /** How many rows to skip. It is 0 when there is a cursor. */
  readonly offset: number;
  /** A cursor that the handler gave earlier as `next` or `prev`. It comes from the caller, so check it. */
  readonly cursor: string | undefined;
  /** The page is one of an export, which needs no `total` if it has a `next`. */
  readonly isExport?: boolean;
  /** Cuts this page out of a list that is in memory, in the order that was asked for. */
  slice<Row>(rows: readonly Row[]): { data: Row[]; total: number };
}

export const OUTCOME = Symbol('outcome');

/** What `created`, `updated`, `removed`, `accepted` and `redirect` give, for the handler to return. */
export interface Outcome {
  readonly [OUTCOME]: 'created' | 'updated' | 'removed' | 'accepted' | 'redirect';
  readonly name: string;
  readonly params?: object;
  readonly headers?: ResponseHeaders;
  readonly query?: object;
}

interface LeadOptions {
  readonly headers?: ResponseHeaders;
  /** Parameters to add to the URL. An array repeats one, and null or undefined leaves it out. */
  readonly query?: Readonly<Record<string, Scalar | readonly Scalar[] | null | undefined>>;
}

export type FileBody = string | Uint8Array | ArrayBuffer | Blob | AsyncIterable<string | Uint8Array> | ReadableStream;

interface FileOptions {
  /** The media type. By default a `Blob`'s own, `text/plain` for text, and else `application/octet-stream`. */
  readonly type?: string;
  /** What to save it as. By default a `File`'s own name. */
  readonly name?: string;
  /** Lets a browser show it, in place of saving it. */
  readonly inline?: boolean;
  /** When it last changed. It gives `Last-Modified`. */
  readonly lastModified?: Moment;
}

export const FILE = Symbol('file');

/** What `file` gives, for the handler to return. */
export interface FileResult extends FileOptions {
  readonly [FILE]: FileBody;
}

interface FileTools {
  /** Sends text, bytes or a stream as they are. */
  readonly file: (body: FileBody, options?: FileOptions) => FileResult;
}

type Leads<T extends readonly Transition[], From extends Transition> = <Name extends Reads<T>['name']>(
  name: Name,
  ...rest: Record<never, never> extends Fill<Named<T, Name>, From>
    ? [params?: Fill<Named<T, Name>, From>, options?: LeadOptions]
    : [params: Fill<Named<T, Name>, From>, options?: LeadOptions]
) => Outcome;

interface CommonContext<T extends readonly Transition[], One extends Transition, User, Lists, Item>
  extends RequestContext<User, Params<One>> {
  /** The declared inputs, checked and typed. */
  readonly input: HandlerInput<T, One, Lists>;
  /** What `load` gave. */
  readonly item: Item;
  /** Refuses the request with 422 for a rule that only the handler can check. Each error shows on its field. */
  readonly invalid: {
    (errors: readonly { readonly name: ErrorName<One>; readonly detail: string; readonly code?: string }[]): never;
    (name: ErrorName<One>, detail: string, code?: string): never;
  };
  /** 303 to another resource, such as the result of long work. */
  readonly redirect: Leads<T, One>;
}

interface ReadTools<Page, Field extends string = string> {
  /** The part asked for, if the transition declares `paging`. */
  readonly page: Page;
  /** The order asked for, of the fields in the transition's `sort`. Empty if none was. */
  readonly sort: readonly Sort<Field>[];
}

interface WriteTools<T extends readonly Transition[], One extends Transition> {
  /** Whether the caller named the version that they are changing, and so expects a 412 if they lose a race. */
  readonly conditional: boolean;
  /** 201 with the new resource. */
  readonly created: Leads<T, One>;
  /** 200 with the changed resource. */
  readonly updated: Leads<T, One>;
  /** 204. A browser goes on to the named resource. */
  readonly removed: Leads<T, One>;
  /** 202 with the status resource of long work. */
  readonly accepted: Leads<T, One>;
}

/** The handler of one transition. A read gives data and what is on offer; a write answers through a helper. */
export type Handler<
  T extends readonly Transition[],
  One extends Transition,
  User,
  Lists,
  Item,
  Kinds = unknown,
> = string extends One['name']
  ? (
      context: CommonContext<T, One, User, Lists, Item> & ReadTools<Paging> & WriteTools<T, One> & FileTools,
    ) => Awaitable<GivenResult | Outcome | FileResult>
  : One extends { returns: 'file' }
    ? (context: CommonContext<T, One, User, Lists, Item> & FileTools) => Awaitable<FileResult | Outcome>
    : One['name'] extends Reads<T>['name']
      ? (
          context: CommonContext<T, One, User, Lists, Item> &
            ReadTools<
              One extends { paging: string } ? Paging : undefined,
              One extends { sort: readonly (infer Field extends string)[] } ? Field : never
            >,
        ) => Awaitable<GivenResult<T, DataOf<One, Kinds>> | Outcome>
      : (context: CommonContext<T, One, User, Lists, Item> & WriteTools<T, One>) => Awaitable<Outcome>;
