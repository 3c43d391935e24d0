// What the parts of one run share.
import type { ClientDocument } from '../../client/document.js';
import type { Option } from '../../transitions/document.js';
import type { Design } from '../../transitions/model.js';
import type { Exchange } from '../http/exchange.js';
import type { Settings } from '../options.js';
import type { Secrets } from '../secrets/mask.js';
import type { Verdict } from './verdict.js';
import type { Wire } from './wire.js';

/** A row that this run made. */
export interface OwnRow {
  readonly url: string;
  readonly creation: Exchange;
  /** The valid writes to it since, which a curl line has to repeat. */
  readonly changes: Exchange[];
  /** The row of this run that it lies below. */
  readonly parent: OwnRow | undefined;
  /** The place, among the run's requests, of the one that found it gone. */
  goneAt?: number;
  /** Why it could not be removed. */
  obstacle?: string;
  /** The row that was made in its place, or null if that was refused. */
  successor?: OwnRow | null;
}

export interface Finding {
  readonly rule: string;
  readonly subject: string;
  readonly verdict: Verdict;
}

export interface Run {
  readonly settings: Settings;
  readonly wire: Wire;
  readonly secrets: Secrets;
  /** The design at the entry point's `service-desc` link. */
  design?: Design;
  /** The service has shown that it is built with westl, so its conventions are promises. */
  isWestl: boolean;
  /** What has been found at the URLs of relations. */
  readonly relations: Map<string, Promise<ClientDocument | undefined>>;
  /** Resources that the run did not make, as `resourceOf` spells them, and whether each is a collection's row. */
  readonly foreign: Map<string, boolean>;
  /** What searches have found, and which have been judged, by their URI templates. */
  readonly options: Map<string, readonly Option[]>;
  readonly searched: Set<string>;
  /** The media types that some page has been asked for in. */
  readonly askedTypes: Set<string>;
  readonly rows: OwnRow[];
  /** Writes that may have made a row which cannot be found. */
  readonly strays: Exchange[];
  /** Written cases that were due and never went out. */
  unsentCases: number;
  readonly findings: readonly Finding[];
  record(rule: string, subject: string, verdict: Verdict): void;
}
