// Writes with valid input.
import { randomUUID } from 'node:crypto';
import { withValues } from '../http/encode.js';
import { type Call, type Exchange, fieldsIn, isAccepted, isRedirect, locationOf, summaryOf } from '../http/exchange.js';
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
}

/** Carries out an edit or a removal, by its own method or with `_method` in one part of a POST. */
export async function perform(target: Target, form: Form, tunnel?: 'query' | 'body'): Promise<Outcome> {
  const { method, url } = callOf(form);
  const exchange = await attempt(target, {
    ...callOf(form, tunnel === 'body' ? { _method: method } : {}),
    method: tunnel ? 'POST' : method,
    url: tunnel === 'query' ? withValues(url, { _method: method }) : url,
  });
  const { row, mark } = form;
  if (row === undefined) return { exchange };
  if (isAccepted(exchange)) row.changes.push(exchange);
  const after = await look(target.run, row);
  if (target.role === 'removal' && isAccepted(exchange) && isRetired(form.page, after, row))
    row.goneAt ??= after.exchange.order;
  if (exchange.status === 202) return { exchange };
  if (target.role === 'removal') return { exchange, isShown: row.goneAt !== undefined };
  return { exchange, isShown: mark === undefined ? undefined : marksIn(after.document?.items[0]?.data).includes(mark) };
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

function outcomeOf({ exchange, isShown }: Outcome): string {
  const effect = isShown === undefined ? '' : `, and the row is ${isShown ? 'changed' : 'as it was'}`;
  return `${exchange.status || 'no answer'}${effect}`;
}

async function performAnew(target: Target, tunnel?: 'query' | 'body'): Promise<Outcome | string> {
  const form = await target.open();
  if (typeof form === 'string') return form;
  return form.page.run.isWestl ? perform(target, form, tunnel) : '_method is a convention of westl';
}

export const methodOverride: RuleOn<'write'> = {
  name: 'method-override',
  on: 'write',
  async *judge(target) {
    if (target.role !== 'edit' && target.role !== 'removal') return;
    for (const tunnel of ['query', 'body'] as const) {
      const about = `_method in the ${tunnel}`;
      const [real, posted] = [await performAnew(target), await performAnew(target, tunnel)];
      if (typeof real === 'string') return yield skipped(real);
      if (typeof posted === 'string') return yield skipped(posted);
      // A write need not be repeatable, so the real one is also tried in second place.
      const again = outcomeOf(real) === outcomeOf(posted) ? real : await performAnew(target);
      if (typeof again !== 'string' && outcomeOf(again) === outcomeOf(posted)) yield { ...PASSED, about };
      else
        yield {
          ...failed(posted.exchange, `${outcomeOf(real)}, as after ${real.exchange.call.method}`, outcomeOf(posted)),
          about,
        };
    }
  },
};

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
