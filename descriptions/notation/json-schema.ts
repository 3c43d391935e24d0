// JSON Schema (2020-12) for inputs and for kinds of rows.
import type { Field, Kind, Row } from '../../transitions/model.js';
import type { Phrases } from '../../transitions/phrases/catalogue.js';
import { defined, own } from '../../transitions/row.js';
import type { Parameter } from '../outline/parameters.js';
import { choicesOf, jsonTypeOf, rulesOf, sentences } from '../outline/rules-in-words.js';

export type Schema = Row;

/** One property of an object. Dots in its name nest. */
interface Member {
  readonly name: string;
  readonly schema: Schema;
  readonly required?: boolean;
}

const FORMATS: Readonly<Record<string, string>> = {
  email: 'email',
  url: 'uri',
  date: 'date',
  datetime: 'date-time',
  password: 'password',
};

export const TEXT: Schema = { type: 'string' };

export function objectOf(properties: Row, required: readonly string[] = []): Schema {
  return { type: 'object', properties, ...(required.length > 0 && { required }) };
}

export function arrayOf(items: Schema): Schema {
  return { type: 'array', items };
}

function orNull(schema: Schema): Schema {
  const { type, enum: choices } = schema;
  return defined({ ...schema, type: type && [type, 'null'].flat(), enum: choices && [choices, null].flat() });
}

function flatObject(members: readonly Member[]): Schema {
  return objectOf(
    Object.fromEntries(members.map(({ name, schema }) => [name, schema])),
    members.filter(({ required }) => required).map(({ name }) => name),
  );
}

function nestedObject(members: readonly Member[]): Schema {
  const headOf = ({ name }: Member): string => name.split('.', 1).join('');
  return flatObject(
    [...new Set(members.map(headOf))].map((head) => {
      const group = members.filter((member) => headOf(member) === head);
      const children = group.map((member) => ({ ...member, name: member.name.slice(head.length + 1) }));
      const whole = group.find(({ name }) => name === head);
      return whole ?? { name: head, schema: nestedObject(children), required: group.some(({ required }) => required) };
    }),
  );
}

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

function valueSchema(parameter: Parameter): Schema {
  const { type, min, max, minLength, maxLength, required } = parameter;
  if (type === 'file') return { type: 'string', format: 'binary', contentMediaType: 'application/octet-stream' };
  const isNumber = type === 'number' || type === 'integer';
  const isText = type === undefined || type === 'text' || type === 'textarea' || type === 'password';
  return defined({
    type: jsonTypeOf(parameter) ?? ['string', 'number', 'boolean'],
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
export function remarksOn(parameter: Parameter, phrases: Phrases): string | undefined {
  const { name, type, description, min, max, pattern, suggest } = parameter;
  const unsaid = {
    name,
    type,
    ...((type === 'date' || type === 'datetime') && { min, max }),
    ...(choicesOf(parameter) === undefined && { suggest }),
    ...(anchoredPattern(pattern) === undefined && { pattern }),
  };
  return sentences([description, ...rulesOf(unsaid, phrases)]) || undefined;
}

export function parameterSchema(parameter: Parameter): Schema {
  const { multiple, required, readOnly, value, example } = parameter;
  const whole = (given: unknown): unknown => (multiple && given !== undefined ? [given].flat() : given);
  const schema = valueSchema(parameter);
  return defined({
    ...(multiple ? { ...arrayOf(schema), minItems: required ? 1 : undefined } : schema),
    readOnly: readOnly || undefined,
    default: whole(value),
    examples: example === undefined ? undefined : [whole(example)],
  });
}

/** A request body. A form has dotted names and no null, where JSON nests and has no files. */
export function bodySchema(parameters: readonly Parameter[], syntax: 'json' | 'form', phrases: Phrases): Schema {
  const members = parameters.map((parameter) => {
    const { name, prompt, required, nullable } = parameter;
    const schema = defined({
      title: prompt,
      description: remarksOn(parameter, phrases),
      ...parameterSchema(parameter),
    });
    return { name, required, schema: nullable && syntax === 'json' ? orNull(schema) : schema };
  });
  return syntax === 'json' ? nestedObject(members) : flatObject(members);
}

function fieldSchema({ type, multiple, required, prompt, description, example }: Field): Schema {
  const isPlain = type === 'number' || type === 'integer' || type === 'boolean';
  // A browser's idea of a URL or an e-mail address is wider than that of the formats of these names.
  const format = type === 'date' || type === 'datetime' ? FORMATS[type] : undefined;
  const one = type === undefined || type === 'json' ? {} : defined({ type: isPlain ? type : 'string', format });
  const schema = multiple ? arrayOf(one) : one;
  return defined({
    title: prompt,
    description,
    ...(required ? schema : orNull(schema)),
    examples: example === undefined ? undefined : [example],
  });
}

/** A row with these fields. A format may put members of its own beside them, so the object stays open. */
export function fieldsSchema(fields: readonly Field[]): Schema {
  return nestedObject(fields.map((field) => ({ ...field, schema: fieldSchema(field) })));
}

export function kindSchema({ prompt, description, fields }: Kind): Schema {
  return defined({ title: prompt, description, ...fieldsSchema(fields) });
}

export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
