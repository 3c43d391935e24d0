// The URLs of a transition, from what can be worked out of its template at start-up.
import type { Kind } from '../../../transitions/model.js';
import {
  compileTemplate,
  type Lookup,
  linkTo,
  segmentOf,
  splitParts,
  type Template,
} from '../../../transitions/template.js';
import { isOutside } from '../../../transitions/transition.js';
import { segmentsOf } from './path-tree.js';

/** Gives a URL for some values, below `base` unless it leads outside. */
export type Link = (base: string, lookup: Lookup) => string | undefined;

/** A path with only plain variables, as most are: the text before the first, and each with the text after it. */
export interface PlainPath {
  readonly head: string;
  readonly steps: readonly { readonly variable: string; readonly after: string }[];
}

/** As a last resort, `{id}` is the field that identifies a row of its kind. */
export function withId(lookup: Lookup, kind: Kind | undefined): Lookup {
  const id = kind?.id;
  if (id === undefined || id === 'id') return lookup;
  return (name) => {
    const value = lookup(name);
    return value === undefined && name === 'id' ? lookup(id) : value;
  };
}

/** `lists` are the variables that hold several parts. Each is given as an array, or as it stands in a URL. */
export function createLink(template: Template, suffixes: readonly string[], lists: readonly string[] = []): Link {
  const exploded = template.source.replace(/\{(\w+)\}/g, (whole, name) =>
    lists.includes(name) ? `{${name}*}` : whole,
  );
  const expanded = lists.length > 0 ? compileTemplate(exploded) : template;
  const inParts =
    (lookup: Lookup): Lookup =>
    (name) => {
      const value = lookup(name);
      return lists.includes(name) && typeof value === 'string' ? splitParts(value) : value;
    };
  const pathFor = (lookup: Lookup): string | undefined => linkTo(expanded, lists.length > 0 ? inParts(lookup) : lookup);
  if (isOutside(template.source)) return (_, lookup) => pathFor(lookup);
  // An id that ends like a format suffix gets its dot encoded, so that the link leads back to the same row.
  const endsInVariable =
    suffixes.length > 0 && typeof segmentsOf(template)?.at(-1) === 'object' && /\}(?:\{?\?.*)?$/.test(template.source);
  const suffix = endsInVariable ? new RegExp(`^([^?]*)\\.(?=(?:${suffixes.join('|')})(?:\\?|$))`) : undefined;
  return (base, lookup) => {
    const path = pathFor(lookup);
    return path && base + (suffix ? path.replace(suffix, '$1%2E') : path);
  };
}

export function plainPathOf({ source, parts, pathVariables }: Template): PlainPath | undefined {
  if (!/^\/(?:[^{}?#]|\{\w+\})*$/.test(source)) return undefined;
  const [head = '', ...rest] = parts
    .map((part) => (typeof part === 'string' ? part : '{}'))
    .join('')
    .split('{}');
  return { head, steps: pathVariables.map((variable, index) => ({ variable, after: rest[index] ?? '' })) };
}

/**
 * Links the rows of one page. A row's variable is encoded once for all the plain paths that have it; any other
 * template, and any value with a dot, goes the long way.
 */
export function rowLinker(
  base: string,
  lookups: readonly Lookup[],
): (link: Link, plain: PlainPath | undefined) => (string | undefined)[] {
  const columns = new Map<string, (string | undefined)[]>();
  const columnOf = (variable: string): (string | undefined)[] => {
    const column =
      columns.get(variable) ??
      lookups.map((lookup) => {
        const segment = segmentOf(lookup(variable));
        return segment?.includes('.') ? undefined : segment;
      });
    columns.set(variable, column);
    return column;
  };
  return (link, plain) => {
    if (plain === undefined) return lookups.map((lookup) => link(base, lookup));
    // Joined, since `+` would give a tree that has to be walked again for every row.
    const head = [base, plain.head].join('');
    const steps = plain.steps.map(({ variable, after }) => ({ column: columnOf(variable), after }));
    return lookups.map((lookup, index) => {
      let url = head;
      for (const { column, after } of steps) {
        const segment = column[index];
        if (segment === undefined) return link(base, lookup);
        url = url + segment + after;
      }
      return url;
    });
  };
}
