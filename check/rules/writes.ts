// Writes with valid input.
import { randomUUID } from 'node:crypto';
import {
  type Call,
  type Exchange,
  fieldsIn,
  isAccepted,
  isRedirect,
  jsonOf,
  locationOf,
  summaryOf,
} from '../http/exchange.js';
import { isSameResource } from '../http/scope.js';
import { callOf, type Form, withHeaders } from '../pages/form.js';
import { marksIn } from '../pages/sample-value.js';
import { look, write } from '../rows/own-rows.js';
import { isRetired } from '../rows/removal.js';
import { attempt, type Target } from '../rows/write-target.js';
import type { OwnRow } from '../run/run.js';
import { failed, PASSED, skipped, type Verdict } from '../run/verdict.js';
import type { RuleOn } from './rule.js';

/** A handler may have rules that its form does not state, so its refusal of made-up input proves nothing. */
function validVerdict(exchange: Exchange): Verdict {
  if (isAccepted(exchange)) return PASSED;
  if (isRedirect(exchange)) return skipped('it redirects, and a write is never sent on');
  if (exchange.status === 401) return skipped('it asks the caller to sign in (401)');
  if (![400, 403, 409, 422].includes(exchange.status)) return failed(exchange, 'a success for valid input');
  return skipped(
    `made-up input was refused; give the inputs an example, or write a case. It got ${summaryOf(exchange)}`,
  );
}

export function creationVerdict(exchange: Exchange, row: OwnRow | undefined): Verdict {
  const location = locationOf(exchange);
  if (exchange.status !== 201 || (row && location && isSameResource(location, row.url))) return validVerdict(exchange);
  const actual = location ? `201 with Location: ${location}, where the new row is not` : '201 with no Location';
  return failed(exchange, 'a Location that names the new row', actual);
}

export function removalVerdict(exchange: Exchange, { goneAt, obstacle }: OwnRow): Verdict {
  if (goneAt !== undefined && isAccepted(exchange)) return PASSED;
  return failed(exchange, 'the removal of the row that this run made', obstacle);
}

export interface Outcome {
  readonly exchange: Exchange;
  /** Whether the row shows the write, where that can be seen. */
  readonly isShown?: boolean;
  /** The fields of an edited row afterwards. */
  readonly data?: unknown;
}

/** Carries out an edit or a removal, by its form's own request or by another that should do the same. */
export async function perform(target: Target, form: Form, call = callOf(form)): Promise<Outcome> {
  const exchange = await attempt(target, call);
  const { row, mark } = form;
  if (row === undefined) return { exchange };
  if (isAccepted(exchange)) row.changes.push(exchange);
  const after = await look(target.run, row);
  if (target.role === 'removal' && isAccepted(exchange) && isRetired(form.page, after, row))
    row.goneAt ??= after.exchange.order;
  if (exchange.status === 202) return { exchange };
  if (target.role === 'removal') return { exchange, isShown: row.goneAt !== undefined };
  const data = after.document ? after.document.items[0]?.data : jsonOf(after.exchange);
  return { exchange, data, isShown: mark === undefined ? undefined : marksIn(data).includes(mark) };
}

/** The creation and the first removal are judged as they happen, since all else depends on them. */
export const writeSucceeds: RuleOn<'write'> = {
  name: 'write-succeeds',
  on: 'write',
  async *judge(target) {
    if (target.role === 'other') yield skipped('it gets only input that must be refused, since its effect is unknown');
    if (target.role !== 'edit') return;
    const form = await target.open();
    if (typeof form === 'string') return yield skipped(form);
    const { exchange, isShown } = await perform(target, form);
    const isLost = isAccepted(exchange) && isShown === false;
    yield isLost
      ? failed(exchange, 'the row to show the change', outcomeOf({ exchange, isShown }))
      : validVerdict(exchange);
  },
};

export function outcomeOf({ exchange, isShown }: Outcome): string {
  const effect = isShown === undefined ? '' : `, and the row is ${isShown ? 'changed' : 'as it was'}`;
  return `${exchange.status || 'no answer'}${effect}`;
}

export const writeOnce: RuleOn<'write'> = {
  name: 'write-once',
  on: 'write',
  async *judge(target) {
    const form = target.role === 'creation' ? await target.open() : undefined;
    if (typeof form !== 'object' || !form.action.once) return;
    const key = { 'idempotency-key': randomUUID() };
    const keyed = (each: Form): Call => ({ ...withHeaders(callOf(each), key), keepsKey: true });
    const call = keyed(form);
    const { exchange: first, row } = await write(target.run, call, true);
    if (row === undefined) return yield skipped(`the first request made no row. It got ${summaryOf(first)}`);

    const { exchange: again, row: second } = await write(target.run, call, true, row);
    const about = 'the same request with the same key';
    const outcome = (exchange: Exchange): string => `${exchange.status} ${locationOf(exchange) ?? 'with no Location'}`;
    if (second) yield { ...failed(again, 'one row, though it is sent twice', `a second row, ${second.url}`), about };
    else if (outcome(again) === outcome(first)) yield { ...PASSED, about };
    else yield { ...failed(again, `the first outcome, ${outcome(first)}`, outcome(again)), about };

    const other = await target.open();
    if (typeof other === 'string' || String(fieldsIn(keyed(other))) === String(fieldsIn(call))) return;
    const { exchange } = await write(target.run, keyed(other), true, row);
    yield {
      ...(exchange.status === 422 ? PASSED : failed(exchange, '422, since the key has been used')),
      about: 'another request with the same key',
    };
  },
};
