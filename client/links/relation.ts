// How link relations are compared (RFC 8288, section 2.1): without regard to case, words and URIs alike.
import { LINK_RELATIONS } from '../../transitions/document.js';
import { own } from '../../transitions/row.js';

const UNDERSTOOD: readonly string[] = [...LINK_RELATIONS, 'last', 'item'];

/**
 * One spelling for each relation that the client acts on by itself. It may come as a URI (RFC 4287, section 4.2.7.2),
 * and "previous" is "prev". Any other keeps its case, because it may also be a transition's name.
 */
export function plainRelation(relation: string): string {
  const word = String(relation).replace(/^http:\/\/www\.iana\.org\/assignments\/relation\//i, '');
  const lower = word.toLowerCase();
  if (lower === 'previous') return 'prev';
  return UNDERSTOOD.includes(lower) ? lower : word;
}

function isSame(one: string, other: string): boolean {
  return plainRelation(one).toLowerCase() === plainRelation(other).toLowerCase();
}

export function hasRelation({ rel }: { readonly rel?: readonly string[] }, relation: string): boolean {
  return rel?.some((word) => isSame(word, relation)) ?? false;
}

/** What stands under a relation. Its exact spelling wins. */
export function underRelation<T>(entries: Readonly<Record<string, T>> | undefined, relation: string): T | undefined {
  return own(entries, relation) ?? Object.entries(entries ?? {}).find(([key]) => isSame(key, relation))?.[1];
}
