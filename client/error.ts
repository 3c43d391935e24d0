import type { InputError, ProblemDetails } from '../transitions/problem.js';

/**
 * Why a call failed.
 * - `not-offered`: the page or the row does not offer that name.
 * - `invalid-input`: the input breaks the form's rules, so nothing was sent.
 * - `refused`: the server answered with a failure.
 * - `work-failed`: long work ended in failure.
 * - `bad-answer`: the answer cannot be read or followed.
 * - `network`, `timeout`: no whole answer came.
 */
export type ClientErrorCode =
  'not-offered' | 'invalid-input' | 'refused' | 'work-failed' | 'bad-answer' | 'network' | 'timeout';

/** A failed call. A mistake in the client's own options is a `TypeError` instead. */
export class ClientError extends Error {
  override readonly name = 'ClientError';
  /** The kind of failure. More may be added. */
  readonly code: ClientErrorCode;
  /** RFC 9457 details: the server's own, or else made from its status or from the input's errors. */
  readonly problem: ProblemDetails | undefined;
  /** The answer, with its body unread, if there was one. */
  readonly response: Response | undefined;
  /** Set if a write may have been done in spite of this failure. */
  readonly outcome: 'unknown' | undefined;
  /** With an unknown outcome, the key that the write had. The same call with this key is not done twice. */
  readonly idempotencyKey: string | undefined;

  constructor(
    code: ClientErrorCode,
    message: string,
    options: {
      problem?: ProblemDetails;
      response?: Response;
      cause?: unknown;
      outcome?: 'unknown';
      idempotencyKey?: string;
    } = {},
  ) {
    super(message, 'cause' in options ? { cause: options.cause } : undefined);
    this.code = code;
    this.problem = options.problem;
    this.response = options.response;
    this.outcome = options.outcome;
    this.idempotencyKey = options.idempotencyKey;
  }
}

/** The same failure, of a write that may have been done all the same. */
export function inDoubt(error: ClientError, idempotencyKey: string | undefined): ClientError {
  const { code, message, problem, response, cause } = error;
  const details = { problem, response, outcome: 'unknown', idempotencyKey } as const;
  const text = `${message}\nThe outcome is unknown: the write may have been done.`;
  return new ClientError(code, text, cause === undefined ? details : { ...details, cause });
}

/** A request as messages and logs name it. The query is left out, because keys are often sent in it. */
export function requestLine({ method, url }: { method: string; url: string }): string {
  return `${method} ${url.replace(/[?#].*/s, '')}`;
}

/** A problem in one line, and one more for each refused input. */
export function explain({ title, detail, errors = [] }: ProblemDetails): string {
  return [detail ? `${title}. ${detail}` : `${title}.`, ...errors.map((each) => `  ${each.name}: ${each.detail}`)].join(
    '\n',
  );
}

export function invalidInput(action: string, errors: readonly InputError[]): ClientError {
  const problem = { title: 'The input is not valid', status: 422, errors };
  return new ClientError('invalid-input', `"${action}" was not sent. ${explain(problem)}`, { problem });
}
