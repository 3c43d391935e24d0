// The design-time half of WeSTL: what a service can do. Plain data throughout, but for a `schema`.
import type { StandardSchemaV1 } from '@standard-schema/spec';

/** One row of data, as it is sent. */
export type Row = Readonly<Record<string, unknown>>;

/** A single value that an option or a URL can hold. */
export type Scalar = string | number | boolean;

/** What a transition does. It gives the HTTP method: GET, POST, PUT, PATCH and DELETE, in this order. */
export type Verb = 'read' | 'append' | 'replace' | 'diff' | 'remove';

export const INPUT_TYPES = [
  'text',
  'textarea',
  'select',
  'hidden',
  'password',
  'email',
  'url',
  'number',
  'integer',
  'decimal',
  'boolean',
  'date',
  'datetime',
  'file',
] as const;

/** The type of an input. It picks the form control and the type of the value that the handler gets. */
export type InputType = (typeof INPUT_TYPES)[number];

export const ALSO_TAKEN = ['digits', 'json', 'day-start', 'day-end'] as const;

/** One choice for an input. Where `value` or `text` is missing, the other serves for both. */
export interface Suggestion {
  readonly value?: Scalar;
  readonly text?: string;
}

/** Choices that come from a related list: its name, and the properties that hold each value and its label. */
export interface RelatedSuggestion {
  readonly related: string;
  readonly value: string;
  readonly text: string;
}

/** What is said of a `decimal`, as an input or a field. */
export interface Decimal {
  /** The digits after the point. When absent, those of the currency, or else any number. */
  readonly scale?: number;
  /** An ISO 4217 code, such as `EUR`. */
  readonly currency?: string;
}

/** One input of a transition. The same declaration writes the form and checks the request. */
export interface Input extends Decimal {
  /** Dots nest: `address.city` reaches the handler as `input.address.city`. */
  readonly name: string;
  readonly prompt?: string;
  /** Help shown under the field and in descriptions. */
  readonly description?: string;
  /** `text` when absent. */
  readonly type?: InputType;
  /** The default, in which `{field}` resolves from the row. In a runtime document, the form's current value. */
  readonly value?: Scalar | readonly Scalar[];
  readonly required?: boolean;
  readonly readOnly?: boolean;
  /** As HTML's attribute: matched against the whole value, and not applied to an empty one. */
  readonly pattern?: string;
  /** A number, or a decimal or a date in the input's own spelling. */
  readonly min?: number | string;
  readonly max?: number | string;
  /** Counted in UTF-16 code units, as browsers count. */
  readonly minLength?: number;
  readonly maxLength?: number;
  /** For a `file`, as HTML's attribute: media types and extensions with commas between, as in `image/*,.pdf`. */
  readonly accept?: string;
  /** The value is an array. */
  readonly multiple?: boolean;
  /** How many entries a `multiple` input has. */
  readonly minItems?: number;
  readonly maxItems?: number;
  /**
   * One more thing that it takes. `digits`: an `integer` past 2^53, as text, which the handler gets too. `json`: a
   * program's object, array, number or boolean, as its JSON text. `day-start`, `day-end`: a plain day, for a `datetime`.
   */
  readonly alsoTakes?: (typeof ALSO_TAKEN)[number];
  /** Makes it a group: an object of these inputs or, with `multiple`, a list of such objects. */
  readonly inputs?: readonly Input[];
  /** Which of a group's own inputs come together. */
  readonly constraints?: readonly Constraint[];
  /** The options of a `select`; mere hints on any other type. */
  readonly suggest?: readonly (Suggestion | Scalar)[] | RelatedSuggestion;
  /** A valid value for descriptions to show and for `westl check` to send. */
  readonly example?: Scalar | readonly Scalar[];
  /** Other people's WeSTL extensions, passed on untouched. */
  readonly extensions?: Row;
}

/** Which inputs may and must come together: a single field, or a group of further constraints. */
export type Constraint =
  | { readonly sense: 'mandatory' | 'optional'; readonly field: string }
  | {
      readonly sense: 'mandatory' | 'optional';
      readonly exclusive?: boolean;
      readonly constraints: readonly Constraint[];
    };

/** An HTTP header, for descriptions. */
export interface Header {
  readonly name: string;
  readonly description?: string;
  readonly required?: boolean;
  readonly example?: string;
}

/** What a service or one transition states for its descriptions. */
export interface Documented {
  readonly description?: string;
  /** Whether the caller has to be signed in. A service that has `identify` enforces it, as a guard. */
  readonly authentication?: boolean;
  /** Statuses that a handler gives beyond those that follow from the table, each with its meaning. */
  readonly statuses?: Readonly<Record<number, string>>;
  readonly requestHeaders?: readonly Header[];
  readonly responseHeaders?: readonly Header[];
  /** The names of the formats that are served, the default first. A transition's take the place of the service's. */
  readonly formats?: readonly string[];
}

/** A sample request, for descriptions. */
export interface Example {
  readonly description?: string;
  readonly params?: Readonly<Record<string, Scalar>>;
  readonly input?: Row;
}

/** One thing that a service can do: an entry in the `actions` of a design-time WeSTL document. */
export interface Transition extends Documented {
  readonly name: string;
  /** A URI template: a path below the mount path, or an outside URL. */
  readonly href?: string;
  /** `read` when absent. `update` reads as `replace`. */
  readonly action?: Verb | 'update';
  /** Follows from `action`. */
  readonly type?: 'safe' | 'unsafe';
  readonly prompt?: string;
  /** Space-separated words. `menu` offers it on every page, `item` binds it to each row; others are kept as tags. */
  readonly target?: string;
  /** Link relations. A row's own link is its transition with the relation `item`. */
  readonly rel?: readonly string[];
  /** The kind of the rows that it gives or changes. */
  readonly kind?: string;
  readonly inputs?: readonly Input[];
  /** A Standard Schema of an object. It gives the inputs, checks them, and makes the handler's `input`. */
  readonly schema?: StandardSchemaV1;
  readonly constraints?: readonly Constraint[];
  /** Types and rules for the variables of the path. A request that breaks one is a 404. */
  readonly params?: readonly Input[];
  /** Pages the collection. `both` links by cursor and serves `Range` by offset. */
  readonly paging?: 'offset' | 'cursor' | 'both';
  /** The fields that `?_sort=` may order the collection by. */
  readonly sort?: readonly string[];
  /** Lets `?_all=true` give all pages as one CSV or JSON file. */
  readonly export?: boolean;
  /** The shape of a read's `data`, for descriptions and `checkResponses`; or `file`, for a download. */
  readonly returns?: 'collection' | 'resource' | 'file';
  /** Lets an item write be done to several rows at once. In a runtime document, the URL to post them to. */
  readonly bulk?: boolean | string;
  /** A write that comes again with the same `Idempotency-Key` is not done again. */
  readonly once?: boolean;
  /** The line that a browser shows once it has been done. */
  readonly done?: string;
  readonly examples?: readonly Example[];
  /** Other people's WeSTL extensions, passed on untouched. */
  readonly extensions?: Row;
}

export const FIELD_TYPES = [
  'text',
  'textarea',
  'email',
  'url',
  'number',
  'integer',
  'decimal',
  'boolean',
  'date',
  'datetime',
  'json',
] as const;

/** One field of a kind of row. */
export interface Field extends Decimal {
  readonly name: string;
  readonly prompt?: string;
  readonly description?: string;
  /** When absent, the field may hold any JSON. */
  readonly type?: (typeof FIELD_TYPES)[number];
  /** The value is an array. */
  readonly multiple?: boolean;
  /** With `multiple`, how deep the arrays are: 2 is an array of arrays. 1 when absent. */
  readonly dimensions?: number;
  /** The value is a row of that kind or, with `multiple`, an array of them. */
  readonly kind?: string;
  /** Never missing and never null. */
  readonly required?: boolean;
  /** A safe transition that the field links to. The field's value fills the last variable of its path. */
  readonly link?: string;
  /** Another field that holds the text of that link. */
  readonly text?: string;
  /** The read that lists the rows whose ids this `multiple` field holds. To JSON:API it is then a relationship. */
  readonly list?: string;
  /** Where pages show it: in tables and on the row's own page (the default), there alone, or nowhere. */
  readonly show?: 'always' | 'detail' | 'never';
  readonly example?: unknown;
}

/** A kind of row. Only its declared fields are sent. */
export interface Kind {
  readonly prompt?: string;
  readonly description?: string;
  /** The field that identifies a row; `id` when absent. */
  readonly id?: string;
  /** The field that names a row for people. */
  readonly title?: string;
  readonly fields: readonly Field[];
}

/** Prose for a page. A missing or unknown type means text. */
export interface Content {
  readonly type?: 'text' | 'markdown' | 'html';
  readonly text: string;
}

/** A whole design-time document. `createService` takes one as it is. */
export interface Design extends Documented {
  readonly title?: string;
  /** The version of the API, for descriptions. */
  readonly version?: string;
  /** Makes every write `once`, unless it says otherwise. */
  readonly once?: boolean;
  readonly transitions: readonly Transition[];
  readonly kinds?: Readonly<Record<string, Kind>>;
  readonly content?: Content;
  /** Sample rows, which `westl serve` starts from. */
  readonly data?: readonly Row[];
  readonly related?: Readonly<Record<string, readonly Row[]>>;
  readonly extensions?: Row;
}
