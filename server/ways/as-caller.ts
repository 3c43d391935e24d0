// The two steps that stand round the rest of a way: who is calling, and what they sent.

import type { Row } from '../../transitions/model.js';
import { type Answer, PRIVATE } from '../answer/answer.js';
import { withLocalValues } from '../handler/local-values.js';
import { hasTypedNames, withTypedNames } from '../handler/typed-names.js';
import { isSignedIn } from '../request/guards/admit.js';
import {
  type Addressed,
  type Arrival,
  type Attempt,
  type Caller,
  type Exchange,
  isBrowser,
  type Visit,
} from '../request/stages.js';

/** An error on its way out, with what its page needs and only the way that it stopped knew. */
export class Halt {
  constructor(
    readonly cause: unknown,
    /** Undefined if `identify` itself failed. */
    readonly caller: Caller | undefined,
    readonly attempt?: Attempt,
  ) {}
}

const NO_MATCHES: Attempt['matches'] = {};

export function causeOf(error: unknown): unknown {
  return error instanceof Halt ? error.cause : error;
}

export async function identify({ runtime, request }: Arrival): Promise<Caller> {
  return { user: await runtime.options.identify?.(request), lists: new Map() };
}

/** Calls `identify`, and takes the rest of the way as whoever that is. */
export async function asCaller<Stage extends Addressed>(
  stage: Stage,
  way: (exchange: Stage & Caller) => Promise<Answer>,
): Promise<Answer> {
  let caller: Caller | undefined;
  try {
    caller = stage.runtime.options.identify ? await identify(stage) : { user: undefined, lists: new Map() };
    const answer = await way({ user: caller.user, lists: caller.lists, ...stage });
    // The host app's own rule must not stand on a page that was made for one user.
    if (isSignedIn(caller)) answer.headers['cache-control'] ??= PRIVATE;
    return answer;
  } catch (error) {
    throw error instanceof Halt ? error : new Halt(error, caller);
  }
}

/** Takes the steps that use what the caller sent. If one of them throws, a person gets their form back. */
export async function attempting<T>(
  exchange: Exchange,
  { endpoint, params, item }: Visit,
  sent: Row,
  steps: (attempt: Attempt) => Promise<T>,
): Promise<T> {
  let attempt: Attempt = { endpoint, params, item, sent, matches: NO_MATCHES };
  try {
    const { timeZone, languages } = exchange.runtime.options;
    if ((timeZone ?? languages) !== undefined && isBrowser(exchange)) attempt = withLocalValues(exchange, attempt);
    if (hasTypedNames(sent)) attempt = await withTypedNames(exchange, attempt);
    return await steps(attempt);
  } catch (error) {
    throw new Halt(error, exchange, attempt);
  }
}
