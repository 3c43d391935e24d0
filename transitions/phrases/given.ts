// The type of a catalogue that a program writes. One that was whole when it was written has to go on compiling.
import type { ENGLISH, Phrases } from './catalogue.js';

type Words<Text extends string> = Text extends `${infer First} ${infer Rest}` ? First | Words<Rest> : Text;

/** The keys of release 1.0. Never add to them. */
type FirstKeys =
  | 'lang'
  | 'dir'
  | 'done'
  | `page.${Words<'untitled skip menu back formats reference current error actions empty yes no utc pages first'>}`
  | `page.${Words<'prev next total running done failed progress search cancel confirm any none choose entry'>}`
  | `page.${Words<'hint-utc hint-keep hint-again hint-boxes hint-several hint-partial one-of at-most-one together'>}`
  | `page.${Words<'and or'>}`
  | `reference.${Words<'title version base entry transitions general formats relations inputs statuses fields headers'>}`
  | `reference.${Words<'request-headers response-headers example credentials replace in-path in-query in-body required'>}`
  | `reference.${Words<'signed-in collection resource rows link patch not-null multiple read-only default min max'>}`
  | `reference.${Words<'min-length max-length pattern options hints related constraints one-of all-of optional format'>}`
  | `reference.${Words<'limit offset cursor authorization if-match if-none-match prefer range etag link-header'>}`
  | `reference.${Words<'accept-ranges content-range location content-location retry-after www-authenticate read 200 201'>}`
  | `reference.${Words<'204 206 303 304 400 401 403 404 406 409 412 413 415 416 422 428 500 other'>}`
  | `refuse.${Words<'reserved-query cj-template jsonapi-document jsonapi-relationship jsonapi-parameters'>}`
  | `refuse.${Words<'jsonapi-type jsonapi-id jsonapi-new-id xml-doctype xml-text input not-found no-form method'>}`
  | `refuse.${Words<'accept format media-type json-as-form charset part-charset part partial encoding undecodable'>}`
  | `refuse.${Words<'syntax not-object duplicate incomplete body-size depth fields file-size files url host'>}`
  | `refuse.${Words<'foreign-host cross-site sign-in forbidden state stale changed exists no-version range internal'>}`
  | `input.${Words<'required text number integer boolean date datetime email url file object repeated inexact'>}`
  | `input.${Words<'character min max too-early too-late min-length max-length pattern pattern-timeout option'>}`
  | `input.${Words<'read-only one-of exclusive incomplete stale stale-empty'>}`
  | `status.${Words<'400 401 403 404 405 406 409 412 413 415 416 421 422 428 500 503'>}`;

/** The catalogue of everything that the library says, and the page's language. Keys added since 1.0 are optional. */
export type GivenPhrases = Pick<Phrases, FirstKeys> &
  Partial<Readonly<typeof ENGLISH>> &
  Pick<Phrases, `status.${number}`>;
