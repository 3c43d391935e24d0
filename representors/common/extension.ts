// What a format has no words for travels under one key, `x-westl`, in the runtime document's own words.

import type { Action, ActionInput, RuntimeDocument } from '../../transitions/document.js';
import { heldLeaves } from '../../transitions/inputs/fill.js';
import type { Row } from '../../transitions/model.js';
import { heldBy, type OptionsOf } from './fields.js';
import { isAboutItself, isRelation } from './relations.js';

/** The value of an `x-westl` key: undefined, which no serialiser writes, when there is nothing to say. */
export function ifAny<T extends Row>(members: T): T | undefined {
  for (const key in members) if (members[key] !== undefined) return members;
  return undefined;
}

/** An input as the runtime document has it, with its options spelt out. `held` is what a group's lines hold. */
export function describeInput(
  input: ActionInput,
  optionsOf: OptionsOf,
  held?: readonly ActionInput[],
): Record<string, unknown> {
  if (input.inputs) {
    const all = held ?? heldLeaves([input]);
    return { ...input, inputs: input.inputs.map((each) => describeInput(each, optionsOf, all)), extensions: undefined };
  }
  if (input.suggest === undefined && input.extensions === undefined) return { ...input };
  const values = held?.filter(({ suggest }) => suggest === input.suggest).flatMap(heldBy);
  return { ...input, suggest: optionsOf(input, values), extensions: undefined };
}

/** The declared relations, if a URI has had to take the place of any. `isSelf` is for a row's link to itself. */
export function replacedRelations(action: Action, isSelf: boolean): readonly string[] | undefined {
  const { rel } = action;
  return rel?.every((word) => isRelation(word) && (isSelf || !isAboutItself(word, action))) ? undefined : rel;
}

/** Parts a row's fields into those that can be sent as they are and those whose names the format has taken. */
export function partFields(
  data: Row,
  isTaken: (name: string, value: unknown) => boolean,
): { fields: Row; shadowed?: Row } {
  if (!Object.keys(data).some((name) => isTaken(name, data[name]))) return { fields: data };
  const entries = Object.entries(data).filter(([, value]) => value !== undefined);
  return {
    fields: Object.fromEntries(entries.filter((entry) => !isTaken(...entry))),
    shadowed: ifAny(Object.fromEntries(entries.filter((entry) => isTaken(...entry)))),
  };
}

/** The rules of an input that a format with no words for them carries under `x-westl`. */
export function rulesOf(
  input: ActionInput,
  optionsOf: OptionsOf,
  ...said: readonly (keyof ActionInput)[]
): Row | undefined {
  const rules = describeInput(input, optionsOf);
  for (const key of said) if (key in rules) rules[key] = undefined;
  return ifAny(rules);
}

/** The `x-westl` of a form that stands under `key`. */
export function formExtension(action: Action, key: string): Row | undefined {
  const { name, rel, constraints } = action;
  return ifAny({ name: key === name ? undefined : name, rel, constraints, ...abilitiesOf(action) });
}

/** What an action can do besides taking its inputs. */
export function abilitiesOf({ sort, export: all, returns, bulk, once, formats }: Action): Row | undefined {
  return ifAny({ sort, export: all, returns: returns === 'file' ? returns : undefined, bulk, once, formats });
}

/** What a collection says of its order and its export. */
export function listingOf({ sort, export: all }: RuntimeDocument): Row | undefined {
  return sort === undefined && all === undefined ? undefined : { sort, export: all };
}
