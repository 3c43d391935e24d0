// The innermost step: one request, and its whole answer within a limit.
import { ClientError, requestLine } from '../error.js';
import type { Fetch } from '../plugins/plugin.js';

/** A response over bytes that are at hand. */
export function responseOf(
  body: Uint8Array | string,
  { status, statusText, headers }: Pick<Response, 'status' | 'statusText' | 'headers'>,
): Response {
  // A Response holds less than a status line can. RFC 9110, section 15, reads a status out of range as a 5xx.
  const init = {
    status: status > 599 ? 500 : status,
    statusText: /^[ -~]*$/.test(statusText) ? statusText : '',
    headers,
  };
  return new Response([204, 205, 304].includes(status) ? null : body, init);
}

async function readBytes(request: Request, response: Response, maxBytes: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > maxBytes)
      throw new ClientError(
        'bad-answer',
        `The answer to ${requestLine(request)} is over maxBytes, which is ${maxBytes}.`,
      );
    chunks.push(chunk);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** Node says only "fetch failed", and keeps the reason in the cause. */
export function reasonOf(error: unknown): string {
  if (error instanceof AggregateError) return reasonOf(error.errors[0]);
  if (!(error instanceof Error)) return String(error);
  return error.cause instanceof Error ? reasonOf(error.cause) : error.message;
}

export function bounded(fetch: Fetch, maxBytes: number): Fetch {
  return async (request) => {
    try {
      const response = await fetch(request);
      return responseOf(await readBytes(request, response, maxBytes), response);
    } catch (cause) {
      if (cause instanceof ClientError || request.signal.aborted) throw cause;
      throw new ClientError('network', `${requestLine(request)} got no answer: ${reasonOf(cause)}`, { cause });
    }
  };
}
