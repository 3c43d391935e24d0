// The paths of transitions, in the plain `/notes/{id}` spelling that description formats share.
import { compileTemplate, encodeValue } from '../../transitions/template.js';

const VARIABLE = /\{\+?([^}]*)\}/g;

export interface Address {
  /** `{name}` stands for a part of one segment, and `{+name}` for the rest of the path. */
  readonly path: string;
  /** The query that the href itself spells out, with its "?". Optional `{?name}` expressions are not part of it. */
  readonly query: string;
}

export function addressOf(href: string): Address {
  const spelt = compileTemplate(href).parts.map((part) => {
    if (typeof part === 'string') return part;
    const { operator, variables } = part;
    if (/[?&#]/.test(operator)) return '';
    if (operator === '' || operator === '+') return variables.map(({ name }) => `{${operator}${name}}`).join(',');
    return variables.map(({ name }) => `${operator}${operator === ';' ? `${name}=` : ''}{${name}}`).join('');
  });
  const [, path = '', query = ''] = /^([^?#]*)(\?[^#]*)?/.exec(spelt.join('')) ?? [];
  return { path, query };
}

export function variablesOf(path: string): string[] {
  return Array.from(path.matchAll(VARIABLE), ([, name = '']) => name);
}

export function spellVariables(path: string, spell: (name: string) => string): string {
  return path.replace(VARIABLE, (_, name: string) => spell(name));
}

/** The same for two paths that are one route: neither the names of variables nor a slash at the end count. */
export function routeOf(path: string): string {
  return path.replace(/(\{\+?)[^}]*\}/g, '$1}').replace(/\/$/, '');
}

/** An input's name as RFC 6570 allows a variable to be spelt (section 2.3). */
export function variableName(name: string): string {
  return encodeValue(name).replace(/[-~]|^\.|\.(?=\.|$)/g, (c) => `%${c.charCodeAt(0).toString(16).toUpperCase()}`);
}

export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Whether a segment of a request is that of a path or, if it may be cut short, the start of it. */
function fits(pattern: string, segment: string, mayBeCut: boolean): boolean {
  const [prefix = '', suffix] = pattern.split(/\{[^}]*\}/).map(decoded);
  if (mayBeCut && prefix.startsWith(segment)) return true;
  if (suffix === undefined) return segment === prefix;
  return segment.length > prefix.length && segment.startsWith(prefix) && (mayBeCut || segment.endsWith(suffix));
}

/**
 * Whether some URL of a path begins with what was asked for (RestDoc, section 3.2). A value fits a variable, and
 * so does the unexpanded variable itself.
 */
export function beginsWith(path: string, asked: string, wholeSegments = false): boolean {
  const patterns = path.split('/');
  // An unexpanded template may end in its query expression, or in the brace before that expression's "?".
  const plain = asked.replace(/(?:\{|%7B)(?:%3F.*)?$/i, '').replace(/(?<=.)\/$/, '');
  const isCut = !wholeSegments && !asked.endsWith('/');
  const segments = plain === '/' ? [''] : plain.split('/').map(decoded);
  const rest = patterns.findIndex((pattern) => pattern.startsWith('{+'));
  return segments.every((segment, index) => {
    const pattern = patterns[index];
    if (rest !== -1 && index >= rest) return true;
    return pattern !== undefined && fits(pattern, segment, isCut && index === segments.length - 1);
  });
}
