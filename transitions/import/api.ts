// What every reader makes of a description: requests, whose parts are a design's inputs with their places on the wire.
import type { Design, Header, Input, Kind, Transition } from '../model.js';
import type { Node } from './source/node.js';

export interface Parameter {
  readonly at: Node;
  /** Its name is the one on the wire, which may be any text. */
  readonly input: Input;
  readonly in: 'path' | 'query' | 'header' | 'cookie' | 'body';
  /** How a list or an object is spelt: one of OpenAPI's styles, `json`, or `dotted` for `lines.0.quantity`. */
  readonly style?: string;
  readonly explode?: boolean;
  /** The input does not tell all that it may hold, so a client sends what it is given. */
  readonly isLoose?: boolean;
  /** It has to be sent, if only as null or as an empty list. */
  readonly isNeeded?: boolean;
  readonly isNullable?: boolean;
  /** It is not this request's own: it is a key for the whole API, or is said of all the methods of a path. */
  readonly isShared?: boolean;
}

export interface Body {
  readonly at: Node;
  readonly type: string;
  /** `fields` has its parameters alone, and `open` any others too. `whole` is not made of named values. */
  readonly form: 'fields' | 'open' | 'whole';
  readonly isRequired?: boolean;
}

export interface Answer extends Pick<Transition, 'kind' | 'returns'> {
  /** The media type to ask for. */
  readonly accept?: string;
  /** The property that holds the rows, where a list comes inside an object. */
  readonly rowsAt?: string;
}

export interface Operation
  extends Answer,
    Pick<Transition, 'name' | 'prompt' | 'description' | 'authentication' | 'statuses' | 'responseHeaders'> {
  readonly at: Node;
  readonly method: string;
  /** A URI template with no query. */
  readonly path: string;
  /** What the query always holds. */
  readonly query?: string;
  /** Where it is served, if that is not where the others are. */
  readonly server?: string;
  readonly parameters: readonly Parameter[];
  readonly body?: Body;
}

export interface Api extends Pick<Design, 'title' | 'version' | 'description'> {
  /** A URL, which may be relative to the description's own. */
  readonly server?: { readonly url: string; readonly at: Node };
  readonly operations: readonly Operation[];
  readonly kinds: Readonly<Record<string, Kind>>;
  readonly responseHeaders?: readonly Header[];
}

export const JSON_TYPE = 'application/json';
export const URLENCODED = 'application/x-www-form-urlencoded';
export const MULTIPART = 'multipart/form-data';

/** Whether the server knows a write that comes again. One that sets rules for its keys might refuse ours. */
export function isOnce({ method, parameters }: Operation): boolean {
  return (
    method !== 'GET' &&
    parameters.some(
      ({ input, in: place }) => place === 'header' && /^idempotency-key$/i.test(input.name) && !input.pattern,
    )
  );
}
