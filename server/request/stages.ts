// What is known of a request at each stage of its way. Each stage adds to the one before, and none is ever changed.

import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import type { Representor } from '../../representors/representor.js';
import type { Option } from '../../transitions/document.js';
import type { Row } from '../../transitions/model.js';
import type { Format } from '../setup/negotiator.js';
import type { Runtime } from '../setup/runtime.js';
import type { Endpoint } from '../setup/table/endpoints.js';

/** Values from a query or a form. A name that came more than once has an array. */
export type Fields = Record<string, unknown>;

/** The request as it came. */
export interface Arrival {
  readonly runtime: Runtime;
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly method: string;
  readonly headers: IncomingHttpHeaders;
  /** The path below the mount path, and the query without its "?", both as they came. */
  readonly path: string;
  readonly search: string;
}

/** Its address has been read. */
export interface Addressed extends Arrival {
  /** The public scheme and host. */
  readonly origin: string;
  /** The public URL of the mount path. */
  readonly base: string;
  readonly query: Readonly<Fields>;
}

/** The format of its answer has been chosen. */
export interface Asked extends Addressed {
  readonly format: Format<Representor>;
}

/** Who is calling. */
export interface Caller {
  /** What `identify` gave. */
  readonly user: unknown;
  /** Keeps the related lists that are fetched for them, so that a check and its refused form share one. */
  readonly lists: Map<string, Promise<readonly Row[]>>;
}

/** All that is known of a request before a transition is tried. */
export interface Exchange extends Asked, Caller {}

/** A transition at one URL. */
export interface Target {
  readonly endpoint: Endpoint;
  readonly params: Readonly<Record<string, string>>;
}

/** A target that the caller is allowed, with what `load` gave. */
export interface Visit extends Target {
  readonly item: unknown;
}

/** A visit with what the caller sent. A refusal shows it to them again. */
export interface Attempt extends Visit {
  readonly sent: Row;
  /** The options that match the text of each searched select for which there was no telling which is meant. */
  readonly matches: Readonly<Record<string, readonly Option[]>>;
}

/** Whoever negotiates HTML is taken for a person, who gets redirects, notices and forms shown again. */
export function isBrowser({ format }: Asked): boolean {
  return format.mediaType === 'text/html';
}
