// The inputs that a JSON Schema of an object stands for. What a form cannot express is an error, never a gap.

import type { Input, InputType, Row } from '../../model.js';
import { didYouMean } from '../../phrases/did-you-mean.js';
import { defined, isRow, isScalar, listOf, own } from '../../row.js';
import { browserPattern, matchesPattern } from '../../values/pattern.js';
import { formValue, isNeverFilled } from '../fill.js';

/** One property of a schema. */
export interface Property {
  /** Its input, as the schema alone describes it. */
  readonly input: Input;
  /** The JSON type of its value or of each entry, which an entry of `inputs` may show as another. */
  readonly takes: unknown;
  readonly isNullable: boolean;
  /** Whether the schema wants it to be there, if only as null or as an empty list. */
  readonly isNeeded: boolean;
  readonly hasDefault: boolean;
  /** Whether it is a password or a file, for which the row holds something else: a hash, or a path. */
  readonly isSecret: boolean;
  readonly properties?: readonly Property[];
}

/** Says why one property cannot be an input. The walk goes on, so that all are named at once. */
type Refuse = (path: string, why: string) => void;

interface Walk {
  readonly root: Row;
  /** The `$ref`s that lead here. */
  readonly above: readonly string[];
  readonly refuse: Refuse;
}

interface Narrowed {
  readonly schema: Row;
  readonly above: readonly string[];
  readonly isNullable: boolean;
  /** Whether it names the empty text, as `z.email().or(z.literal(''))` does. */
  readonly takesBlank?: boolean;
}

const FORMATS: Readonly<Record<string, InputType>> = {
  email: 'email',
  uri: 'url',
  date: 'date',
  'date-time': 'datetime',
  binary: 'file',
};

/** A schema with its reference followed and its `allOf` merged. Undefined where it leads back to itself. */
function resolved(
  node: unknown,
  { root, above }: Omit<Walk, 'refuse'>,
): { schema: Row; above: readonly string[] } | undefined {
  const { $ref, allOf, ...rest } = isRow(node) ? node : {};
  if (typeof $ref === 'string') {
    const steps = $ref
      .split('/')
      .slice(1)
      .map((step) => decodeURIComponent(step).replaceAll('~1', '/').replaceAll('~0', '~'));
    const target = steps.reduce<unknown>((at, step) => own(isRow(at) ? at : {}, step), root);
    const inner = above.includes($ref) ? undefined : resolved(target, { root, above: [...above, $ref] });
    return inner && { ...inner, schema: { ...inner.schema, ...rest } };
  }
  const parts = [rest, ...listOf(allOf).map((part) => resolved(part, { root, above })?.schema ?? {})];
  const properties = parts.flatMap((part) => (isRow(part.properties) ? Object.entries(part.properties) : []));
  const merged = properties.length > 0 && {
    properties: Object.fromEntries(properties),
    required: parts.flatMap((part) => listOf(part.required)),
  };
  return { schema: Object.assign({}, ...parts, merged), above };
}

/** The one type of all that some schemas take, if a field can hold it. */
function sharedType(schemas: readonly Row[]): string | undefined {
  const types = schemas.flatMap(({ type, enum: options }) =>
    Array.isArray(options) ? options.map((option) => typeof option) : type === 'integer' ? 'number' : type,
  );
  return ['string', 'number'].find((type) => types.length > 0 && types.every((each) => each === type));
}

/** One schema in place of a union with null, of constants or of one type. For any other union, why there is none. */
function narrowed(node: unknown, walk: Walk): Narrowed | string {
  const whole = resolved(node, walk);
  if (whole === undefined) return 'it contains itself, and a form has an end';
  const { anyOf, oneOf, ...schema } = whole.schema;
  const members = listOf(anyOf ?? oneOf).map((member) => narrowed(member, { ...walk, above: whole.above }));
  const [fault] = members.filter((member) => typeof member === 'string');
  if (fault) return fault;
  const all = members.filter((member) => typeof member !== 'string');
  const others = all.filter((member) => member.schema.type !== 'null');
  const constants = Object.hasOwn(schema, 'const') ? [schema.const] : listOf(schema.enum);
  const types = listOf(schema.type).filter((type) => type !== 'null');
  const isNullable =
    others.length < all.length ||
    others.some((member) => member.isNullable) ||
    constants.includes(null) ||
    listOf(schema.type).includes('null');
  if (others.length === 1)
    return { ...others[0], schema: { ...others[0]?.schema, ...schema }, above: others[0]?.above ?? [], isNullable };
  if (types.length > 1 || others.some((member) => member.schema.enum === undefined)) {
    const type = sharedType(others.map((member) => member.schema));
    if (type === undefined) return 'it is one of several types, and a field has one';
    const takesBlank = others.some((member) => member.takesBlank || listOf(member.schema.enum).includes(''));
    return { schema: { ...schema, type }, above: whole.above, isNullable, takesBlank };
  }
  const options = [...constants, ...others.flatMap((member) => listOf(member.schema.enum))].filter(isScalar);
  const isNull = schema.type === 'null' || (constants.length > 0 && options.length === 0);
  return {
    schema: { ...schema, type: isNull ? 'null' : types[0], enum: options.length > 0 ? options : undefined },
    above: whole.above,
    isNullable,
  };
}

/** JSON Schema finds a pattern anywhere in a text, and HTML matches it against the whole. */
function wholePattern(pattern: unknown): string | undefined {
  if (typeof pattern !== 'string') return undefined;
  const isAnchored = /^\^[^|]*[^\\]\$$/.test(pattern);
  return browserPattern(isAnchored ? pattern.slice(1, -1) : `[\\s\\S]*(?:${pattern})[\\s\\S]*`);
}

function boundOf(inclusive: unknown, exclusive: unknown, step: number): number | undefined {
  const bound = typeof exclusive === 'number' ? exclusive + (Number.isInteger(exclusive) ? step : 0) : inclusive;
  // Libraries bound every integer by what a double holds, which no form should show.
  return typeof bound === 'number' && Math.abs(bound) < Number.MAX_SAFE_INTEGER ? bound : undefined;
}

/** A `datetime` input gives its value in this spelling alone, which a schema that wants whole seconds would refuse. */
function takesTimestamps(pattern: unknown): boolean {
  const whole = wholePattern(pattern);
  return whole === undefined || matchesPattern(whole, '2027-03-04T09:30:00.000Z');
}

function valueRules(schema: Row): Omit<Input, 'name'> | undefined {
  const { type, format } = schema;
  if (Array.isArray(schema.enum)) return { type: 'select', suggest: schema.enum };
  if (type === 'boolean') return { type };
  if (type === 'number' || type === 'integer') {
    const step = Number(type === 'integer');
    const [min, max] = [
      boundOf(schema.minimum, schema.exclusiveMinimum, step),
      boundOf(schema.maximum, schema.exclusiveMaximum, -step),
    ];
    return type === 'integer' ? { type, min: min && Math.ceil(min), max: max && Math.floor(max) } : { type, min, max };
  }
  if (type !== 'string') return undefined;
  const known = format === 'date-time' && !takesTimestamps(schema.pattern) ? undefined : own(FORMATS, String(format));
  if (known && known !== 'email' && known !== 'url') return { type: known };
  const count = (value: unknown): number | undefined => (typeof value === 'number' ? value : undefined);
  return {
    type: known,
    minLength: count(schema.minLength),
    maxLength: count(schema.maxLength),
    pattern: known ? undefined : wholePattern(schema.pattern),
  };
}

function propertyOf(
  name: string,
  path: string,
  node: unknown,
  isNeeded: boolean,
  declared: Input | undefined,
  walk: Walk,
): Property | undefined {
  const refuse = (why: string): undefined => void walk.refuse(path, `${why}.`);
  if (!/^[^.\s]+$/.test(name)) return refuse('its name has a dot or a space. Rename it');
  const outer = narrowed(node, walk);
  if (typeof outer === 'string') return refuse(outer);
  const multiple = outer.schema.type === 'array' || undefined;
  const inner = multiple ? narrowed(outer.schema.items, { ...walk, above: outer.above }) : outer;
  if (typeof inner === 'string') return refuse(inner);
  if (multiple && (outer.schema.prefixItems || inner.schema.type === 'array'))
    return refuse('it is a tuple or a list of lists. Use a list of objects');
  const isGroup = inner.schema.type === 'object';
  const properties = isGroup
    ? propertiesOf(inner.schema, `${path}.`, declared?.inputs, { ...walk, above: inner.above })
    : undefined;
  const rules = isGroup ? {} : (valueRules(inner.schema) ?? (declared?.type && {}));
  if (!rules)
    return refuse(
      'JSON has no such type. Let the schema take text, as z.coerce.date() does, and give it a type in inputs',
    );
  const { title, description, default: value, minItems, maxItems } = outer.schema;
  const isShown =
    !isGroup &&
    [value].flat().every(isScalar) &&
    !/\{[\w.]+\}/.test(String(value)) &&
    rules.type !== 'date' &&
    rules.type !== 'datetime';
  const input = defined({
    name,
    prompt: typeof title === 'string' ? title : undefined,
    description: typeof description === 'string' ? description : undefined,
    ...rules,
    multiple,
    minItems: isNeeded && !outer.isNullable && typeof minItems === 'number' ? minItems : undefined,
    maxItems: typeof maxItems === 'number' ? maxItems : undefined,
    required: (isNeeded && !outer.isNullable && !multiple && !outer.takesBlank) || undefined,
    value: isShown ? formValue({ name }, value) : undefined,
  });
  const takes = inner.schema.type;
  return {
    input,
    takes,
    isNullable: outer.isNullable,
    isNeeded,
    hasDefault: value !== undefined,
    isSecret: isNeverFilled({ ...input, ...declared }),
    properties,
  };
}

function propertiesOf(schema: Row, prefix: string, declared: readonly Input[] = [], walk: Walk): Property[] {
  const entries = Object.entries(isRow(schema.properties) ? schema.properties : {});
  const isOpen = isRow(schema.additionalProperties) && Object.keys(schema.additionalProperties).length > 0;
  if (entries.length === 0 || isOpen || schema.patternProperties)
    walk.refuse(
      prefix.slice(0, -1),
      'its keys are not all known, and a form has a field for each. Use a list of objects.',
    );
  const names = entries.map(([name]) => name);
  for (const { name } of declared.filter((input) => !names.includes(input.name)))
    walk.refuse(
      prefix + name,
      `inputs has it and the schema does not, so it would be dropped. ${didYouMean(name, names)}`,
    );
  return entries.flatMap(
    ([name, node]) =>
      propertyOf(
        name,
        prefix + name,
        node,
        listOf(schema.required).includes(name),
        declared.find((input) => input.name === name),
        walk,
      ) ?? [],
  );
}

/** `declared` are the transition's own inputs, which add to those of the same names. */
export function deriveProperties(root: Row, declared: readonly Input[] | undefined, refuse: Refuse): Property[] {
  const top = narrowed(root, { root, above: ['#'], refuse });
  if (typeof top !== 'string' && top.schema.type === 'object')
    return propertiesOf(top.schema, '', declared, { root, above: top.above, refuse });
  refuse('', 'it must be of one object, whose properties are the inputs.');
  return [];
}
