// A person's edit form sends every field, touched or not. So it carries a mark of each value that it began with, and
// when the row has changed meanwhile, those tell who changed which field.

import type { Action, ActionInput } from '../../../transitions/document.js';
import { spelling } from '../../../transitions/inputs/check-one.js';
import { isPartOf } from '../../../transitions/inputs/field-names.js';
import { inputsOfLine } from '../../../transitions/inputs/fill.js';
import type { Row } from '../../../transitions/model.js';
import { listOf, own, textOf } from '../../../transitions/row.js';
import { isEdit } from '../../../transitions/transition.js';
import { digest } from '../../request/guards/versions.js';
import { type Exchange, isBrowser } from '../../request/stages.js';

/** The hidden field: the row's version, and then the marks, with dots between. */
const MARKS = '_marks';

export function isCompared({ type = 'text' }: ActionInput): boolean {
  return !['password', 'file', 'hidden'].includes(type);
}

const isTyped = (input: ActionInput): boolean => isCompared(input) && !input.readOnly;

function spelt(input: ActionInput): unknown {
  if (input.inputs)
    return (input.rows ?? []).map((line) =>
      inputsOfLine(input, line).flatMap((each) => (each.readOnly ? [] : [spelt(each)])),
    );
  // A box that is not ticked sends false.
  return spelling(input, input.value ?? (input.type === 'boolean' && !input.multiple ? false : undefined));
}

function markOf(input: ActionInput): string {
  return digest(JSON.stringify([input.name, spelt(input)])).slice(0, 8);
}

/** The marks that came with a form, if they are of this version of its row. */
export function sentMarks(sent: Row, version: string | undefined): string | undefined {
  const marks = textOf(own(sent, MARKS));
  return version !== undefined && marks.startsWith(`${version}.`) ? marks : undefined;
}

/** `stored` are a form's inputs, filled from that version of its row. */
export function marksOf(stored: readonly ActionInput[], version: string | undefined): string {
  return [version, ...stored.filter(isTyped).map(markOf)].join('.');
}

/** The action with its marks, if it is a form that needs them. */
export function withMarks(exchange: Exchange, action: Action, marks: () => string): Action {
  const { inputs, version } = action;
  if (version === undefined || !isBrowser(exchange) || !isEdit(action) || !inputs.some(isTyped)) return action;
  return { ...action, inputs: [...inputs, { name: MARKS, type: 'hidden', value: marks() }] };
}

/** The fields that somebody else has changed. */
export interface TheirChanges {
  /** The sender left these as they were. */
  readonly untouched: readonly ActionInput[];
  /** The sender changed these too or, for all that a form with no marks tells, may have. */
  readonly disputed: readonly ActionInput[];
}

/** `stored` and `typed` are the same inputs, filled from the row as it is now and from what was sent. */
export function theirChanges(stored: readonly ActionInput[], typed: readonly ActionInput[], sent: Row): TheirChanges {
  const marks = new Set(sentMarks(sent, textOf(own(sent, '_version')))?.split('.'));
  const isAsItBegan = (input: ActionInput | undefined): boolean => input !== undefined && marks.has(markOf(input));
  // A typed name that matches no option is no value, but it is typing.
  const hasStrayName = (name: string): boolean =>
    Object.keys(sent).some((key) => isPartOf(key, name) && listOf(sent[key]).some((one) => typeof one === 'symbol'));
  const changed = stored.filter((input) => isTyped(input) && !isAsItBegan(input));
  const untouched = changed.filter(
    ({ name }) => isAsItBegan(typed.find((input) => input.name === name)) && !hasStrayName(name),
  );
  return { untouched, disputed: changed.filter((input) => !untouched.includes(input)) };
}
