// Sends a call and follows its redirects. Each hop is judged by its own origin, so credentials never leave theirs.
import type { Call } from '../document.js';
import { ClientError, inDoubt, requestLine } from '../error.js';
import { isWebUrl, urlInHeader } from '../links/url.js';
import { CALL_OPTIONS, type CallOptions, checkOptions } from '../options.js';
import { type Answered, isWrite, sendWithRetries } from './retry.js';
import type { Session } from './session.js';

const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 20;

/** The last hop of a call, with its answer. */
export interface Arrival extends Answered {
  readonly call: Call;
  /** The idempotency key that the call began with. */
  readonly key: string | undefined;
  /** Whether the credentials went with it. */
  readonly isTrusted: boolean;
}

/** The options of a call for the reads that follow from it, which its conditions and its body do not concern. */
export function forLaterReads(options: CallOptions): CallOptions {
  const headers = [...new Headers(options.headers)].filter(
    ([name]) => !/^(?:if-|content-|range$|idempotency-key$)/.test(name),
  );
  return { ...options, headers };
}

function headersFor(session: Session, call: Call, options: CallOptions, isTrusted: boolean): Headers {
  const { basic } = session;
  const headers = new Headers({ accept: (!session.options.format && call.accept) || session.accept });
  if (basic?.origin === new URL(call.url).origin && isTrusted) headers.set('authorization', basic.header);
  const shared = new Headers(isTrusted ? session.options.headers : undefined);
  // Only the body itself knows its boundary.
  if (call.body instanceof FormData) shared.delete('content-type');
  for (const source of [shared, call.headers, isTrusted ? options.headers : undefined])
    for (const [name, value] of new Headers(source)) headers.set(name, value);
  return headers;
}

/** The call that a redirect asks for (RFC 9110, section 15.4). */
function redirected(call: Call, response: Response, url: string, isTrusted: boolean): Call {
  const { status } = response;
  // As `fetch` and browsers do. Only 307 and 308 ask for a POST again.
  const becomesGet = status === 303 ? call.method !== 'HEAD' : status <= 302 && call.method === 'POST';
  const isLeaving = !isTrusted && new URL(url).origin !== new URL(call.url).origin;
  if (isLeaving && !becomesGet && call.method !== 'GET' && call.method !== 'HEAD') {
    const advice = `A write is not repeated at another origin, unless "trustedOrigins" lists ${new URL(url).origin}.`;
    throw new ClientError('bad-answer', `${requestLine(call)} was redirected. ${advice}`, { response });
  }
  const isKept = (name: string): boolean =>
    isLeaving ? /^accept$/i.test(name) : !(becomesGet && /^(?:if-|content-|idempotency-key$)/i.test(name));
  const headers = Object.fromEntries(Object.entries(call.headers ?? {}).filter(([name]) => isKept(name)));
  if (!becomesGet) return { ...call, url, headers };
  return { method: 'GET', url, headers, accept: call.accept, readPlain: call.readPlain };
}

export async function send(session: Session, first: Call, given: CallOptions): Promise<Arrival> {
  checkOptions('A call', given, CALL_OPTIONS);
  const { timeout = session.options.timeout, retries = session.options.retries } = given;
  let [call, options, isTrusted]: [Call, CallOptions, boolean] = [first, { ...given, timeout, retries }, true];
  const trusts = (url: string): boolean => isTrusted && session.trusted.includes(new URL(url).origin);

  for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
    if (!isWebUrl(call.url))
      throw new ClientError('bad-answer', `Only http and https links are followed, not "${call.url.slice(0, 80)}".`);
    const address = Object.assign(new URL(call.url), { username: '', password: '', hash: '' });
    call = { ...call, url: address.href };
    // Once a call has been elsewhere, a stranger chooses its URL, so it does not get the credentials back.
    isTrusted = trusts(call.url);
    const { method, url, body, key } = call;
    const outgoing = { method, url, body, key, headers: headersFor(session, call, options, isTrusted) };
    const way = isTrusted ? session.inside : session.outside;
    // A write that was redirected to a read has most likely been done, even if that read fails.
    const isAfterWrite = isWrite(first) && !isWrite(call);
    const { response, isInDoubt } = await sendWithRetries(way, outgoing, options, session.tools.logger).catch(
      (error) => {
        throw isAfterWrite && error instanceof ClientError ? inDoubt(error, first.key) : error;
      },
    );

    const isRedirect = REDIRECTS.includes(response.status) && !call.expected?.includes(response.status);
    const target = isRedirect ? urlInHeader(response.headers.get('location'), url) : undefined;
    if (target === undefined)
      return { call, key: first.key, response, isTrusted, isInDoubt: isInDoubt || isAfterWrite };
    call = redirected(call, response, target, trusts(target));
    if (call.method !== method) options = forLaterReads(options);
  }
  throw new ClientError('bad-answer', `${requestLine(first)} was redirected more than ${MAX_REDIRECTS} times.`);
}
