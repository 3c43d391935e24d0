// The way of one transition: check the input, send, follow, wait.
import { defined, isRow, textOf } from '../../transitions/row.js';
import { type Call, type ClientAction, type ClientDocument, EMPTY_DOCUMENT } from '../document.js';
import { ClientError, invalidInput } from '../error.js';
import type { CallOptions } from '../options.js';
import { type Reply, request } from '../transport/reply.js';
import type { Session } from '../transport/session.js';
import { awaitWork, followLocation } from '../transport/waiting.js';
import { callFor } from './build-call.js';
import { fill } from './check-input.js';
import { withQuery } from './encode.js';
import { POSITION, takeListing } from './listing.js';
import { dataOf } from './offer.js';
import { withKey } from './once.js';

/** The resource that an action is taken from. */
export interface Place {
  readonly document: ClientDocument;
  readonly url: string | undefined;
  readonly etag?: string;
  /** How the page was asked for and read, which holds for its neighbouring pages too. */
  readonly paging?: Pick<Call, 'accept' | 'readPlain'>;
}

/** Sends a call and goes where its answer points. */
export async function go(session: Session, call: Call, options: CallOptions): Promise<Reply> {
  const reply = await followLocation(session, await request(session, call, options), options);
  // A write may also answer 303 to the status resource of its work.
  const hasBegun = reply.status === 202 || (call.method !== 'GET' && reply.document.progress?.state === 'running');
  return hasBegun && options.wait !== false ? awaitWork(session, reply, options) : reply;
}

/** A search form shows the words that its page was found by. They are no part of the next search. */
function withoutEchoes(action: ClientAction, url: string | undefined): ClientAction {
  if (action.type !== 'safe' || url === undefined) return action;
  const query = new URL(url).searchParams;
  const inputs = action.inputs.map((input) => {
    const isFixed = input.required || input.readOnly || input.type === 'hidden';
    const isEcho = query.has(input.name) && textOf(query.getAll(input.name)) === textOf(input.value);
    return isEcho && !isFixed ? { ...input, value: undefined } : input;
  });
  return { ...action, inputs };
}

/** The request for an action. Throws `invalid-input` if the input breaks its rules. */
export function callOf(
  session: Session,
  place: Place,
  offered: ClientAction,
  input: unknown,
  options: CallOptions,
): Call {
  if (!isRow(input)) throw new TypeError(`The input of "${offered.name}" is an object of values by name.`);
  const action = withoutEchoes(offered, place.url);
  const defaults = Object.entries((action.prepare && session.described?.defaultParams) ?? {});
  const declared = defaults.filter(([name]) => action.inputs.some((each) => each.name === name));
  const [listing, sent] = takeListing(action, { ...Object.fromEntries(declared), ...defined(input) });
  const { values, errors } = fill(action, sent, place.document.related, dataOf(place.document));
  if (errors.length + listing.errors.length > 0) throw invalidInput(action.name, [...errors, ...listing.errors]);
  const call = callFor(action, values, place);
  const url = withQuery(call.url, listing.values, listing.values.has('_sort') ? POSITION : []);
  return withKey(session, action, { ...call, url }, options);
}

/** What stands for the answer to a call whose input was refused. */
export function unsent(url: string, error: ClientError): Reply {
  return { url, status: 422, headers: new Headers(), body: undefined, document: EMPTY_DOCUMENT, error };
}

export async function perform(
  session: Session,
  place: Place,
  action: ClientAction,
  input: unknown,
  options: CallOptions,
): Promise<Reply> {
  let call: Call;
  try {
    call = callOf(session, place, action, input, options);
  } catch (error) {
    if (!(error instanceof ClientError && error.code === 'invalid-input')) throw error;
    return unsent(action.href ?? place.url ?? '', error);
  }
  return go(session, call, options);
}
