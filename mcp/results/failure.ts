// A failure as a tool error. `message` is ours; what the service said, which may quote rows, has members of its own.
import { ClientError } from '../../client/error.js';
import type { Row } from '../../transitions/model.js';
import { defined } from '../../transitions/row.js';
import { ToolError } from '../tool-error.js';

export const STALE =
  'It has changed since that version was read, so this call did nothing. Read it again, and decide on what it holds now.';

export const WORK_FAILED = 'The work was begun, and has failed.';

const KEY_REUSED = 'An earlier write has used this "key", so this call did nothing.';
const BAD_INPUT = 'The input was refused, so this call did nothing. Correct each of "fields".';
const BY_VALUE = "An option is given by its value, not its text. The form's schema lists them, or says how to search.";

/** The caller is known, and a token with a wider OAuth scope would do (RFC 6750, section 3.1). */
function needsScope({ response }: ClientError): boolean {
  const challenge = response?.status === 403 ? response.headers.get('www-authenticate') : null;
  return /\berror\s*=\s*"?insufficient_scope\b/i.test(challenge ?? '');
}

function meaningOf(error: ClientError): [error: string, message: string] {
  const { code, problem, outcome } = error;
  if (outcome === 'unknown') return ['outcome-unknown', 'The write may or may not have been done.'];
  if (code === 'network' || code === 'timeout') return [code, 'The service did not answer. Try again later.'];
  if (code === 'work-failed') return [code, WORK_FAILED];
  if (problem === undefined) return [code, "The service's answer cannot be read or followed."];
  if (problem.errors?.some((each) => each.code === 'option')) return ['invalid-input', `${BAD_INPUT} ${BY_VALUE}`];
  if (problem.errors?.length) return ['invalid-input', BAD_INPUT];
  if (problem.status === 422 && problem.code === 'key-reused') return ['key-reused', KEY_REUSED];
  if (problem.status === 412) return ['stale', STALE];
  if (problem.status === 401) return ['unauthorized', 'The service needs credentials, or does not accept these.'];
  if (needsScope(error)) return ['unauthorized', 'The service needs a token with a wider scope for that.'];
  if (problem.status === 404) return ['not-found', 'There is nothing there for this caller.'];
  return ['refused', 'The service refused. "reason" has its words.'];
}

/** Undefined for an error that is a fault in a program. */
export function failureOf(error: unknown): (Row & { error: string; message: string }) | undefined {
  if (error instanceof ToolError) return defined({ error: error.code, message: error.message, ...error.data });
  if (!(error instanceof ClientError)) return undefined;
  if (error.cause instanceof ToolError) return failureOf(error.cause);
  const [code, message] = meaningOf(error);
  const { problem, response } = error;
  return defined({
    error: code,
    message,
    status: error.code === 'refused' ? problem?.status : undefined,
    reason:
      problem === undefined
        ? error.message
        : error.code === 'invalid-input'
          ? undefined
          : (problem.detail ?? problem.title),
    fields: problem?.errors?.map(({ name, detail }) => ({ name, reason: detail })),
    retryAfter: response?.headers.get('retry-after') ?? undefined,
  });
}
