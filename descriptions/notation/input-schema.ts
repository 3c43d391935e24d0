// JSON Schema for inputs, and for the bodies that they make.
import type { Phrases } from '../../transitions/phrases/catalogue.js';
import { defined, own } from '../../transitions/row.js';
import { isExact } from '../../transitions/values/read-as-type.js';
import { type FlatParameter, flattened } from '../outline/groups.js';
import type { Parameter } from '../outline/parameters.js';
import { choicesOf, explain, jsonTypeOf, rulesOf, sentences } from '../outline/rules-in-words.js';
import { arrayOf, FORMATS, flatObject, nestedObject, orNull, type Schema, TEXT } from './json-schema.js';

/** A URL is spelt as a form is: it has only text. */
type Syntax = 'json' | 'form';

/** HTML matches a pattern against the whole value with the `v` flag; JSON Schema searches, with `u`. */
export function anchoredPattern(pattern: string | undefined): string | undefined {
  if (!pattern) return undefined;
  const source = `^(?:${pattern.replace(/\\(.)/gs, (pair, c: string) => (/[!#%&,:;<=>@`~]/.test(c) ? c : pair))})$`;
  try {
    return new RegExp(source, 'u') && source;
  } catch {
    return undefined;
  }
}

/** A pattern that matches just this text. */
export function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

/** A decimal in plain digits that needs no rounding. Of its bounds, a pattern can hold it to the sign. */
export function decimalPattern({ scale, min }: Parameter): string {
  const sign = Number(min) >= 0 ? '\\+?' : '[+-]?';
  if (scale === undefined) return `^${sign}(?:\\d+(?:\\.\\d*)?|\\.\\d+)$`;
  return `^${sign}(?:\\d+(?:\\.\\d{0,${scale}}0*)?|\\.${scale > 0 ? `\\d{1,${scale}}0*` : '0+'})$`;
}

/** There is no `multipleOf`, since validators work that out in doubles and refuse 19.99 for 0.01. */
function decimalSchema(parameter: Parameter): Schema {
  const { min, max, scale } = parameter;
  const pattern = decimalPattern(parameter);
  const [minimum, maximum] = [min, max].map((bound) => (isExact(String(bound)) ? Number(bound) : undefined));
  return defined({ type: ['string', scale === 0 ? 'integer' : 'number'], pattern, minimum, maximum });
}

function valueSchema(parameter: Parameter, syntax: Syntax, phrases: Phrases): Schema {
  const { type, jsonType, inputs, min, max, minLength, maxLength, required } = parameter;
  if (inputs) return jsonBodySchema(inputs, phrases);
  if (type === 'decimal') return decimalSchema(parameter);
  if (type === 'file')
    return { ...(jsonType !== 'bytes' && TEXT), format: 'binary', contentMediaType: 'application/octet-stream' };
  const { alsoTakes } = parameter;
  if (alsoTakes === 'json' && syntax === 'json') return { type: ['string', 'object', 'array', 'number', 'boolean'] };
  if (alsoTakes === 'digits' && syntax === 'json' && type === 'integer')
    return {
      ...valueSchema({ ...parameter, alsoTakes: undefined }, syntax, phrases),
      type: ['integer', 'string'],
      pattern: '^[+-]?\\d+$',
    };
  const isNumber = type === 'number' || type === 'integer';
  const isText = type === undefined || type === 'text' || type === 'textarea' || type === 'password';
  return defined({
    type: jsonType ?? jsonTypeOf(parameter) ?? ['string', 'number', 'boolean'],
    format: own(FORMATS, type ?? ''),
    enum: choicesOf(parameter),
    minimum: isNumber && min !== undefined ? Number(min) : undefined,
    maximum: isNumber && max !== undefined ? Number(max) : undefined,
    minLength: minLength ?? (required && isText ? 1 : undefined),
    maxLength,
    pattern: anchoredPattern(parameter.pattern),
  });
}

/** An input's description, and in words those of its rules that a schema cannot state. */
export function remarksOn(
  parameter: Parameter & Pick<FlatParameter, 'neededIn'>,
  phrases: Phrases,
): string | undefined {
  const { name, type, description, min, max, pattern, suggest, search, scale, currency, constraints, neededIn } =
    parameter;
  const unsaid = {
    name,
    type,
    search,
    scale,
    currency,
    constraints,
    neededIn,
    accept: parameter.accept,
    ...((type === 'date' || type === 'datetime' || type === 'decimal') && { min, max }),
    ...(choicesOf(parameter) === undefined && { suggest }),
    ...(anchoredPattern(pattern) === undefined && { pattern }),
  };
  return sentences([description, ...rulesOf(unsaid, phrases)]) || undefined;
}

export function parameterSchema(parameter: Parameter, syntax: Syntax, phrases: Phrases): Schema {
  const { multiple, minItems, maxItems, required, readOnly, value, example } = parameter;
  const whole = (given: unknown): unknown => (multiple && given !== undefined ? [given].flat() : given);
  const schema = valueSchema(parameter, syntax, phrases);
  return defined({
    ...(multiple ? { ...arrayOf(schema), minItems: minItems ?? (required ? 1 : undefined), maxItems } : schema),
    readOnly: readOnly || undefined,
    default: whole(value),
    examples: example === undefined ? undefined : [whole(example)],
  });
}

function memberSchema(parameter: Parameter, syntax: Syntax, phrases: Phrases): Schema {
  return defined({
    title: parameter.prompt,
    description: remarksOn(parameter, phrases),
    ...parameterSchema(parameter, syntax, phrases),
  });
}

/** A request body in JSON, which nests and has null. */
export function jsonBodySchema(parameters: readonly Parameter[], phrases: Phrases): Schema {
  return nestedObject(
    parameters.map((parameter) => {
      const schema = memberSchema(parameter, 'json', phrases);
      return { ...parameter, schema: parameter.nullable ? orNull(schema) : schema };
    }),
  );
}

/** Matches a field's names in all the lines but the first. It has no lookahead, which some validators lack. */
function laterNames({ name, above }: FlatParameter): string | undefined {
  const indexes = above.filter(({ multiple }) => multiple).map((list) => list.name.length + 1);
  const texts = [0, ...indexes.map((at) => at + 1)].map((from, n) => escaped(name.slice(from, indexes[n])));
  const choices = indexes.map((_, later) =>
    texts.reduce((all, text, n) => all + (n <= later ? '0' : n === later + 1 ? '[1-9]\\d*' : '\\d+') + text),
  );
  return choices.length > 0 ? `^(?:${choices.join('|')})$` : undefined;
}

/** A request body as a form, which has dotted names. The first line of a list is spelt out, and the rest are patterns. */
export function formBodySchema(parameters: readonly Parameter[], phrases: Phrases): Schema {
  const all = flattened(parameters);
  const members = all.flatMap((field) => {
    if (!field.inputs) return [{ ...field, schema: memberSchema(field, 'form', phrases) }];
    const blank = defined({ title: field.prompt, description: phrases['reference.no-lines'], ...TEXT, maxLength: 0 });
    return field.multiple && !field.minItems ? [{ ...field, schema: blank }] : [];
  });
  const later = members.flatMap((member) => [laterNames(member) ?? []].flat().map((names) => [names, member.schema]));
  const groups = all
    .filter(({ inputs }) => inputs)
    .map((group) => `${group.name}: ${explain({ ...group, nullable: undefined }, phrases)}`);
  return defined({
    description: groups.join('\n\n') || undefined,
    ...flatObject(members),
    patternProperties: later.length > 0 ? Object.fromEntries(later) : undefined,
  });
}
