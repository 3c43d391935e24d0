// JSON within limits, and without the two things that JSON.parse loses in silence: digits and repeated keys.
import { isExact } from '../../../transitions/values/read-as-type.js';
import type { Runtime } from '../../setup/runtime.js';
import { refusal } from '../problems.js';

/** The index just past the string that opens at `start`. */
function endOfString(text: string, start: number): number {
  let index = start + 1;
  while (index < text.length && text[index] !== '"') index += text[index] === '\\' ? 2 : 1;
  return index + 1;
}

function keyOf(literal: string): string {
  return literal.includes('\\') ? JSON.parse(literal) : literal.slice(1, -1);
}

/** Holds the text to the limits before anything is built from it, and quotes each number that would be rounded. */
function screen(runtime: Runtime, text: string): string {
  const { depth, fields } = runtime.limits;
  const token = /["{}[\],:]|-?\d[\d.eE+-]*/g;
  const open: Set<string>[] = [];
  let [screened, copied, commas, lastString] = ['', 0, 0, '""'];
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const [found] = match;
    if (found === '"') {
      token.lastIndex = endOfString(text, match.index);
      lastString = text.slice(match.index, token.lastIndex);
    } else if (found === '{' || found === '[') {
      if (open.push(new Set()) > depth) throw refusal(runtime, 413, 'depth', { limit: depth });
    } else if (found === '}' || found === ']') open.pop();
    else if (found === ',') {
      if (++commas >= fields) throw refusal(runtime, 413, 'fields', { limit: fields });
    } else if (found === ':') {
      const name = keyOf(lastString);
      if (open.at(-1)?.has(name)) throw refusal(runtime, 400, 'duplicate', { name });
      open.at(-1)?.add(name);
      lastString = JSON.stringify(`${match.index}`);
    } else if (/^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(found) && !isExact(found)) {
      screened += `${text.slice(copied, match.index)}"${found}"`;
      copied = token.lastIndex;
    }
  }
  return screened + text.slice(copied);
}

export function parseJson(runtime: Runtime, text: string): unknown {
  try {
    const screened = screen(runtime, text);
    // The text as it came goes first, so that a syntax error is reported at the sender's own position.
    const value: unknown = JSON.parse(text);
    return screened.length === text.length ? value : JSON.parse(screened);
  } catch (error) {
    throw error instanceof SyntaxError
      ? refusal(runtime, 400, 'syntax', { syntax: 'JSON', reason: error.message })
      : error;
  }
}

/** Holds a value that some other parser has built to the same limits. */
export function holdToLimits(runtime: Runtime, body: unknown): void {
  const { depth, fields } = runtime.limits;
  let count = 0;
  const walk = (value: unknown, level: number): void => {
    if (typeof value !== 'object' || value === null || value instanceof Blob) {
      if (++count > fields) throw refusal(runtime, 413, 'fields', { limit: fields });
      return;
    }
    if (level > depth) throw refusal(runtime, 413, 'depth', { limit: depth });
    for (const member of Object.values(value)) walk(member, level + 1);
  };
  walk(body, 1);
}
