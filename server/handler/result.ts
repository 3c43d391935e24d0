// Checks what a handler gave.

import { Stream } from 'node:stream';
import { didYouMean } from '../../transitions/phrases/did-you-mean.js';
import { defined, isIterable, isRow, textOf, toJson } from '../../transitions/row.js';
import { numberIn, plainValue } from '../../transitions/values/from-database.js';
import { readAs } from '../../transitions/values/read-as-type.js';
import { parseHttpDate } from '../request/http-date.js';
import { handlerFault } from '../request/problems.js';
import type { Visit } from '../request/stages.js';
import { FILE, type GivenResult, OUTCOME, type Outcome, type Result } from '../setup/handler-types.js';
import { isOutcome } from './outcome.js';

const RESULT_KEYS: ReadonlySet<string> = new Set<keyof Result>([
  'title',
  'content',
  'data',
  'actions',
  'related',
  'total',
  'order',
  'next',
  'prev',
  'progress',
  'lastModified',
  'cacheControl',
  'headers',
]);

/** What to call something that a handler gave in place of a result. */
export function described(given: unknown): string {
  if (given === undefined || given === null) return 'nothing';
  if (typeof given !== 'object') return `a ${typeof given}`;
  if (Array.isArray(given)) return 'an array';
  if (FILE in given) return 'a file';
  return `${/^[AEIO]/.test(given.constructor?.name) ? 'an' : 'a'} ${given.constructor?.name ?? 'Object'}`.replace(
    /Object$/,
    'object',
  );
}

/** Bytes, or what other frameworks take for a whole answer. */
function isBody(value: unknown): boolean {
  // To name `Response` is to have Node load all of `fetch`.
  if (!isRow(value) || Object.getPrototypeOf(value) === Object.prototype) return false;
  const types = [ArrayBuffer, Blob, Response, ReadableStream, Stream];
  return ArrayBuffer.isView(value) || types.some((type) => value instanceof type);
}

const NO_BODIES =
  'A handler returns { data, actions }, and the library writes the answer. For a download, give the transition returns: "file" and return file(body).';

function countOf(visit: Visit, name: string, given: unknown): number | undefined {
  if (given === undefined || given === null) return undefined;
  const count = numberIn(plainValue(given, name));
  if (typeof count !== 'number')
    throw handlerFault(visit, `gave ${toJson(count)} as its ${name}, which must be a number.`);
  return count;
}

function millisecondsIn(given: unknown): number {
  if (given instanceof Date || typeof given === 'number') return Number(given);
  const reading = readAs('datetime', textOf(given));
  return 'value' in reading ? Date.parse(String(reading.value)) : (parseHttpDate(given) ?? Number.NaN);
}

/** The headers for a `lastModified`, which may not be later than the answer's `Date` (RFC 9110, section 8.8.2.1). */
export function datesOf(visit: Visit, given: unknown): Record<string, string> | undefined {
  if (given === undefined || given === null) return undefined;
  const now = new Date();
  const modified = new Date(Math.min(millisecondsIn(given), now.getTime()));
  if (!(modified.getUTCFullYear() >= 0))
    throw handlerFault(
      visit,
      `gave "${String(given)}" as its lastModified, which must be a Date, a time such as "2030-01-31T09:30:00Z", or milliseconds since 1970.`,
    );
  return { 'last-modified': modified.toUTCString(), date: now.toUTCString() };
}

/** What a read's handler gave. A stray key is most often a row that was returned bare, and would vanish. */
export function asResult(visit: Visit, given: unknown): Result {
  if (isBody(given) || (isRow(given) && FILE in given))
    throw handlerFault(visit, `gave ${described(given)}. ${NO_BODIES}`);
  if (!isRow(given) || isOutcome(given) || isIterable(given))
    throw handlerFault(
      visit,
      `must return an object such as { data, actions }, not ${isOutcome(given) ? `${given[OUTCOME]}(…)` : described(given)}.`,
    );
  for (const key in given) {
    if (!RESULT_KEYS.has(key))
      throw handlerFault(visit, `gave the unknown key "${key}". Rows go under "data". ${didYouMean(key, RESULT_KEYS)}`);
  }
  const { data, total, progress, order }: GivenResult = given;
  if (order !== undefined && !(Array.isArray(order) && order.every((step) => typeof step === 'string')))
    throw handlerFault(visit, `gave ${toJson(order)} as its order, which must be names of fields, as in ["-created"].`);
  const isPlain =
    Array.isArray(data) ||
    (isRow(data) &&
      Object.getPrototypeOf(data) === Object.prototype &&
      !isIterable(data) &&
      !(Symbol.asyncIterator in data));
  if (isPlain && (total === undefined || typeof total === 'number') && progress === undefined) return given;
  if (isBody(data)) throw handlerFault(visit, `gave ${described(data)} as its data. ${NO_BODIES}`);
  if (data instanceof Map || Symbol.asyncIterator in Object(data))
    throw handlerFault(visit, `gave ${described(data)} as its data. Spread its rows into an array.`);
  return {
    ...given,
    data: isIterable(data) ? [...data] : data,
    total: countOf(visit, 'total', total),
    progress:
      progress &&
      defined({
        ...progress,
        completed: countOf(visit, 'progress.completed', progress.completed),
        total: countOf(visit, 'progress.total', progress.total),
      }),
  };
}

/** What a write's handler gave. */
export function asOutcome(visit: Visit, given: unknown): Outcome {
  if (isOutcome(given)) return given;
  throw handlerFault(
    visit,
    `gave ${described(given)}. It must return created(…), updated(…), removed(…) or accepted(…).`,
  );
}
