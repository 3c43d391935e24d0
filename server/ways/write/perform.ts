// One write, from its guards to what its handler did.

import { RELATIONSHIPS } from '../../../representors/jsonapi/linkage.js';
import { type HeaderValues, lowerCased } from '../../answer/answer.js';
import { callHandler } from '../../handler/call.js';
import { readInput } from '../../handler/input.js';
import { locationOf } from '../../handler/outcome.js';
import { asOutcome } from '../../handler/result.js';
import { inTheirNames } from '../../request/compound/query.js';
import { admit, checkState } from '../../request/guards/admit.js';
import { report } from '../../request/problems.js';
import type { Arrival, Exchange } from '../../request/stages.js';
import type { Submission } from '../../request/submission.js';
import { OUTCOME, type Outcome } from '../../setup/handler-types.js';
import { attempting } from '../as-caller.js';
import { checkPreconditions } from '../preconditions.js';
import { applyRelationships } from './relationships.js';

/** A write that has happened. */
export interface Done {
  readonly kind: Outcome[typeof OUTCOME];
  /** Where it leads, unless the handler failed to say. */
  readonly url: string | undefined;
  readonly headers: HeaderValues;
}

/** The write has happened. Whatever goes wrong from here on is reported, and its status stands. */
export async function tolerating<T>(arrival: Arrival, step: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await step();
  } catch (error) {
    report(arrival, error);
    return undefined;
  }
}

/** `onHandler` is told when the handler begins, from which point a failure may have stored something. */
export async function perform(
  exchange: Exchange,
  { target, sent, fromForm, version }: Submission,
  onHandler: () => void,
): Promise<Done> {
  const visit = await admit(exchange, target);
  const given = await attempting(exchange, visit, sent, async (attempt) => {
    const conditional = await checkPreconditions(exchange, attempt, version);
    checkState(exchange, attempt);
    const applied = Object.hasOwn(sent, RELATIONSHIPS) ? await applyRelationships(exchange, attempt, sent) : undefined;
    return inTheirNames(applied?.sentAs, async () => {
      const input = await readInput(exchange, applied ? { ...attempt, sent: applied.sent } : attempt, fromForm);
      onHandler();
      return callHandler(exchange, attempt, input, { conditional });
    });
  });
  await tolerating(exchange, () => exchange.runtime.changes.publish());
  const outcome = asOutcome(visit, given);
  const url = await tolerating(exchange, () => locationOf(exchange, visit, outcome));
  return { kind: outcome[OUTCOME], url, headers: lowerCased(outcome.headers) };
}
