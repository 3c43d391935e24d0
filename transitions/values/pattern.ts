// The `pattern` rule, as HTML defines it. Browsers compile it with the `v` flag and silently drop a pattern that
// does not compile so, as `[a-z0-9_-]+` does not. Such a pattern is respelt, and everybody gets the new spelling.

const TOKEN = /\\(?:[pPu]\{[^}]*\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c[A-Za-z]|k<[^>]*>|.)|./gsu;
const SYNTAX = /[\^$\\.*+?()[\]{}|/]/;
const PUNCTUATION = /^[!-/:-@[-`{-~ ]$/;

function compiles(source: string, flags: string): boolean {
  try {
    return Boolean(new RegExp(source, flags));
  } catch {
    return false;
  }
}

/** One member of a character class, spelt so that the `v` flag takes it literally. */
function classMember(token: string): string {
  const character = token.length === 2 && token.startsWith('\\') ? token.slice(1) : token;
  if (!PUNCTUATION.test(character)) return token;
  return /["'_ ]/.test(character) ? character : `\\${character}`;
}

function respellClass(members: readonly string[]): string {
  const isSet = (token = ''): boolean => /^\\[dDsSwWpP]/.test(token);
  let source = '';
  for (let index = 0; index < members.length; index++) {
    const [from = '', dash, to] = members.slice(index, index + 3);
    source += classMember(from);
    if (dash !== '-' || to === undefined) continue;
    source += (isSet(from) || isSet(to) ? '\\-' : '-') + classMember(to);
    index += 2;
  }
  return source;
}

function respell(pattern: string): string {
  const tokens: string[] = pattern.match(TOKEN) ?? [];
  let source = '';
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] ?? '';
    if (token === '[') {
      const negated = tokens[index + 1] === '^';
      const start = index + (negated ? 2 : 1);
      index = tokens.indexOf(']', start);
      source += `[${negated ? '^' : ''}${respellClass(tokens.slice(start, index))}]`;
    } else {
      const escaped = token.startsWith('\\') ? token.slice(1) : '';
      source += PUNCTUATION.test(escaped) && !SYNTAX.test(escaped) ? escaped : token;
    }
  }
  return source;
}

/** The spelling of a pattern that browsers accept, or undefined when it is no regular expression at all. */
export function browserPattern(pattern: string): string | undefined {
  if (compiles(pattern, 'v')) return pattern;
  if (!compiles(pattern, '') && !compiles(pattern, 'u')) return undefined;
  const source = respell(pattern);
  return compiles(source, 'v') ? source : undefined;
}

/** Whether a whole value matches. A pattern that cannot be compiled is ignored, as browsers ignore it. */
export function matchesPattern(pattern: string, value: string): boolean {
  const source = browserPattern(pattern);
  return source === undefined || new RegExp(`^(?:${source})$`, 'v').test(value);
}
