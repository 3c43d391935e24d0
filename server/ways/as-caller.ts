// The step that identifies the caller, round the rest of a way.

import { type Answer, PRIVATE } from '../answer/answer.js';
import { isSignedIn } from '../request/guards.js';
import type { Addressed, Arrival, Attempt, Caller } from '../request/stages.js';

/** An error on its way out, with what its page needs and only the way that it stopped knew. */
export class Halt {
  constructor(
    readonly cause: unknown,
    /** Undefined if `identify` itself failed. */
    readonly caller: Caller | undefined,
    readonly attempt?: Attempt,
  ) {}
}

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
