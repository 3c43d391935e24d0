// Turns whatever was thrown into an answer: problem details, the format's own error shape, or a page.

import { STATUS_CODES } from 'node:http';
import { Problem, type ProblemDetails } from '../../transitions/problem.js';
import { defined, toJson } from '../../transitions/row.js';
import { type Answer, answerWith, type HeaderValues, lowerCased } from '../answer/answer.js';
import { renderContext } from '../answer/represent.js';
import { withMenu } from '../document/offers/menu.js';
import { type Refused, refusedForm } from '../document/forms/refused-form.js';
import { addressOfRefused, ownUrl, pageAbove } from '../request/address.js';
import { refusal, report } from '../request/problems.js';
import { allowedMethods, findRoute } from '../request/route.js';
import { type Addressed, type Arrival, type Asked, isBrowser } from '../request/stages.js';
import { causeOf, Halt, identify } from './as-caller.js';

function detailsOf({ runtime: { phrases } }: Arrival, { status, detail, options }: Problem): ProblemDetails {
  const title = options.title ?? phrases[`status.${status}`] ?? STATUS_CODES[status] ?? `${status}`;
  // A handler whose compare-and-swap fails need say no more than problem(412).
  const fallback = status === 412 ? phrases['refuse.stale'] : undefined;
  const members = defined({
    type: options.type ?? 'about:blank',
    title,
    status,
    detail: detail ?? fallback,
    errors: options.errors,
  });
  return { ...members, ...options.extensions, ...members };
}

/** A person's page has the menu and the form that they sent. It has to appear even when the menu fails too. */
async function refusedPage(asked: Asked, bare: Refused, halt: Halt | undefined): Promise<Refused> {
  const caller = halt ? halt.caller : await identify(asked).catch(() => undefined);
  const isWrite = asked.method !== 'GET' && asked.method !== 'HEAD';
  const plain = { ...bare, links: { ...bare.links, up: pageAbove(asked, !isWrite || bare.problem.status === 404) } };
  if (caller === undefined) return plain;
  const exchange = { ...asked, user: caller.user, lists: caller.lists };
  const document = (halt?.attempt && (await refusedForm(exchange, halt.attempt, bare.problem))) ?? plain;
  const offers = document.actions.map(
    (action) => [{ endpoint: asked.runtime.table.named(action.name) }, action] as const,
  );
  const actions = await withMenu(exchange, undefined, offers).catch(() => document.actions);
  return { ...document, actions: actions.filter(({ name, type }) => type === 'safe' || name === document.form) };
}

async function refusedDocument(asked: Asked, problem: ProblemDetails, halt: Halt | undefined): Promise<Refused> {
  const bare: Refused = {
    title: problem.title,
    links: { self: ownUrl(asked) },
    actions: [],
    itemActions: [],
    collection: false,
    items: [],
    related: {},
    problem,
  };
  return isBrowser(asked) && asked.origin !== '' ? refusedPage(asked, bare, halt) : bare;
}

/** RFC 9110, sections 15.5.2 and 15.5.6. */
function requiredHeaders({ runtime, method: refused, path }: Arrival, status: number): HeaderValues {
  if (status === 401) return { 'www-authenticate': runtime.options.challenge ?? 'Bearer' };
  const route = status === 405 ? findRoute(runtime, path)?.route : undefined;
  const methods = new Map([...(route?.methods ?? [])].filter(([method]) => method !== refused));
  return route ? { allow: allowedMethods({ methods }) } : {};
}

/** A request that was stopped before its format was chosen gets what `Accept` asks for. */
function askedOf(reached: Arrival | Addressed | Asked): Asked | undefined {
  if ('format' in reached) return reached;
  const format = reached.runtime.negotiate(reached.headers.accept);
  return format && { ...('base' in reached ? reached : addressOfRefused(reached)), format };
}

export async function answerError(reached: Arrival | Addressed | Asked, error: unknown): Promise<Answer> {
  const [cause, halt] = [causeOf(error), error instanceof Halt ? error : undefined];
  const thrown =
    cause instanceof Problem ? cause : (report(reached, cause) ?? refusal(reached.runtime, 500, 'internal'));
  const problem = detailsOf(reached, thrown);
  const headers = {
    'cache-control': 'no-store',
    ...requiredHeaders(reached, problem.status),
    ...lowerCased(thrown.options.headers),
  };
  try {
    const asked = askedOf(reached);
    if (asked?.format.representor.renderProblem) {
      const document = await refusedDocument(asked, problem, halt);
      const body = await asked.format.representor.renderProblem(document, renderContext(asked, halt?.attempt));
      return answerWith(problem.status, asked.format.mediaType, body, headers);
    }
  } catch (failure) {
    report(reached, failure);
  }
  return answerWith(problem.status, 'application/problem+json', toJson(problem), headers);
}
