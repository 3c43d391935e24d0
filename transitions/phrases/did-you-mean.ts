// "Did you mean", for names that programmers type.
import { distance } from 'fastest-levenshtein';

/** Two neighbours that have changed places are one slip, where Levenshtein counts two. */
function gapBetween(a: string, b: string): number {
  const at = a.split('').findIndex((letter, index) => letter !== b[index]);
  const swapped = a.slice(0, at) + a.charAt(at + 1) + a.charAt(at) + a.slice(at + 2);
  return at !== -1 && swapped === b ? 1 : distance(a, b);
}

/** The known word that `word` is most likely a slip of, if any is close. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = word.length > 4 ? 3 : 2;
  for (const candidate of known) {
    const gap = gapBetween(word.toLowerCase(), candidate.toLowerCase());
    if (gap < least) [best, least] = [candidate, gap];
  }
  return best;
}

/** A sentence that suggests the nearest known word, or else lists them. */
export function didYouMean(word: string, known: Iterable<string>): string {
  const words = [...known];
  const match = nearest(word, words);
  if (match !== undefined) return `Did you mean "${match}"?`;
  if (words.length === 0) return 'There are none.';
  return `Choose from: ${words.slice(0, 20).join(', ')}${words.length > 20 ? ', …' : '.'}`;
}
