// Turns whatever was thrown into an answer: problem details, the format's own error shape, or a page.

import type { Rendered } from '../../representors/representor.js';
import type { ProblemDetails } from '../../transitions/problem.js';
import { defined, toJson } from '../../transitions/row.js';
import { type Answer, answerWith, type HeaderValues, lowerCased } from '../answer/answer.js';
import { rememberingLanguage } from '../answer/language.js';
import { seeOther } from '../answer/redirect.js';
import { renderContext } from '../answer/represent.js';
import { type Refused, refusedForm } from '../document/forms/refused-form.js';
import { withMenu } from '../document/offers/menu.js';
import { addressOfRefused, ownUrl, pageAbove } from '../request/address.js';
import { detailsOf, problemOf, report } from '../request/problems.js';
import { allowedMethods, findRoute } from '../request/route.js';
import { type Addressed, type Arrival, type Asked, type Attempt, type Exchange, isBrowser } from '../request/stages.js';
import { isAtSignIn, isSamePath, signInUrl, wayBack, withWayBack } from '../request/way-back.js';
import { challengeOf } from '../setup/options.js';
import { causeOf, Halt, identify } from './as-caller.js';

/** A person's page has the menu and the form that they sent. It has to appear even when the menu fails too. */
async function refusedPage(exchange: Exchange, plain: Refused, attempt: Attempt | undefined): Promise<Refused> {
  const document = (attempt && (await refusedForm(exchange, attempt, plain.problem))) ?? plain;
  const offers = document.actions.map(
    (action) => [{ endpoint: exchange.runtime.table.named(action.name) }, action] as const,
  );
  return { ...document, actions: await withMenu(exchange, undefined, offers).catch(() => document.actions) };
}

async function renderRefusal(
  asked: Asked,
  problem: ProblemDetails,
  halt: Halt | undefined,
): Promise<Rendered | undefined> {
  const isPage = isBrowser(asked) && asked.origin !== '';
  const caller = !isPage ? undefined : halt ? halt.caller : await identify(asked).catch(() => undefined);
  const exchange = caller && { ...asked, user: caller.user, lists: caller.lists };
  const isWrite = asked.method !== 'GET' && asked.method !== 'HEAD';
  const [above, back] = isPage ? [pageAbove(asked, !isWrite || problem.status === 404), wayBack(asked)] : [];
  const up =
    back === undefined || above === undefined || isSamePath(above, back)
      ? (back ?? above)
      : withWayBack(asked, above, back);
  const links = defined({ self: ownUrl(asked), up });
  const plain = {
    title: problem.title,
    links,
    actions: [],
    itemActions: [],
    collection: false,
    items: [],
    related: {},
    problem,
  };
  const document = exchange ? await refusedPage(exchange, plain, halt?.attempt) : plain;
  return asked.format.representor.renderProblem?.(document, renderContext(exchange ?? asked, halt?.attempt));
}

/** A person who has to sign in is led there, and afterwards back. A write cannot be sent again, so its page stands in. */
function toSignIn(asked: Asked): Answer | undefined {
  const url = isBrowser(asked) && !isAtSignIn(asked) ? signInUrl(asked) : undefined;
  if (url === undefined) return undefined;
  const back =
    asked.method === 'GET' || asked.method === 'HEAD' ? ownUrl(asked) : (wayBack(asked) ?? pageAbove(asked, false));
  return seeOther({ ...asked, query: {} }, withWayBack(asked, url, back), { 'cache-control': 'no-store' });
}

/** RFC 9110, sections 15.5.2 and 15.5.6. */
function requiredHeaders(arrival: Arrival, status: number): HeaderValues {
  const { runtime, method, path } = arrival;
  if (status === 401) return { 'www-authenticate': challengeOf(runtime.options) };
  const route = status === 405 ? findRoute(runtime, path)?.route : undefined;
  return route ? { allow: allowedMethods(arrival, route, method) } : {};
}

/** A request that was stopped before its format was chosen gets what `Accept` asks for. */
function askedOf(reached: Arrival | Addressed | Asked): Asked | undefined {
  if ('format' in reached) return reached;
  const format = reached.runtime.negotiate(reached.headers.accept);
  return format && { ...('base' in reached ? reached : addressOfRefused(reached)), format };
}

export async function answerError(reached: Arrival | Addressed | Asked, error: unknown): Promise<Answer> {
  const [cause, halt] = [causeOf(error), error instanceof Halt ? error : undefined];
  const thrown = problemOf(reached, cause);
  const details = detailsOf(reached, thrown);
  // A program is not led to the form, so it is told where that is.
  const signIn = details.status === 401 && 'base' in reached ? signInUrl(reached) : undefined;
  const problem = signIn === undefined ? details : { ...details, signIn: details.signIn ?? signIn };
  const headers = {
    'cache-control': 'no-store',
    ...requiredHeaders(reached, problem.status),
    ...lowerCased(thrown.options.headers),
  };
  try {
    const asked = askedOf(reached);
    const redirect = asked && problem.status === 401 ? toSignIn(asked) : undefined;
    if (asked && redirect) return rememberingLanguage(asked, redirect);
    const body = asked?.format.representor.renderProblem && (await renderRefusal(asked, problem, halt));
    if (asked && body !== undefined)
      return rememberingLanguage(asked, answerWith(problem.status, asked.format.mediaType, body, headers));
  } catch (failure) {
    report(reached, failure);
  }
  return answerWith(problem.status, 'application/problem+json', toJson(problem), headers);
}
