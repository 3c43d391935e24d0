// The options of a service, and their defaults.

import type { IncomingMessage } from 'node:http';
import type { RenderOptions } from '../../representors/render.js';
import type { Spelt } from '../../transitions/infer.js';
import type { Design, Transition } from '../../transitions/model.js';
import type { ChangeNotices } from './changes.js';
import type { Awaitable, RequestContext, TooLate } from './handler-types.js';
import type { KeyStore } from './key-store.js';

/** The bounds on what requests may cost. Those added since 1.0 are optional, so that a whole set still compiles. */
export interface Limits {
  /** Bytes in a body after decompression, files apart. 1 MiB. */
  readonly bodySize: number;
  /** Bytes of all large bodies that are held at once, files included. Further ones wait their turn. 64 MiB. */
  readonly bodyMemory?: number;
  /** Seconds that a body waits for its turn at the most. 30. */
  readonly bodyWait?: number;
  /** Levels of nesting in a body. 32. */
  readonly depth: number;
  /** Values in a body or a query. 1,000. */
  readonly fields: number;
  /** Bytes in one file. 10 MiB. */
  readonly fileSize: number;
  /** Files in one request. 10. */
  readonly files: number;
  /** Milliseconds for matching one request's values against patterns. 100. */
  readonly patternTime: number;
  /** Rows of a related list that are sent. Past it, a select is searched. 500. */
  readonly options: number;
  /** Rows on a page when the caller names no `_limit`. 25. */
  readonly pageSize: number;
  /** Rows on a page at the most. 100. */
  readonly maxPageSize: number;
  /** Rows that one JSON:API answer includes. 1,000. */
  readonly included?: number;
  /** Relationships in one path of its `include`. 3. */
  readonly includeDepth?: number;
  /** Rows in one bulk action. 100. */
  readonly bulk?: number;
  /** Seconds that a long poll is held at the most. 60. */
  readonly wait: number;
  /** Long polls held at once. 1,000. */
  readonly waiters: number;
}

export const DEFAULT_LIMITS: Required<Limits> = {
  bodySize: 2 ** 20,
  bodyMemory: 64 * 2 ** 20,
  bodyWait: 30,
  depth: 32,
  fields: 1000,
  fileSize: 10 * 2 ** 20,
  files: 10,
  patternTime: 100,
  options: 500,
  pageSize: 25,
  maxPageSize: 100,
  included: 1000,
  includeDepth: 3,
  bulk: 100,
  wait: 60,
  waiters: 1000,
};

type ListContext<User> = RequestContext<User, Partial<Record<string, string>>>;

/** A list of options that is too long to load. */
export interface SearchedList<User = unknown> {
  /** The rows that match `text` best, at most `limit` of them. An empty text asks for the first rows. */
  search(context: ListContext<User> & { readonly text: string; readonly limit: number }): Awaitable<readonly object[]>;
  /** The rows whose `field` is among `values`, which have the type that the field has in the rows of `search`. */
  find(
    context: ListContext<User> & { readonly field: string; readonly values: readonly (string | number)[] },
  ): Awaitable<readonly object[]>;
}

/** Lists for `suggest` by name: the rows, a function that is called only when they are needed, or a search. */
export type RelatedLists<User = unknown> = Readonly<
  Record<
    string,
    readonly object[] | ((context: ListContext<User>) => Awaitable<readonly object[]>) | SearchedList<User>
  >
>;

interface WriteIdentifyFirst {
  readonly writeIdentifyAboveWhatReadsUser: never;
}

/** What `createService` takes: a design, and how to serve it. */
export interface ServiceOptions<
  T extends readonly Transition[] = readonly Transition[],
  User = unknown,
  Lists = unknown,
> extends Settings<User, Lists> {
  readonly transitions: Spelt<T>;
}

/** All the options but `transitions`, which a service of resources can do without. */
export interface Settings<User, Lists> extends Omit<Design, 'transitions' | 'related'>, RenderOptions {
  /** Says who is calling. The result is `user`; undefined or null means nobody is signed in. */
  identify?(request: IncomingMessage): Awaitable<User> | TooLate<User, WriteIdentifyFirst>;
  readonly related?: Lists & RelatedLists<NoInfer<User>>;
  /** Where a browser signs in after a 401: the name of a transition, or a URL. */
  readonly signIn?: string;
  /** What every page calls the user. */
  userName?(user: NonNullable<NoInfer<User>>): string;
  /** Tells users apart, so that each has idempotency keys of their own. The user's `id` when absent. */
  userId?(user: NonNullable<NoInfer<User>>): string | number | bigint;
  /** Keeps idempotency keys. In this process, and bounded, when absent. */
  readonly keys?: KeyStore;
  /** The languages to negotiate, as BCP 47 tags. The first is the default. */
  readonly languages?: readonly string[];
  /** By language: the translation of each of your texts, and any phrase of the library's by its key. */
  readonly translations?: Readonly<Record<string, Readonly<Record<string, string>>>>;
  /** The zone in which pages show times and forms take them, such as `Europe/Oslo`. UTC when absent. */
  readonly timeZone?: string | ((context: { readonly user: NoInfer<User> }) => string | undefined);
  /** The `WWW-Authenticate` header of a 401, which descriptions follow. When absent, `Cookie` with `signIn`, else `Bearer`. */
  readonly challenge?: string;
  /** The public URL of the mount path. When absent, links follow the request and Express's `trust proxy`. */
  readonly publicUrl?: string;
  /** The host names that the service answers to. Others get 421. Any when absent. */
  readonly allowedHosts?: readonly string[];
  /** Other sites whose pages may send writes, such as `https://app.example.com`. */
  readonly trustedOrigins?: readonly string[];
  /** Replaces the pages' Content-Security-Policy. */
  readonly contentSecurityPolicy?: string;
  /** Lets a suffix choose the format, as in `/tasks.json`. */
  readonly formatSuffix?: boolean;
  /** False turns the descriptions off; `allow` says who may read them. */
  readonly descriptions?:
    | boolean
    | { readonly allow: (context: Omit<RequestContext<NoInfer<User>>, 'params'>) => boolean };
  /** Holds what handlers return against `kinds`. A row that differs is a 500 whose error names the field. */
  readonly checkResponses?: boolean;
  readonly limits?: Partial<Limits>;
  /** Tells long polls of changes. In-process when absent. */
  readonly changes?: ChangeNotices;
  /** Gets every error that is not a `problem`, and may return one to send in place of the 500. By default it logs. */
  onError?(error: unknown, request: IncomingMessage): unknown;
}

/** A browser that signs in by a form has only a cookie to show for it. */
export function challengeOf({ challenge, signIn }: ServiceOptions): string {
  return challenge ?? (signIn === undefined ? 'Bearer' : 'Cookie');
}
