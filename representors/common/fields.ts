// The fields of a form, before any format has spelt them.

import type { Action, ActionInput, Option, RuntimeDocument } from '../../transitions/document.js';
import { inputsOfLine, optionsOf } from '../../transitions/inputs/fill.js';
import type { Scalar } from '../../transitions/model.js';
import { defined } from '../../transitions/row.js';
import { isEdit, leavesOf } from '../../transitions/transition.js';

/** Of a searched list it gives only the labels of what is held: by the input, or else `held`. */
export type OptionsOf = (input: ActionInput, held?: readonly Scalar[]) => readonly Option[] | undefined;

/** Whether a select's options are behind its search alone. One over an array that was cut has the first of them too. */
export function isSearched({ type, options }: ActionInput): boolean {
  return type === 'select' && options !== undefined;
}

/** `optionsOf` for one document, which reads each related list once however many rows offer it. */
export function optionsIn(document: Pick<RuntimeDocument, 'related'>): OptionsOf {
  const known = new Map<object, readonly Option[] | undefined>();
  return (input, held) => {
    const { suggest } = input;
    if (suggest === undefined) return undefined;
    if (!known.has(suggest)) known.set(suggest, optionsOf(document, input));
    if (!isSearched(input)) return known.get(suggest);
    const texts = new Set((held ?? heldBy(input)).map(String));
    return known.get(suggest)?.filter(({ value }) => texts.has(String(value)));
  };
}

/** A field of a form. One that is part of a group names that group in `within`. */
export interface FormField extends ActionInput {
  readonly within?: string;
}

/** The lines of a group and a spare one, or its one object, as fields with whole names. */
function partsOf(group: ActionInput, name: string, within: string, isNeeded: boolean): FormField[] {
  const { multiple, rows = [], maxItems = Number.POSITIVE_INFINITY } = group;
  const lines = multiple ? [...rows, undefined].slice(0, Math.max(maxItems, rows.length)) : [rows[0]];
  return lines.flatMap((line, index) => {
    const isThere = isNeeded && (line !== undefined || (!multiple && group.required === true));
    return inputsOfLine(group, line).flatMap((input): FormField[] => {
      const whole = multiple ? `${name}.${index}.${input.name}` : `${name}.${input.name}`;
      if (input.inputs) return partsOf(input, whole, within, isThere);
      // A client sends back whatever a field holds, and a spare line has to stay empty.
      return [
        defined({
          ...input,
          name: whole,
          within,
          required: isThere ? input.required : undefined,
          value: line && input.value,
        }),
      ];
    });
  });
}

/**
 * An action's inputs, and its version as a hidden one: a client that only fills in forms then loses no update. For
 * such a client a group is followed by its parts, unless the form edits lines that it was not given.
 */
export function fieldsOf(action: Action): readonly FormField[] {
  const { inputs, version } = action;
  const fields = inputs.some((input) => input.inputs)
    ? inputs.flatMap((input) => {
        const hasParts = input.inputs && !(isEdit(action) && input.multiple && input.rows === undefined);
        return hasParts ? [input, ...partsOf(input, input.name, input.name, true)] : [input];
      })
    : inputs;
  return version === undefined ? fields : [...fields, { name: '_version', type: 'hidden', value: version }];
}

/** What a field holds now, as a list. */
export function heldBy({ value }: ActionInput): readonly Scalar[] {
  if (value === undefined) return [];
  return typeof value === 'object' ? value : value === '' ? [] : [value];
}

/** The options, and after them any value that is held but has left the list, which the server still accepts. */
export function withHeld(options: readonly Option[], held: readonly Scalar[]): readonly Option[] {
  const absent = held.filter((value) => !options.some((option) => String(option.value) === String(value)));
  return absent.length === 0 ? options : [...options, ...absent.map((value) => ({ value, text: String(value) }))];
}

/** The media type of the body that an action takes. */
export function bodyTypeOf({ type, inputs }: Action): string {
  if (type === 'safe') return 'application/x-www-form-urlencoded';
  return leavesOf(inputs).some(([, input]) => input.type === 'file') ? 'multipart/form-data' : 'application/json';
}

/**
 * The writes and the searches, each under a key of its own. A page may offer one transition for several resources,
 * and then the second is `NAME-2`. A client that names no form takes the first, or the one called `default`, so
 * removals come last and leave that key alone.
 */
export function keyedForms(actions: readonly Action[]): Map<string, Action> {
  const forms = new Map<string, Action>();
  const isRemoval = ({ action }: Action): boolean => action === 'remove';
  for (const action of actions.toSorted((a, b) => Number(isRemoval(a)) - Number(isRemoval(b)))) {
    if (action.href === undefined || (action.type === 'safe' && action.inputs.length === 0)) continue;
    let key = action.name;
    const isTaken = (): boolean =>
      forms.has(key) ||
      (key === 'default' && isRemoval(action) && forms.size > 0) ||
      (key !== action.name && actions.some(({ name }) => name === key));
    for (let count = 2; isTaken(); count++) key = `${action.name}-${count}`;
    forms.set(key, action);
  }
  return forms;
}
