// A write for several rows, all of which the run has made.
import { fieldOf } from '../../transitions/row.js';
import { encode, withValues } from '../http/encode.js';
import { type Exchange, jsonOf, lastingHeaders } from '../http/exchange.js';
import { isWithin } from '../http/scope.js';
import type { Form } from '../pages/form.js';
import { readPage, rowActionsOf } from '../pages/page.js';
import { marksIn } from '../pages/sample-value.js';
import { another, look } from '../rows/own-rows.js';
import { isRetired } from '../rows/removal.js';
import { rowTarget, type Target } from '../rows/write-target.js';
import { failed, faultless, skipped, type Verdict } from '../run/verdict.js';
import type { RuleOn } from './rule.js';

/** Only the collection that lists an action for its rows says where several of them go. */
async function bulkUrl({ run }: Target, { action, row, headers }: Form): Promise<string | undefined> {
  const list = row && (await readPage(run, row.creation.call.url, headers)).document;
  const listed = list ? [...list.itemActions, ...rowActionsOf(list).flat()] : [];
  return listed.flatMap(({ name, bulk }) => (name === action.name && typeof bulk === 'string' ? bulk : []))[0];
}

function entryOf({ action: { href, version } }: Form): string {
  return version === undefined ? href : withValues(href, { _version: version });
}

/** Whether a row shows the write, where that can be seen. */
async function shows({ run, role }: Target, { row, page }: Form, mark?: string): Promise<boolean | undefined> {
  if (row === undefined) return undefined;
  const after = await look(run, row);
  if (role === 'edit') return mark === undefined ? undefined : marksIn(after.document?.items[0]?.data).includes(mark);
  if (isRetired(page, after, row)) row.goneAt ??= after.exchange.order;
  return row.goneAt !== undefined;
}

/** The status of each entry, if the answer has a result for each, in order. */
function statusesIn(exchange: Exchange, entries: readonly string[]): number[] | undefined {
  const results = jsonOf(exchange);
  if (exchange.status !== 200 || !Array.isArray(results) || results.length !== entries.length) return undefined;
  const statuses = results.map((result, at) =>
    fieldOf(result, 'href') === entries[at] ? fieldOf(result, 'status') : '',
  );
  return statuses.every((status) => typeof status === 'number') ? statuses : undefined;
}

async function verdictOn(target: Target, first: Form, url: string): Promise<Verdict> {
  const { run } = target;
  const row = first.row && (await another(run, first.row));
  const second = row && (await rowTarget(run, row, first.action).open());
  const forms = typeof second === 'object' ? [first, second] : [first];
  // One entry has to fail, to show that the others do not depend on it.
  const stale = first.action.version === undefined ? [] : [withValues(first.action.href, { _version: 'westl-stale' })];
  const entries = [...stale, ...forms.map(entryOf)];
  const { body, headers } = encode({ ...first.values, _rows: entries });
  const exchange = await run.wire.send({
    method: 'POST',
    url,
    headers: { ...lastingHeaders(first.headers), ...headers, accept: 'application/json' },
    body,
  });
  const shown: (boolean | undefined)[] = [];
  for (const form of forms) shown.push(await shows(target, form, first.mark));
  if ([401, 403].includes(exchange.status)) return skipped(`it was refused, with ${exchange.status}`);

  const statuses = statusesIn(exchange, entries);
  if (statuses === undefined) {
    const expected = `200 with { href, status } for each of the ${entries.length} rows, in order`;
    return exchange.status === 200 ? failed(exchange, expected, exchange.text) : failed(exchange, expected);
  }
  const own = statuses.slice(stale.length);
  const faults = own.flatMap((status, at) => {
    const isUntrue = status !== 202 && shown[at] !== undefined && shown[at] !== status < 400;
    const effect = shown[at] ? 'changed' : 'as it was';
    return isUntrue || status >= 500 ? `${status} for ${entries[stale.length + at]}, which is ${effect}` : [];
  });
  if (stale.length > 0 && Number(statuses[0]) < 400)
    faults.unshift(`${statuses[0]} for a version that was never current`);
  if (faults.length === 0 && own.every((status) => status >= 400))
    return skipped(`every row was refused, with ${own.join(' and ')}`);
  return faultless(exchange, 'results that say what became of each row', faults);
}

export const bulkAnswers: RuleOn<'write'> = {
  name: 'bulk-answers',
  on: 'write',
  async *judge(target) {
    const form = target.role === 'creation' ? '' : await target.open();
    const url = typeof form === 'string' ? undefined : await bulkUrl(target, form);
    if (typeof form === 'string' || url === undefined) return;
    if (target.role === 'other') yield skipped('it is sent no valid input, since its effect is unknown');
    else if (!isWithin(url, target.run.settings.scope)) yield skipped('it leads out of the scope');
    else yield await verdictOn(target, form, url);
  },
};
