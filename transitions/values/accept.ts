// An input's `accept`: the media types and extensions of the files that it takes, as in HTML.

import { own } from '../row.js';
import { USUAL_TYPES } from './file-types.js';

/** What a file says of itself. */
interface Named {
  readonly name: string;
  readonly type: string;
}

const ENTRY = /^(?:\.[^\s/*]+|[a-z\d][\w.+-]*\/(?:\*|[a-z\d][\w.+-]*))$/;

/** What programs send for a file whose type they do not know. A part that names none is `text/plain`. */
const VAGUE = ['', 'application/octet-stream', 'text/plain'];

export function acceptEntries(accept: string): string[] {
  return accept.split(',').map((entry) => entry.trim().toLowerCase());
}

export function isAcceptList(accept: unknown): accept is string {
  return typeof accept === 'string' && acceptEntries(accept).every((entry) => ENTRY.test(entry));
}

/** The media type of an entry. Undefined for an extension that is not a common one. */
export function typeOfEntry(entry: string): string | undefined {
  return entry.startsWith('.') ? own(USUAL_TYPES, entry) : entry;
}

function covers(entry: string, type: string): boolean {
  return entry.endsWith('/*') ? type.startsWith(entry.slice(0, -1)) : type === entry;
}

/** Where a file's type says nothing, its extension speaks for it. */
export function isAccepted(accept: string, file: Blob | Named): boolean {
  const name = 'name' in file ? file.name.toLowerCase() : '';
  const stated = file.type.replace(/;.*/s, '').trim().toLowerCase();
  const guessed = (VAGUE.includes(stated) && own(USUAL_TYPES, name.slice(name.lastIndexOf('.')))) || stated;
  return acceptEntries(accept).some((entry) =>
    entry.startsWith('.') ? name.endsWith(entry) : covers(entry, stated) || covers(entry, guessed),
  );
}

/** The name and the type of a file that would be taken. */
export function acceptedFile(stem: string, accept = 'text/plain'): Named {
  const [entry = ''] = acceptEntries(accept);
  if (entry.startsWith('.')) return { name: stem + entry, type: typeOfEntry(entry) ?? 'application/octet-stream' };
  const [extension = '', type = entry.replace('*', 'example')] =
    Object.entries(USUAL_TYPES).find(([, usual]) => covers(entry, usual)) ?? [];
  return { name: stem + extension, type };
}
