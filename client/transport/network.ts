// The innermost step: one request, and its whole answer within a limit.
import { ClientError, requestLine } from '../error.js';
import type { Fetch } from '../plugins/plugin.js';

/** A response of our own, with another's status and headers. */
export function responseOf(
  body: Uint8Array | string | ReadableStream | null,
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

/** Whether a failure came before there was a connection, so that the server has seen nothing. */
export function neverConnected(error: unknown): boolean {
  if (error instanceof AggregateError) return error.errors.every(neverConnected);
  if (!(error instanceof Error)) return false;
  const isEarly = 'code' in error && /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN)$/.test(String(error.code));
  return isEarly || neverConnected(error.cause);
}

/** How long Node's `fetch` waits for the head of an answer, or for the next part of its body. */
const OWN_PATIENCE = 300_000;

/** The global `fetch`. For a longer `timeout` than its own, it is told to leave the timing to us. */
export function globalFetch(timeout = 0): Fetch {
  if (timeout <= OWN_PATIENCE) return (request) => fetch(request);
  const dispatch = (options: object, handler: unknown): unknown =>
    Reflect.get(globalThis, Symbol.for('undici.globalDispatcher.1')).dispatch(
      { ...options, headersTimeout: 0, bodyTimeout: 0 },
      handler,
    );
  return (request) => fetch(request, { dispatcher: { dispatch } } as RequestInit);
}

/** Whether `fetch` has given up by itself. The server may still be at work, so that is no broken connection. */
function ranOutOfPatience(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return (
    ('code' in error && /^UND_ERR_(?:HEADERS|BODY)_TIMEOUT$/.test(String(error.code))) || ranOutOfPatience(error.cause)
  );
}

/** With `streams`, the body of a 200 is left unread, and may have any size. */
export function bounded(fetch: Fetch, maxBytes: number, streams = false): Fetch {
  return async (request) => {
    try {
      const response = await fetch(request);
      const isLeft = streams && response.status === 200;
      return responseOf(isLeft ? response.body : await readBytes(request, response, maxBytes), response);
    } catch (cause) {
      if (cause instanceof ClientError || request.signal.aborted) throw cause;
      if (ranOutOfPatience(cause)) {
        const advice = 'For more than 300 s, give "timeout" to the client and not only to the call.';
        throw new ClientError('timeout', `${requestLine(request)} got no answer before fetch gave up. ${advice}`, {
          cause,
        });
      }
      throw new ClientError('network', `${requestLine(request)} got no answer: ${reasonOf(cause)}`, { cause });
    }
  };
}
