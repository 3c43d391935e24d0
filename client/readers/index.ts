// The formats that the client reads: one file or folder, and one row each.

import type { Row } from '../../transitions/model.js';
import { isRow } from '../../transitions/row.js';
import { WSTL_MEDIA_TYPES } from '../../transitions/wstl/keys.js';
import type { ClientDocument } from '../document.js';
import { checkShape } from './body/limits.js';
import { parseXml, parseYaml, type Spell, type Spelt } from './body/syntax.js';
import { CJ_TYPE, cjProblem, isCj, readCj } from './cj.js';
import { isHal } from './hal.js';
import { readHalForms } from './hal-forms.js';
import { jsonApiProblem } from './jsonapi/errors.js';
import { JSONAPI_TYPE } from './jsonapi/offers.js';
import { isJsonApi, readJsonApi } from './jsonapi/read.js';
import { isResource, resourceReader, resourceTypes } from './resource/read.js';
import { isSiren, readSiren } from './siren.js';
import { readWstlAt } from './wstl.js';

export type FormatName =
  'wstl' | 'hal-forms' | 'siren' | 'hal' | 'cj' | 'jsonapi' | 'resource' | 'resource-yaml' | 'resource-xml';

export interface Reader {
  readonly name: FormatName;
  readonly mediaTypes: readonly string[];
  /** It is not asked for, nor looked for in plain JSON, unless `format` names it. */
  readonly onRequest?: boolean;
  /** Whether a body that is labelled as something else is in this format all the same. */
  readonly recognises?: (body: Row) => boolean;
  /** Turns a text that is not JSON into data. */
  readonly parse?: (text: string, mediaType: string) => Promise<Spelt>;
  /** `url` is where the body came from. Every URL in the result is absolute. */
  readonly read: (body: unknown, url: string, source?: { type?: string; spell?: Spell }) => ClientDocument;
  /** The members of problem details, from a format that has errors of its own. */
  readonly problem?: (body: Row) => Row | undefined;
}

const onRequest = true;

/** In order of preference: the first tells the most. Many servers put templates in what they call plain HAL. */
export const READERS: readonly Reader[] = [
  { name: 'wstl', mediaTypes: WSTL_MEDIA_TYPES, recognises: (body) => isRow(body.wstl), read: readWstlAt },
  {
    name: 'hal-forms',
    mediaTypes: ['application/prs.hal-forms+json'],
    recognises: (body) => isRow(body._templates),
    read: readHalForms,
  },
  { name: 'siren', mediaTypes: ['application/vnd.siren+json'], recognises: isSiren, read: readSiren },
  {
    name: 'hal',
    mediaTypes: ['application/hal+json', 'application/vnd.hal+json'],
    recognises: isHal,
    read: readHalForms,
  },
  { name: 'cj', mediaTypes: [CJ_TYPE], onRequest, recognises: isCj, read: readCj, problem: cjProblem },
  {
    name: 'jsonapi',
    mediaTypes: [JSONAPI_TYPE],
    onRequest,
    recognises: isJsonApi,
    read: readJsonApi,
    problem: jsonApiProblem,
  },
  {
    name: 'resource',
    mediaTypes: resourceTypes('json'),
    onRequest,
    recognises: isResource,
    read: resourceReader('json'),
  },
  {
    name: 'resource-yaml',
    mediaTypes: resourceTypes('yaml'),
    onRequest,
    parse: parseYaml,
    read: resourceReader('yaml'),
  },
  { name: 'resource-xml', mediaTypes: resourceTypes('xml'), onRequest, parse: parseXml, read: resourceReader('xml') },
];

export function mediaTypeOf(contentType: string | null): string {
  return (contentType ?? '').replace(/;.*/s, '').trim().toLowerCase();
}

/** The reader of one format, or else those that are asked for when none is named. */
export function readersFor(format: string | undefined): Reader[] {
  return READERS.filter((reader) => (format === undefined ? !reader.onRequest : reader.name === format));
}

export function readerOfType(contentType: string | null): Reader | undefined {
  return READERS.find(({ mediaTypes }) => mediaTypes.includes(mediaTypeOf(contentType)));
}

/** Whether a body lacks the one key that its label promises. Some servers give any answer the first type in `Accept`. */
export function isMislabelled(body: unknown, contentType: string | null): boolean {
  const name = readerOfType(contentType)?.name;
  const key = name === 'wstl' ? 'wstl' : name === 'cj' ? 'collection' : undefined;
  return key !== undefined && typeof body === 'object' && body !== null && !(key in body);
}

/** By the label, unless the body is plainly in another format. */
function readerOf(body: unknown, contentType: string | null, format?: string): Reader | undefined {
  const labelled = readerOfType(contentType);
  if (!isRow(body) || labelled?.parse || labelled?.recognises?.(body)) return labelled;
  const recognised = (readers: readonly Reader[]): Reader | undefined =>
    readers.find(({ recognises }) => recognises?.(body));
  if (isMislabelled(body, contentType)) return recognised(READERS) ?? labelled;
  const isPlain = mediaTypeOf(contentType) === 'application/json';
  return isPlain ? recognised([...readersFor(undefined), ...readersFor(format)]) : labelled;
}

/** A text in a format that is not JSON, as data. */
export async function parseSpelt(body: unknown, contentType: string | null): Promise<Spelt | undefined> {
  const isText = typeof body === 'string' && body.trim() !== '';
  return isText ? readerOfType(contentType)?.parse?.(body, mediaTypeOf(contentType)) : undefined;
}

/**
 * A parsed body as a runtime document, or undefined if it is in none of the hypermedia formats. `format` is the one
 * that was asked for, and `spelt` what `parseSpelt` has made of the body.
 */
export function readDocument(
  body: unknown,
  contentType: string | null,
  url: string,
  { format, spelt }: { format?: string; spelt?: Spelt } = {},
): ClientDocument | undefined {
  const value = spelt ? spelt.value : body;
  const reader = readerOf(value, contentType, format);
  if (reader === undefined) return undefined;
  checkShape(value, reader.name !== 'wstl');
  return reader.read(value, url, { type: mediaTypeOf(contentType), spell: spelt?.spell });
}

export function problemIn(body: unknown, contentType: string | null): Row | undefined {
  return isRow(body) ? readerOf(body, contentType)?.problem?.(body) : undefined;
}
