// Searching in any case. SQLite folds only ASCII, and so does PostgreSQL in the C locale.

/** Letters that `toLowerCase` and `toUpperCase` do not lead to from each other. */
const FAMILIES = ['σςΣ', 'ßẞ', 'iIİ'];

/** A letter in each of its cases. */
export function casesOf(letter: string): string[] {
  const family = FAMILIES.find((letters) => letters.includes(letter));
  const cases = family ? [...family] : [letter.toLowerCase(), letter.toUpperCase(), letter];
  return [...new Set(cases)].filter((other) => [...other].length === 1);
}

/** The text with its accents as part of their letters, and apart from them. */
export function formsOf(text: string): string[] {
  return [...new Set([text, text.normalize('NFC'), text.normalize('NFD')])];
}
