// How a handler says what it has done, and where that leads.

import { isRow, listOf, textOf } from '../../transitions/row.js';
import { encodeValue, lookupIn } from '../../transitions/template.js';
import type { Exchange, Visit } from '../request/stages.js';
import { OUTCOME, type Outcome } from '../setup/handler-types.js';
import { withId } from '../setup/table/links.js';

function helper(
  kind: Outcome[typeof OUTCOME],
): (name: string, params?: object, options?: Pick<Outcome, 'headers' | 'query'>) => Outcome {
  return (name, params, options) => ({
    [OUTCOME]: kind,
    name,
    params,
    headers: options?.headers,
    query: options?.query,
  });
}

export const created = helper('created');
export const updated = helper('updated');
export const removed = helper('removed');
export const accepted = helper('accepted');
export const redirect = helper('redirect');

export function isOutcome(value: unknown): value is Outcome {
  return isRow(value) && OUTCOME in value;
}

/** The URL that an outcome leads to. */
export function locationOf({ runtime, base }: Exchange, visit: Visit, outcome: Outcome): string {
  const { action, template, link, kind } = runtime.table.named(outcome.name);
  const call = `Transition "${visit.endpoint.action.name}": ${outcome[OUTCOME]}('${outcome.name}', …)`;
  if (action.type !== 'safe') throw new TypeError(`${call} must name a safe transition.`);
  const url = link(base, withId(lookupIn(outcome.params, visit.params), kind));
  if (url === undefined)
    throw new TypeError(`${call} has no usable value for a variable of ${template.source}. Pass the row or its id.`);
  const pairs = Object.entries(outcome.query ?? {}).flatMap(([name, value]) =>
    listOf(value).map((entry) => `${encodeValue(name)}=${encodeValue(textOf(entry))}`),
  );
  return pairs.length === 0 ? url : url.replace(/(?=#|$)/, () => `${url.includes('?') ? '&' : '?'}${pairs.join('&')}`);
}
