// What `describe` and `serve` find at a URL. A service knows its guards and formats, so it is asked to describe itself.
import { askForRestDoc, loadingWith } from '../../client/descriptions/source.js';
import { linksInHeader } from '../../client/links/link-header.js';
import { hasRelation } from '../../client/links/relation.js';
import { absolute } from '../../client/links/url.js';
import { mediaTypeOf } from '../../client/readers/index.js';
import { send } from '../../client/transport/send.js';
import { createSession, enterAt, type Session } from '../../client/transport/session.js';
import { DESCRIPTION_FORMATS } from '../../descriptions/formats.js';
import { DESCRIPTION_PATH } from '../../server/ways/description.js';
import { languageOf } from '../../transitions/import/index.js';
import { fieldOf } from '../../transitions/row.js';
import { decodeText } from '../../transitions/syntax/decode-text.js';
import { WSTL_MEDIA_TYPES } from '../../transitions/wstl/keys.js';
import { readTransitions } from '../../transitions/wstl/read-transition.js';
import { Failure } from '../output/failure.js';
import { redactText } from '../output/redact.js';
import { type Found, parseFound } from './design.js';
import type { RequestFlags } from './flags.js';

export interface Asking extends RequestFlags {
  readonly as: string;
}

async function get(session: Session, url: string, mediaTypes: readonly string[]) {
  const first = await send(session, { method: 'GET', url, accept: `${mediaTypes.join(', ')}, */*;q=0.1` }, {});
  const { call, response } = (await askForRestDoc(session, url, first.response.status, {})) ?? first;
  const { ok, status, statusText, headers } = response;
  const advice = status === 401 || status === 403 ? ' Send credentials with -H.' : '';
  if (!ok) throw new Failure(`GET ${redactText(call.url)} gave ${`${status} ${statusText}`.trim()}.${advice}`);
  const type = mediaTypeOf(headers.get('content-type')) || 'no media type';
  return { url: call.url, type, link: headers.get('link'), bytes: new Uint8Array(await response.arrayBuffer()) };
}

/** The service's own description as text, or a design that is still to be described. */
export async function fetchDescription(given: string, { as, header, timeout }: Asking): Promise<string | Found> {
  const options = { headers: header, timeout, cache: false } as const;
  const [session, start] = enterAt(createSession(options, []), given);

  const parse = (bytes: Uint8Array, url: string): Promise<Found> =>
    parseFound(bytes, { name: redactText(url), url, load: loadingWith(session, {}) });

  async function ask(url: string): Promise<string | Found> {
    const { mediaTypes = [] } = DESCRIPTION_FORMATS.find(({ name }) => name === as) ?? {};
    const address = new URL(url);
    address.searchParams.delete('_format');
    const answer = await get(session, address.href, [mediaTypes[0] ?? '*/*', `${WSTL_MEDIA_TYPES[0]};q=0.5`]);
    const { type, bytes } = answer;
    // The tree's media type is that of any YAML.
    if (type === mediaTypes[0] && as !== 'tree') return decodeText(bytes, redactText(url));
    // Somebody else's service may have one description and nothing more.
    const source = await parse(bytes, answer.url);
    const language = languageOf(source.value);
    if (type === mediaTypes[0] && language === as) return decodeText(bytes);
    if (language !== undefined || fieldOf(source.value, 'wstl') !== undefined) return source;
    throw new Failure(`${redactText(url)} gives ${type}, which is neither ${as} nor a WeSTL design.`);
  }

  if (new URL(start).pathname.endsWith(DESCRIPTION_PATH)) return ask(start);
  const { url, type, link, bytes } = await get(session, start, WSTL_MEDIA_TYPES);
  const inHeader = linksInHeader(link, url)['service-desc'];
  if (inHeader !== undefined) return ask(inHeader);
  const source = type === 'text/html' ? undefined : await parse(bytes, url);
  if (source && languageOf(source.value)) return source;
  const actions = readTransitions(fieldOf(source?.value, 'wstl.actions'));
  const linked = (relation: string) => absolute(actions.find((action) => hasRelation(action, relation))?.href, url);
  const description = linked('service-desc');
  if (description !== undefined) return ask(description);
  if (source && actions.length > 0 && linked('self') === undefined) return source;
  throw new Failure(
    `${redactText(url)} is no design and links to no description. Give the service's entry point, and any credentials with -H.`,
  );
}
