// The Link header (RFC 8288, section 3).
import { plainRelation } from './relation.js';
import { urlInHeader } from './url.js';

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const LINK = new RegExp(`<([^<>]*)>((?:[^,"<]|${QUOTED})*)`, 'g');
const PARAMETER = new RegExp(String.raw`;\s*([^\s;="]+)\s*(?:=\s*(${QUOTED}|[^\s;]*))?`, 'g');

/** Only the first parameter of a name counts. */
function parameterIn(parameters: string, name: string): string | undefined {
  const value = [...parameters.matchAll(PARAMETER)].find(([, key]) => key?.toLowerCase() === name)?.[2];
  return value?.replace(/^"|"$/g, '').replace(/\\(.)/g, '$1');
}

/** The first URL of each relation. A link with an `anchor` is some other resource's, and is left out. */
export function linksInHeader(header: string | null, base: string): Record<string, string> {
  const links = new Map<string, string>();
  for (const [, href, parameters = ''] of (header ?? '').matchAll(LINK)) {
    const [url, anchor] = [urlInHeader(href, base), parameterIn(parameters, 'anchor')];
    if (url === undefined || (anchor !== undefined && urlInHeader(anchor, base) !== base)) continue;
    for (const word of parameterIn(parameters, 'rel')?.match(/\S+/g) ?? []) {
      const relation = plainRelation(word.includes(':') ? word : word.toLowerCase());
      if (!links.has(relation)) links.set(relation, url);
    }
  }
  return Object.fromEntries(links);
}
