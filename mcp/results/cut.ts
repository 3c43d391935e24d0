// A long result is cut to a size that an agent can take in. Each cut says where the rest of that part is.
import type { Row } from '../../transitions/model.js';
import { defined, isRow, own, toJson } from '../../transitions/row.js';
import type { Part } from '../service/address.js';
import { digest } from '../service/place.js';
import { ToolError } from '../tool-error.js';

/** In characters of JSON. */
export const MAX_RESULT = 30_000;

const MAX_NAME = 200;

/** Where a list has too many entries to show a useful piece of each, one gets up to this share of the room. */
const SHARE = 1 / 6;

const NOTE = 'This result was too long, so the parts listed here were cut short. Do not write them back as they are.';
const ADVICE = 'Read each "rest" as a url for what is missing. Rows that were cut come before those of links.next.';

/** Gives the URL of a part. Absent where a result cannot be read again. */
export type Locate = ((part: Part) => string) | undefined;

interface Piece {
  readonly value: unknown;
  readonly cuts: readonly Row[];
}

const sizeOf = (value: unknown): number => toJson(value)?.length ?? 0;
const costOf = ({ value, cuts }: Piece): number => sizeOf(value) + (cuts.length > 0 ? sizeOf(cuts) : 0);

/** Each entry with its step in a path. A name that is too long for a URL goes by its position. */
function entriesOf(value: object): { step: string; name: string; entry: unknown }[] {
  return Object.entries(value).map(([name, entry], index) =>
    name.length > MAX_NAME
      ? { step: `~${index}`, name: `${name.slice(0, MAX_NAME).toWellFormed()}…${index}`, entry }
      : { step: name, name, entry },
  );
}

/** The most that each may have, if those that need less leave their share to the others. */
function fairShare(sizes: readonly number[], room: number): number {
  let left = room;
  for (const [index, size] of sizes.toSorted((a, b) => a - b).entries()) {
    const share = left / (sizes.length - index);
    if (size > share) return share;
    left -= size;
  }
  return room;
}

function startOf(text: string, room: number): string {
  let start = text.slice(0, Math.max(room, 0));
  while (start !== '' && sizeOf(start) > room)
    start = start.slice(0, (start.length * Math.max(room, 0)) / sizeOf(start));
  return start.replace(/[\uD800-\uDBFF]$/, '');
}

/** As much of a value as fits, from its character or entry `from` on. */
function pieceOf(whole: unknown, { path, from }: Part, room: number, locate: Locate): Piece {
  const isText = typeof whole === 'string';
  if (!isText && (typeof whole !== 'object' || whole === null)) return { value: whole, cuts: [] };
  if (from === 0 && sizeOf(whole) <= room) return { value: whole, cuts: [] };
  // Rows may shift between two reads, as between two pages. Anything else has to be the same value still.
  const of = path.length === 1 && path[0] === 'rows' ? undefined : digest(whole);
  const length = isText ? whole.length : Object.keys(whole).length;
  const cutAt = (end: number): Row[] =>
    end < length
      ? [defined({ part: path.join('.'), shown: end, of: length, rest: locate?.({ path, from: end, of }) })]
      : [];
  let left = room - sizeOf(cutAt(length - 1)) - 2;
  if (isText) {
    const value = startOf(whole.slice(from), left);
    return { value, cuts: cutAt(from + value.length) };
  }
  const entries = entriesOf(whole).slice(from);
  const framing = (name: string): number => (Array.isArray(whole) ? 1 : sizeOf(name) + 2);
  const sizes = entries.map(({ name, entry }) => framing(name) + sizeOf(entry));
  // The members of a result all stay, however many are long.
  const share = Math.floor(Math.max(fairShare(sizes, left), path.length === 0 ? 0 : left * SHARE));
  const kept: [name: string, piece: Piece][] = [];
  for (const { step, name, entry } of left > 0 ? entries : []) {
    const piece = pieceOf(entry, { path: [...path, step], from: 0 }, share - framing(name), locate);
    left -= framing(name) + costOf(piece);
    if (left < 0) break;
    kept.push([name, piece]);
  }
  const values = kept.map(([name, { value }]) => [name, value] as const);
  return {
    value: Array.isArray(whole) ? values.map(([, value]) => value) : Object.fromEntries(values),
    cuts: [...cutAt(from + kept.length), ...kept.flatMap(([, { cuts }]) => cuts)],
  };
}

function noted(result: Row, cuts: readonly Row[], locate: Locate): Row {
  return cuts.length === 0 ? result : { ...result, cut: { note: locate ? `${NOTE} ${ADVICE}` : NOTE, parts: cuts } };
}

const ROOM = MAX_RESULT - sizeOf(noted({}, [{}], String));

export function cutToSize(result: Row, locate?: Locate): Row {
  if (sizeOf(result) <= MAX_RESULT) return result;
  const { value, cuts } = pieceOf(result, { path: [], from: 0 }, ROOM, locate);
  return noted(isRow(value) ? value : {}, cuts, locate);
}

/** The rest of a part that an earlier result was cut in. */
export function restOf(result: Row, part: Part, locate: Locate): Row {
  const whole = part.path.reduce<unknown>(
    (outer, step) =>
      typeof outer === 'object' && outer !== null
        ? entriesOf(outer).find((each) => each.step === step)?.entry
        : undefined,
    result,
  );
  if (whole === undefined || (part.of !== undefined && part.of !== digest(whole)))
    throw new ToolError('stale', 'That part has changed since it was cut. Read its page again.');
  const isRows = whole === own(result, 'rows');
  const beside = defined({ columns: result.columns, links: result.links });
  const head = { part: part.path.join('.'), from: part.from, ...(isRows && sizeOf(beside) < ROOM / 2 && beside) };
  const name = isRows ? 'rows' : 'value';
  const { value, cuts } = pieceOf(whole, part, ROOM - sizeOf({ ...head, [name]: 0 }), locate);
  return noted({ ...head, [name]: value }, cuts, locate);
}
