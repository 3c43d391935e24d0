// The step that calls the user's handler.
import { Stream } from 'node:stream';
import type { Row } from '../transitions/model.js';
import type { InputError } from '../transitions/problem.js';
import { defined, isIterable, isRow, toJson } from '../transitions/row.js';
import { numberIn, plainValue } from '../transitions/sent-value.js';
import { didYouMean } from '../transitions/spelling.js';
import type { Exchange, Visit } from './exchange.js';
import { type CheckedResult, OUTCOME, type Outcome, type Paging, type Result } from './handlers.js';
import { invalidInput } from './input.js';
import { lookupIn } from './offer.js';
import { isThenable } from './thenable.js';

type OwnError = Omit<InputError, 'code'> & { readonly code?: string };

const RESULT_KEYS: ReadonlySet<string> = new Set<keyof Result>([
  'title',
  'content',
  'data',
  'actions',
  'related',
  'total',
  'next',
  'prev',
  'progress',
  'cacheControl',
  'headers',
]);

function helper(
  kind: Outcome[typeof OUTCOME],
): (name: string, params?: object, options?: Pick<Outcome, 'headers'>) => Outcome {
  return (name, params, options) => ({ [OUTCOME]: kind, name, params, headers: options?.headers });
}

const created = helper('created');
const updated = helper('updated');
const removed = helper('removed');
const accepted = helper('accepted');
const redirect = helper('redirect');

export async function callHandler(
  exchange: Exchange,
  { endpoint, params, item }: Visit,
  { input, page, conditional }: { input: Row; page?: Paging; conditional?: boolean },
): Promise<unknown> {
  const { user, request } = exchange;
  // It throws by itself, so that a forgotten `throw` cannot let the write go on.
  const invalid = (first: string | readonly OwnError[], detail = '', code?: string): never => {
    const errors = typeof first === 'string' ? [{ name: first, detail, code }] : first;
    throw invalidInput(
      exchange,
      errors.map((each) => ({ name: each.name, code: each.code ?? 'invalid', detail: each.detail })),
    );
  };
  const given = await endpoint.handler({
    input,
    params,
    item,
    user,
    request,
    page,
    conditional,
    invalid,
    created,
    updated,
    removed,
    accepted,
    redirect,
  });
  // A forgotten `await` must neither acknowledge a write that then fails, nor end the process.
  const key = isOutcome(given) ? 'params' : 'data';
  return isRow(given) && isThenable(given[key]) ? { ...given, [key]: await given[key] } : given;
}

export function handlerFault({ endpoint }: Visit, fault: string): TypeError {
  return new TypeError(`The handler of "${endpoint.action.name}" ${fault}`);
}

/** What to call something that a handler gave in place of a result. */
export function described(given: unknown): string {
  if (given === undefined || given === null) return 'nothing';
  if (typeof given !== 'object') return `a ${typeof given}`;
  if (Array.isArray(given)) return 'an array';
  return `${/^[AEIO]/.test(given.constructor?.name) ? 'an' : 'a'} ${given.constructor?.name ?? 'Object'}`.replace(
    /Object$/,
    'object',
  );
}

/** Bytes, or what other frameworks take for a whole answer. */
function isBody(value: unknown): boolean {
  const types = [ArrayBuffer, Blob, Response, ReadableStream, Stream];
  return ArrayBuffer.isView(value) || types.some((type) => value instanceof type);
}

const NO_BODIES =
  'A handler returns { data, actions }, and the library writes the answer. Send files from a route of your own.';

function countOf(visit: Visit, name: string, given: unknown): number | undefined {
  if (given === undefined || given === null) return undefined;
  const count = numberIn(plainValue(given, name));
  if (typeof count !== 'number')
    throw handlerFault(visit, `gave ${toJson(count)} as its ${name}, which must be a number.`);
  return count;
}

/** What a read's handler gave. A stray key is most often a row that was returned bare, and would vanish. */
export function asResult(visit: Visit, given: unknown): CheckedResult {
  if (isBody(given)) throw handlerFault(visit, `gave ${described(given)}. ${NO_BODIES}`);
  if (!isRow(given) || isOutcome(given) || isIterable(given))
    throw handlerFault(
      visit,
      `must return an object such as { data, actions }, not ${isOutcome(given) ? `${given[OUTCOME]}(…)` : described(given)}.`,
    );
  for (const key in given) {
    if (!RESULT_KEYS.has(key))
      throw handlerFault(visit, `gave the unknown key "${key}". Rows go under "data". ${didYouMean(key, RESULT_KEYS)}`);
  }
  const { data, total, progress }: Result = given;
  if (Array.isArray(data) && typeof (total ?? 0) === 'number' && progress === undefined) return given;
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

export function isOutcome(value: unknown): value is Outcome {
  return isRow(value) && OUTCOME in value;
}

/** The URL that an outcome leads to. */
export function locationOf({ runtime, base }: Exchange, visit: Visit, outcome: Outcome): string {
  const { action, template, link } = runtime.table.named(outcome.name);
  const call = `Transition "${visit.endpoint.action.name}": ${outcome[OUTCOME]}('${outcome.name}', …)`;
  if (action.type !== 'safe') throw new TypeError(`${call} must name a safe transition.`);
  const url = link(base, lookupIn(outcome.params, visit.params));
  if (url === undefined)
    throw new TypeError(`${call} has no usable value for a variable of ${template.source}. Pass the row or its id.`);
  return url;
}
