// What a form sends without showing it.

import { randomUUID } from 'node:crypto';
import type { Action, ActionInput } from '../../../transitions/document.js';
import { flatFields, KEY } from '../../../transitions/inputs/field-names.js';
import { heldIn } from '../../../transitions/inputs/fill.js';
import { textOf } from '../../../transitions/row.js';
import { methodOf } from '../../../transitions/transition.js';
import { type Pair, splitUrl } from '../url.js';

/** Stands for a page's idempotency key in HTML that is kept from one page to the next. No text can pass for it. */
export const KEY_MARK = randomUUID();

/** An input's value as the texts that a form sends for it. */
export function textsOf({ value, multiple }: ActionInput): string[] {
  const texts = multiple ? [value].flat().map(textOf) : [textOf(value)];
  return texts.filter((text) => text !== '');
}

export function pairsOf(inputs: readonly ActionInput[]): Pair[] {
  return inputs.flatMap((input) =>
    input.inputs
      ? flatFields(input.name, heldIn(input)).map(([name, value]): Pair => [name, textOf(value)])
      : textsOf(input).map((text): Pair => [input.name, text]),
  );
}

export function isVisible({ type }: ActionInput): boolean {
  return type !== 'hidden';
}

/** A GET form drops the query of its URL, and a POST can be no other method unless it says so. */
export function hiddenFields(action: Action): { name: string; value: string }[] {
  const { inputs, href = '', version } = action;
  const method = methodOf(action);
  const query = method === 'GET' ? [...new URLSearchParams(splitUrl(href).query)] : [];
  const pairs: Pair[] = query.filter(([name]) => !inputs.some((input) => input.name === name));
  if (method !== 'GET' && method !== 'POST') pairs.push(['_method', method]);
  if (method !== 'GET' && version !== undefined) pairs.push(['_version', version]);
  if (method !== 'GET' && action.once) pairs.push([KEY, KEY_MARK]);
  return [...pairs, ...pairsOf(inputs.filter((input) => !isVisible(input)))].map(([name, value]) => ({ name, value }));
}
