// The rules of inputs in words, for formats that have no other way to state them.
import type { ActionInput, Option } from '../../transitions/document.js';
import type { Constraint, Field } from '../../transitions/model.js';
import { labelOf, type Phrases, say } from '../../transitions/phrases/catalogue.js';
import { isRelatedSuggestion } from '../../transitions/transition.js';
import type { Parameter } from './parameters.js';

type Described = Pick<Field, 'name' | 'prompt' | 'description'>;
type Ruled = Omit<Parameter, 'in'>;

/** The values that a select accepts, where the design lists them. */
export function choicesOf({ type, suggest }: ActionInput): Option['value'][] | undefined {
  if (type !== 'select' || suggest === undefined || isRelatedSuggestion(suggest) || suggest.length === 0)
    return undefined;
  return [...new Set(suggest.map(({ value }) => value))];
}

/** What JSON would call the type of one value. Undefined where it could be any of several. */
export function jsonTypeOf(input: ActionInput): 'string' | 'number' | 'integer' | 'boolean' | undefined {
  const { type } = input;
  if (type === 'number' || type === 'integer' || type === 'boolean') return type;
  if (type !== 'select') return 'string';
  const choices = choicesOf(input);
  return (['string', 'number', 'boolean'] as const).find((name) => choices?.every((value) => typeof value === name));
}

export function meaningOf(described: Described): string {
  return described.description || labelOf(described);
}

function suggestionRule({ type, suggest }: ActionInput, phrases: Phrases): string[] {
  if (isRelatedSuggestion(suggest)) return [say(phrases['reference.related'], { ...suggest })];
  if (!suggest?.length) return [];
  const options = suggest.map(({ value }) => value);
  return [say(phrases[type === 'select' ? 'reference.options' : 'reference.hints'], { options })];
}

/** A sentence for each rule of an input. */
export function rulesOf(input: Ruled, phrases: Phrases): string[] {
  const when = (value: unknown, phrase: string): string[] =>
    value === undefined || value === '' ? [] : [say(phrase, { ...input })];
  return [
    ...when(input.readOnly || undefined, phrases['reference.read-only']),
    ...when(input.nullable === false || undefined, phrases['reference.not-null']),
    ...suggestionRule(input, phrases),
    ...when(input.value, phrases['reference.default']),
    ...when(input.min, phrases['reference.min']),
    ...when(input.max, phrases['reference.max']),
    ...when(input.minLength, phrases['reference.min-length']),
    ...when(input.maxLength, phrases['reference.max-length']),
    ...when(input.multiple || undefined, phrases['reference.multiple']),
    ...when(input.pattern, phrases['reference.pattern']),
  ];
}

/** Texts as one, with a full stop after any that runs into the next. */
export function sentences(texts: readonly (string | undefined)[]): string {
  const given = texts.filter((text) => text !== undefined && text !== '');
  return given
    .map((text, at) => (at < given.length - 1 && /[\p{L}\p{N})]$/u.test(`${text}`) ? `${text}.` : text))
    .join(' ');
}

/** What an input means, and then its rules. */
export function explain(input: Ruled, phrases: Phrases): string {
  return sentences([meaningOf(input), ...rulesOf(input, phrases)]);
}

/** Which inputs have to come together, as a sentence. */
export function constraintRule(constraints: readonly Constraint[] | undefined, phrases: Phrases): string | undefined {
  const spell = (constraint: Constraint): string => {
    const member =
      'field' in constraint
        ? constraint.field
        : say(phrases[constraint.exclusive ? 'reference.one-of' : 'reference.all-of'], {
            members: constraint.constraints.map(spell),
          });
    return constraint.sense === 'optional' ? say(phrases['reference.optional'], { member }) : member;
  };
  return constraints?.length ? say(phrases['reference.constraints'], { rules: constraints.map(spell) }) : undefined;
}
