// An answer as a file: a stream that is never held whole, with a name that is safe to save under.
import type { Call } from '../document.js';
import { ClientError, requestLine } from '../error.js';
import type { CallOptions } from '../options.js';
import { reasonOf } from './network.js';
import { readReply } from './reply.js';
import { DEFAULT_TIMEOUT, within } from './retry.js';
import { send } from './send.js';
import { type Session, streaming } from './session.js';

/** A file or an export whose bytes are still on their way. */
export interface Download {
  /** The server's name for it, or else the end of its URL. It has no folders, and starts with no dot or dash. */
  readonly name: string;
  /** Its `Content-Type`. */
  readonly type: string;
  /** In bytes, where the server tells it beforehand. */
  readonly size: number | undefined;
  /** Read it to its end, or cancel it. It fails with a `ClientError` if the connection is cut or goes quiet. */
  readonly body: ReadableStream<Uint8Array>;
}

/** File systems take 255, and a draft's name is longer than its file's. */
const MAX_NAME_BYTES = 200;

/** A name that means one ordinary file in the folder where it is put, on any system. */
function safeName(given: string): string {
  const plain = given
    .toWellFormed()
    .replace(/.*[/\\]/s, '')
    .replace(/[<>:"|?*\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, '_')
    .replace(/^[.\s-]+|(?<![.\s])[.\s]+$/g, '')
    .replace(/^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))/i, '_');
  const extension = /\.\w{1,16}$/.exec(plain)?.[0] ?? '';
  const stem = plain.slice(0, plain.length - extension.length);
  const { read } = new TextEncoder().encodeInto(stem, new Uint8Array(MAX_NAME_BYTES - extension.length));
  return stem.slice(0, read) + extension;
}

async function nameOf({ url }: Call, headers: Headers): Promise<string> {
  const { parse, decodeExtended } = await import('content-disposition');
  const said = parse(headers.get('content-disposition') ?? '').parameters.filename;
  const last = new URL(url).pathname.replace(/.*\//, '');
  return safeName(said ?? '') || safeName(decodeExtended(`utf-8''${last}`) ?? last) || 'download';
}

/** The timeout is for each next part, since a large file may take any time. A reader that pauses is not timed. */
function guarded(
  call: Call,
  source: ReadableStream<Uint8Array>,
  size: number | undefined,
  { signal, timeout = DEFAULT_TIMEOUT }: CallOptions,
): ReadableStream<Uint8Array> {
  const reader = source.getReader();
  const leave = (): Promise<void> => {
    signal?.removeEventListener('abort', leave);
    return reader.cancel().catch(() => undefined);
  };
  signal?.addEventListener('abort', leave);
  let count = 0;
  const stopped = (): string => `The answer to ${requestLine(call)} stopped after ${count} bytes`;
  const quiet = (): ClientError => new ClientError('timeout', `${stopped()}: nothing came for ${timeout} ms.`);
  return new ReadableStream({
    async pull(controller) {
      try {
        const { done, value } = await within({ signal, timeout }, quiet, () => reader.read());
        signal?.throwIfAborted();
        count += value?.length ?? 0;
        if (!done) return controller.enqueue(value);
        if (size !== undefined && count < size) throw new Error(`it was to have ${size}`);
        controller.close();
        await leave();
      } catch (cause) {
        await leave();
        if (cause instanceof ClientError || signal?.aborted) throw cause;
        throw new ClientError('network', `${stopped()}: ${reasonOf(cause)}`, { cause });
      }
    },
    cancel: leave,
  });
}

export async function download(session: Session, call: Call, options: CallOptions): Promise<Download> {
  const arrival = await send(streaming(session), call, options);
  const { headers, status, body } = arrival.response;
  if (status !== 200) {
    const { error, response } = await readReply(arrival);
    const message = `${requestLine(arrival.call)} gave ${status}, and no whole file.`;
    throw error ?? new ClientError('bad-answer', message, { response: response?.() });
  }
  // The length of a compressed answer is not that of its file.
  const length = headers.has('content-encoding') ? '' : (headers.get('content-length') ?? '');
  const size = /^\d+$/.test(length) ? Number(length) : undefined;
  const limits = { signal: options.signal, timeout: options.timeout ?? session.options.timeout };
  return {
    body: guarded(arrival.call, body ?? new Blob([]).stream(), size, limits),
    name: await nameOf(arrival.call, headers),
    type: headers.get('content-type') ?? 'application/octet-stream',
    size,
  };
}
