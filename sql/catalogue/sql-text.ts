// Reading the little SQL that a catalogue holds as text: defaults, checks and the expressions of indexes.
import type { Column } from '../../resources/store.js';
import type { Scalar } from '../../transitions/model.js';
import type { Kind } from '../connections/dialects.js';

export interface Token {
  /** A `name` was in quotes, and a `word` was not. */
  readonly kind: 'string' | 'name' | 'number' | 'word' | 'sign';
  readonly text: string;
}

const TOKEN = String.raw`--.*|/\*[^]*?\*/|'(?<string>(?:[^']|'')*)'|"(?<name>(?:[^"]|"")*)"|(?<number>-?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|(?<word>[\w$\x80-\uffff]+)`;
const TOKENS = {
  postgres: new RegExp(String.raw`${TOKEN}|(?<sign>::|\S)`, 'gi'),
  sqlite: new RegExp(String.raw`${TOKEN}|\[(?<bracketed>[^\]]*)\]|\x60(?<ticked>[^\x60]*)\x60|(?<sign>\S)`, 'gi'),
};

export function tokensOf(text: string, kind: Kind): Token[] {
  if (text === '') return [];
  return [...text.matchAll(TOKENS[kind])].flatMap(({ groups = {} }): Token[] => {
    const { string, name, bracketed, ticked, number, word, sign } = groups;
    const quoted = name?.replaceAll('""', '"') ?? bracketed ?? ticked;
    if (string !== undefined) return [{ kind: 'string', text: string.replaceAll("''", "'") }];
    if (quoted !== undefined) return [{ kind: 'name', text: quoted }];
    if (number) return [{ kind: 'number', text: number }];
    if (word) return [{ kind: 'word', text: word }];
    return sign ? [{ kind: 'sign', text: sign }] : [];
  });
}

/** SQLite ignores the case of ASCII letters in names, and of no others. */
export const folded = (name: string): string => name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

export function is(token: Token | undefined, ...texts: string[]): boolean {
  return (token?.kind === 'word' || token?.kind === 'sign') && texts.includes(token.text.toLowerCase());
}

/** The columns that an expression mentions. */
export function columnsIn(tokens: readonly Token[], columns: readonly string[]): string[] {
  const names = tokens.filter(({ kind }, at) => (kind === 'name' || kind === 'word') && !is(tokens[at + 1], '('));
  return columns.filter((column) => names.some(({ text }) => folded(text) === folded(column)));
}

/** What is between the bracket at `start` and the one that closes it. */
export function enclosed(tokens: readonly Token[], start: number): Token[] {
  let depth = 0;
  for (let at = start; at < tokens.length; at++) {
    depth += Number(is(tokens[at], '(')) - Number(is(tokens[at], ')'));
    if (depth === 0) return tokens.slice(start + 1, at);
  }
  return [];
}

/** Without brackets and PostgreSQL's casts. */
function bare(tokens: readonly Token[]): Token[] {
  let isInCast = false;
  return tokens.filter((token) => {
    const isOfType =
      token.kind === 'name' || is(token, '.', '[', ']') || (token.kind === 'word' && !is(token, 'or', 'and', 'is'));
    isInCast = is(token, '::') || (isInCast && isOfType);
    return !isInCast && !is(token, '(', ')', '[', ']');
  });
}

function literalOf(token: Token | undefined): string | undefined {
  if (is(token, 'true', 'false')) return token?.text.toLowerCase();
  return token?.kind === 'string' || token?.kind === 'number' ? token.text : undefined;
}

/** The literals of `column IN (…)`, which PostgreSQL spells `column = ANY (ARRAY[…])`, if the check says no more. */
export function optionsIn(check: readonly Token[], column: string): string[] | undefined {
  const lowered = column.toLowerCase();
  if (!check.some(({ text }) => text.toLowerCase() === lowered)) return undefined;
  const shape = bare(check).map((token) => {
    if (literalOf(token) !== undefined) return '?';
    if (token.kind !== 'sign' && folded(token.text) === folded(column)) return '@';
    return token.kind === 'name' ? '"' : token.text.toLowerCase();
  });
  if (!/^(@ is null or )?@ (in|= any array) \?( , \?)*( or @ is null)?$/.test(shape.join(' '))) return undefined;
  return bare(check).flatMap((token) => literalOf(token) ?? []);
}

/** A literal as a store gives a value of that type, if that can be told. */
export function scalarOf(literal: string | undefined, type: Column['type']): Scalar | undefined {
  if (literal === undefined) return undefined;
  if (type === 'text' || type === 'json') return literal;
  if (type === 'boolean') return /^(true|1|false|0)$/.test(literal) ? /^[t1]/.test(literal) : undefined;
  if (type === 'date') return /^\d{4}-\d\d-\d\d$/.test(literal) ? literal : undefined;
  if (literal.trim() === '' || !Number.isFinite(Number(literal))) return undefined;
  if (type === 'decimal' || (type === 'integer' && !Number.isSafeInteger(Number(literal)))) return literal;
  return type === 'integer' || type === 'number' ? Number(literal) : undefined;
}

/** What a default and some lists of allowed literals say of a column. */
export function valueRules(
  type: Column['type'],
  fallback: readonly Token[],
  lists: readonly (readonly string[] | undefined)[],
): Pick<Column, 'value' | 'options'> {
  const [only, ...more] = bare(fallback);
  const [first, ...others] = lists.filter((list) => list !== undefined);
  const allowed = first?.filter((literal) => others.every((list) => list.includes(literal)));
  const options = allowed?.flatMap((literal) => scalarOf(literal, type) ?? []);
  return {
    value: more.length === 0 ? scalarOf(literalOf(only), type) : undefined,
    options: type !== 'boolean' && options?.length === allowed?.length ? options : undefined,
  };
}
