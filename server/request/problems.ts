// How a step says no: a refusal is for the caller, and a fault is for the programmer.

import { STATUS_CODES } from 'node:http';
import { type Phrases, say } from '../../transitions/phrases/catalogue.js';
import { Problem, type ProblemDetails, type ProblemOptions, problem } from '../../transitions/problem.js';
import { defined } from '../../transitions/row.js';
import type { Arrival, Target } from './stages.js';

export type Reason = keyof Phrases extends infer Key ? (Key extends `refuse.${infer Name}` ? Name : never) : never;

/** One of the library's own refusals, in the catalogue's words. */
export function refusal(
  { phrases }: { readonly phrases: Phrases },
  status: number,
  reason: Reason,
  values?: Readonly<Record<string, unknown>>,
  options?: ProblemOptions,
): Problem {
  return problem(status, say(phrases[`refuse.${reason}`], values), options);
}

export function handlerFault({ endpoint }: Target, fault: string): TypeError {
  return new TypeError(`The handler of "${endpoint.action.name}" ${fault}`);
}

/** Hands an error to `onError`, which must not be able to break the answer. Gives the problem that it returns. */
export function report({ runtime, request }: Arrival, error: unknown): Problem | undefined {
  const { onError = (cause: unknown) => console.error(cause) } = runtime.options;
  const fallBack = (failure: unknown): void => console.error(failure, error);
  try {
    const result = onError(error, request);
    if (result instanceof Problem) return result;
    Promise.resolve(result).catch(fallBack);
  } catch (failure) {
    fallBack(failure);
  }
  return undefined;
}

/** What the caller is told of an error. One that is no problem goes to `onError`, which may give one in its place. */
export function problemOf(arrival: Arrival, error: unknown): Problem {
  return error instanceof Problem ? error : (report(arrival, error) ?? refusal(arrival.runtime, 500, 'internal'));
}

export function detailsOf(
  { runtime: { phrases, translate } }: Arrival,
  { status, detail, options }: Problem,
): ProblemDetails {
  const title =
    (options.title && translate(options.title)) ?? phrases[`status.${status}`] ?? STATUS_CODES[status] ?? `${status}`;
  // A handler whose compare-and-swap fails need say no more than problem(412).
  const fallback = status === 412 ? phrases['refuse.stale'] : undefined;
  const members = defined({
    type: options.type ?? 'about:blank',
    title,
    status,
    detail: detail === undefined ? fallback : translate(detail),
    errors: options.errors,
  });
  return { ...members, ...options.extensions, ...members };
}
