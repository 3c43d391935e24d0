import { isRow, own, toJson } from '../../transitions/row.js';
import type { Expectation } from '../case.js';
import { type Exchange, isSuccess, jsonOf, summaryOf } from '../http/exchange.js';
import { failed, PASSED } from '../run/verdict.js';
import { looksSecret } from '../secrets/recognise.js';
import type { RuleOn } from './rule.js';

type Difference = [expected: string, actual: string];

/** An object may have more keys, and an array more entries, in any order. An empty array has to be empty. */
function differenceIn(part: unknown, whole: unknown, place: string): Difference | undefined {
  if (isRow(part) && isRow(whole)) {
    const differences = Object.entries(part).map(([key, entry]) =>
      differenceIn(entry, own(whole, key), `${place}.${key}`),
    );
    return differences.find(Boolean);
  }
  if (Array.isArray(part) && Array.isArray(whole) && (part.length > 0 || whole.length === 0)) {
    const index = part.findIndex((entry) => whole.every((other) => differenceIn(entry, other, place)));
    return index === -1 ? undefined : [`${place} to hold ${toJson(part[index])}`, toJson(whole)];
  }
  if (part === whole) return undefined;
  if (whole !== undefined && looksSecret(place)) return [`${place} to be ***`, 'another value'];
  return [`${place} to be ${toJson(part)}`, whole === undefined ? 'nothing there' : toJson(whole)];
}

function headerDifference(name: string, wanted: unknown, { headers }: Exchange): Difference | undefined {
  const actual = headers.get(name);
  const members =
    actual === null ? [] : [actual, ...actual.split(',')].flatMap((member) => [member, member.split(';')[0] ?? '']);
  if (wanted === null ? actual === null : members.some((member) => member.trim() === String(wanted))) return undefined;
  const spell = (value: unknown): string =>
    value === null ? `no ${name}` : `${name}: ${looksSecret(name) ? '***' : value}`;
  return [spell(wanted), spell(actual)];
}

/** The first way in which an answer is not the expected one. */
export function unmet({ status, headers = {}, body }: Expectation, exchange: Exchange): Difference | undefined {
  if (status === undefined ? !isSuccess(exchange) : exchange.status !== status)
    return [String(status ?? 'a success'), summaryOf(exchange)];
  const inHeaders = Object.entries(headers)
    .map(([name, wanted]) => headerDifference(name, wanted, exchange))
    .find(Boolean);
  if (inHeaders || body === undefined) return inHeaders;
  const json = jsonOf(exchange);
  if (typeof body === 'string')
    return exchange.text.includes(body) ? undefined : [`a body that holds ${toJson(body)}`, exchange.text];
  return json === undefined ? ['a JSON body', summaryOf(exchange)] : differenceIn(body, json, 'body');
}

export const writtenCase: RuleOn<'case'> = {
  name: 'written-case',
  on: 'case',
  async *judge({ expect, exchange }) {
    const difference = unmet(expect, exchange);
    yield difference ? failed(exchange, ...difference) : PASSED;
  },
};
