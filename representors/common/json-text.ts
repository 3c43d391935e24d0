// JSON as text, for the formats that join a collection from parts. `JSON.stringify` is slow to start and quotes the
// same keys anew in every row. Property tests hold each such format equal to its plain model.
import type { Row } from '../../transitions/model.js';
import { toJson } from '../../transitions/row.js';
import type { RenderContext } from '../representor.js';

/** A quote, a backslash, a control character or a surrogate. */
const NEEDS_ESCAPE = /[^ !#-[\]-\uD7FF\uE000-\uFFFF]/;

/** A loop is quicker than the call of a regular expression, for as long as the text is short. */
function needsEscape(text: string): boolean {
  if (text.length > 12) return NEEDS_ESCAPE.test(text);
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x20 || code === 0x22 || code === 0x5c || code >= 0xd800) return true;
  }
  return false;
}

export function quoted(text: string): string {
  return needsEscape(text) ? JSON.stringify(text) : `"${text}"`;
}

/** One string in memory, where `+` would give a tree that every later use has to walk. */
export function joined(...parts: readonly string[]): string {
  return parts.join('');
}

const BATCH = 64;

/**
 * The texts of many entries as one. Each is a tree of short strings, and making a batch of them one string lets those
 * die young. Kept to the end, they would be copied again and again by the collector.
 */
export function joinedInBatches<T>(entries: readonly T[], write: (entry: T, index: number) => string): string {
  let whole = '';
  if (entries.length <= BATCH) {
    for (const [index, entry] of entries.entries()) whole += write(entry, index);
    return whole;
  }
  for (let start = 0; start < entries.length; start += BATCH)
    whole += entries
      .slice(start, start + BATCH)
      .map((entry, index) => write(entry, start + index))
      .join('');
  return whole;
}

/** An object's JSON without its braces. */
export function membersOf(object: Row): string {
  return toJson(object).slice(1, -1);
}

/** Two lists of members or of elements as one. */
export function both(first: string, second: string): string {
  return first === '' || second === '' ? first + second : `${first},${second}`;
}

/** Whether the document's URLs may stand between quotes as they are. A server makes none that is not a valid URI. */
export function hasCleanUrls({ base }: RenderContext): boolean {
  return base !== undefined;
}

interface WriterOptions {
  /** A name that the writer cannot deal with. It gives undefined for a row that has one. */
  readonly isTaken?: (name: string) => boolean;
  readonly leaveOut?: string;
  /** No string needs an escape. */
  readonly isClean?: boolean;
}

/** What stands before a member: nothing, a string that still lacks its closing quote, or any other value. */
const BEFORE = ['', '",', ','] as const;

/** A key, with all the text between the value before it and its own, for each of `BEFORE`. */
interface Key {
  readonly name: string;
  readonly isLeftOut: boolean;
  readonly isTaken: boolean;
  readonly bare: readonly string[];
  /** With a string's opening quote. */
  readonly quoting: readonly string[];
}

const KEYS_KEPT = 256;

function keyOf(name: string, { isTaken, leaveOut }: WriterOptions): Key {
  const key = JSON.stringify(name);
  return {
    name,
    isLeftOut: name === leaveOut,
    isTaken: isTaken?.(name) ?? false,
    bare: BEFORE.map((before) => joined(before, key, ':')),
    quoting: BEFORE.map((before) => joined(before, key, ':"')),
  };
}

/** `membersOf` for rows that mostly have the same keys in the same order. */
export function membersWriter(options: WriterOptions = {}): (row: Row) => string | undefined {
  const { isClean = false } = options;
  const known = new Map<string, Key>();
  const lookUp = (name: string): Key => {
    const key = known.get(name) ?? keyOf(name, options);
    if (known.size < KEYS_KEPT) known.set(name, key);
    return key;
  };
  const lastRow: Key[] = [];
  return (row) => {
    if (typeof row.toJSON === 'function') return undefined;
    let json = '';
    let index = 0;
    let before: 0 | 1 | 2 = 0;
    for (const name in row) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: inside for-in V8 makes this spelling free, and no other.
      if (!Object.prototype.hasOwnProperty.call(row, name)) continue;
      let key = lastRow[index];
      if (key?.name !== name) key = lastRow[index] = lookUp(name);
      index++;
      if (key.isLeftOut) continue;
      if (key.isTaken) return undefined;
      const value = row[name];
      if (typeof value === 'string' && (isClean || !needsEscape(value))) {
        json = json + key.quoting[before] + value;
        before = 1;
      } else if (Number.isFinite(value) || typeof value === 'boolean' || value === null) {
        json = json + key.bare[before] + value;
        before = 2;
      } else if (value !== undefined) {
        const member = membersOf({ [name]: value });
        if (member === '') continue;
        json = json + BEFORE[before] + member;
        before = 2;
      }
    }
    return before === 1 ? `${json}"` : json;
  };
}
