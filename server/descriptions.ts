// The service's descriptions of itself: at `/_description`, in answer to OPTIONS, and as links from the entry point.
import { DESCRIPTION_FORMATS, describeDesign, RESTDOC_TYPE } from '../descriptions/formats.js';
import type { Outline } from '../descriptions/outline/outline.js';
import { addressOf, beginsWith } from '../descriptions/outline/paths.js';
import type { RuntimeDocument } from '../transitions/document.js';
import { Problem } from '../transitions/problem.js';
import { isOutside } from '../transitions/transition.js';
import { bodyTypes } from './body/read-body.js';
import { describeContext, publicDesign } from './describe-context.js';
import { etagOf } from './etag.js';
import type { Answer, Exchange, HeaderValues, Visit } from './exchange.js';
import { identify, notAllowed, passes } from './guards.js';
import { createNegotiator, formatNamed, notAcceptable } from './negotiate.js';
import { refusal } from './refusal.js';
import { answerWith } from './represent.js';
import { allowedMethods, type Routed } from './route.js';
import type { Runtime } from './runtime.js';
import type { Route } from './table.js';

export const DESCRIPTION_PATH = '/_description';

/** What has been worked out for one base URL. Only the last is kept, since callers choose the host. */
interface Described {
  readonly base: string;
  readonly texts: Map<string, string>;
  outline?: Outline;
}

function prepareDescriptions({ options }: Runtime) {
  const hrefs = options.transitions.flatMap(({ href = '' }) => (isOutside(href) ? [] : [href]));
  return {
    negotiate: createNegotiator(DESCRIPTION_FORMATS),
    paths: [...new Set(hrefs.map((href) => addressOf(href).path))],
    last: undefined as Described | undefined,
  };
}

function describedFor({ runtime, base }: Exchange): Described {
  const prepared = runtime.memo(runtime, prepareDescriptions);
  if (prepared.last?.base !== base) prepared.last = { base, texts: new Map() };
  return prepared.last;
}

function mayRead({ runtime, user, request }: Exchange): boolean {
  const { descriptions = true } = runtime.options;
  return typeof descriptions === 'boolean' ? descriptions : passes(descriptions.allow, { user, request });
}

/** Only a guard needs to know who is calling. */
async function admits(exchange: Exchange): Promise<boolean> {
  if (typeof exchange.runtime.options.descriptions === 'object') await identify(exchange);
  return mayRead(exchange);
}

/** RFC 8631. */
export function descriptionLinks(exchange: Exchange, { endpoint }: Visit): RuntimeDocument['links'] | undefined {
  if (exchange.path !== '/' && endpoint.template.source !== '/') return undefined;
  const url = exchange.base + DESCRIPTION_PATH;
  return mayRead(exchange) ? { 'service-desc': url, 'service-doc': `${url}?_format=html` } : undefined;
}

export async function answerDescription(exchange: Exchange): Promise<Answer> {
  const { runtime, headers, query, base } = exchange;
  if (!(await admits(exchange))) throw notAllowed(exchange);
  const format =
    query._format === undefined
      ? runtime.memo(runtime, prepareDescriptions).negotiate(headers.accept)
      : formatNamed(DESCRIPTION_FORMATS, query._format);
  if (format === undefined) throw notAcceptable(exchange, DESCRIPTION_FORMATS, query._format);
  const { name } = format.representor;
  const { texts } = describedFor(exchange);
  const text = texts.get(name) ?? (await describeDesign(publicDesign(runtime), name, describeContext(runtime, base)));
  texts.set(name, text);
  const answer = answerWith(200, format.mediaType, text);
  answer.headers.etag = etagOf(name, answer.body);
  return answer;
}

/** Whether OPTIONS on a path that is no route still has something to describe. */
export function describesPath(runtime: Runtime, path: string): boolean {
  const { descriptions = true } = runtime.options;
  if (descriptions === false) return false;
  // Under a guard only whole segments count, or else a stranger could spell out the paths letter by letter.
  return runtime.memo(runtime, prepareDescriptions).paths.some((own) => beginsWith(own, path, descriptions !== true));
}

/** RFC 9110, sections 10.2.1 and 14.3, and RFC 5789, section 3.1. */
function capabilities(runtime: Runtime, route: Route): HeaderValues {
  const paging = route.methods.get('GET')?.action.paging;
  return {
    allow: allowedMethods(route),
    ...(paging !== undefined && paging !== 'cursor' && { 'accept-ranges': 'resources' }),
    ...(route.methods.has('PATCH') && { 'accept-patch': bodyTypes(runtime).join(', ') }),
  };
}

export async function answerOptions(exchange: Exchange, routed: Routed | undefined): Promise<Answer> {
  const { runtime, path, base } = exchange;
  // Credentials that `identify` refuses cost the caller the description, but not `Allow`.
  const isAdmitted = await admits(exchange).catch((error) =>
    error instanceof Problem ? false : Promise.reject(error),
  );
  if (!isAdmitted) {
    if (routed === undefined) throw refusal(runtime, 404, 'not-found');
    return { status: 204, headers: { allow: allowedMethods(routed.route) } };
  }
  const [{ outlineOf }, { describeBelow }] = await Promise.all([
    import('../descriptions/outline/outline.js'),
    import('../descriptions/restdoc.js'),
  ]);
  const described = describedFor(exchange);
  described.outline ??= outlineOf(publicDesign(runtime), describeContext(runtime, base));
  const href = routed?.route.endpoints[0]?.template.source;
  const text = describeBelow(described.outline, path, href && addressOf(href).path);
  return answerWith(200, RESTDOC_TYPE, text, routed ? capabilities(runtime, routed.route) : {});
}
