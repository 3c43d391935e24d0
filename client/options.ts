// What a client and a single call can be told.
import type { Progress } from '../transitions/document.js';
import { didYouMean } from '../transitions/phrases/did-you-mean.js';
import type { Cache, Fetch, Logger } from './plugins/plugin.js';
import type { FormatName } from './readers/index.js';

export type HeadersLike = ConstructorParameters<typeof Headers>[0];

/** What can be set for a client and again for one call. */
export interface SharedOptions {
  /** Sent to the origin that was entered and to `trustedOrigins`, and nowhere else. */
  readonly headers?: HeadersLike;
  /** Milliseconds for one request with its whole answer; 30,000 when absent. */
  readonly timeout?: number;
  /** How often a request that is safe to repeat is sent again; 2 when absent. */
  readonly retries?: number;
  /** False gives a page with `error` set for a refusal, bad input or failed work. */
  readonly throwOnError?: boolean;
}

/** What holds for all that a client does. */
export interface ConnectionOptions extends SharedOptions {
  /** The format to ask for. When absent: WeSTL, HAL-FORMS, Siren, HAL or plain JSON, in that order. */
  readonly format?: FormatName;
  /** True also looks for a HAL-FORMS template at the URL of each relation, on trusted origins. */
  readonly relationForms?: boolean;
  /** Further origins that get the headers and the plugins' middleware. */
  readonly trustedOrigins?: readonly string[];
  /** The largest answer that is read, in bytes; 100 MB when absent. A download may have any size. */
  readonly maxBytes?: number;
  /** 500 answers in memory when absent. False keeps none. */
  readonly cache?: Cache | false;
  /** True keeps the cookies that a trusted origin sets, in memory, and sends them back to that origin alone. */
  readonly cookies?: boolean;
  /** Silent when absent. */
  readonly logger?: Logger;
  /** Takes the place of the global `fetch`. It is given one `Request`, and must not follow redirects itself. */
  readonly fetch?: Fetch;
}

/** The options of one call. */
export interface CallOptions extends SharedOptions {
  /** Ends the call with the signal's reason, whether it is sending, pausing or waiting. */
  readonly signal?: AbortSignal;
  /** False gives the status page of long work at once. Its `finished()` waits later. */
  readonly wait?: boolean;
  /** The key of a write that is `once`; a random one when absent. The same call with the same key is done once. */
  readonly idempotencyKey?: string;
  /** Called with each report on long work. */
  readonly onProgress?: (progress: Progress) => void;
}

/** The longest delay that `setTimeout` takes. */
export const MAX_DELAY = 2 ** 31 - 1;

export const SHARED_OPTIONS = ['headers', 'timeout', 'retries', 'throwOnError'] as const;
export const CALL_OPTIONS = [...SHARED_OPTIONS, 'signal', 'wait', 'onProgress', 'idempotencyKey'] as const;

/** A misspelt option would be passed over in silence, and with it a timeout or a base URL. */
export function checkOptions(owner: string, options: ConnectionOptions, known: readonly string[]): void {
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new TypeError(`${owner} has no option "${unknown}". ${didYouMean(unknown, known)}`);
  const { timeout, retries, maxBytes, cookies, relationForms } = options;
  if (relationForms !== undefined && typeof relationForms !== 'boolean')
    throw new TypeError('The option "relationForms" is true or false.');
  if (cookies !== undefined && typeof cookies !== 'boolean')
    throw new TypeError('The option "cookies" is true or false. A cookie of your own goes in "headers".');
  for (const [name, value, least] of [
    ['timeout', timeout, 1],
    ['retries', retries, 0],
    ['maxBytes', maxBytes, 1],
  ] as const) {
    if (value !== undefined && !(typeof value === 'number' && value >= least))
      throw new TypeError(`The option "${name}" is a number of at least ${least}, not ${JSON.stringify(value)}.`);
  }
}
