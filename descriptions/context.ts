// What a description may know besides the design. A server knows all of it; a design file, none.
import type { Design } from '../transitions/model.js';
import type { Phrases } from '../transitions/phrases/catalogue.js';
import type { Views } from '../views/index.js';

/** Which guards stand before a transition's handler. Each gives statuses. */
export interface Behaviour {
  readonly load?: boolean;
  readonly allow?: boolean;
  readonly when?: boolean;
  readonly version?: boolean;
  readonly requireVersion?: boolean;
  /** Whether this is the read that answers for all the reads on its path. */
  readonly handler?: boolean;
}

/** A representor, as far as a description needs it. */
export interface ServedFormat {
  readonly name: string;
  readonly mediaTypes: readonly string[];
  /** A user's own format, whose shape is not known even where it has a built-in name. */
  readonly isCustom?: boolean;
  /** Whether it has an error shape of its own. */
  readonly renderProblem?: unknown;
  /** Whether it reads request bodies in a shape of its own. */
  readonly read?: unknown;
}

export interface DescribeContext {
  /** The formats that there are, of which the design may name some. Representors can be passed as they are. */
  readonly formats: readonly ServedFormat[];
  /** The absolute URL of the mount path, with no slash at its end. */
  readonly base?: string;
  /** A service at `base` is giving this description, so a page can link to it and to its stylesheet. */
  readonly isServed?: boolean;
  /** The description formats that it serves. */
  readonly descriptions?: readonly Pick<ServedFormat, 'name' | 'mediaTypes'>[];
  /** By transition name. */
  readonly behaviours?: ReadonlyMap<string, Behaviour>;
  /** The `WWW-Authenticate` header, where the service can tell who is calling. */
  readonly challenge?: string;
  /** The related lists that are searched, where others come with the form. */
  readonly searched?: ReadonlySet<string>;
  /** The related lists that are arrays. A description may tell the type of their values, and never a value. */
  readonly related?: Design['related'];
  readonly limits?: { readonly pageSize: number; readonly maxPageSize: number; readonly bulk?: number };
  /** The languages that answers come in, the default first. */
  readonly languages?: readonly string[];
  readonly phrases?: Phrases;
  readonly views?: Views;
}

/** Those that are named, in that order, or else all. */
export function formatsNamed(
  all: readonly ServedFormat[],
  names: readonly string[] | undefined,
): readonly ServedFormat[] {
  return names?.flatMap((name) => all.filter((format) => format.name === name)) ?? all;
}
