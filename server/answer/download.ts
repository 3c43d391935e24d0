// The headers of a file, and a stream whose first part is known to be there.

import { Readable } from 'node:stream';
import { create as contentDisposition } from 'content-disposition';
import type { Arrival } from '../request/stages.js';
import type { HeaderValues } from './answer.js';

const TOKEN = "[\\w!#$%&'*+.^`|~-]+";
const MEDIA_TYPE = new RegExp(`^${TOKEN}/${TOKEN}(?: ?; ?${TOKEN}=(?:${TOKEN}|"[ !#-+\\--[\\]-~]*"))*$`);

/** A name has no folders, no controls, nothing that turns text round, and a length that file systems take. */
function safeName(name: string): string {
  const plain = [...name.toWellFormed().replace(/[/\\\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, '_')];
  return (plain.length > 120 ? [...plain.slice(0, 100), '…', ...plain.slice(-19)] : plain).join('');
}

/** The type and the name may be an uploader's word. Whatever they say, the file cannot run as a page of the service. */
export function downloadHeaders(type: string, name: string | undefined, inline: boolean): HeaderValues {
  const isSound = type.length <= 255 && MEDIA_TYPE.test(type);
  // Browsers show a PDF in a viewer of their own, which runs nothing as our origin and does not start in a sandbox.
  const sandbox = isSound && /^application\/pdf(?:$| ?;)/i.test(type) ? '' : 'sandbox; ';
  const safe = name ? safeName(String(name)) : undefined;
  return {
    'content-type': isSound ? type : 'application/octet-stream',
    'content-disposition': contentDisposition(safe, {
      type: inline ? 'inline' : 'attachment',
      fallback:
        safe
          ?.normalize('NFKD')
          .replace(/\p{M}/gu, '')
          .replace(/[^ -~]|[/\\]|%(?=[\da-f]{2})/gi, '_') ?? true,
    }),
    'content-security-policy': `${sandbox}default-src 'none'; img-src 'self' data:; media-src 'self'; style-src 'unsafe-inline'`,
  };
}

/** Waits for a stream's first part, so that one which cannot start is an error page and not a cut connection. */
export async function started({ response }: Arrival, source: Readable): Promise<Readable> {
  const leave = (): void => void source.destroy();
  if (response.destroyed) leave();
  response.once('close', leave);
  const parts = source[Symbol.asyncIterator]();
  let first: IteratorResult<unknown> | undefined = await parts
    .next()
    .catch((error) => (response.destroyed ? { done: true, value: undefined } : Promise.reject(error)));
  const isPart = (value: unknown): boolean => typeof value === 'string' || value instanceof Uint8Array;
  return new Readable({
    async read() {
      try {
        let part = first ?? (await parts.next());
        first = undefined;
        // An empty part would not be asked to be followed by another.
        while (!part.done && isPart(part.value) && Object(part.value).length === 0) part = await parts.next();
        if (!part.done && !isPart(part.value)) throw new TypeError("A file's stream must give text or bytes.");
        this.push(part.done ? null : part.value);
      } catch (error) {
        this.destroy(error instanceof Error ? error : new Error(String(error)));
      }
    },
    destroy(error, done) {
      leave();
      done(error);
    },
  });
}
