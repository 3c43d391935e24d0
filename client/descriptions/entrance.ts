// What every kind of description is given and gives back.
import type { Design, Row, Transition } from '../../transitions/model.js';
import type { ClientDocument } from '../document.js';
import { invalidInput } from '../error.js';
import { isWebUrl } from '../links/url.js';
import type { CallOptions } from '../options.js';
import type { Described } from '../transport/session.js';

/** A description: its URL, its text or bytes, what they parse to or, with `fromFile`, its path. */
export type DescriptionSource = string | URL | Uint8Array | Design | readonly Transition[] | Row;

/** The options of `enterDescription`. */
export interface DescriptionOptions extends CallOptions {
  /** Takes the place of the base URL that the description names, or stands in where it names none. */
  readonly baseUrl?: string | URL;
  /** Values for the parameters that a call leaves out, such as a key or a format. */
  readonly defaultParams?: Row;
  /** Offers every action of an API Blueprint from the start, not only the reads that need no input. */
  readonly offerAll?: boolean;
  /** The source is a path or a file URL. Without this, nothing is read from the disk. */
  readonly fromFile?: boolean;
}

export interface Setting extends DescriptionOptions {
  readonly baseUrl?: string;
  /** Where the description was fetched from. */
  readonly from?: string;
}

export interface Entrance extends Described {
  readonly base: string;
  /** The first page, which no request is made for. */
  readonly document: ClientDocument;
}

/** The URL that paths are appended to, with no slash at its end. */
export function baseOf(named: string | undefined, { baseUrl, from }: Setting): string {
  const base = baseUrl ?? (from === undefined ? named : new URL(named ?? '/', from).href);
  if (base === undefined) throw new TypeError('The description names no base URL. Give one as the option "baseUrl".');
  if (!isWebUrl(base) || /[?#{]/.test(base))
    throw new TypeError(
      `The base URL "${base}" is not an http or https URL without a query. Give one as the option "baseUrl".`,
    );
  return new URL(base).href.replace(/\/+$/, '');
}

/** The scheme and host at the start of a URL or of a template. */
export const ORIGIN = /^\w+:\/\/[^/?{]*/;

/** The text, if a header can hold it. */
export function headerValue(action: string, name: string, text: string): string {
  if (/^[\t -~\u00a0-\u00ff]*$/.test(text)) return text;
  throw invalidInput(action, [{ name, code: 'header', detail: 'A header holds one line of Latin-1.' }]);
}

/** What to ask of an API that has no hypermedia. */
export const PLAIN_ACCEPT = 'application/json, */*;q=0.1';
