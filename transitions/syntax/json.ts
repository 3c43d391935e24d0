// JSON with comments and trailing commas. The first error ends the reading: what follows one would be a guess.
import { findNodeAtLocation, type Node, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { isExact } from '../values/read-as-type.js';
import { type Fail, MAX_DEPTH, type Parsed, type Path, repeatedKey, TOO_DEEP } from './source.js';

const LENIENT = { allowTrailingComma: true };

const CAUSES: Record<ReturnType<typeof printParseErrorCode>, string> = {
  InvalidSymbol: 'Found %, which is not JSON. Text and keys go in straight double quotes.',
  InvalidNumberFormat: 'The number % is malformed.',
  PropertyNameExpected: 'Expected a key in double quotes, but found %.',
  ValueExpected: 'Expected a value, but found %.',
  ColonExpected: 'Expected ":", but found %.',
  CommaExpected: 'Expected a comma or a closing bracket, but found %.',
  CloseBraceExpected: 'Expected "}", but found %.',
  CloseBracketExpected: 'Expected "]", but found %.',
  EndOfFileExpected: 'Expected the end of the file, but found %.',
  InvalidCommentToken: 'A comment cannot stand here.',
  UnexpectedEndOfComment: 'This comment is never closed.',
  UnexpectedEndOfString: 'This quote is not closed on its line.',
  UnexpectedEndOfNumber: 'The number % is unfinished.',
  InvalidUnicode: 'In this text, \\u is not followed by four hexadecimal digits.',
  InvalidEscapeCharacter: 'This text has an escape that JSON lacks. Write a backslash as \\\\.',
  InvalidCharacter: 'This text holds a control character. Write a tab as \\t.',
  '<unknown ParseErrorCode>': 'Found %, which is not JSON.',
};

function quoted(token: string): string {
  if (token === '') return 'the end of the file';
  // A no-break space, pasted from a page, would look like nothing at all.
  const visible = token.slice(0, 30).replace(/[^\S ]|\p{Cf}/gu, (blank) => {
    return `<U+${blank.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}>`;
  });
  return /^["']/.test(visible) ? visible : `"${visible}"`;
}

function causeOf(code: Parameters<typeof printParseErrorCode>[0], token: string): string {
  return CAUSES[printParseErrorCode(code)].replace('%', () => quoted(token));
}

/** Goes through the text once without building anything, so that depth is bounded before anything recurses. */
function screen(text: string, fail: Fail): Parsed['liberties'] {
  const liberties: Parsed['liberties'][number][] = [];
  const open: Set<string>[] = [];
  let comma: number | undefined;
  const onValue = (): void => {
    comma = undefined;
  };
  const onBegin = (offset: number): void => {
    onValue();
    if (open.push(new Set()) > MAX_DEPTH) fail(offset, TOO_DEEP);
  };
  const onEnd = (): void => {
    if (comma !== undefined) liberties.push({ kind: 'trailing-comma', offset: comma });
    onValue();
    open.pop();
  };
  const visitor: Parameters<typeof visit>[1] = {
    onObjectBegin: onBegin,
    onArrayBegin: onBegin,
    onObjectEnd: onEnd,
    onArrayEnd: onEnd,
    onLiteralValue: onValue,
    onObjectProperty(key, offset) {
      if (open.at(-1)?.has(key)) fail(offset, repeatedKey(key));
      open.at(-1)?.add(key);
    },
    onSeparator(character, offset) {
      if (character === ',') comma = offset;
    },
    onComment: (offset) => liberties.push({ kind: 'comment', offset }),
    onError: (code, offset, length) => fail(offset, causeOf(code, text.slice(offset, offset + length))),
  };
  visit(text, visitor, LENIENT);
  return liberties;
}

/** The first place where a text is not strict JSON. */
export function firstFault(text: string): { offset: number; cause: string } | undefined {
  let fault: ReturnType<typeof firstFault>;
  const onError = (code: Parameters<typeof printParseErrorCode>[0], offset: number, length: number): never => {
    fault = { offset, cause: causeOf(code, text.slice(offset, offset + length)) };
    throw new SyntaxError(fault.cause);
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch {
    // The first fault has ended the reading, or a depth that the stack cannot hold.
  }
  return fault;
}

/** `Object.fromEntries` keeps `__proto__` as a key like any other, and a number that would be rounded stays text. */
function build(node: Node | undefined, text: string): unknown {
  const members = node?.children ?? [];
  if (node?.type === 'array') return members.map((member) => build(member, text));
  if (node?.type === 'object')
    return Object.fromEntries(members.map(({ children }) => [children?.[0]?.value, build(children?.[1], text)]));
  if (node?.type !== 'number') return node?.value;
  const digits = text.slice(node.offset, node.offset + node.length);
  return isExact(digits) ? node.value : digits;
}

export function readJsonText(text: string, fail: Fail): Parsed {
  const liberties = screen(text, fail);
  const root = parseTree(text, [], LENIENT);
  const offsetOf = (path: Path): number => {
    const node = root && findNodeAtLocation(root, [...path]);
    if (node === undefined) return path.length === 0 ? 0 : offsetOf(path.slice(0, -1));
    return (node.parent?.type === 'property' ? node.parent : node).offset;
  };
  return { value: build(root, text), offsetOf, liberties };
}
