// A written case, and the placeholders that carry values from one to the next.
import type { Scalar } from '../transitions/model.js';
import { isRow, textOf } from '../transitions/row.js';

/** What an answer has to be. */
export interface Expectation {
  /** Any 2xx when absent. */
  readonly status?: number;
  /** Each has this value, alone, before its parameters or in a list. Null says that it is absent. */
  readonly headers?: Readonly<Record<string, Scalar | null>>;
  /** A part of the JSON body, or a text that the body contains. */
  readonly body?: unknown;
}

/** One request with its expected answer. `${name}` stands for a value that an earlier case saved, `${env.NAME}` for a variable. */
export interface CheckCase {
  /** What the report calls it; its method and path when absent. */
  readonly name?: string;
  /** Below the entry point, or a whole URL. */
  readonly path: string;
  /** GET when absent. */
  readonly method?: string;
  /** The body of a POST, PUT or PATCH, and the query of any other method. */
  readonly parameters?: Readonly<Record<string, unknown>>;
  /** Null leaves out a header that the run would send. */
  readonly headers?: Readonly<Record<string, Scalar | null>>;
  /** Any 2xx when absent. */
  readonly expect?: Expectation;
  /** Names for parts of the answer, such as `body.id` or `headers.location`. */
  readonly save?: Readonly<Record<string, string>>;
}

/** A doubled dollar sign makes it plain text. */
const PLACEHOLDER = /\$(\$?)\{([^{}]*)\}/g;

export function placeholdersIn(value: unknown): string[] {
  if (typeof value === 'string')
    return [...value.matchAll(PLACEHOLDER)].flatMap(([, escaped, name = '']) => (escaped ? [] : name));
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(placeholdersIn) : [];
}

export function fillText(text: string, spell: (name: string, offset: number) => string): string {
  return text.replace(PLACEHOLDER, (all, escaped, name, offset) => (escaped ? all.slice(1) : spell(name, offset)));
}

/** A text that is one placeholder takes the value's own type. */
export function fill(value: unknown, values: ReadonlyMap<string, unknown>): unknown {
  if (Array.isArray(value)) return value.map((entry) => fill(entry, values));
  if (isRow(value)) return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, fill(entry, values)]));
  if (typeof value !== 'string') return value;
  const [first] = placeholdersIn(value);
  return first !== undefined && value === `\${${first}}`
    ? values.get(first)
    : fillText(value, (name) => textOf(values.get(name)));
}
