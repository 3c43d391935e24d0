// The tool `write`: a transition that a page or a row offers now, under the version that was read and a key.
import { perform } from '../../client/actions/perform.js';
import type { ClientAction } from '../../client/document.js';
import { ClientError, inDoubt } from '../../client/error.js';
import type { RequestPlugin } from '../../client/plugins/plugin.js';
import { withPlugins } from '../../client/transport/session.js';
import { defined } from '../../transitions/row.js';
import type { Answer } from '../results/answer.js';
import { failureOf, WORK_FAILED } from '../results/failure.js';
import type { Address } from '../service/address.js';
import { type Errand, fetchPage, findOffer, type Here, hereAt, notOffered, rowIn } from '../service/place.js';
import { ToolError } from '../tool-error.js';
import { asRead } from './as-read.js';
import { writeInBulk } from './bulk.js';
import { type Arguments, badArguments } from './list.js';
import { afterWaiting, answerOf } from './long-work.js';

const MAY_BE_REPEAT =
  'If you have sent this key before, that first call may have been done, and be the cause. Read and see before you write with a new key.';

const KEY_IS_SPENT =
  'If this is another write, send it with the "key" of a newer result. If it is a repeat, the first call may have been done: read and see.';

/** Hears the status of each answer to a request that is no GET. */
function watching(onStatus: (status: number) => void): RequestPlugin {
  return {
    name: 'westl/mcp',
    async middleware(request, next) {
      const response = await next(request);
      if (request.method !== 'GET') onStatus(response.status);
      return response;
    },
  };
}

/** Once the service has taken a write, a page after it that cannot be shown must not pass for its failure. */
async function send(errand: Errand, here: Here, action: ClientAction, { input, key }: Arguments): Promise<Answer> {
  let status = 0;
  const watcher = watching((latest) => {
    status = latest;
  });
  const session = withPlugins(errand.session, [watcher, ...errand.session.plugins]);
  const options = { signal: errand.signal, wait: false, idempotencyKey: action.once ? key : undefined };
  try {
    const reply = await afterWaiting(
      errand,
      await perform(session, { ...here, etag: undefined }, action, input, options),
    );
    const { result, address } = answerOf(errand, reply);
    const { state = 'done' } = reply.document.progress ?? {};
    if (state === 'failed') return { result: { error: 'work-failed', message: WORK_FAILED, ...result }, isError: true };
    return { result: { [state === 'done' ? 'done' : 'started']: true, ...result }, address };
  } catch (error) {
    if (!(error instanceof ClientError) || error.code === 'work-failed') throw error;
    // A 302 may say "done, look here" or "sign in first". With that page refused, nobody knows which.
    if (status === 302 && error.cause instanceof ToolError)
      throw inDoubt(new ClientError('bad-answer', error.cause.message), error.idempotencyKey);
    const isTaken = (status >= 200 && status < 300) || status === 303;
    if (!isTaken) throw error;
    const failure = failureOf(error);
    const note = 'The service took the write, but the page after it cannot be shown. Do not repeat it.';
    return {
      result: defined({
        [status === 202 ? 'started' : 'done']: true,
        note,
        unshown: failure?.error,
        reason: failure?.reason,
      }),
    };
  }
}

export async function write(errand: Errand, address: Address, given: Arguments): Promise<Answer> {
  const { transition = '', input } = given;
  const here = rowIn(hereAt(errand, await fetchPage(errand, address.url)), address.row);
  if (Object.hasOwn(input, '_rows')) return { result: await writeInBulk(errand, here, given) };
  const action = findOffer(errand, here, transition);
  if (action === undefined) throw notOffered(errand, here, transition);
  if (action.type === 'safe') throw badArguments('That transition changes nothing. Use the tool "read" for it.');
  return send(errand, here, asRead(here, action, given), given);
}

/** What an agent has to know before it tries a failed write again. */
export function adviceOn(error: unknown, code: string, key: string | undefined): { advice?: string; key?: string } {
  if (error instanceof ClientError && code === 'outcome-unknown') {
    const isSafe = error.idempotencyKey !== undefined && error.problem?.outcome !== 'unknown';
    return isSafe
      ? { advice: 'Repeat the same call with this "key", and it is done only once.', key: error.idempotencyKey }
      : { advice: 'Read and see before you write again.' };
  }
  if (code === 'key-reused') return { advice: KEY_IS_SPENT };
  // A repeat may find its row, its offer or its rights gone. Another's service may refuse its key without saying so.
  const mayBeRepeat = key !== undefined && ['not-offered', 'not-found', 'refused', 'rows-failed'].includes(code);
  return mayBeRepeat ? { advice: MAY_BE_REPEAT } : {};
}
