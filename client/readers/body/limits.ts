// How large and how deep an answer may be. A process that runs out of heap cannot catch that, so it is counted first.
import { MAX_DEPTH } from '../../../transitions/syntax/source.js';

/** The heap that one value may come to take, as a row of a page with all that its parser made on the way. */
const HEAP_PER_VALUE = { JSON: 400, YAML: 4000, XML: 4000 } as const;
const ASSUMED_HEAP = 2 ** 30;

/** Each value has one of these before it. Text that holds them is passed over where it can be told apart. */
function countIn(text: string, syntax: keyof typeof HEAP_PER_VALUE): number {
  const marks = { JSON: ',[{', YAML: ',[{\n\r', XML: '<=' }[syntax];
  let [count, isQuoted] = [0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if (isQuoted && character === '\\') at++;
    else if (character === '"' && syntax === 'JSON') isQuoted = !isQuoted;
    else if (!isQuoted && marks.includes(character)) count++;
  }
  return count;
}

export function checkSize(text: string, syntax: keyof typeof HEAP_PER_VALUE): void {
  const heap = globalThis.process?.getBuiltinModule?.('node:v8').getHeapStatistics().heap_size_limit ?? ASSUMED_HEAP;
  const limit = Math.floor(heap / HEAP_PER_VALUE[syntax]);
  if (text.length <= limit || countIn(text, syntax) <= limit) return;
  throw new RangeError(
    `It has over ${limit} values, which is the limit for ${syntax} under a heap of ${Math.round(heap / 2 ** 20)} MiB. Ask for less, download it, or raise --max-old-space-size.`,
  );
}

/** The readers recurse, and so does whatever is done with a document. */
export function checkDepth(value: unknown, path: string[] = []): void {
  if (typeof value !== 'object' || value === null) return;
  if (path.length >= MAX_DEPTH)
    throw new RangeError(`It is nested more than ${MAX_DEPTH} levels deep, at /${path.slice(0, 6).join('/')}/…`);
  for (const key in value) {
    path.push(key);
    checkDepth(value[key as keyof typeof value], path);
    path.pop();
  }
}
