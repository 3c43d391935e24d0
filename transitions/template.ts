// RFC 6570 URI templates. `uri-template` parses them; its expander mis-encodes some text, so we expand its tree.
import { parse } from 'uri-template';
import type { Expression, Operator, Variable } from 'uri-template/dist/ast.js';
import { fieldOf, isRow, isScalar, jsonValue, textOf } from './row.js';
import { idIn } from './values/from-database.js';

/** Gives the value of a template's variable. */
export type Lookup = (name: string) => unknown;

/** Looks a name up in one source after another. A null ends the search: that row has no such value. */
export function lookupIn(first: unknown, second: unknown, third?: unknown): Lookup {
  return (name) => {
    let value = fieldOf(first, name);
    if (value === undefined) value = fieldOf(second, name);
    return value === undefined ? fieldOf(third, name) : value;
  };
}

export interface Template {
  readonly source: string;
  /** Encoded literals and expressions, in order. */
  readonly parts: readonly (string | Expression)[];
  /** The variables that a link cannot do without: those outside the query and the fragment. */
  readonly pathVariables: readonly string[];
  readonly queryVariables: readonly string[];
}

// RFC 6570, appendix A.
const OPERATORS: Readonly<Record<Operator, { first: string; separator: string; named?: true; ifEmpty?: string }>> = {
  '': { first: '', separator: ',' },
  '+': { first: '', separator: ',' },
  '#': { first: '#', separator: ',' },
  '.': { first: '.', separator: '.' },
  '/': { first: '/', separator: '/' },
  ';': { first: ';', separator: ';', named: true, ifEmpty: '' },
  '?': { first: '?', separator: '&', named: true, ifEmpty: '=' },
  '&': { first: '&', separator: '&', named: true, ifEmpty: '=' },
};

const VARIABLE = /^(?:\w|%[\da-f]{2})(?:\.?(?:\w|%[\da-f]{2}))*$/i;
const UNRESERVED = /^[\w.~-]*$/;

/** Percent-encodes everything but the unreserved characters. */
export function encodeValue(text: string): string {
  if (UNRESERVED.test(text)) return text;
  return encodeURIComponent(text.toWellFormed()).replace(
    /[!'()*]/g,
    (c) => `%${c.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** Percent-encodes only what a URI cannot hold, and leaves existing escapes alone. */
export function encodeReserved(text: string): string {
  return text.replace(/%(?![\da-f]{2})|[^\w.~:/?#[\]@!$&'()*+,;=%-]+/gi, encodeValue);
}

/** Parses a template once. Throws a SyntaxError that says what is wrong with it. */
export function compileTemplate(source: string): Template {
  const fault = (why: string): SyntaxError => new SyntaxError(`"${source}" is not a URI template: ${why}`);
  let tree: ReturnType<typeof parse>['ast'];
  try {
    tree = parse(source).ast;
  } catch (error) {
    throw fault(error instanceof Error ? error.message : String(error));
  }
  if (/\{[^}]*:0/.test(source)) throw fault('a prefix length is a number from 1 to 9999.');
  const pathVariables: string[] = [];
  const queryVariables: string[] = [];
  let inQuery = false;
  const parts = tree.parts.map((part) => {
    if (part.type === 'literal') {
      if (part.value.includes('}')) throw fault('a "}" closes nothing.');
      inQuery ||= /[?#]/.test(part.value);
      return encodeReserved(part.value);
    }
    inQuery ||= /[?&#]/.test(part.operator);
    for (const { name, modifier, extension } of part.variables) {
      if (!VARIABLE.test(name) || extension) throw fault(`"${name}" is not a variable name.`);
      if (modifier?.type === 'substr' && modifier.length > 9999) throw fault('a prefix length is at most 9999.');
      (inQuery ? queryVariables : pathVariables).push(name);
    }
    return part;
  });
  return { source, parts, pathVariables, queryVariables };
}

function expandVariable({ name, modifier }: Variable, given: unknown, operator: Operator): string | undefined {
  const value = idText(given) ?? given;
  if (value === undefined || value === null) return undefined;
  const { separator, named, ifEmpty } = OPERATORS[operator];
  const encode = (entry: unknown): string =>
    (operator === '+' || operator === '#' ? encodeReserved : encodeValue)(textOf(entry));
  const pair = (key: string, text: string): string => (text === '' ? key + (ifEmpty ?? '=') : `${key}=${text}`);
  const labelled = (text: string): string => (named ? pair(name, text) : text);
  const present = (entry: unknown): boolean => entry !== undefined && entry !== null;

  if (typeof value !== 'object') {
    return labelled(
      encode(modifier?.type === 'substr' ? [...textOf(value)].slice(0, modifier.length).join('') : value),
    );
  }
  if (modifier?.type === 'substr') throw new TypeError(`A prefix cannot be taken of "${name}": it is not a string.`);
  const explode = modifier?.type === 'explode';
  const entries = isRow(value)
    ? Object.entries(value)
        .filter(([, entry]) => present(entry))
        .map(([key, entry]) => (explode ? pair(encode(key), encode(entry)) : `${encode(key)},${encode(entry)}`))
    : Object.values(value)
        .filter(present)
        .map((entry) => (explode ? labelled(encode(entry)) : encode(entry)));
  if (entries.length === 0) return undefined;
  return explode ? entries.join(separator) : labelled(entries.join(','));
}

function expandExpression({ operator, variables }: Expression, lookup: Lookup): string {
  const { first, separator } = OPERATORS[operator];
  const texts = variables.flatMap((variable) => expandVariable(variable, lookup(variable.name), operator) ?? []);
  return texts.length === 0 ? '' : first + texts.join(separator);
}

/** Expands a template exactly as RFC 6570 says: a variable with no value is left out. */
export function expandTemplate(template: Template, values: object): string {
  const lookup: Lookup = (name) => fieldOf(values, name);
  return template.parts.map((part) => (typeof part === 'string' ? part : expandExpression(part, lookup))).join('');
}

/** A value as one path segment. Clients would resolve an empty one, `.` or `..` to some other resource. */
export function segmentOf(value: unknown): string | undefined {
  if (typeof value === 'string')
    return value === '' || value === '.' || value === '..' ? undefined : encodeValue(value);
  if (Number.isSafeInteger(value)) return `${value}`;
  if (value === undefined || value === null || Array.isArray(value)) return undefined;
  return segmentOf(isRow(value) ? idText(value) : textOf(value));
}

/** Dates, and ids that are objects, such as MongoDB's, know their own text. */
function idText(value: unknown): string | undefined {
  if (!isRow(value)) return undefined;
  if (value instanceof Date || isScalar(jsonValue(value))) return textOf(value);
  return typeof value.toString === 'function' && value.toString !== Object.prototype.toString
    ? String(value)
    : undefined;
}

/** Expands a template into the URL of exactly the resource that the values name, or else gives undefined. */
export function linkTo(template: Template, lookup: Lookup): string | undefined {
  let url = '';
  let inPath = template.pathVariables.length;
  for (const part of template.parts) {
    const text =
      typeof part === 'string' ? part : inPath > 0 ? pathPart(part, lookup, template) : queryPart(part, lookup);
    if (text === undefined) return undefined;
    if (typeof part !== 'string') inPath -= part.variables.length;
    url += text;
  }
  return url;
}

/** A row that another refers to is spelt as its id. Only `{?name*}` asks for all the entries of an object. */
function queryPart(part: Expression, lookup: Lookup): string {
  const single = (entry: unknown): unknown => (isRow(entry) ? (idText(entry) ?? idIn(entry)) : entry);
  return expandExpression(part, (name) => {
    const value = lookup(name);
    if (Array.isArray(value) || value instanceof Set) return [...value].map(single);
    return part.variables.some((each) => each.name === name && each.modifier?.type === 'explode')
      ? value
      : single(value);
  });
}

function pathPart(part: Expression, lookup: Lookup, { source }: Template): string | undefined {
  const variable = part.variables[0];
  if (variable && part.variables.length === 1 && !variable.modifier) {
    if (part.operator === '') return segmentOf(lookup(variable.name));
    if (part.operator === '+' && source.startsWith('/')) {
      const segments = textOf(lookup(variable.name)).split('/').map(segmentOf);
      return segments.includes(undefined) ? undefined : segments.join('/');
    }
  }
  const complete = part.variables.every(({ name }) => [lookup(name)].flat().every(segmentOf));
  return complete ? expandExpression(part, lookup) : undefined;
}

/** The part of a template or URL before its query. */
export function pathOf(href: string): string {
  return href.replace(/\{?[?#].*/s, '');
}

/** Several values as one segment of a path: each percent-encoded, with commas between. */
export function joinParts(parts: readonly unknown[]): string {
  return parts.map((part) => encodeValue(textOf(part))).join(',');
}

/** The values in such a segment. Undefined if an escape is malformed. */
export function splitParts(segment: string): string[] | undefined {
  try {
    return segment.split(',').map(decodeURIComponent);
  } catch {
    return undefined;
  }
}
