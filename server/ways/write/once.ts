// A write with an idempotency key runs at most once.

import { setTimeout as sleep } from 'node:timers/promises';
import type { Problem } from '../../../transitions/problem.js';
import { lowerCased } from '../../answer/answer.js';
import { isSignedIn, notAllowed } from '../../request/guards/admit.js';
import { problemOf, refusal } from '../../request/problems.js';
import { type Exchange, isBrowser } from '../../request/stages.js';
import type { Submission } from '../../request/submission.js';
import { causeOf, Halt } from '../as-caller.js';
import { POLL_SECONDS } from '../read/read.js';
import { identityOf, type Key } from './idempotency-key.js';
import { type Done, perform, tolerating } from './perform.js';

const KEPT_SECONDS = 24 * 60 * 60;

/** A write that is running says so again this often. One that has not for three times as long has crashed. */
const PULSE_MS = 5000;

/** How often a person's second request looks whether the first has ended. */
const LOOK_MS = 100;

/** What is kept under a key. With neither `aliveUntil` nor `done`, its write failed and may have stored something. */
interface Kept {
  readonly request: string;
  readonly aliveUntil?: number;
  /** A URL of the service is kept as a path below its base, which may differ from request to request. */
  readonly done?: Done;
}

const running = (request: string): string => JSON.stringify({ request, aliveUntil: Date.now() + 3 * PULSE_MS });

/** Takes the key and gives undefined, or gives the outcome that it has had. */
async function claim(exchange: Exchange, name: string, request: string): Promise<Done | undefined> {
  const { runtime, base, response } = exchange;
  const deadline = Date.now() + runtime.limits.wait * 1000;
  for (;;) {
    const text = await runtime.keys.add(name, running(request), KEPT_SECONDS);
    if (text === undefined || text === null) return undefined;
    const { request: first, aliveUntil = 0, done }: Kept = JSON.parse(text);
    if (first !== request) throw refusal(runtime, 422, 'key-reused', {}, { extensions: { code: 'key-reused' } });
    if (done) return { ...done, url: done.url?.startsWith('/') ? base + done.url : done.url };
    if (aliveUntil < Date.now()) throw refusal(runtime, 409, 'key-unknown', {}, { extensions: { outcome: 'unknown' } });
    if (!isBrowser(exchange) || response.destroyed || Date.now() > deadline)
      throw refusal(runtime, 409, 'key-running', {}, { headers: { 'retry-after': POLL_SECONDS } });
    await sleep(LOOK_MS);
  }
}

/** A refusal has stored nothing, and nor has a failure that invites the caller to try again. */
function storedNothing({ status, options }: Problem): boolean {
  return status < 500 || lowerCased(options.headers)['retry-after'] !== undefined;
}

export async function performOnce(exchange: Exchange, submission: Submission, key: Key | undefined): Promise<Done> {
  if (key === undefined) return perform(exchange, submission, () => undefined);
  const { runtime, base, response } = exchange;
  const { keys } = runtime;
  if (submission.target.endpoint.needsUser && !isSignedIn(exchange)) throw notAllowed(exchange);
  const { name, request } = await identityOf(exchange, submission, key);
  const earlier = await claim(exchange, name, request);
  if (earlier) return earlier;

  // One after another, so that a late pulse cannot undo the outcome.
  let stored: Promise<unknown> = Promise.resolve();
  const store = (text: string | undefined): Promise<unknown> => {
    stored = stored.then(() =>
      tolerating(exchange, () => (text === undefined ? keys.delete(name) : keys.set(name, text, KEPT_SECONDS))),
    );
    return stored;
  };
  const pulse = setInterval(() => store(running(request)), PULSE_MS).unref();
  const cookies = response.getHeader('set-cookie');
  let hasBegun = false;
  try {
    const done = await perform(exchange, submission, () => {
      hasBegun = true;
    }).finally(() => clearInterval(pulse));
    // A cookie is a credential, which is for one answer alone.
    const setsCookie = done.headers['set-cookie'] !== undefined || response.getHeader('set-cookie') !== cookies;
    const url = done.url?.startsWith(`${base}/`) ? done.url.slice(base.length) : done.url;
    await store(setsCookie ? undefined : JSON.stringify({ request, done: { ...done, url } }));
    return done;
  } catch (error) {
    const problem = problemOf(exchange, causeOf(error));
    await store(hasBegun && !storedNothing(problem) ? JSON.stringify({ request }) : undefined);
    throw new Halt(problem, exchange, error instanceof Halt ? error.attempt : undefined);
  }
}
