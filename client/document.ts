// The runtime document, with the few things that other formats say and WeSTL cannot.
import type { Action, ActionInput, Item, RuntimeDocument } from '../transitions/document.js';
import type { Row } from '../transitions/model.js';

/** One request, before the client's own headers are added. */
export interface Call {
  readonly method: string;
  readonly url: string;
  /** What a description says to ask for, unless the client is told otherwise. */
  readonly accept?: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | Blob | FormData | Uint8Array;
  /** The idempotency key among its headers, where the server has said that it honours one. */
  readonly key?: string;
  /** The statuses that mean success, where a description lists them. */
  readonly expected?: readonly number[];
  /** Reads a body that is not hypermedia, where a description knows what it holds. */
  readonly readPlain?: ReadPlain;
}

export interface ReadPlain {
  (body: unknown, url: string): ClientDocument;
  /** Adds what the description offers to an answer that is hypermedia. */
  readonly beside?: (document: ClientDocument, url: string) => ClientDocument;
}

/** Where an action's form is a document of its own. */
export interface FormLink {
  readonly url: string;
  readonly accept: string;
  /** The link says where the form is sent, and the form comes filled. */
  readonly isDeclared?: boolean;
  /** It is only the URL of a relation, which may as well lead to documentation or to nothing. */
  readonly isRelation?: boolean;
}

/** Where a HAL-FORMS property keeps its options. */
export interface LinkedOptions {
  /** The whole list, unless it can only be searched. */
  readonly href?: string;
  /** A URI template, and its variable that takes the text to search for. */
  readonly search?: { readonly template: string; readonly variable: string };
  readonly type: string;
  readonly valueField: string;
  readonly promptField: string;
}

export interface ClientInput extends ActionInput {
  /** Its source gives it no type, so a value that is not text is sent as it is. */
  readonly untyped?: boolean;
  /** What the form holds, where that is an object and so cannot be its `value`. */
  readonly held?: unknown;
  /** It only fills the action's template. */
  readonly inUrl?: boolean;
  /** Even a PATCH, which leaves out what has not changed, cannot go without it. */
  readonly needed?: boolean;
  readonly linkedOptions?: LinkedOptions;
  readonly inputs?: readonly ClientInput[];
}

export interface ClientAction extends Action {
  readonly inputs: readonly ClientInput[];
  /** An HTTP method that WeSTL has no word for. */
  readonly method?: string;
  /** The media type of its body; JSON when absent. */
  readonly encoding?: string;
  /** Writes its body, where its format has a shape of its own for one. */
  readonly bodyOf?: (values: ReadonlyMap<string, unknown>) => string;
  /** Its own form has yet to be read from here. */
  readonly formLink?: FormLink;
  /** Words that find it when no name or relation does. */
  readonly aliases?: readonly string[];
  /** It takes names that it does not declare. */
  readonly open?: boolean;
  /** Makes its request from the checked input, where a description has rules of its own. */
  readonly prepare?: (
    values: ReadonlyMap<string, unknown>,
    usual: (values: ReadonlyMap<string, unknown>) => Call,
  ) => Call;
}

export interface ClientItem extends Item {
  /** The row as a resource of its own, in formats where every row carries whole forms. */
  readonly document?: ClientDocument;
  readonly embed?: ClientDocument['embed'];
}

export interface ClientDocument extends RuntimeDocument {
  readonly actions: readonly ClientAction[];
  readonly items: readonly ClientItem[];
  /** What a collection says of itself, besides its rows. */
  readonly properties?: Row;
  /** The resources inside this one, by relation or attribute. */
  readonly embedded?: Readonly<Record<string, readonly ClientDocument[]>>;
  /** More of them, which are read when they are asked for. */
  readonly embed?: (name: string) => readonly ClientDocument[];
}

export const EMPTY_DOCUMENT: ClientDocument = Object.freeze({
  links: {},
  actions: [],
  itemActions: [],
  collection: false,
  items: [],
  related: {},
});
