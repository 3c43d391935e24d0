// A request's way, in one direction: route → address → format → one of `ways/` → send.

import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Answer } from './answer/answer.js';
import { rememberingLanguage } from './answer/language.js';
import { send } from './answer/send.js';
import { readAddress } from './request/address.js';
import { findRelationship } from './request/compound/route.js';
import { keepAsTables } from './request/express-objects.js';
import { chooseCompound, chooseFormat } from './request/format.js';
import { inItsLanguage } from './request/locale.js';
import { refusal, report } from './request/problems.js';
import { findRoute, methodRefusal, pick, type Routed, targetOf } from './request/route.js';
import type { Addressed, Arrival, Asked } from './request/stages.js';
import type { Runtime } from './setup/runtime.js';
import { answerAsset, isAsset } from './ways/assets.js';
import { answerDescription, DESCRIPTION_PATH } from './ways/description.js';
import { answerError } from './ways/error.js';
import { answerForm, answerSearch, formTarget } from './ways/form.js';
import { answerOptions, describesPath } from './ways/options.js';
import { applyConditions } from './ways/preconditions.js';
import { readOrWait } from './ways/read/long-poll.js';
import { read } from './ways/read/read.js';
import { answerRelationship } from './ways/relationships/relationship.js';
import { write } from './ways/write/write.js';

function isLibraryPath({ options }: Runtime, path: string): boolean {
  return isAsset(path) || (path === DESCRIPTION_PATH && options.descriptions !== false);
}

async function answerLibraryPath(addressed: Addressed, method: string): Promise<Answer> {
  const allow = 'GET, HEAD, OPTIONS';
  if (method === 'OPTIONS') return { status: 204, headers: { allow } };
  if (method !== 'GET') throw methodRefusal(addressed, method, allow);
  const answer = isAsset(addressed.path) ? answerAsset(addressed) : await answerDescription(addressed);
  return applyConditions(addressed, answer);
}

/** The ways that need no format, if the request is for one of them. */
function answerAboutService(
  addressed: Addressed,
  routed: Routed | undefined,
  method: string,
): Promise<Answer> | undefined {
  const { runtime, path } = addressed;
  if (isLibraryPath(runtime, path)) return answerLibraryPath(addressed, method);
  return method === 'OPTIONS' && (routed || describesPath(runtime, path))
    ? answerOptions(addressed, routed)
    : undefined;
}

function answerTransition(asked: Asked, routed: Routed | undefined, method: string): Promise<Answer> {
  if (routed === undefined) throw refusal(asked.runtime, 404, 'not-found');
  if (method !== 'GET') return write(asked, routed);
  const isForm = asked.query._form !== undefined;
  const way = !isForm ? read : asked.query._options === undefined ? answerForm : answerSearch;
  const target = isForm ? formTarget(asked, routed) : targetOf(asked, pick(asked, routed.route, method), routed.values);
  return readOrWait(asked, (exchange) => way(exchange, target));
}

async function sendError(reached: Arrival, error: unknown): Promise<void> {
  // A header that Node would not take is the one way in which a refusal can fail as well.
  await answerError(reached, error)
    .then((answer) => send(reached, answer))
    .catch(async (failure) => send(reached, await answerError(reached, failure)))
    .catch((failure) => {
      report(reached, failure);
      reached.response.destroy();
    });
}

async function run(arrival: Arrival, routed: Routed | undefined): Promise<void> {
  const method = arrival.method === 'HEAD' ? 'GET' : arrival.method;
  let reached = arrival;
  try {
    const addressed = readAddress(arrival, routed);
    reached = addressed;
    const related = routed ? undefined : findRelationship(addressed.runtime, addressed);
    if (related) {
      const asked = chooseCompound(addressed, related.reader);
      reached = asked;
      return send(arrival, await answerRelationship(asked, related, method));
    }
    const aboutService = answerAboutService(addressed, routed, method);
    if (aboutService) return send(arrival, await aboutService);
    const asked = chooseFormat(addressed, routed);
    reached = asked;
    send(arrival, rememberingLanguage(asked, await answerTransition(asked, routed, method)));
  } catch (error) {
    await sendError(reached, error);
  } finally {
    // A body counts until its handler has ended, even if the caller has left by then.
    arrival.runtime.bodies.release(arrival.request);
  }
}

/** Each language has a table of its own, in which the route is found again. */
async function runInLanguage(arrival: Arrival, languages: readonly string[]): Promise<void> {
  try {
    const runtime = await inItsLanguage(arrival, languages);
    await run({ ...arrival, runtime }, findRoute(runtime, arrival.path));
  } catch (error) {
    await sendError(arrival, error);
  }
}

/** Answers a request, or hands it to `next` if it is not the service's. */
export function serve(runtime: Runtime, request: IncomingMessage, response: ServerResponse, next?: () => void): void {
  const { url = '/', method = '', headers } = request;
  // A request line may hold a whole URL (RFC 9112, section 3.2.2).
  const target = url.startsWith('/') ? url : url.replace(/^https?:\/\/[^/?]*\/?/i, '/');
  const mark = target.indexOf('?');
  const path = mark === -1 ? target : target.slice(0, mark);
  const search = mark === -1 ? '' : target.slice(mark + 1);
  const routed = findRoute(runtime, path);
  if (next) {
    const isOptions = method === 'OPTIONS';
    const isPreflight = isOptions && headers['access-control-request-method'] !== undefined;
    const isOurs =
      routed !== undefined ||
      isLibraryPath(runtime, path) ||
      (isOptions && describesPath(runtime, path)) ||
      findRelationship(runtime, { path, headers, search }) !== undefined;
    if (isPreflight || !isOurs) {
      next();
      return;
    }
    keepAsTables(request, response);
  }
  const arrival = { runtime, request, response, method, headers, path, search };
  const { languages } = runtime.options;
  void (languages ? runInLanguage(arrival, languages) : run(arrival, routed));
}
