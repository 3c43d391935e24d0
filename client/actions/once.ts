// The idempotency key of a write that is `once` (draft-ietf-httpapi-idempotency-key-header).
import type { Action } from '../../transitions/document.js';
import type { Call } from '../document.js';
import type { CallOptions } from '../options.js';
import type { Session } from '../transport/session.js';

const HEADER = 'idempotency-key';

export function isKey(key: unknown): boolean {
  return typeof key === 'string' && /^[ -~]{1,255}$/.test(key);
}

/** The call with a key, which lets it be sent again. A key among the caller's headers is sent as it stands. */
export function withKey(session: Session, { name, once, type }: Action, call: Call, options: CallOptions): Call {
  const { idempotencyKey: given } = options;
  if (given !== undefined && !isKey(given))
    throw new TypeError('An idempotency key is 1 to 255 printable ASCII characters.');
  if (!once || type === 'safe') {
    if (given === undefined) return call;
    throw new TypeError(
      `"${name}" is not offered as once, so an idempotency key would not keep it from being repeated.`,
    );
  }
  const own = new Headers(options.headers).get(HEADER);
  if (given !== undefined && own !== null) throw new TypeError('Give "idempotencyKey" or its header, not both.');
  const header = given === undefined ? (own ?? new Headers(session.options.headers).get(HEADER)) : null;
  const key = given ?? header?.replace(/^"(.*)"$/, (_, text) => text.replace(/\\(.)/g, '$1')) ?? crypto.randomUUID();
  return { ...call, key, headers: { ...call.headers, [HEADER]: header ?? JSON.stringify(key) } };
}
