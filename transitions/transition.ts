// Defining transitions, and what follows from one.
import type { Action, ActionInput, Option } from './document.js';
import type { Spelt } from './infer.js';
import type { Input, RelatedSuggestion, Transition, Verb } from './model.js';
import { defined, isScalar } from './row.js';
import { browserPattern } from './values/pattern.js';

export const METHODS = { read: 'GET', append: 'POST', replace: 'PUT', diff: 'PATCH', remove: 'DELETE' } as const;

/**
 * Declares a service's transitions. It gives them back unchanged, but keeps their literal types, from which
 * names, parameters and inputs are inferred.
 */
export function defineTransitions<const T extends readonly Transition[]>(transitions: Spelt<T>): T {
  return transitions as T;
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

/** Spells out what a transition leaves unsaid. Its `href` is still the template. */
export function completeTransition(transition: Transition): Action {
  const action = verbOf(transition);
  const inputs = (transition.inputs ?? []).map((input) =>
    defined({
      ...input,
      pattern: input.pattern ? (browserPattern(input.pattern) ?? input.pattern) : undefined,
      suggest: completeSuggestions(input.suggest),
    }),
  );
  return { ...transition, action, type: action === 'read' ? 'safe' : 'unsafe', inputs };
}
