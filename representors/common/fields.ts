// The fields of a form, before any format has spelt them.
import type { Action, ActionInput, Option, RuntimeDocument } from '../../transitions/document.js';
import { optionsOf } from '../../transitions/inputs/fill.js';
import type { Scalar } from '../../transitions/model.js';

export type OptionsOf = (input: ActionInput) => readonly Option[] | undefined;

/** `optionsOf` for one document, which reads each related list once however many rows offer it. */
export function optionsIn(document: Pick<RuntimeDocument, 'related'>): OptionsOf {
  const known = new Map<object, readonly Option[] | undefined>();
  return (input) => {
    const { suggest } = input;
    if (suggest === undefined) return undefined;
    if (!known.has(suggest)) known.set(suggest, optionsOf(document, input));
    return known.get(suggest);
  };
}

/** An action's inputs, and its version as a hidden one: a client that only fills in forms then loses no update. */
export function fieldsOf({ inputs, version }: Action): readonly ActionInput[] {
  return version === undefined ? inputs : [...inputs, { name: '_version', type: 'hidden', value: version }];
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
  return inputs.some((input) => input.type === 'file') ? 'multipart/form-data' : 'application/json';
}

/**
 * The writes and the searches, each under a key of its own. A page may offer one transition for several resources,
 * and then the second is `NAME-2`.
 */
export function keyedForms(actions: readonly Action[]): Map<string, Action> {
  const forms = new Map<string, Action>();
  for (const action of actions) {
    if (action.href === undefined || (action.type === 'safe' && action.inputs.length === 0)) continue;
    let key = action.name;
    const isTaken = (): boolean => forms.has(key) || (key !== action.name && actions.some(({ name }) => name === key));
    for (let count = 2; isTaken(); count++) key = `${action.name}-${count}`;
    forms.set(key, action);
  }
  return forms;
}
