// Entity tags: "FORMAT.HASH", or "FORMAT.HASH.VERSION" for a row that has a version. A bare "VERSION" is read too.
import { CODING, digest } from '../request/guards/versions.js';

export interface EntityTag {
  /** With its quotes. */
  readonly tag: string;
  readonly format?: string;
  readonly version?: string;
}

/** `link` counts because a 304 cannot take a header away, and plain JSON has its next page nowhere else. */
export function etagOf(format: string, body: string | Uint8Array, version?: string, link = ''): string {
  const whole = link === '' ? digest(body) : digest(digest(body) + link);
  return `"${format}.${whole}${version === undefined ? '' : `.${version}`}"`;
}

function tagOf(opaque: string): EntityTag {
  const parts = opaque.split('.');
  return {
    tag: `"${opaque}"`,
    ...(parts.length === 1 ? { version: opaque } : { format: parts[0], version: parts[2] }),
  };
}

/**
 * The tags in `If-Match` or `If-None-Match`, as we sent them. We make no weak tag and none that names a coding, so
 * such a mark is a proxy's, and says only that it compressed the same representation.
 */
export function parseTags(header: string): EntityTag[] {
  return [...header.matchAll(/"([^"]*)"/g)].flatMap(([, opaque = '']) =>
    // A digest may end like a coding by chance, or in the hyphen that only Jetty's mark begins with.
    [
      ...new Set([opaque, opaque.replace(CODING, ''), opaque.replace(CODING, (mark) => (mark[1] === '-' ? '-' : ''))]),
    ].map(tagOf),
  );
}

export function isListed(header: string | undefined, etag: unknown): boolean {
  return header !== undefined && (header.trim() === '*' || parseTags(header).some(({ tag }) => tag === etag));
}
