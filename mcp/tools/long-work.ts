// Long work is waited for, but not for so long that a host gives up on the call.
import type { Reply } from '../../client/transport/reply.js';
import { awaitWork } from '../../client/transport/waiting.js';
import type { Progress } from '../../transitions/document.js';
import type { Answer } from '../results/answer.js';
import { pageResult } from '../results/page.js';
import { type Errand, hereAt } from '../service/place.js';

const WAIT_MS = 5000;

function isRunning({ status, document }: Reply): boolean {
  return document.progress ? document.progress.state === 'running' : status === 202;
}

/** The result of the work that a reply reports on, or else its latest state. Any other reply is given back. */
export async function afterWaiting({ session, signal }: Errand, reply: Reply): Promise<Reply> {
  if (!isRunning(reply)) return reply;
  const deadline = AbortSignal.timeout(WAIT_MS);
  let progress: Progress = { state: 'running' };
  const onProgress = (latest: Progress): void => {
    progress = latest;
  };
  try {
    return await awaitWork(session, reply, { signal: AbortSignal.any([signal, deadline]), onProgress });
  } catch (error) {
    if (error !== deadline.reason) throw error;
    return { ...reply, document: { ...reply.document, progress } };
  }
}

export function answerOf(errand: Errand, reply: Reply): Answer {
  const here = hereAt(errand, reply);
  const result = pageResult(errand, here);
  const advice = here.address ? 'Read this url to wait for its result.' : 'The service does not say where it reports.';
  const note = `The work is still running. ${advice} Do not start it again.`;
  return { result: isRunning(reply) ? { ...result, note } : result, address: here.address };
}
