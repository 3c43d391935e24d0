// One write for several rows, in one request.
import { heldIn } from '../../transitions/inputs/fill.js';
import type { Row } from '../../transitions/model.js';
import type { InputError } from '../../transitions/problem.js';
import { defined, isRow, textOf } from '../../transitions/row.js';
import { isEdit } from '../../transitions/transition.js';
import type { Call } from '../document.js';
import { ClientError, inDoubt, invalidInput, requestLine } from '../error.js';
import type { CallOptions } from '../options.js';
import { type Reply, request } from '../transport/reply.js';
import { DEFAULT_RETRIES, pause } from '../transport/retry.js';
import type { Session } from '../transport/session.js';
import { fill } from './check-input.js';
import { encodeBody, type Values, withQuery } from './encode.js';
import { gather } from './gather.js';
import type { OfferedAction } from './offer.js';
import { withKey } from './once.js';

/** What became of one row. */
export interface RowOutcome {
  /** Whether it was done. */
  readonly ok: boolean;
  /** The HTTP status that it would have had alone. Absent if the row does not offer the write, and so was not sent. */
  readonly status: number | undefined;
  /** What was done or why not, for a person. */
  readonly detail: string;
  /** Set if it may have been done although it is not `ok`. */
  readonly outcome?: 'unknown';
  /** The seconds after which the service invites another try. */
  readonly retryAfter?: number;
}

const PAUSE_MS = 1000;

/** A PUT for one row sends what its form holds. For many it cannot, and what is left out would be cleared. */
function wouldClear(forms: readonly OfferedAction[], given: Values): InputError[] {
  const held = forms
    .flatMap(({ method, inputs }) => (method === 'PUT' ? inputs : []))
    .filter((input) => !given.has(input.name) && !input.readOnly && input.type !== 'hidden')
    .filter((input) => textOf(heldIn(input)) !== '');
  const detail = 'This replaces each row, which would lose its value. Give one for all, or null.';
  return [...new Set(held.map(({ name }) => name))].map((name) => ({ name, code: 'required', detail }));
}

/** Only what the caller gave. What the first row's form holds must not spread to the others. */
function sharedValues(first: OfferedAction, forms: readonly OfferedAction[], input: Row): Values {
  const form = { ...first, inputs: first.inputs.map((each) => ({ ...each, rows: undefined })) };
  const given = gather({ ...form, isEdit: isEdit(form) }, input, {}).values;
  const { values, errors } = fill(form, input, {}, {});
  const cleared = wouldClear(forms, given).filter(({ name }) => !errors.some((error) => error.name === name));
  if (errors.length + cleared.length > 0) throw invalidInput(form.name, [...errors, ...cleared]);
  return new Map([...values].filter(([name]) => given.has(name)));
}

function rowUrl({ href = '', version }: OfferedAction): string {
  return withQuery(href, new Map(version === undefined ? [] : [['_version', version]]));
}

/** After a try that was lost, a 409 may only say that this try is still at that row. */
function outcomesIn(call: Call, { document, response, isInDoubt }: Reply, count: number): RowOutcome[] {
  const outcomes = document.items.flatMap(({ data: { status, detail, outcome, retryAfter } }): RowOutcome[] => {
    if (typeof status !== 'number') return [];
    const mayRetry = typeof retryAfter === 'number';
    const isUnknown =
      outcome === 'unknown' || (status >= 500 && (!mayRetry || isInDoubt)) || (status === 409 && isInDoubt);
    return [
      {
        ok: status < 400,
        status,
        detail: textOf(detail),
        ...(isUnknown && { outcome: 'unknown' }),
        ...(mayRetry && { retryAfter }),
      },
    ];
  });
  if (outcomes.length === count) return outcomes;
  const message = `${requestLine(call)} did not answer with a result for each row.`;
  throw inDoubt(new ClientError('bad-answer', message, { response: response?.() }), call.key);
}

/** Under a key each row is done once, so the request is repeated while an earlier try may be at work. */
async function settle(session: Session, call: Call, count: number, options: CallOptions): Promise<RowOutcome[]> {
  const first = await request(session, call, options);
  if (first.error) throw first.error;
  let outcomes = outcomesIn(call, first, count);
  const isOpen = (): boolean => outcomes.some(({ status, outcome }) => status === 409 && outcome);
  for (let left = options.retries ?? session.options.retries ?? DEFAULT_RETRIES; left > 0 && isOpen(); left--) {
    await pause(PAUSE_MS, options.signal);
    const again = await request(session, call, options);
    if (!again.error) outcomes = outcomesIn(call, { ...again, isInDoubt: true }, count);
  }
  return outcomes;
}

/** `forms` are the action as each row offers it. Gives an outcome for each, in order. */
export async function performInBulk(
  session: Session,
  url: string,
  forms: readonly OfferedAction[],
  input: unknown,
  options: CallOptions,
): Promise<RowOutcome[]> {
  const [first] = forms;
  if (first === undefined) return [];
  if (!isRow(input)) throw new TypeError(`The input of "${first.name}" is an object of values by name.`);
  // A row that is chosen twice is done once.
  const urls = [...new Set(forms.map(rowUrl))];
  const values = new Map([...sharedValues(first, forms, defined(input)), ['_rows', urls]]);
  const isGroup = (name: string): boolean => first.inputs.some((each) => each.name === name && each.inputs);
  const call = withKey(session, first, { method: 'POST', url, ...encodeBody(values, undefined, isGroup) }, options);
  const results = await settle(session, call, urls.length, options);
  return forms.flatMap((form) => results[urls.indexOf(rowUrl(form))] ?? []);
}
