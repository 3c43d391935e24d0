// The step that turns a runtime document into an answer's bytes and the headers that describe them.

import type { RenderContext } from '../../representors/representor.js';
import type { RuntimeDocument } from '../../transitions/document.js';
import type { Addressed, Exchange, Target, Visit } from '../request/stages.js';
import { type Answer, answerWith } from './answer.js';
import { etagOf } from './etag.js';
import { LINK_HEADER_LENGTH, linkHeader, shortLinkHeader } from './link-header.js';

export function renderContext({ runtime, base, method }: Addressed, visit?: Target): RenderContext {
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

export async function represent(
  exchange: Exchange,
  visit: Visit,
  document: RuntimeDocument,
  version?: string,
): Promise<Required<Answer>> {
  const { representor, mediaType } = exchange.format;
  const rendered = await representor.render(document, renderContext(exchange, visit));
  const answer = answerWith(200, representor.mediaTypeOf?.(document) ?? mediaType, rendered);
  const link = linkHeader(document.links);
  answer.headers.etag = etagOf(representor.name, answer.body, version, link);
  const sent = link.length > LINK_HEADER_LENGTH ? shortLinkHeader(document.links) : link;
  if (sent !== '') answer.headers.link = sent;
  return answer;
}
