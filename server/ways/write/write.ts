// A write's way, from its body to the answer.

import { REDRAW } from '../../../transitions/inputs/field-names.js';
import type { Answer } from '../../answer/answer.js';
import { callHandler } from '../../handler/call.js';
import { readInput } from '../../handler/input.js';
import { asOutcome } from '../../handler/result.js';
import { admit, checkState } from '../../request/guards/admit.js';
import type { Routed } from '../../request/route.js';
import type { Asked, Attempt, Exchange } from '../../request/stages.js';
import { readSubmission, type Submission } from '../../request/submission.js';
import { answerOutcome, tolerating } from './after-write.js';
import { asCaller, attempting } from '../as-caller.js';
import { redrawForm } from '../form.js';
import { checkPreconditions } from '../preconditions.js';

async function perform(exchange: Exchange, attempt: Attempt, { fromForm, version }: Submission): Promise<unknown> {
  const conditional = await checkPreconditions(exchange, attempt, version);
  checkState(exchange, attempt);
  const input = await readInput(exchange, attempt, fromForm);
  return callHandler(exchange, attempt, input, { conditional });
}

export async function write(asked: Asked, routed: Routed): Promise<Answer> {
  const submission = await readSubmission(asked, routed);
  const { target, sent } = submission;
  return asCaller(asked, async (exchange) => {
    const visit = await admit(exchange, target);
    if (Object.hasOwn(sent, REDRAW))
      return attempting(exchange, visit, sent, (attempt) => redrawForm(exchange, attempt));
    const given = await attempting(exchange, visit, sent, (attempt) => perform(exchange, attempt, submission));
    await tolerating(exchange, () => exchange.runtime.changes.publish());
    return answerOutcome(exchange, visit, asOutcome(visit, given));
  });
}
