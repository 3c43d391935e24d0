// What a run can be told, and what holds when it is not.

import { isWebUrl } from '../client/links/url.js';
import { type HeadersLike, MAX_DELAY } from '../client/options.js';
import { orderMiddleware } from '../client/plugins/middleware.js';
import type { RequestPlugin } from '../client/plugins/plugin.js';
import { type FormatName, READERS, readersFor } from '../client/readers/index.js';
import { didYouMean } from '../transitions/phrases/did-you-mean.js';
import { own } from '../transitions/row.js';
import type { CheckCase } from './case.js';
import { isWithin } from './http/scope.js';

/** How far a run has come. */
export interface CheckCounts {
  /** How many requests have been sent. */
  readonly requests: number;
  /** How many results have the status `passed`. */
  readonly passed: number;
  /** How many have the status `failed`. */
  readonly failed: number;
  /** How many have the status `skipped`. */
  readonly skipped: number;
}

/** The options of `check`. */
export interface CheckOptions {
  /** The entry point's path, for an app that mounts the service below its root. */
  readonly path?: string;
  /** The path that the run stays within; the entry point's own when absent. */
  readonly scope?: string;
  /** Also checks writes, on rows that the run makes and removes. Without it only GET, HEAD and OPTIONS are sent. */
  readonly write?: boolean;
  /** Written cases, or the YAML or JSON file that holds them. They are run in place of the crawl. */
  readonly cases?: string | URL | readonly CheckCase[];
  /** Sent with every request, and masked in the report. */
  readonly headers?: HeadersLike;
  /** The format in which pages are read. When absent, what an `Accept` among `headers` asks for, or else WeSTL first. */
  readonly format?: FormatName;
  /** Client plugins, whose middleware sees every request. What they add is masked in the report. */
  readonly plugins?: readonly RequestPlugin[];
  /** Names of rules that are not to be applied. */
  readonly skip?: readonly string[];
  /** Names of transitions or link relations that are neither followed nor performed. */
  readonly exclude?: readonly string[];
  /** The run stops after this many, but for those that remove its rows; 2,000 when absent. */
  readonly maxRequests?: number;
  /** Milliseconds for the whole run; 120,000 when absent. */
  readonly maxTime?: number;
  /** Milliseconds for one request with its whole answer; 30,000 when absent. */
  readonly timeout?: number;
  /** How many reads are under way at once; 4 when absent. Writes go one by one. */
  readonly concurrency?: number;
  /** Ends the run early. It still removes its rows and gives a report. */
  readonly signal?: AbortSignal;
  /** Called after each result. */
  readonly onProgress?: (counts: CheckCounts) => void;
}

export const BOUNDS = { maxRequests: 2000, maxTime: 120_000, timeout: 30_000, concurrency: 4 } as const;

type Demand = readonly [test: (value: unknown) => boolean, wanted: string];

const TEXT: Demand = [(value) => typeof value === 'string', 'a path'];
const NAMES: Demand = [
  (value) => Array.isArray(value) && value.every((name) => typeof name === 'string'),
  'a list of names',
];
const COUNT: Demand = [(value) => typeof value === 'number' && value >= 1, 'a number of at least 1'];
const FORMATS = READERS.map(({ name }) => name);
const JUDGED_IN_USE: Demand = [() => true, ''];

const DEMANDS: Readonly<Record<keyof CheckOptions, Demand>> = {
  path: TEXT,
  scope: TEXT,
  write: [(value) => typeof value === 'boolean', 'true or false'],
  cases: JUDGED_IN_USE,
  headers: JUDGED_IN_USE,
  format: [(value) => FORMATS.some((name) => name === value), `one of ${FORMATS.join(', ')}`],
  plugins: [Array.isArray, 'a list of plugins'],
  skip: NAMES,
  exclude: NAMES,
  maxRequests: COUNT,
  maxTime: COUNT,
  timeout: COUNT,
  concurrency: COUNT,
  signal: [(value) => value instanceof AbortSignal, 'an AbortSignal'],
  onProgress: [(value) => typeof value === 'function', 'a function'],
};

export interface Settings extends Readonly<Record<keyof typeof BOUNDS, number>> {
  readonly entry: string;
  /** An absolute URL. */
  readonly scope: string;
  readonly write: boolean;
  readonly headers: Readonly<Record<string, string>>;
  readonly format: FormatName | undefined;
  /** What pages are asked for with, where the caller has said. */
  readonly accept: string | undefined;
  readonly plugins: readonly RequestPlugin[];
  readonly skip: readonly string[];
  readonly exclude: readonly string[];
}

/** The options or the cases cannot be used. Nothing has been written. */
export class UsageError extends TypeError {}

function headersOf(url: URL, given: CheckOptions['headers']): Record<string, string> {
  try {
    const headers = new Headers(given);
    // fetch refuses a URL with a password in it.
    if ((url.username || url.password) && !headers.has('authorization')) {
      const pair = [url.username, url.password].map(decodeURIComponent).join(':');
      headers.set('authorization', `Basic ${Buffer.from(pair).toString('base64')}`);
    }
    return Object.fromEntries(headers);
  } catch {
    // The cause would quote the value.
    throw new UsageError('A header, or the password in the URL, holds a character that HTTP does not allow there.');
  }
}

function checkOptions(options: CheckOptions, rules: readonly string[]): void {
  for (const [name, value] of Object.entries(options)) {
    const [test, wanted] = own<Demand>(DEMANDS, name) ?? [];
    if (!test) throw new UsageError(`There is no option "${name}". ${didYouMean(name, Object.keys(DEMANDS))}`);
    if (value !== undefined && !test(value)) throw new UsageError(`The option "${name}" must be ${wanted}.`);
  }
  const rule = options.skip?.find((name) => !rules.includes(name));
  if (rule !== undefined) throw new UsageError(`There is no rule "${rule}". ${didYouMean(rule, rules)}`);
  try {
    orderMiddleware(options.plugins ?? []);
  } catch (error) {
    throw error instanceof TypeError ? new UsageError(error.message) : error;
  }
}

export function settingsOf(address: string, options: CheckOptions, rules: readonly string[]): Settings {
  checkOptions(options, rules);
  // The address is not quoted, since it may hold a password.
  if (!isWebUrl(address)) throw new UsageError('The URL must be a whole one, such as http://localhost:3000.');
  const { path = '', write = false, plugins = [], skip = [], exclude = [] } = options;
  const given = new URL(address);
  const url = new URL(path, given);
  const entry = url.origin + url.pathname + url.search;
  const scope = new URL(options.scope ?? url.origin + url.pathname, url.origin).href;
  if (!isWithin(entry, scope) || url.origin !== given.origin)
    throw new UsageError(`The entry point ${url.origin}${url.pathname} is not within the scope ${scope}.`);
  const { format } = options;
  const headers = headersOf(url, options.headers);
  // With written cases the header is theirs, and may well name a format that has no forms to vary them by.
  const asked = options.cases === undefined ? headers.accept : undefined;
  if (format !== undefined && asked !== undefined) throw new UsageError('Give a format or an Accept header, not both.');
  const types = format && [...readersFor(format).flatMap(({ mediaTypes }) => mediaTypes), '*/*;q=0.1'].join(', ');
  const bound = (name: keyof typeof BOUNDS): number => Math.min(Math.floor(options[name] ?? BOUNDS[name]), MAX_DELAY);
  return {
    entry,
    scope,
    write,
    headers,
    format,
    accept: types ?? asked,
    plugins,
    skip,
    exclude,
    maxRequests: bound('maxRequests'),
    maxTime: bound('maxTime'),
    timeout: bound('timeout'),
    concurrency: bound('concurrency'),
  };
}
