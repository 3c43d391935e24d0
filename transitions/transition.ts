// Defining transitions, and what follows from one.

import type { Action, ActionInput, Option } from './document.js';
import type { Declared, Spelt, SpeltKinds } from './infer.js';
import type { Input, Kind, RelatedSuggestion, Transition, Verb } from './model.js';
import { defined, isScalar } from './row.js';
import { withScale } from './values/decimal.js';
import { browserPattern } from './values/pattern.js';

export const METHODS = { read: 'GET', append: 'POST', replace: 'PUT', diff: 'PATCH', remove: 'DELETE' } as const;

/**
 * Declares a service's transitions. It gives them back unchanged, but keeps their literal types, from which
 * names, parameters and inputs are inferred.
 */
export function defineTransitions<const T extends readonly Transition[]>(transitions: Spelt<T>): T {
  return transitions as T;
}

/**
 * Declares a service's kinds. It gives them back unchanged, but keeps their literal types, so that the compiler holds
 * each handler's `data` to its kind.
 */
export function defineKinds<const K extends Readonly<Record<string, Kind>>>(kinds: K & SpeltKinds<K>): K & Declared<K> {
  return kinds;
}

export function verbOf({ action, type }: Pick<Transition, 'action' | 'type'>): Verb {
  if (action === 'update') return 'replace';
  return action ?? (type === 'unsafe' ? 'append' : 'read');
}

/** The HTTP method of a transition or an action. */
export function methodOf(transition: Pick<Transition, 'action' | 'type'>): (typeof METHODS)[Verb] {
  return METHODS[verbOf(transition)];
}

export function hasTarget({ target }: Pick<Transition, 'target'>, word: string): boolean {
  return target?.split(/\s+/).includes(word) ?? false;
}

/** The input that a `text/plain` body is the value of: a write's only one, if that takes text. Hidden ones do not count. */
export function textInputOf({ inputs = [] }: Pick<Transition, 'inputs'>): Input | undefined {
  const [input, ...others] = inputs.filter(({ type, readOnly }) => type !== 'hidden' && !readOnly);
  const isText = ['text', 'textarea', 'email', 'url', 'password'].includes(input?.type ?? 'text');
  return isText && others.length === 0 && !input?.multiple && !input?.inputs ? input : undefined;
}

/** Whether its form starts from the row that it changes. */
export function isEdit({ action }: Pick<Action, 'action'>): boolean {
  return action === 'replace' || action === 'diff';
}

/** Whether an href leads out of the service. */
export function isOutside(href: string): boolean {
  return !href.startsWith('/');
}

export function isRelatedSuggestion(suggest: Input['suggest']): suggest is RelatedSuggestion {
  return suggest !== undefined && !Array.isArray(suggest);
}

function completeSuggestions(suggest: Input['suggest']): ActionInput['suggest'] {
  if (suggest === undefined || isRelatedSuggestion(suggest)) return suggest;
  return suggest.flatMap((entry): Option[] => {
    const { value, text } = isScalar(entry) ? { value: entry, text: undefined } : entry;
    const either = value ?? text;
    return either === undefined ? [] : [{ value: either, text: text ?? String(either) }];
  });
}

function completeInput(input: Input): ActionInput {
  return defined({
    ...withScale(input),
    pattern: input.pattern ? (browserPattern(input.pattern) ?? input.pattern) : undefined,
    suggest: completeSuggestions(input.suggest),
    inputs: input.inputs?.map(completeInput),
  });
}

/** A query has no objects, so there a group is its inputs under dotted names. */
function ungrouped(input: ActionInput): ActionInput[] {
  if (input.inputs === undefined || input.multiple) return [input];
  return input.inputs
    .flatMap(ungrouped)
    .map((each) => defined({ ...each, name: `${input.name}.${each.name}`, required: input.required && each.required }));
}

/** Every input that holds a value, at any depth, with its name from the top: `lines.quantity`, with no index. */
export function leavesOf<T extends Input & { readonly inputs?: readonly T[] }>(
  inputs: readonly T[] = [],
  prefix = '',
): [path: string, input: T][] {
  return inputs.flatMap((input): [string, T][] =>
    input.inputs ? leavesOf<T>(input.inputs, `${prefix}${input.name}.`) : [[prefix + input.name, input]],
  );
}

/** The same inputs, with each that holds a value changed. `path` is as in `leavesOf`. */
export function mapLeaves(
  inputs: readonly ActionInput[],
  change: (input: ActionInput, path: string) => ActionInput,
  prefix = '',
): ActionInput[] {
  return inputs.map((input) =>
    input.inputs
      ? { ...input, inputs: mapLeaves(input.inputs, change, `${prefix}${input.name}.`) }
      : change(input, prefix + input.name),
  );
}

/** Spells out what a transition leaves unsaid. Its `href` is still the template. */
export function completeTransition({ schema: _, params: declared, ...transition }: Transition): Action {
  const action = verbOf(transition);
  const inputs = (transition.inputs ?? []).map(completeInput);
  const params = declared && { params: declared.map(completeInput) };
  return action === 'read'
    ? { ...transition, ...params, action, type: 'safe', inputs: inputs.flatMap(ungrouped) }
    : { ...transition, ...params, action, type: 'unsafe', inputs };
}
