// An order as it is written: `-price,name`.

import type { Sort } from '../document.js';
import { listOf, textOf } from '../row.js';

export function stepOf(text: string): Sort {
  return { field: text.replace(/^[-+]/, ''), descending: text.startsWith('-') };
}

/** The steps of one text, or of a list of them. */
export function stepsOf(order: unknown): Sort[] {
  return listOf(order)
    .flatMap((text) => textOf(text).split(','))
    .map((step) => step.trim())
    .filter((step) => step !== '')
    .map(stepOf);
}
