// The contract between a service and a format. The built-in formats have nothing beyond it.
import type { RuntimeDocument } from '../transitions/document.js';
import type { Row, Transition } from '../transitions/model.js';
import type { Phrases } from '../transitions/phrases/catalogue.js';
import type { GivenPhrases } from '../transitions/phrases/given.js';
import type { ProblemDetails } from '../transitions/problem.js';
import type { Views } from '../views/index.js';

/** What a representor may know besides the document. */
export interface RenderContext {
  /** The service's title. */
  readonly serviceTitle?: string;
  /**
   * The absolute URL of the mount path, with no slash at its end. Absent when there is no server. Where there is one,
   * it has made the document's URLs, and each is a valid URI.
   */
  readonly base?: string;
  /** The name of the transition that was asked for. */
  readonly transition?: string;
  /** The request's method. */
  readonly method?: string;
  /** What to call the person who is signed in. */
  readonly userName?: string;
  /** The person's time zone, where the service has `languages` or a `timeZone`. Pages then write as the reader does. */
  readonly timeZone?: string;
  /** Every format that the service speaks; `?_format=NAME` asks for one. */
  readonly formats: readonly Pick<Representor, 'name' | 'mediaTypes'>[];
  readonly phrases: GivenPhrases;
  /** The templates that the user has replaced. */
  readonly views: Views;
  /**
   * Gives `make(key)`, worked out once for as long as that function and that key live. Whatever follows from
   * the table alone (an item action, a kind, a menu link) is the same object from request to request.
   */
  memo<Key extends object, Value>(key: Key, make: (key: Key) => Value): Value;
}

/** What a representor may know of a request whose body it reads. */
export interface ReadContext {
  /** The body's media type, in lower case, and its parameters. */
  readonly mediaType: string;
  readonly parameters: Readonly<Record<string, string>>;
  /** The write that the request's URL and method name. */
  readonly transition: Transition;
  /** The variables of the request's path. */
  readonly params: Readonly<Record<string, string>>;
  readonly limits: { readonly depth: number; readonly fields: number };
  readonly phrases: GivenPhrases;
  /** Parses JSON within those limits. A number that would be rounded comes as a string. */
  parseJson(text: string): unknown;
}

/** Built-in formats get their contexts from the library, with every phrase. Only one made by hand may lack some. */
export function phrasesIn(context: RenderContext | ReadContext): Phrases {
  return context.phrases as Phrases;
}

/** The bytes of an answer. A string is sent as UTF-8. */
export type Rendered = string | Uint8Array;

/** A format: it turns a runtime document into bytes. */
export interface Representor {
  /** The short name, as in `?_format=NAME`. It replaces a built-in representor of the same name. */
  readonly name: string;
  /** The media types that it answers to. The first is its own. */
  readonly mediaTypes: readonly string[];
  render(document: RuntimeDocument, context: RenderContext): Rendered | Promise<Rendered>;
  /** The format's own error shape. Without it, errors are `application/problem+json`. */
  renderProblem?(
    document: RuntimeDocument & { readonly problem: ProblemDetails },
    context: RenderContext,
  ): Rendered | Promise<Rendered>;
  /**
   * Spares the server what it would not write. `rows`: the rows alone, with the total in a header. `links`: a
   * collection's rows have links but no forms of their own, so the values in those need no labels.
   */
  readonly writes?: 'rows' | 'links';
  /** The media type of one document, for a format that has several. By default, the one that was asked for. */
  mediaTypeOf?(document: RuntimeDocument): string;
  /** Whether it can honour these media type parameters in `Accept`. By default they are ignored. */
  acceptsParameters?(parameters: Readonly<Record<string, string>>): boolean;
  /**
   * Whether its clients count on a query parameter of this name having an effect. A request with one that its
   * transition does not declare is a 400, where any other is ignored.
   */
  reservesQuery?(name: string): boolean;
  /**
   * Whether its clients edit by sending a whole form back with PUT, with an empty text where it had no value. Such a
   * PUT may then stand for a PATCH, and such a text counts as not sent.
   */
  readonly fillsTemplates?: boolean;
  /**
   * Whether it has relationships between rows, as JSON:API does. The server then reads that format's query parameters,
   * answers at its relationship URLs, and gives documents their `relationships`, `included` and `fieldsets`.
   */
  readonly compound?: boolean;
  /** Reads a request body in the format's own shape into values by input name. It may throw a `problem`. */
  read?(body: string, context: ReadContext): Row | Promise<Row>;
}
