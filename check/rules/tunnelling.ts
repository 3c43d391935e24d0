// A POST that stands for another write.
import { fieldOf } from '../../transitions/row.js';
import { withValues } from '../http/encode.js';
import { type Call, fieldsIn, isAccepted } from '../http/exchange.js';
import { callOf, type Form, withHeaders } from '../pages/form.js';
import type { Target } from '../rows/write-target.js';
import { failed, PASSED, skipped, type Verdict } from '../run/verdict.js';
import type { RuleOn } from './rule.js';
import { type Outcome, outcomeOf, perform } from './writes.js';

type Way = (form: Form, method: string) => Call;

const BY_FIELD: Readonly<Record<string, Way>> = {
  '_method in the query': (form, _method) => ({ ...callOf(form), url: withValues(form.action.href, { _method }) }),
  '_method in the body': (form, _method) => callOf(form, { _method }),
};

const BY_HEADER: Readonly<Record<string, Way>> = {
  'X-HTTP-Method-Override': (form, method) => withHeaders(callOf(form), { 'x-http-method-override': method }),
};

const UNTUNNELLED: Way = (form) => callOf(form);

/** The texts of a written edit that differ from those that its row was made with, and those earlier ones. */
function earlierTexts({ row, values }: Form): [name: string, text: string][] {
  const made = row ? fieldsIn(row.creation.call) : [];
  return made.filter(([name, text]) => typeof values[name] === 'string' && values[name] !== text);
}

/** Does the write by its own method, or as a POST. A written edit has no mark, so it is undone first to be seen. */
async function performAnew(target: Target, way?: Way): Promise<Outcome | string> {
  let form = await target.open();
  const earlier = typeof form === 'object' && target.isWritten && target.role === 'edit' ? earlierTexts(form) : [];
  if (typeof form === 'object' && earlier.length > 0) {
    await perform(target, { ...form, values: { ...form.values, ...Object.fromEntries(earlier) } });
    form = await target.open();
  }
  if (typeof form === 'string') return form;
  const outcome = await perform(target, form, way && { ...way(form, callOf(form).method), method: 'POST' });
  const { values } = form;
  const seen = earlier.filter(([name]) => fieldOf(outcome.data, name) !== undefined);
  return seen.length > 0
    ? { ...outcome, isShown: seen.some(([name]) => fieldOf(outcome.data, name) === values[name]) }
    : outcome;
}

/** Other services need not tunnel, and may have a meaning of their own for a POST. */
async function isOwnWay(target: Target, posted: Outcome): Promise<boolean> {
  const { status } = posted.exchange;
  if (status >= 400 && status < 500) return true;
  const plain = await performAnew(target, UNTUNNELLED);
  return typeof plain === 'string' || outcomeOf(plain) === outcomeOf(posted);
}

async function tryWay(target: Target, way: Way): Promise<Verdict | string> {
  const real = await performAnew(target);
  if (typeof real === 'string') return real;
  const posted = await performAnew(target, way);
  if (typeof posted === 'string') return posted;
  const { isWestl } = target.run;
  if (outcomeOf(real) === outcomeOf(posted))
    return isWestl || isAccepted(real.exchange) ? PASSED : skipped('the write is refused when it is repeated');
  if (!isWestl && (await isOwnWay(target, posted))) return skipped('the service does not tunnel in this way');
  // A write need not be repeatable, so the real one is also tried in second place.
  const again = await performAnew(target);
  if (typeof again !== 'string' && outcomeOf(again) === outcomeOf(posted)) return PASSED;
  return failed(posted.exchange, `${outcomeOf(real)}, as after ${real.exchange.call.method}`, outcomeOf(posted));
}

export const methodOverride: RuleOn<'write'> = {
  name: 'method-override',
  on: 'write',
  async *judge(target) {
    if (target.role !== 'edit' && target.role !== 'removal') return;
    if (!target.run.isWestl && !target.isWritten) return yield skipped('_method is a convention of westl');
    for (const [about, way] of Object.entries(target.run.isWestl ? BY_FIELD : { ...BY_FIELD, ...BY_HEADER })) {
      const verdict = await tryWay(target, way);
      if (typeof verdict === 'string') return yield skipped(verdict);
      yield { ...verdict, about };
    }
  },
};
