// A transition's `schema` as a form, and the run of that schema over what the form gave.

import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Input, Row } from '../../model.js';
import { defined, fieldOf, isRow, listOf, own, toJson } from '../../row.js';
import { plainValue } from '../../values/from-database.js';
import { isFreeText, readAs } from '../../values/read-as-type.js';
import type { Checked } from '../check.js';
import { isEmpty, typed } from '../check-one.js';
import { deriveProperties, type Property } from './derive.js';
import { jsonSchemaOf } from './json-schema.js';

export interface SchemaForm {
  readonly schema: StandardSchemaV1;
  readonly properties: readonly Property[];
  /** For forms and descriptions: all that the schema and the transition say. */
  readonly inputs: readonly Input[];
  /** For converting what was sent. The schema's own rules are left out, since it has its own words for them. */
  readonly converted: readonly Input[];
  readonly faults: readonly string[];
}

function merged(properties: readonly Property[], declared: readonly Input[] = [], isConverting: boolean): Input[] {
  return properties.map(({ input: derived, properties: inner }) => {
    const own = declared.find(({ name }) => name === derived.name);
    // Options for a property are meant as a choice, and a choice or another type has none of the rules of text.
    const type = own?.type ?? (own?.suggest ? 'select' : derived.type);
    const isText = (each: Input['type']): boolean =>
      isFreeText(each) || ['password', 'email', 'url'].includes(each ?? '');
    const { name, prompt, description, multiple, required, value, suggest, minItems, maxItems } = derived;
    const plain = { name, prompt, description, multiple, required, value, suggest };
    const rules = isConverting
      ? plain
      : type === derived.type || (isText(type) && isText(derived.type))
        ? derived
        : { ...plain, minItems, maxItems };
    const isJudged = isConverting && own?.type === undefined && (type === 'email' || type === 'url');
    return defined({
      ...rules,
      ...own,
      type: isJudged ? undefined : type,
      inputs: inner && merged(inner, own?.inputs, isConverting),
    });
  });
}

/** A default that a function makes, such as a new id, differs each time. The schema makes it, and no form shows it. */
function withSteadyDefaults(properties: readonly Property[], again: readonly Property[] = []): Property[] {
  return properties.map((property, index) => ({
    ...property,
    input:
      toJson(property.input.value) === toJson(again[index]?.input.value)
        ? property.input
        : defined({ ...property.input, value: undefined }),
    properties: property.properties && withSteadyDefaults(property.properties, again[index]?.properties),
  }));
}

export function schemaForm(schema: StandardSchemaV1, declared: readonly Input[] | undefined): SchemaForm {
  const faults = new Set<string>();
  const refuse = (path: string, why: string): void =>
    void faults.add(path ? `schema: property "${path}": ${why}` : `schema: ${why}`);
  let properties: Property[] = [];
  try {
    const derive = (): Property[] => deriveProperties(jsonSchemaOf(schema), declared, refuse);
    properties = withSteadyDefaults(derive(), derive());
  } catch (error) {
    refuse('', error instanceof Error ? error.message : String(error));
  }
  return {
    schema,
    properties,
    inputs: merged(properties, declared, false),
    converted: merged(properties, declared, true),
    faults: [...faults],
  };
}

interface Run {
  readonly fromForm: boolean;
  /** What the row holds, under `diff`. */
  readonly stored: unknown;
}

/** An input may have another type than its property, as a hidden id has, or a choice among a related list's keys. */
function asTaken(takes: unknown, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((entry) => asTaken(takes, entry));
  if (takes === 'string') return typeof value === 'number' || typeof value === 'boolean' ? String(value) : value;
  if (typeof value !== 'string' || (takes !== 'number' && takes !== 'integer' && takes !== 'boolean')) return value;
  const reading = readAs(takes, value);
  return 'value' in reading ? reading.value : value;
}

/** A form has only blanks, where a schema tells null from absent from empty. */
function forSchema(properties: readonly Property[], values: Row, { fromForm, stored }: Run): Row {
  const entries = properties.map(({ input, takes, isNullable, isNeeded, hasDefault, isSecret, properties: inner }) => {
    const held = fieldOf(stored, input.name);
    let value = own(values, input.name);
    const isWanted = isNeeded && !isNullable;
    if (fromForm && value === '' && held !== '' && !isWanted)
      value = isEmpty(held) ? undefined : isNullable ? null : '';
    if (value === null && !isNullable && isEmpty(held)) value = undefined;
    // A patch leaves out what the schema cannot do without, or would put its default in place of.
    if (value === undefined && held !== undefined && (isNeeded || hasDefault) && !isSecret)
      value = asSent(input, inner, held, isNullable);
    if (value === undefined && isNeeded && !(isSecret && held !== undefined))
      value = isNullable ? null : input.multiple ? [] : undefined;
    const isJudged = input.type === 'email' || input.type === 'url';
    if (isJudged && typeof value === 'string') value = value.trim();
    if (inner && Array.isArray(value))
      value = value.map((line) => forSchema(inner, line, { fromForm, stored: undefined }));
    else if (inner && isRow(value)) value = forSchema(inner, value, { fromForm, stored: held });
    return [input.name, asTaken(takes, value)] as const;
  });
  return defined(Object.fromEntries(entries));
}

/** A stored value as it would be if it had been sent. */
function asSent(input: Input, inner: readonly Property[] | undefined, held: unknown, isNullable: boolean): unknown {
  if (held === undefined || held === null) return isNullable ? held : undefined;
  if (inner === undefined)
    return typed({ ...input, suggest: undefined, inputs: undefined }, held) ?? plainValue(held, input.name);
  const one = (row: unknown): Row =>
    Object.fromEntries(
      inner.map((each) => [
        each.input.name,
        asSent(each.input, each.properties, fieldOf(row, each.input.name), each.isNullable),
      ]),
    );
  return input.multiple ? listOf(held).map(one) : one(held);
}

/** A stored value is the schema's output already. Where a patch left it out, a transform must not change it again. */
function withStored(
  properties: readonly Property[],
  output: unknown,
  given: unknown,
  sent: unknown,
  stored: unknown,
): unknown {
  if (!isRow(output) || !isRow(stored)) return output;
  const changes = properties.flatMap(({ input: { name, multiple }, properties: inner }) => {
    const [made, taken, value, held] = [output, given, sent, stored].map((row) => fieldOf(row, name));
    const isLeftOut = value === undefined && held !== undefined;
    const isRemade = isLeftOut && typeof made === typeof held && held !== null && toJson(made) !== toJson(taken);
    const kept = inner && !multiple ? withStored(inner, made, taken, value, held) : isRemade ? held : made;
    return kept === made ? [] : [[name, kept] as const];
  });
  return changes.length > 0 ? { ...output, ...Object.fromEntries(changes) } : output;
}

/** The name of the nearest input at or above a path in `input`. */
function nameAt(path: readonly string[], places: Checked['places']): string {
  return path.length === 0 ? '' : (places.get(path.join('.'))?.name ?? nameAt(path.slice(0, -1), places));
}

/** Runs the schema over converted values. A field that could not be converted has its error already. */
export async function runSchema({ schema, properties }: SchemaForm, checked: Checked, run: Run): Promise<Checked> {
  const { errors, places } = checked;
  const given = forSchema(properties, checked.input, run);
  const result = await schema['~standard'].validate(given);
  if (result.issues === undefined) {
    // A search form on the same path has inputs of its own.
    const others = Object.entries(checked.input).filter(
      ([name]) => !properties.some(({ input }) => input.name === name),
    );
    const output = withStored(properties, result.value, given, checked.input, run.stored) as Checked['input'];
    return { ...checked, input: others.length > 0 ? { ...Object.fromEntries(others), ...output } : output };
  }
  const isWithin = (name: string, other: string): boolean =>
    name === '' || `${other}.`.startsWith(`${name}.`) || name.startsWith(`${other}.`);
  const issues = Array.from(result.issues, ({ message, path = [] }) => ({
    name: nameAt(
      Array.from(path, (step) => String(typeof step === 'object' ? step.key : step)),
      places,
    ),
    code: 'schema',
    detail: message,
  }));
  return {
    ...checked,
    errors: [...errors, ...issues.filter(({ name }) => !errors.some((error) => isWithin(name, error.name)))],
  };
}
