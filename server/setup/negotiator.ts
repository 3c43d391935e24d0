// Proactive negotiation (RFC 9110, section 12.5.1), for representors and descriptions alike.
import Negotiator from 'negotiator';
import type { Representor } from '../../representors/representor.js';

export type Negotiable = Pick<Representor, 'name' | 'mediaTypes' | 'acceptsParameters'>;

export interface Format<T extends Negotiable> {
  readonly representor: T;
  readonly mediaType: string;
}

const CACHED_HEADERS = 256;
const CACHED_LENGTH = 512;
const RANGES_READ = 64;

/** Splits a header at a separator that stands outside quotes. */
export function splitHeader(header: string, separator: ',' | ';'): string[] {
  const members =
    header.match(separator === ',' ? /(?:[^,"]+|"(?:[^"\\]|\\.)*"?)+/g : /(?:[^;"]+|"(?:[^"\\]|\\.)*"?)+/g) ?? [];
  return members.map((member) => member.trim()).filter((member) => member !== '');
}

/** A member such as `text/html;q=0.9` as its first word and its parameters. */
export function parseMember(member: string): { value: string; parameters: Record<string, string> } {
  const [value = '', ...pairs] = splitHeader(member, ';');
  const entries = pairs.map((pair) => {
    const [name = '', text = ''] = pair.split(/=(.*)/s);
    return [name.trim().toLowerCase(), text.trim().replace(/^"(.*)"$/s, '$1')];
  });
  return { value: value.toLowerCase(), parameters: Object.fromEntries(entries) };
}

/** Leaves each range its weight alone: `negotiator` finds no match for a range with any other parameter. */
function normalise(accept: string, byType: ReadonlyMap<string, Negotiable>): string {
  const weights = new Map<string, number>();
  for (const member of splitHeader(accept, ',').slice(0, RANGES_READ)) {
    const { value, parameters } = parseMember(member);
    const { q = '1', ...others } = parameters;
    const range = value === '*' ? '*/*' : value;
    const isUsable = byType.get(range)?.acceptsParameters?.(others) ?? true;
    const weight = isUsable ? Math.min(1, /^\d*\.?\d+$|^\d\.$/.test(q) ? Number(q) : 1) : 0;
    weights.set(range, Math.max(weight, weights.get(range) ?? 0));
  }
  return [...weights].map(([range, weight]) => `${range};q=${weight}`).join(',') || '*/*';
}

/** The first format is the default. Where two share a media type, the later one has it. */
export function createNegotiator<T extends Negotiable>(
  formats: readonly T[],
): (accept: string | undefined) => Format<T> | undefined {
  const byType = new Map(formats.flatMap((format) => format.mediaTypes.map((type) => [type, format] as const)));
  const cache = new Map<string, Format<T> | undefined>();
  return (accept = '') => {
    if (cache.has(accept)) return cache.get(accept);
    const mediaType = new Negotiator({ headers: { accept: normalise(accept, byType) } }).mediaType([...byType.keys()]);
    const representor = byType.get(mediaType ?? '');
    const format = representor && mediaType ? { representor, mediaType } : undefined;
    if (cache.size >= CACHED_HEADERS) cache.clear();
    if (accept.length <= CACHED_LENGTH) cache.set(accept, format);
    return format;
  };
}

/** The format that `_format` or a suffix names. */
export function formatNamed<T extends Negotiable>(formats: readonly T[], name: unknown): Format<T> | undefined {
  const representor = formats.find((format) => format.name === name);
  return representor && { representor, mediaType: representor.mediaTypes[0] ?? '' };
}
