// A write's way, from its body to the answer. `perform.ts` has its steps.

import { REDRAW } from '../../../transitions/inputs/field-names.js';
import type { Answer } from '../../answer/answer.js';
import { askedFor } from '../../request/format.js';
import { admit } from '../../request/guards/admit.js';
import type { Routed } from '../../request/route.js';
import type { Asked } from '../../request/stages.js';
import { readSubmission } from '../../request/submission.js';
import { asCaller, attempting } from '../as-caller.js';
import { redrawForm } from '../form.js';
import { answerDone } from './after-write.js';
import { answerBulk } from './bulk.js';
import { keyOf } from './idempotency-key.js';
import { performOnce } from './once.js';

export async function write(likely: Asked, routed: Routed): Promise<Answer> {
  const submission = await readSubmission(likely, routed);
  const { target, sent } = submission;
  return asCaller(askedFor(likely, routed, target.endpoint), async (exchange) => {
    if (routed.route.isBulk) return answerBulk(exchange, submission);
    if (Object.hasOwn(sent, REDRAW))
      return attempting(exchange, await admit(exchange, target), sent, (attempt) => redrawForm(exchange, attempt));
    const done = await performOnce(exchange, submission, keyOf(exchange, submission));
    return answerDone(exchange, submission, done);
  });
}
