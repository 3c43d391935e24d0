// A request's bytes: decompressed, counted, held back while there is no room for them, and cut off at a limit.
import type { Readable, Transform } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate } from 'node:zlib';
import { own } from '../../../transitions/row.js';
import { refusal } from '../problems.js';
import type { Arrival } from '../stages.js';

const DECOMPRESSORS: Readonly<Record<string, () => Transform>> = {
  gzip: createGunzip,
  'x-gzip': createGunzip,
  deflate: createInflate,
  br: createBrotliDecompress,
};

const RETRY_SECONDS = '5';

function notRead({ runtime }: Arrival, why: 'busy' | 'slow'): Error {
  return why === 'busy'
    ? refusal(runtime, 503, 'body-busy', {}, { headers: { 'retry-after': RETRY_SECONDS } })
    : refusal(runtime, 408, 'body-slow');
}

export function tooLarge({ runtime }: Arrival): Error {
  return refusal(runtime, 413, 'body-size', { limit: runtime.limits.bodySize });
}

function decompressorOf({ headers, runtime }: Arrival): Transform | undefined {
  const encoding = headers['content-encoding']?.trim().toLowerCase() || 'identity';
  if (encoding === 'identity') return undefined;
  const create = own(DECOMPRESSORS, encoding);
  if (create) return create();
  const encodings = 'gzip, deflate, br';
  throw refusal(runtime, 415, 'encoding', { encoding, encodings }, { headers: { 'accept-encoding': encodings } });
}

/** Gives each chunk to `take`, which may throw to stop. What is left unread is dropped when the answer is sent. */
export async function readChunks(arrival: Arrival, limit: number, take: (chunk: Buffer) => void): Promise<void> {
  const { request, runtime } = arrival;
  const length = Number(arrival.headers['content-length']);
  if (length > limit) throw tooLarge(arrival);
  const decompressor = decompressorOf(arrival);
  const source: Readable = decompressor ?? request;
  let size = 0;
  await new Promise<void>((resolve, reject) => {
    const reading = runtime.bodies.begin(request, {
      length: decompressor || Number.isNaN(length) ? undefined : length,
      resume: () => source.resume(),
      refuse: (why) => stop(notRead(arrival, why)),
    });
    // The request outlives its body on a connection that is kept open, and so would all that a listener refers to.
    const leave = (): void => {
      source.off('data', onData).off('end', onEnd);
      request.off('error', onBroken);
      reading.end();
    };
    const onEnd = (): void => {
      leave();
      resolve();
    };
    const stop = (error: unknown): void => {
      leave();
      request.unpipe().pause();
      decompressor?.destroy();
      reject(error);
    };
    const onBroken = (): void => stop(refusal(runtime, 400, 'incomplete'));
    const onData = (chunk: Buffer): void => {
      size += chunk.length;
      try {
        if (size > limit) throw tooLarge(arrival);
        take(chunk);
        if (!reading.hasRoom(size)) source.pause();
      } catch (error) {
        stop(error);
      }
    };
    if (request.destroyed) return onBroken();
    request.on('error', onBroken);
    source.on('data', onData).on('end', onEnd);
    if (decompressor) request.pipe(decompressor.on('error', onBroken));
    else request.resume();
  });
}

export async function readBytes(arrival: Arrival): Promise<Buffer> {
  const chunks: Buffer[] = [];
  await readChunks(arrival, arrival.runtime.limits.bodySize, (chunk) => chunks.push(chunk));
  return (chunks.length === 1 && chunks[0]) || Buffer.concat(chunks);
}
