// The `Link` header (RFC 8288). It is how plain JSON and CSV tell of their neighbouring pages.
import { LINK_RELATIONS, type RuntimeDocument } from '../../transitions/document.js';

/** nginx takes 4 kB of headers by default. This leaves room for the others, and for a host app's cookies. */
export const LINK_HEADER_LENGTH = 3000;

/** Where they do not all fit, the one that leads on matters most. */
const BY_WORTH = [
  'next',
  ...LINK_RELATIONS.filter((relation) => relation !== 'next' && relation !== 'first'),
  'first',
] as const;

export function linkHeader(links: RuntimeDocument['links']): string {
  let header = '';
  for (const relation of LINK_RELATIONS) {
    if (relation !== 'self' && links[relation] !== undefined)
      header += `${header && ', '}<${links[relation]}>; rel="${relation}"`;
  }
  return header;
}

/** The header, less the links that would make it too long for a proxy. */
export function shortLinkHeader(links: RuntimeDocument['links']): string {
  let kept: RuntimeDocument['links'] = {};
  for (const relation of BY_WORTH) {
    const more = { ...kept, [relation]: links[relation] };
    if (linkHeader(more).length <= LINK_HEADER_LENGTH) kept = more;
  }
  return linkHeader(kept);
}
