// The service's descriptions of itself: at `/_description`, and as links from the entry point.

import { DESCRIPTION_FORMATS, describeDesign } from '../../descriptions/formats.js';
import type { Outline } from '../../descriptions/outline/outline.js';
import { addressOf } from '../../descriptions/outline/paths.js';
import type { RuntimeDocument } from '../../transitions/document.js';
import { isOutside } from '../../transitions/transition.js';
import { type Answer, answerWith } from '../answer/answer.js';
import { etagOf } from '../answer/etag.js';
import { notAcceptable } from '../request/format.js';
import { notAllowed, passes } from '../request/guards/admit.js';
import type { Addressed, Arrival, Caller, Exchange, Visit } from '../request/stages.js';
import { describeContext, publicDesign } from '../setup/describe-context.js';
import { createNegotiator, formatNamed } from '../setup/negotiator.js';
import type { Runtime } from '../setup/runtime.js';
import { asCaller } from './as-caller.js';

export const DESCRIPTION_PATH = '/_description';

/** What has been worked out for one base URL. Only the last is kept, since callers choose the host. */
export interface Described {
  readonly base: string;
  readonly texts: Map<string, string>;
  outline?: Outline;
}

export function prepareDescriptions({ options }: Runtime) {
  const hrefs = options.transitions.flatMap(({ href = '' }) => (isOutside(href) ? [] : [href]));
  return {
    negotiate: createNegotiator(DESCRIPTION_FORMATS),
    paths: [...new Set(hrefs.map((href) => addressOf(href).path))],
    last: undefined as Described | undefined,
  };
}

export function describedFor({ runtime, base }: Addressed): Described {
  const prepared = runtime.memo(runtime, prepareDescriptions);
  if (prepared.last?.base !== base) prepared.last = { base, texts: new Map() };
  return prepared.last;
}

function mayRead({ runtime, user, request }: Arrival & Pick<Caller, 'user'>): boolean {
  const { descriptions = true } = runtime.options;
  return typeof descriptions === 'boolean' ? descriptions : passes(descriptions.allow, { user, request });
}

/** Only a guard needs to know who is calling. */
export function asReader(
  addressed: Addressed,
  way: (isAdmitted: boolean, caller: Caller) => Promise<Answer>,
): Promise<Answer> {
  const { descriptions = true } = addressed.runtime.options;
  if (typeof descriptions === 'boolean') return way(descriptions, { user: undefined, lists: new Map() });
  return asCaller(addressed, (known) => way(mayRead(known), known));
}

/** RFC 8631. */
export function descriptionLinks(exchange: Exchange, { endpoint }: Visit): RuntimeDocument['links'] | undefined {
  if (exchange.path !== '/' && endpoint.template.source !== '/') return undefined;
  const url = exchange.base + DESCRIPTION_PATH;
  return mayRead(exchange) ? { 'service-desc': url, 'service-doc': `${url}?_format=html` } : undefined;
}

async function describe(addressed: Addressed): Promise<Answer> {
  const { runtime, headers, query, base } = addressed;
  const format =
    query._format === undefined
      ? runtime.memo(runtime, prepareDescriptions).negotiate(headers.accept)
      : formatNamed(DESCRIPTION_FORMATS, query._format);
  if (format === undefined) throw notAcceptable(addressed, DESCRIPTION_FORMATS, query._format);
  const { name } = format.representor;
  const { texts } = describedFor(addressed);
  const text = texts.get(name) ?? (await describeDesign(publicDesign(runtime), name, describeContext(runtime, base)));
  texts.set(name, text);
  const answer = answerWith(200, format.mediaType, text);
  answer.headers.etag = etagOf(name, answer.body);
  return answer;
}

export function answerDescription(addressed: Addressed): Promise<Answer> {
  return asReader(addressed, async (isAdmitted, caller) => {
    if (!isAdmitted) throw notAllowed({ ...addressed, ...caller });
    return describe(addressed);
  });
}
