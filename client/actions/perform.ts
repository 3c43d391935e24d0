// The way of one transition: check the input, send, follow, wait.
import type { Row } from '../../transitions/model.js';
import { defined, isRow, textOf } from '../../transitions/row.js';
import { type Call, type ClientAction, type ClientDocument, EMPTY_DOCUMENT } from '../document.js';
import { ClientError } from '../error.js';
import type { CallOptions } from '../options.js';
import { type Reply, request } from '../transport/reply.js';
import type { Session } from '../transport/session.js';
import { awaitWork, followLocation } from '../transport/waiting.js';
import { callFor, invalidInput } from './build-call.js';
import { fill } from './check-input.js';
import { dataOf } from './offer.js';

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

export async function perform(
  session: Session,
  place: Place,
  offered: ClientAction,
  input: unknown,
  options: CallOptions,
): Promise<Reply> {
  if (!isRow(input)) throw new TypeError(`The input of "${offered.name}" is an object of values by name.`);
  const action = withoutEchoes(offered, place.url);
  const defaults = Object.entries((action.prepare && session.described?.defaultParams) ?? {});
  const declared = defaults.filter(([name]) => action.inputs.some((each) => each.name === name));
  const sent: Row = { ...Object.fromEntries(declared), ...defined(input) };
  const { values, errors } = fill(action, sent, place.document.related, dataOf(place.document));
  let call: Call;
  try {
    if (errors.length > 0) throw invalidInput(action.name, errors);
    call = callFor(action, values, place);
  } catch (error) {
    if (!(error instanceof ClientError && error.code === 'invalid-input')) throw error;
    const url = action.href ?? place.url ?? '';
    return { url, status: 422, headers: new Headers(), body: undefined, document: EMPTY_DOCUMENT, error };
  }
  return go(session, call, options);
}
