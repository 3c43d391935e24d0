// Writes that a service has to refuse. A faulty one will not, so each is aimed at a row that may be lost.
import { leavesOf } from '../../transitions/transition.js';
import { isFreeText } from '../../transitions/values/read-as-type.js';
import { encode } from '../http/encode.js';
import { type Exchange, refusedInputs, summaryOf } from '../http/exchange.js';
import { isSameResource } from '../http/scope.js';
import { brokenValues } from '../pages/broken-values.js';
import { callOf, type Form, methodOfAction, withHeaders } from '../pages/form.js';
import { UNKNOWN_TYPE } from '../pages/page.js';
import { isNeeded } from '../pages/sample-input.js';
import { changeAt, type Spot, spotsOf } from '../pages/spots.js';
import { write } from '../rows/own-rows.js';
import { attempt, liveRow, type Target } from '../rows/write-target.js';
import { failed, PASSED, skipped, type Verdict } from '../run/verdict.js';
import type { RuleOn } from './rule.js';
import { perform } from './writes.js';

/** Who may write, and in what state, can be settled before the point in question. */
function expecting(exchange: Exchange, status: number, why: string): Verdict {
  if (exchange.status === status) return PASSED;
  if ([401, 403, 409].includes(exchange.status)) return skipped(`it was refused earlier, with ${exchange.status}`);
  return failed(exchange, `${status} for ${why}`);
}

export const methodNotAllowed: RuleOn<'write'> = {
  name: 'method-not-allowed-405',
  on: 'write',
  async *judge({ run, role, origin }) {
    if (role !== 'creation') return;
    const live = await liveRow(run, origin);
    if (typeof live === 'string') return yield skipped(live);
    const { row, page } = live;
    const allow = (await page.vary({ method: 'OPTIONS' })).headers.get('allow');
    const offered = (page.document?.actions ?? []).filter(({ href }) => href && isSameResource(href, row.url));
    const taken = [...(allow?.toUpperCase().split(/[\s,]+/) ?? []), ...offered.map(methodOfAction)];
    const method = ['PUT', 'PATCH', 'POST'].find((each) => !taken.includes(each));
    if (method === undefined) return yield skipped('the row takes every method');
    const call = withHeaders({ method, url: row.url, ...encode({}) }, page.exchange.call.headers);
    const { exchange } = await write(run, call);
    const { status } = exchange;
    if (allow === null && status < 500 && status !== 404 && status !== 405 && !run.isWestl)
      return yield skipped('OPTIONS gives no Allow, so the methods of the row are unknown');
    if (status === 405 && !exchange.headers.has('allow'))
      return yield failed(exchange, '405 with Allow', '405 with no Allow');
    yield expecting(exchange, 405, `${method}, which the row does not offer`);
  },
};

/** A rule that starts from the write's form, and is skipped when there is none. */
function formRule(name: string, judge: (target: Target, form: Form) => AsyncIterable<Verdict>): RuleOn<'write'> {
  return {
    name,
    on: 'write',
    async *judge(target) {
      const form = await target.open();
      if (typeof form === 'string') yield skipped(form);
      else yield* judge(target, form);
    },
  };
}

export const unsupportedType = formRule('unsupported-type-415', async function* (target, form) {
  const call = callOf(form);
  if (call.method === 'DELETE' || form.action.inputs.length + Object.keys(form.values).length === 0) return;
  const body = typeof call.body === 'string' ? call.body : 'westl check';
  const exchange = await attempt(target, withHeaders({ ...call, body }, { 'content-type': UNKNOWN_TYPE }));
  yield expecting(exchange, 415, 'a body of an unknown type');
});

/** Sends valid input but for one value, and holds that the refusal is about that one. */
async function refusedFor(target: Target, spot: Spot, value: unknown, why: string): Promise<Verdict> {
  const form = await target.open();
  if (typeof form === 'string') return skipped(form);
  const change = await changeAt(form.page.document ?? { related: {} }, form.values, spot, value);
  if (change === undefined) return { ...skipped('no valid values were found for the inputs beside it'), about: why };
  const [call, name] = [callOf(form, change.values), change.name];
  if (change.isSpare && !call.headers?.['content-type']?.includes('json'))
    return { ...skipped('in a form, a line or a group with nothing typed in it does not count'), about: why };
  const exchange = await attempt(target, call);
  if (exchange.status === 413 && Array.isArray(value))
    return { ...skipped('it was refused earlier, with 413'), about: why };
  const { isWestl } = target.run;
  // HTTP leaves others the choice between 400 and 422.
  const verdict = exchange.status === 400 && !isWestl ? PASSED : expecting(exchange, 422, why);
  const isNamed = refusedInputs(exchange).includes(name);
  const isVague = verdict === PASSED && isWestl && !isNamed;
  return {
    ...(isVague ? failed(exchange, `422 whose errors name "${name}"`, summaryOf(exchange)) : verdict),
    about: why,
  };
}

/** What stands for "no value" without letting a default in: null, the empty text or nothing at all. */
function absence({ action, page }: Form, { input, groups, path }: Spot): { value: unknown } | undefined {
  // A patch replaces a list whole, so its lines are not patched.
  if (action.action === 'diff' && !groups.some(({ multiple }) => multiple)) return { value: null };
  const designed = leavesOf(page.run.design?.transitions.find(({ name }) => name === action.name)?.inputs);
  const { value = '' } = designed.find(([each]) => each === path)?.[1] ?? input;
  if (value === '') return { value: undefined };
  return isFreeText(input.type) ? { value: '' } : undefined;
}

export const missingInput = formRule('missing-input-422', async function* (target, form) {
  // A missing object is refused for its inputs, which have their own turns.
  for (const spot of spotsOf(form.action).filter(({ input }) => isNeeded(input) && (input.multiple || !input.inputs))) {
    const none = absence(form, spot);
    const why = `no "${spot.path}"`;
    yield none
      ? await refusedFor(target, spot, none.value, why)
      : { ...skipped('the input has a default'), about: why };
  }
});

export const brokenRule = formRule('broken-rule-422', async function* (target, form) {
  for (const spot of spotsOf(form.action)) {
    for (const [code, value] of await brokenValues(form.page.document ?? { related: {} }, spot.input))
      yield await refusedFor(target, spot, value, `a "${spot.path}" that breaks the rule ${code}`);
  }
});

function versionOf({ action, page, row }: Form): string | undefined {
  if (action.version !== undefined) return `"${action.version}"`;
  return (row && isSameResource(action.href, row.url) && page.exchange.headers.get('etag')) || undefined;
}

async function refusesTag(target: Target, tag: string, about: string): Promise<Verdict> {
  const form = await target.open();
  if (typeof form === 'string') return skipped(form);
  const exchange = await attempt(target, withHeaders({ ...callOf(form), isCurrent: false }, { 'if-match': tag }));
  return { ...expecting(exchange, 412, about), about };
}

export const staleVersion: RuleOn<'write'> = {
  name: 'stale-version-412',
  on: 'write',
  async *judge(target) {
    if (target.role === 'creation') return;
    const first = await target.open();
    if (typeof first === 'string') return yield skipped(first);
    if (versionOf(first) === undefined) return yield skipped('the write has no version and no ETag');
    yield await refusesTag(target, '"westl-check-stale"', 'an If-Match that was never current');
    const form = target.role === 'edit' && first.mark ? await target.open() : '';
    const old = typeof form === 'string' ? undefined : versionOf(form);
    if (typeof form !== 'string' && old && (await perform(target, form)).isShown)
      yield await refusesTag(target, old, 'an If-Match from before the last edit');
  },
};
