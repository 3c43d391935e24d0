// The rules of inputs in words, for formats that have no other way to state them.
import type { ActionInput, Option } from '../../transitions/document.js';
import type { Constraint, Field } from '../../transitions/model.js';
import { labelOf, type Phrases, say } from '../../transitions/phrases/catalogue.js';
import { dimensionsOf } from '../../transitions/row.js';
import { isRelatedSuggestion } from '../../transitions/transition.js';
import { withScale } from '../../transitions/values/decimal.js';
import type { FlatParameter } from './groups.js';

type Described = Pick<Field, 'name' | 'prompt' | 'description'>;
type Ruled = Omit<FlatParameter, 'in' | 'above'>;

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

/** What is said of a decimal on its way in or out. */
export function decimalRules(declared: Field | ActionInput, way: 'in' | 'out', phrases: Phrases): string[] {
  if (declared.type !== 'decimal') return [];
  const { scale, currency } = withScale(declared);
  return [
    phrases[`reference.decimal-${way}`],
    ...(currency === undefined ? [] : [say(phrases['reference.currency'], { currency })]),
    ...(scale === undefined ? [] : [say(phrases[`reference.scale-${way}`], { scale })]),
  ];
}

function suggestionRule({ type, suggest, search }: Ruled, phrases: Phrases): string[] {
  if (isRelatedSuggestion(suggest))
    return [say(phrases[search ? 'reference.searched' : 'reference.related'], { ...suggest, search })];
  if (!suggest?.length) return [];
  const options = suggest.map(({ value }) => value);
  return [say(phrases[type === 'select' ? 'reference.options' : 'reference.hints'], { options })];
}

/** A sentence for each rule of an input. */
export function rulesOf(input: Ruled, phrases: Phrases): string[] {
  if (input.isJoined) return [];
  const when = (value: unknown, phrase: string): string[] =>
    value === undefined || value === '' ? [] : [say(phrase, { ...input })];
  return [
    ...when(input.readOnly || undefined, phrases['reference.read-only']),
    ...when(input.nullable === false || undefined, phrases['reference.not-null']),
    ...when(input.neededIn, phrases['reference.needed-in']),
    ...decimalRules(input, 'in', phrases),
    ...suggestionRule(input, phrases),
    ...when(input.value, phrases['reference.default']),
    ...when(input.min, phrases['reference.min']),
    ...when(input.max, phrases['reference.max']),
    ...when(input.minLength, phrases['reference.min-length']),
    ...when(input.maxLength, phrases['reference.max-length']),
    ...when(input.multiple || undefined, phrases[input.inputs ? 'reference.lines' : 'reference.multiple']),
    ...when(input.minItems, phrases['reference.min-items']),
    ...when(input.maxItems, phrases['reference.max-items']),
    ...[constraintRule(input.constraints, phrases) ?? []].flat(),
    ...when(input.accept, phrases['reference.accept']),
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

/** A field's type or kind, with brackets for each array: `number[][]`. */
export function typeOfField(field: Field, one: string = field.kind ?? field.type ?? 'json'): string {
  return one + '[]'.repeat(dimensionsOf(field));
}

/** What a field means, and what its type leaves unsaid. */
export function explainField(field: Field, phrases: Phrases): string {
  return sentences([meaningOf(field), ...decimalRules(field, 'out', phrases)]);
}

/** As `explainField`, for formats that have a title beside it. */
export function remarksOnField(field: Field, phrases: Phrases): string | undefined {
  return sentences([field.description, ...decimalRules(field, 'out', phrases)]) || field.description;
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
