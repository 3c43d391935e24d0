// An order as it is written: `-price,name`.

import type { Sort } from '../document.js';
import { listOf, textOf } from '../row.js';

/** A step as a program declares it, where a plus is part of a name such as `+1`. */
export function stepOf(text: string): Sort {
  return { field: text.replace(/^-/, ''), descending: text.startsWith('-') };
}

/** A step as a caller sends it, who may put a plus before an ascending one. */
export function sentStep(text: string): Sort {
  return text.startsWith('+') ? { field: text.slice(1), descending: false } : stepOf(text);
}

/** The steps of one text, or of a list of them. */
export function stepsOf(order: unknown): Sort[] {
  return listOf(order)
    .flatMap((text) => textOf(text).split(','))
    .map((step) => step.trim())
    .filter((step) => step !== '')
    .map(sentStep);
}

export function spellOrder(steps: readonly Sort[]): string {
  return steps.map(({ field, descending }) => (descending ? `-${field}` : field)).join(',');
}
