// The runtime half of WeSTL: what applies now, with the data. Every representor renders this one shape.
import type { Content, Input, Kind, RelatedSuggestion, Row, Scalar, Transition, Verb } from './model.js';
import type { ProblemDetails } from './problem.js';

/** One choice of an input, with both halves filled in. */
export interface Option {
  readonly value: Scalar;
  readonly text: string;
}

/** An input on offer. Its `value` is what the form holds now. */
export interface ActionInput extends Input {
  readonly suggest?: readonly Option[] | RelatedSuggestion;
  /** The list was too long to send whole: these options are hints, and the server checks the value. */
  readonly partial?: boolean;
  /** A URI template with the variable `q`. A GET gives the options that match, as `[{ value, text }]`. */
  readonly options?: string;
  readonly inputs?: readonly ActionInput[];
  /** What a group holds now, in place of `value`: its lines, or its one object. */
  readonly rows?: readonly Row[];
}

/** A transition on offer. */
export interface Action extends Transition {
  readonly action: Verb;
  readonly type: 'safe' | 'unsafe';
  readonly inputs: readonly ActionInput[];
  readonly params?: readonly ActionInput[];
  /** An absolute URL, never a template. */
  readonly href?: string;
  /** The absolute URI template of an action that is listed once for all rows. */
  readonly template?: string;
  /** The version of the row that it changes. Send it back as `If-Match: "VERSION"` or as the field `_version`. */
  readonly version?: string;
}

/** What a row has to do with other rows. */
export interface Relationship {
  /** Their kind. */
  readonly kind?: string;
  /** The id of the one, null for none, or the ids of many. Absent where it is not known. */
  readonly ids?: string | null | readonly string[];
  /** The URL of the relationship itself, and that of the rows. */
  readonly self?: string;
  readonly related?: string;
  /** The URL of more rows than `ids` has. */
  readonly next?: string;
  /** The field of the row that it stands for, as in `lines.product`. */
  readonly field?: string;
}

/** One row with its controls. */
export interface Item {
  readonly data: Row;
  /** The row's own URL. */
  readonly self?: string;
  /** The item actions on offer for this row, as name and URL. `actionsOf` gives them as whole forms. */
  readonly actions: Readonly<Record<string, string>>;
  /** The URLs that its fields link to, by field name. That of a nested row's field is like `lines.0.track`. */
  readonly links?: Readonly<Record<string, string>>;
  /** Form values that do not follow from `data`, by action and input name. */
  readonly values?: Readonly<Record<string, Row>>;
  /** The row's version, by action name. */
  readonly versions?: Readonly<Record<string, string>>;
  /** By name; for a `compound` format only. */
  readonly relationships?: Readonly<Record<string, Relationship>>;
}

/** How far long work has come. */
export interface Progress {
  readonly state: 'running' | 'done' | 'failed';
  readonly completed?: number;
  readonly total?: number;
  readonly detail?: string;
}

/** The links that the library adds to a page. Each key is a registered link relation. */
export const LINK_RELATIONS = ['self', 'first', 'prev', 'next', 'up', 'service-desc', 'service-doc'] as const;

/** One step of an order. */
export interface Sort<Field extends string = string> {
  readonly field: Field;
  readonly descending: boolean;
}

/** What a person has typed into a form that is no value yet. Each key is a field's whole name, as in `lines.1.track`. */
export interface Draft {
  /** The text in the box of a searched select, and the options that it matches. */
  readonly texts: Readonly<Record<string, { readonly text: string; readonly matches?: readonly Option[] }>>;
  /** The index of each of a list's `rows`, and after them one that is free. */
  readonly indexes: Readonly<Record<string, readonly string[]>>;
  /** The line, the list or the field where typing goes on. */
  readonly focus?: string;
  /** The form's idempotency key, where it has to stay the same. */
  readonly key?: string;
}

/** A resolved page: the input of every representor, and the output of every reader in the client. */
export interface RuntimeDocument {
  readonly title?: string;
  readonly content?: Content;
  readonly links: { readonly [Relation in (typeof LINK_RELATIONS)[number]]?: string };
  /** The URI template of the page's transition, and the format suffix that `links.self` has, such as `.json`. */
  readonly route?: string;
  readonly suffix?: string;
  /** What is on offer for the page as a whole. On a single resource that includes its item transitions. */
  readonly actions: readonly Action[];
  /** What rows of a collection may offer, each listed once. */
  readonly itemActions: readonly Action[];
  /** Whether the data is a collection. If not, `items` holds one resource or nothing. */
  readonly collection: boolean;
  readonly items: readonly Item[];
  /** The rows' kind, where one is declared, with the `kinds` of any rows that are nested in them. */
  readonly kind?: Kind & { readonly name: string; readonly kinds?: Readonly<Record<string, Kind>> };
  /** The lists that offered inputs take their options from. */
  readonly related: Readonly<Record<string, readonly Row[]>>;
  /** The number of rows on all pages together, where it is known. */
  readonly total?: number;
  /** The fields that `_sort` may name on this page's URL, and the order that was asked for or, for browsers, is in effect. */
  readonly sort?: { readonly fields: readonly string[]; readonly by: readonly Sort[] };
  /** The URL of all pages as one file, in CSV or JSON. */
  readonly export?: string;
  /** What narrows the collection now, each with the URL of the collection without it; for browsers only. */
  readonly filters?: readonly { readonly label: string; readonly text: string; readonly href: string }[];
  readonly progress?: Progress;
  /** For a `compound` format only: the related rows that were asked for too, by kind. */
  readonly included?: readonly Pick<RuntimeDocument, 'kind' | 'items'>[];
  /** Likewise, the only fields and relationships that are wanted, by the name of a kind as it was sent. */
  readonly fieldsets?: Readonly<Record<string, readonly string[]>>;
  /** Likewise, the relationship that this document is about, in place of rows. */
  readonly relationship?: Relationship;
  /** Names the action whose form this document is about: one asked for with `_form`, or one that was refused. */
  readonly form?: string;
  /** For browsers only, on a form that is shown again. */
  readonly draft?: Draft;
  /** Why the request was refused. */
  readonly problem?: ProblemDetails;
  /** What has just been done; for browsers only. */
  readonly notice?: string;
  /** What has just not been done, of several things; for browsers only. */
  readonly failures?: { readonly detail: string; readonly entries: readonly string[] };
  /** Other people's WeSTL extensions, passed on untouched. */
  readonly extensions?: Row;
}

/** The field that identifies the rows of a document. */
export function idField(document: Pick<RuntimeDocument, 'kind'>): string {
  return document.kind?.id ?? 'id';
}

/** Whether a page of this document has forms that carry an idempotency key. */
export function hasKeys({ actions, itemActions }: RuntimeDocument): boolean {
  return actions.some(({ once }) => once) || itemActions.some(({ once }) => once);
}

/** The page's own URL as its actions spell it, which is with no format suffix. */
export function plainUrlOf({ links: { self }, suffix }: RuntimeDocument): string | undefined {
  if (self === undefined || suffix === undefined) return self;
  const end = `${self}?`.indexOf('?');
  return self.slice(0, end - suffix.length) + self.slice(end);
}
