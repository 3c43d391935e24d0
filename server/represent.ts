// The step that turns a runtime document into an answer's bytes and the headers that describe them.
import type { RenderContext, Rendered } from '../representors/representor.js';
import { LINK_RELATIONS, type RuntimeDocument } from '../transitions/document.js';
import { etagOf } from './etag.js';
import type { Answer, Exchange, HeaderValues, Visit } from './exchange.js';
import { notAcceptable } from './negotiate.js';

export function renderContext({ runtime, base, method }: Exchange, visit?: Visit): RenderContext {
  const { options, formats, phrases, memo } = runtime;
  return {
    serviceTitle: options.title,
    base,
    transition: visit?.endpoint.action.name,
    method,
    formats,
    phrases,
    views: runtime.views,
    memo,
  };
}

/** ASCII stays a string, which Node sends in one write with the head and with no buffer to collect. */
function bytesOf(rendered: Rendered): Rendered {
  const isBytes = typeof rendered !== 'string' || Buffer.byteLength(rendered) === rendered.length;
  return isBytes ? rendered : Buffer.from(rendered);
}

/** An answer with a body. JSON is UTF-8 by definition and JSON:API forbids saying so; `text/*` has to be told. */
export function answerWith(
  status: number,
  mediaType: string,
  rendered: Rendered,
  headers: HeaderValues = {},
): Required<Answer> {
  headers['content-type'] = mediaType.startsWith('text/') ? `${mediaType}; charset=utf-8` : mediaType;
  return { status, headers, body: bytesOf(rendered) };
}

/** nginx takes 4 kB of headers by default. This leaves room for the others, and for a host app's cookies. */
const LINK_HEADER_LENGTH = 3000;

/** Where they do not all fit, the one that leads on matters most. */
const BY_WORTH = [
  'next',
  ...LINK_RELATIONS.filter((relation) => relation !== 'next' && relation !== 'first'),
  'first',
] as const;

/** RFC 8288. It is how plain JSON and CSV tell of their neighbouring pages. */
function linkHeader(links: RuntimeDocument['links']): string {
  let header = '';
  for (const relation of LINK_RELATIONS) {
    if (relation !== 'self' && links[relation] !== undefined)
      header += `${header && ', '}<${links[relation]}>; rel="${relation}"`;
  }
  return header;
}

function shortLinkHeader(links: RuntimeDocument['links']): string {
  let kept: RuntimeDocument['links'] = {};
  for (const relation of BY_WORTH) {
    const more = { ...kept, [relation]: links[relation] };
    if (linkHeader(more).length <= LINK_HEADER_LENGTH) kept = more;
  }
  return linkHeader(kept);
}

export async function represent(
  exchange: Exchange,
  visit: Visit,
  document: RuntimeDocument,
  version?: string,
): Promise<Required<Answer>> {
  if (exchange.format === undefined) throw notAcceptable(exchange, exchange.runtime.formats, undefined);
  const { representor, mediaType } = exchange.format;
  const rendered = await representor.render(document, renderContext(exchange, visit));
  const answer = answerWith(200, representor.mediaTypeOf?.(document) ?? mediaType, rendered);
  const link = linkHeader(document.links);
  answer.headers.etag = etagOf(representor.name, answer.body, version, link);
  const sent = link.length > LINK_HEADER_LENGTH ? shortLinkHeader(document.links) : link;
  if (sent !== '') answer.headers.link = sent;
  return answer;
}
