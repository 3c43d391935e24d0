// The step that turns a runtime document into an answer's bytes and the headers that describe them.

import type { RenderContext } from '../../representors/representor.js';
import type { RuntimeDocument } from '../../transitions/document.js';
import { zoneOf } from '../request/locale.js';
import { type Asked, type Caller, type Exchange, isBrowser, type Target, type Visit } from '../request/stages.js';
import { type Answer, answerWith } from './answer.js';
import { etagOf } from './etag.js';
import { LINK_HEADER_LENGTH, linkHeader, shortLinkHeader } from './link-header.js';

export function renderContext(stage: Asked & Partial<Caller>, visit?: Target): RenderContext {
  const { runtime, base, method, user } = stage;
  const { options, formats, phrases, memo, views } = runtime;
  const isLocal = (options.timeZone ?? options.languages) !== undefined && isBrowser(stage);
  return {
    serviceTitle: options.title,
    base,
    transition: visit?.endpoint.action.name,
    method,
    formats,
    phrases,
    views,
    memo,
    userName: user === undefined || user === null || !isBrowser(stage) ? undefined : options.userName?.(user),
    timeZone: isLocal ? ((stage.lists && zoneOf({ ...stage, user })) ?? 'UTC') : undefined,
  };
}

export async function represent(
  exchange: Exchange,
  visit: Visit,
  document: RuntimeDocument,
  version?: string,
): Promise<Answer> {
  const { representor, mediaType } = exchange.format;
  const rendered = await representor.render(document, renderContext(exchange, visit));
  const answer = answerWith(200, representor.mediaTypeOf?.(document) ?? mediaType, rendered);
  // A format of the user's own may take the place of a plain one.
  const hasTotalHeader = representor.writes === 'rows' || representor.name === 'json' || representor.name === 'csv';
  const link = linkHeader(document.links);
  answer.headers.etag = etagOf(
    representor.name,
    answer.body,
    version,
    hasTotalHeader ? link + (document.total ?? '') : link,
  );
  if (document.total !== undefined && hasTotalHeader) answer.headers['x-total-count'] = String(document.total);
  const sent = link.length > LINK_HEADER_LENGTH ? shortLinkHeader(document.links) : link;
  if (sent !== '') answer.headers.link = sent;
  return answer;
}
