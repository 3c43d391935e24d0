// A schema as an input. What no form can hold is taken out or becomes text, and the rest is derived as any schema is.
import { checkValue } from '../../inputs/rules.js';
import { deriveProperties, type Property } from '../../inputs/schema/derive.js';
import { createSandbox, timedMatcher } from '../../inputs/timed-pattern.js';
import type { Input, Row } from '../../model.js';
import { defined, isRow, isScalar, listOf } from '../../row.js';
import { completeTransition } from '../../transition.js';
import { browserPattern } from '../../values/pattern.js';
import type { Parameter } from '../api.js';
import type { Node } from '../source/node.js';
import type { Notes } from '../source/notes.js';
import type { Schema, Shape, Shapes } from './shape.js';

export type Derived = Pick<Parameter, 'at' | 'input' | 'isLoose' | 'isNeeded' | 'isNullable'>;

/** `said` are keywords that stand beside the schema, as a parameter's description does. */
export type Derive = (name: string, schema: Schema, isNeeded: boolean, said?: Row) => Derived;

/** Groups go no deeper, and one input has no more inside it. */
const MAX_GROUPS = 4;
const MAX_MEMBERS = 200;
/** Milliseconds for holding one default or example to its pattern. */
const PATTERN_TIME = 50;

const KEPT = ['title', 'description', 'default', 'enum', 'format', 'minLength', 'maxLength', 'minimum', 'maximum'];
const UNCHECKED = [
  ...['multipleOf', 'uniqueItems', 'contains', 'prefixItems', 'not', 'if', 'dependentRequired', 'dependentSchemas'],
  ...['dependencies', 'minProperties', 'maxProperties', 'propertyNames', 'patternProperties', '$dynamicRef'],
];
const FORMATS = ['email', 'uri', 'date', 'date-time', 'binary', 'password', 'int32', 'int64', 'float', 'double'];
/** What can be named inside a group: no index, no dot, and nothing that belongs to the library. */
const MEMBER_NAME = /^(?!_|\d+$)[^\s\p{Cc}".[\]]+$/u;

interface Walk {
  readonly shapes: Shapes;
  readonly notes: Notes;
  /** The objects around this one. */
  readonly above: readonly Shape[];
  readonly tally: { members: number; isLoose: boolean };
}

export function isOpen({ keywords: { additionalProperties: more, patternProperties } }: Shape): boolean {
  return Boolean(more) || patternProperties !== undefined;
}

/** The properties that a request may have. */
export function writable({ properties }: Shape, shapes: Shapes): [name: string, schema: Schema][] {
  return [...properties].filter(([, schema]) => shapes.of(schema).keywords.readOnly !== true);
}

export function noteUnchecked({ at, origin, keywords, isChoice }: Shape, notes: Notes): void {
  const place = origin?.at ?? at;
  for (const key of UNCHECKED) if (keywords[key]) notes.design(place, `The rule "${key}" is left out.`);
  if (isChoice) notes.design(place, 'A choice between objects becomes one object with the properties of all.');
}

function whyNoForm(shape: Shape, isEntry: boolean, { above, tally, shapes }: Walk): string | undefined {
  if (shape.isMixed) return 'a value of several types';
  if (shape.type === undefined || shape.type === 'null') return 'a value of no stated type';
  if (shape.type === 'array' && isEntry) return 'a list of lists';
  if (shape.type !== 'object') return undefined;
  if (above.includes(shape.origin ?? shape)) return 'an object that contains itself';
  if (above.length >= MAX_GROUPS) return `objects that are more than ${MAX_GROUPS} deep`;
  if (tally.members + shape.properties.size > MAX_MEMBERS) return `an object of more than ${MAX_MEMBERS} values`;
  return writable(shape, shapes).some(([name]) => MEMBER_NAME.test(name)) ? undefined : 'an object with any keys';
}

function groupOf(shape: Shape, walk: Walk): Row {
  const { shapes, notes, tally } = walk;
  const inside = { ...walk, above: [...walk.above, shape.origin ?? shape] };
  tally.members += shape.properties.size;
  shapes.spend(shape.at, shape.properties.size);
  if (isOpen(shape)) notes.design(shape.origin?.at ?? shape.at, 'Properties that are not listed are left out.');
  tally.isLoose ||= isOpen(shape);
  const properties = writable(shape, shapes).flatMap(([name, schema]) => {
    const member = shapes.of(schema);
    // A form drops a null, which this object cannot do without.
    tally.isLoose ||= !MEMBER_NAME.test(name) || (member.isNullable === true && shape.required.has(name));
    if (MEMBER_NAME.test(name)) return [[name, tidy(member, false, inside)]];
    return notes.design(member.at, `"${name}" is left out, since a group's input cannot have that name.`) ?? [];
  });
  return { properties: Object.fromEntries(properties), required: [...shape.required] };
}

function valueRules({ at, origin, type, keywords }: Shape, notes: Notes): Row {
  const { format, pattern, contentMediaType, contentEncoding, minimum, maximum } = keywords;
  const place = origin?.at ?? at;
  if (format !== undefined && !FORMATS.includes(String(format)))
    notes.design(place, `The format "${format}" is left out.`);
  const isSound = typeof pattern === 'string' && browserPattern(pattern) !== undefined;
  if (pattern !== undefined && !isSound) notes.lost(place, 'A pattern that JavaScript cannot compile is left out.');
  // OpenAPI 3.0 has a flag where 3.1 has the bound.
  const exclusive = (given: unknown, bound: unknown): unknown => (given === true ? bound : given);
  const [above, below] = [exclusive(keywords.exclusiveMinimum, minimum), exclusive(keywords.exclusiveMaximum, maximum)];
  if (type === 'number' && (typeof above === 'number' || typeof below === 'number'))
    notes.design(place, 'An exclusive bound of a number becomes an inclusive one.');
  return defined({
    format: contentMediaType === 'application/octet-stream' && contentEncoding === undefined ? 'binary' : format,
    pattern: isSound && format !== 'date-time' ? pattern : undefined,
    exclusiveMinimum: above,
    exclusiveMaximum: below,
  });
}

/** The same schema with no references, and with nothing that `deriveProperties` would refuse. */
function tidy(shape: Shape, isEntry: boolean, walk: Walk): Row {
  const { shapes, notes, tally } = walk;
  const { at, type, keywords, items } = shape;
  const kept = Object.fromEntries(KEPT.map((key) => [key, keywords[key]]));
  const example = keywords.example ?? listOf(keywords.examples)[0];
  const typed = (name: unknown): Row => ({ type: shape.isNullable ? [name, 'null'] : name, example });
  const why = whyNoForm(shape, isEntry, walk);
  if (why) {
    tally.isLoose = true;
    notes.design(at, `No input holds ${why}, so this one takes text.`);
    return { title: kept.title, description: kept.description, ...typed('string'), example: undefined };
  }
  noteUnchecked(shape, notes);
  if (type === 'object') return { ...kept, enum: undefined, ...typed(type), ...groupOf(shape, walk) };
  if (type !== 'array') return { ...kept, ...typed(type), ...valueRules(shape, notes) };
  const entry = tidy(shapes.of(items ?? { ...at, value: undefined }), true, walk);
  return {
    ...kept,
    enum: undefined,
    ...typed(type),
    minItems: keywords.minItems,
    maxItems: keywords.maxItems,
    items: entry,
  };
}

export function createDeriver(shapes: Shapes, notes: Notes): Derive {
  let sandbox: ReturnType<typeof createSandbox> | undefined;
  const made = (): ReturnType<typeof createSandbox> => {
    sandbox ??= createSandbox();
    return sandbox;
  };

  /** A default or an example, if its own input takes it. */
  function taken(input: Input, given: unknown, what: string, at: Node): Input['value'] {
    if (given === undefined || given === null || given === '') return undefined;
    const entries = [given].flat().map((entry) => (isScalar(entry) && !input.type ? String(entry) : entry));
    const [field = { name: '' }] = completeTransition({ name: '', inputs: [input] }).inputs;
    const listed = Array.isArray(field.suggest) ? field.suggest : undefined;
    const options = listed && new Map(listed.map((option) => [String(option.value), option]));
    const rules = { options, matches: timedMatcher(PATTERN_TIME, made) };
    const isTaken = entries.every((entry) => isScalar(entry) && 'value' in checkValue(field, entry, rules));
    if (isTaken && (input.multiple || entries.length === 1))
      return input.multiple ? entries.filter(isScalar) : entries.find(isScalar);
    return notes.design(at, `${what} that its own input refuses is left out.`);
  }

  /** Adds what `deriveProperties` has no use for. */
  function finished({ input, properties }: Property, schema: unknown, at: Node): Input {
    const outer = isRow(schema) ? schema : {};
    const inner = isRow(outer.items) ? outer.items : outer;
    const members = isRow(inner.properties) ? inner.properties : {};
    if (properties) return { ...input, inputs: properties.map((each) => finished(each, members[each.input.name], at)) };
    const typed = inner.format === 'password' && !input.type ? { ...input, type: 'password' as const } : input;
    const value = taken(typed, input.value, 'A default', at);
    return defined({ ...typed, value, example: taken(typed, outer.example, 'An example', at) });
  }

  return (name, schema, isNeeded, said = {}) => {
    const shape = shapes.of(schema);
    const { at } = shape;
    shapes.spend(at, 1);
    const tally = { members: 0, isLoose: false };
    const value = { ...tidy(shape, false, { shapes, notes, above: [], tally }), ...defined(said) };
    const form = { type: 'object', properties: { value }, required: isNeeded ? ['value'] : [] };
    const [property] = deriveProperties(form, undefined, (_, why) => notes.design(at, `This is left out: ${why}`));
    const input = { ...(property && finished(property, value, at)), name };
    return { at, input, isNeeded, isNullable: shape.isNullable, isLoose: tally.isLoose || property === undefined };
  };
}
