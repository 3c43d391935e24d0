// How large and how deep an answer may be. A process that runs out of heap cannot catch that, so it is counted first.
import { MAX_DEPTH } from '../../../transitions/syntax/source.js';

/** The bytes of heap to allow for each, with all that is made on the way. */
const HEAP_FOR_EACH = {
  'values of JSON': 400,
  'values of YAML': 4000,
  'values of XML': 4000,
  'objects and entries': 1500,
  rows: 6000,
} as const;
const ASSUMED_HEAP = 2 ** 30;
/** So few fit into any heap. */
const FEW = 1000;

/** Why there are too many of something, or undefined if there are not. `count` is asked only if `atMost` is over. */
export function overLimit(what: keyof typeof HEAP_FOR_EACH, atMost: number, count = () => atMost): string | undefined {
  if (atMost <= FEW) return undefined;
  const heap = globalThis.process?.getBuiltinModule?.('node:v8').getHeapStatistics().heap_size_limit ?? ASSUMED_HEAP;
  const limit = Math.floor(heap / HEAP_FOR_EACH[what]);
  if (atMost <= limit || count() <= limit) return undefined;
  return `It has over ${limit} ${what}, which is the limit under a heap of ${Math.round(heap / 2 ** 20)} MiB. Ask for less, download it, or raise --max-old-space-size.`;
}

/** Each value has one of these before it. Text that holds them is passed over where it can be told apart. */
const MARKS = { JSON: ',[{', YAML: ',[{\n\r', XML: '<=' };

function countIn(text: string, syntax: keyof typeof MARKS): number {
  let [count, isQuoted] = [0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if (isQuoted && character === '\\') at++;
    else if (character === '"' && syntax === 'JSON') isQuoted = !isQuoted;
    else if (!isQuoted && MARKS[syntax].includes(character)) count++;
  }
  return count;
}

export function checkSize(text: string, syntax: keyof typeof MARKS): void {
  const fault = overLimit(`values of ${syntax}`, text.length, () => countIn(text, syntax));
  if (fault) throw new RangeError(fault);
}

/** How many objects and entries of lists a value has. It throws at a depth that a reader could not recurse to. */
function partsIn(value: unknown, path: string[], isEntry: boolean): number {
  if (typeof value !== 'object' || value === null) return Number(isEntry);
  if (path.length >= MAX_DEPTH)
    throw new RangeError(`It is nested more than ${MAX_DEPTH} levels deep, at /${path.slice(0, 6).join('/')}/…`);
  let count = 1;
  for (const key in value) {
    path.push(key);
    count += partsIn(value[key as keyof typeof value], path, Array.isArray(value));
    path.pop();
  }
  return count;
}

/** With `isHeavy`, any part may become a resource or a link of its own. */
export function checkShape(value: unknown, isHeavy: boolean): void {
  const count = partsIn(value, [], false);
  const fault = isHeavy && overLimit('objects and entries', count);
  if (fault) throw new RangeError(fault);
}
