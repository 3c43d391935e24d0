// A write's way, from its body to the answer.

import type { Answer } from '../answer/answer.js';
import { callHandler } from '../handler/call.js';
import { readInput } from '../handler/input.js';
import { asOutcome } from '../handler/result.js';
import { admit, checkState } from '../request/guards.js';
import type { Routed } from '../request/route.js';
import type { Asked, Exchange, Visit } from '../request/stages.js';
import { readSubmission, type Submission } from '../request/submission.js';
import { answerOutcome, tolerating } from './after-write.js';
import { asCaller, Halt } from './as-caller.js';
import { checkPreconditions } from './preconditions.js';

async function perform(exchange: Exchange, visit: Visit, { sent, fromForm, version }: Submission): Promise<unknown> {
  try {
    const conditional = await checkPreconditions(exchange, visit, version);
    checkState(exchange, visit);
    const input = await readInput(exchange, visit, sent, fromForm);
    return await callHandler(exchange, visit, { input, conditional });
  } catch (error) {
    throw new Halt(error, exchange, { ...visit, sent });
  }
}

export async function write(asked: Asked, routed: Routed): Promise<Answer> {
  const submission = await readSubmission(asked, routed);
  return asCaller(asked, async (exchange) => {
    const visit = await admit(exchange, submission.target);
    const given = await perform(exchange, visit, submission);
    await tolerating(exchange, () => exchange.runtime.changes.publish());
    return answerOutcome(exchange, visit, asOutcome(visit, given));
  });
}
