// The formats that the client reads: one file and one row each.

import { isRow } from '../../transitions/row.js';
import { WSTL_MEDIA_TYPES } from '../../transitions/wstl/keys.js';
import type { ClientDocument } from '../document.js';
import { isHal } from './hal.js';
import { readHalForms } from './hal-forms.js';
import { isSiren, readSiren } from './siren.js';
import { readWstlAt } from './wstl.js';

export interface Reader {
  readonly name: string;
  readonly mediaTypes: readonly string[];
  /** Whether a body that is labelled as plain JSON is in this format all the same. */
  readonly recognises: (body: Readonly<Record<string, unknown>>) => boolean;
  /** `url` is where the body came from. Every URL in the result is absolute. */
  readonly read: (body: unknown, url: string) => ClientDocument;
}

/** In order of preference: the first tells the most. Many servers put templates in what they call plain HAL. */
export const READERS = [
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
] as const satisfies readonly Reader[];

export function mediaTypeOf(contentType: string | null): string {
  return (contentType ?? '').replace(/;.*/s, '').trim().toLowerCase();
}

/** A parsed body as a runtime document, or undefined if it is in none of the hypermedia formats. */
export function readDocument(body: unknown, contentType: string | null, url: string): ClientDocument | undefined {
  const type = mediaTypeOf(contentType);
  const readers: readonly Reader[] = READERS;
  const reader =
    readers.find(({ mediaTypes }) => mediaTypes.includes(type)) ??
    readers.find(({ recognises }) => type === 'application/json' && isRow(body) && recognises(body));
  return reader?.read(body, url);
}
