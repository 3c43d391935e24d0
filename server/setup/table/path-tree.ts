// Finds the route for a path in a tree of segments, so that the cost does not grow with the table.
import type { Template } from '../../../transitions/template.js';

/** A literal, one variable between two literals, or the rest of the path. */
export type Segment = string | { readonly prefix: string; readonly suffix: string } | { readonly rest: true };

interface Branch<Route> {
  readonly literals: Map<string, Branch<Route>>;
  readonly variables: { prefix: string; suffix: string; branch: Branch<Route> }[];
  rest?: Branch<Route>;
  route?: Route;
}

export interface Match<Route> {
  readonly route: Route;
  /** The decoded values of the path's variables, in order. */
  readonly values: readonly string[];
}

export interface Router<Route> {
  /** The route at these segments, which `make` supplies if there is none yet. */
  add(segments: readonly Segment[], make: () => Route): Route;
  find(path: string): Match<Route> | undefined;
}

/** A segment's text. A malformed escape gives NUL, which no literal has and which is refused in a value. */
function decode(segment: string): string {
  try {
    return segment.includes('%') ? decodeURIComponent(segment) : segment;
  } catch {
    return '\0';
  }
}

/** As in Express, a slash at the end of a path makes no difference. */
function split(path: string): string[] {
  const segments = path.split('/').slice(1);
  if (segments.at(-1) === '') segments.pop();
  return segments;
}

/** The segments of a template's path, or undefined where a URL could not be taken apart again. */
export function segmentsOf({ parts }: Template): Segment[] | undefined {
  // Braces never survive in an encoded literal, so they can mark the variables.
  const marks: Readonly<Record<string, string>> = { '': '{}', '+': '{+}', '/': '/{}', '.': '.{}' };
  const marked = parts.map((part) => {
    if (typeof part === 'string') return part;
    if (/[?#]/.test(part.operator)) return '?';
    return (part.variables.length === 1 && !part.variables[0]?.modifier && marks[part.operator]) || '{!}';
  });
  const texts = split(marked.join('').replace(/[?#].*/s, ''));
  const segments = texts.map((text, index): Segment | undefined => {
    if (text === '{+}' && index === texts.length - 1) return { rest: true };
    const [prefix = '', suffix, surplus] = text.split('{}');
    if (surplus !== undefined || /\{[+!]/.test(text)) return undefined;
    return suffix === undefined ? decode(prefix) : { prefix: decode(prefix), suffix: decode(suffix) };
  });
  return segments.every((segment) => segment !== undefined) ? segments : undefined;
}

const isDots = (text: string): boolean => text === '.' || text === '..';

/** Literals win over variables, and variables over the rest. */
function descend<Route>(
  branch: Branch<Route>,
  segments: readonly string[],
  depth: number,
  values: string[],
): Route | undefined {
  const segment = segments[depth];
  if (segment === undefined) return branch.route;
  const literal = branch.literals.get(segment);
  const found = literal && descend(literal, segments, depth + 1, values);
  if (found) return found;
  for (const { prefix, suffix, branch: child } of branch.variables) {
    if (
      segment.length <= prefix.length + suffix.length ||
      !segment.startsWith(prefix) ||
      !segment.endsWith(suffix) ||
      isDots(segment)
    )
      continue;
    values.push(segment.slice(prefix.length, segment.length - suffix.length));
    const route = descend(child, segments, depth + 1, values);
    if (route) return route;
    values.pop();
  }
  if (branch.rest === undefined) return undefined;
  const rest = segments.slice(depth).join('/');
  if (rest.split('/').some((part) => part === '' || isDots(part))) return undefined;
  values.push(rest);
  return branch.rest.route;
}

function grow<Route>(branch: Branch<Route>, segment: Segment): Branch<Route> {
  const fresh: Branch<Route> = { literals: new Map(), variables: [] };
  if (typeof segment === 'string') {
    const child = branch.literals.get(segment) ?? fresh;
    branch.literals.set(segment, child);
    return child;
  }
  if ('rest' in segment) {
    branch.rest ??= fresh;
    return branch.rest;
  }
  const existing = branch.variables.find(
    ({ prefix, suffix }) => prefix === segment.prefix && suffix === segment.suffix,
  );
  if (existing) return existing.branch;
  branch.variables.push({ ...segment, branch: fresh });
  branch.variables.sort((a, b) => (b.prefix + b.suffix).length - (a.prefix + a.suffix).length);
  return fresh;
}

export function createRouter<Route>(): Router<Route> {
  const root: Branch<Route> = { literals: new Map(), variables: [] };
  return {
    add(segments, make) {
      const branch = segments.reduce<Branch<Route>>(grow, root);
      branch.route ??= make();
      return branch.route;
    },
    find(path) {
      if (!path.startsWith('/')) return undefined;
      const values: string[] = [];
      const route = descend(root, split(path).map(decode), 0, values);
      return route && { route, values };
    },
  };
}
