// Turns whatever was thrown into an answer: problem details, the format's own error shape, or a page.
import { STATUS_CODES } from 'node:http';
import { Problem, type ProblemDetails } from '../transitions/problem.js';
import { defined, toJson } from '../transitions/row.js';
import { ownUrl } from './address.js';
import { type Answer, type Exchange, type HeaderValues, isBrowser, lowerCased, report } from './exchange.js';
import { pageAbove } from './form.js';
import { identify } from './guards.js';
import { withMenu } from './offer.js';
import { refusal } from './refusal.js';
import { type Refused, refusedForm } from './refused-form.js';
import { answerWith, renderContext } from './represent.js';
import { allowedMethods, findRoute } from './route.js';

function detailsOf({ runtime: { phrases } }: Exchange, { status, detail, options }: Problem): ProblemDetails {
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

async function refusedDocument(exchange: Exchange, problem: ProblemDetails): Promise<Refused> {
  const links = { self: ownUrl(exchange) };
  const bare: Refused = {
    title: problem.title,
    links,
    actions: [],
    itemActions: [],
    collection: false,
    items: [],
    related: {},
    problem,
  };
  if (!isBrowser(exchange) || exchange.origin === '') return bare;
  const isWrite = exchange.method !== 'GET' && exchange.method !== 'HEAD';
  // A page about a failure has to appear even when its menu fails too.
  const isKnown = await Promise.resolve(identify(exchange)).then(
    () => true,
    () => false,
  );
  const document = (await refusedForm(exchange, problem)) ?? {
    ...bare,
    links: { ...links, up: pageAbove(exchange, !isWrite || problem.status === 404) },
  };
  const offers = document.actions.map(
    (action) => [{ endpoint: exchange.runtime.table.named(action.name) }, action] as const,
  );
  const actions = isKnown
    ? await withMenu(exchange, undefined, offers).catch(() => document.actions)
    : document.actions;
  return { ...document, actions: actions.filter(({ name, type }) => type === 'safe' || name === document.form) };
}

/** RFC 9110, sections 15.5.2 and 15.5.6. */
function requiredHeaders({ runtime, method: refused, path }: Exchange, status: number): HeaderValues {
  if (status === 401) return { 'www-authenticate': runtime.options.challenge ?? 'Bearer' };
  const route = status === 405 ? findRoute(runtime, path)?.route : undefined;
  const methods = new Map([...(route?.methods ?? [])].filter(([method]) => method !== refused));
  return route ? { allow: allowedMethods({ methods }) } : {};
}

export async function refuse(exchange: Exchange, error: unknown): Promise<Answer> {
  const { runtime, format } = exchange;
  const thrown = error instanceof Problem ? error : (report(exchange, error) ?? refusal(runtime, 500, 'internal'));
  const problem = detailsOf(exchange, thrown);
  const headers = {
    'cache-control': 'no-store',
    ...requiredHeaders(exchange, problem.status),
    ...lowerCased(thrown.options.headers),
  };
  try {
    if (format?.representor.renderProblem) {
      const document = await refusedDocument(exchange, problem);
      return answerWith(
        problem.status,
        format.mediaType,
        await format.representor.renderProblem(document, renderContext(exchange, exchange.attempt)),
        headers,
      );
    }
  } catch (failure) {
    report(exchange, failure);
  }
  return answerWith(problem.status, 'application/problem+json', toJson(problem), headers);
}
