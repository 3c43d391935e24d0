// What reading a description has to say, each thing with its place.
import { nearest } from '../../phrases/did-you-mean.js';
import { isRow } from '../../row.js';
import { placeOf } from '../../syntax/source.js';
import { child, type Node, pointerTo } from './node.js';

export interface Note {
  /**
   * - `fault`: the description is malformed here, and this part is passed over.
   * - `lost`: it is sound, but nobody here can use it.
   * - `design`: the client has no need of it or honours it, but a design cannot say it.
   */
  readonly level: 'fault' | 'lost' | 'design';
  readonly at: Node;
  readonly message: string;
}

export interface Notes extends Record<Note['level'], (at: Node, message: string) => undefined> {
  /** A place that is reached twice is named once. */
  all(): Note[];
  /** The members of what should be an object, and the entries of what should be a list. */
  members(node: Node): [key: string, member: Node][];
  entries(node: Node): Node[];
  /** Names the keys that are not `read`. Those that are `known` belong to the language, and have no place in a design. */
  unread(node: Node, read: readonly string[], known?: readonly string[]): void;
}

/** `file:line:column` or, for data with no lines, a JSON pointer. */
export function placeOfNode(node: Node): string {
  const { name, locate } = node.part;
  return locate ? placeOf(name, locate(node.path)) : (name ?? '') + pointerTo(node);
}

/** A description that cannot be read. Its message is `place: reason`. */
export class DescriptionError extends TypeError {
  readonly place: string;
  readonly reason: string;

  constructor(place: string, reason: string) {
    super(`${place}: ${reason}`);
    this.place = place;
    this.reason = reason;
  }
}

export function refusal(at: Node, reason: string): DescriptionError {
  return new DescriptionError(placeOfNode(at), reason);
}

export function createNotes(): Notes {
  const notes = new Map<string, Note>();
  const writer = (level: Note['level']) => (at: Node, message: string) =>
    void notes.set(`${at.part.url} ${pointerTo(at)} ${message}`, { level, at, message });
  const [fault, lost, design] = [writer('fault'), writer('lost'), writer('design')];
  const misshapen = (node: Node, wanted: string): [] => {
    if (node.value !== undefined && node.value !== null) fault(node, `This must be ${wanted}, so it is left out.`);
    return [];
  };
  return {
    fault,
    lost,
    design,
    all: () => [...notes.values()],
    members: (node) =>
      isRow(node.value) ? Object.keys(node.value).map((key) => [key, child(node, key)]) : misshapen(node, 'an object'),
    entries: (node) =>
      Array.isArray(node.value) ? node.value.map((_, index) => child(node, index)) : misshapen(node, 'a list'),
    unread(node, read, known = []) {
      for (const [key, value] of Object.entries(isRow(node.value) ? node.value : {})) {
        if (read.includes(key) || value === undefined) continue;
        if (/^(?:x|RestDoc)-/.test(key)) design(child(node, key), 'An extension is left out.');
        else if (known.includes(key)) design(child(node, key), `"${key}" is left out.`);
        else {
          const meant = nearest(key, [...read, ...known]);
          lost(child(node, key), `The key "${key}" is not read.${meant ? ` Did you mean "${meant}"?` : ''}`);
        }
      }
    },
  };
}

/** One line for each thing that is said, at the first of its places. */
export function summarised(notes: readonly Note[]): string[] {
  const groups = new Map<string, { at: Node; more: number }>();
  for (const { at, message } of notes) {
    const group = groups.get(message);
    groups.set(message, group ? { ...group, more: group.more + 1 } : { at, more: 0 });
  }
  return Array.from(groups, ([message, { at, more }]) => {
    const others = more > 0 ? ` (And in ${more} more ${more === 1 ? 'place' : 'places'}.)` : '';
    return `${placeOfNode(at)}: ${message}${others}`;
  });
}
