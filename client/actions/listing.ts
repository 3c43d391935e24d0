// What a list takes besides its inputs: an order and a page size.

import type { Action } from '../../transitions/document.js';
import { checkInput } from '../../transitions/inputs/check.js';
import type { Row } from '../../transitions/model.js';
import { didYouMean } from '../../transitions/phrases/did-you-mean.js';
import type { InputError } from '../../transitions/problem.js';
import { spellOrder, stepsOf } from '../../transitions/values/order.js';
import type { ClientAction } from '../document.js';
import type { Filled } from './check-input.js';

/** Where a page stands in its list, which means nothing under another order. */
export const POSITION = ['_offset', '_cursor'];

const LIMIT: Action = {
  name: '',
  action: 'read',
  type: 'safe',
  inputs: [{ name: '_limit', prompt: '_limit', type: 'integer', min: 1 }],
};

/** An order as `_sort`, checked against the fields that work. */
export function checkOrder(order: unknown, fields: readonly string[] = []): Filled {
  const steps = stepsOf(order);
  const errors = steps.flatMap(({ field }, index): InputError[] => {
    const isFirst = steps.findIndex((step) => step.field === field) === index;
    if (fields.includes(field) && isFirst) return [];
    const detail =
      fields.length === 0
        ? 'This cannot be sorted.'
        : isFirst
          ? `It cannot be sorted by "${field}". ${didYouMean(field, fields)}`
          : `"${field}" is named twice.`;
    return [{ name: '_sort', code: 'sort', detail }];
  });
  return { values: new Map(steps.length > 0 ? [['_sort', spellOrder(steps)]] : []), errors };
}

/** Parts `_sort` and `_limit` from a read's inputs. HAL and Siren do not say what is paged, so any read takes a limit. */
export function takeListing(action: ClientAction, sent: Row): [listing: Filled, rest: Row] {
  const isOurs = (name: string): boolean =>
    action.type === 'safe' && !action.open && !action.inputs.some((input) => input.name === name);
  const taken = ['_sort', '_limit'].filter(isOurs);
  const order = checkOrder(isOurs('_sort') ? sent._sort : undefined, action.sort);
  const limit = checkInput(LIMIT, isOurs('_limit') ? { _limit: sent._limit } : {}, {});
  const size = Object.entries(limit.input).filter(([, value]) => value !== undefined && value !== null);
  return [
    { values: new Map([...order.values, ...size]), errors: [...order.errors, ...limit.errors] },
    Object.fromEntries(Object.entries(sent).filter(([name]) => !taken.includes(name))),
  ];
}
