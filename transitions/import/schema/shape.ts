// What a JSON Schema allows, one level deep: its references followed, and `allOf`, `anyOf` and `oneOf` folded in.
import type { Row } from '../../model.js';
import { defined, isRow, isScalar, listOf } from '../../row.js';
import { MAX_DEPTH } from '../../syntax/source.js';
import { MAX_PROPERTIES } from '../source/limits.js';
import { child, type Node, textAt } from '../source/node.js';
import { type Notes, refusal } from '../source/notes.js';
import type { References } from '../source/references.js';

/** A schema in the description, or several that all hold, or of which one holds. */
export type Schema = Node | { readonly at: Node; readonly isAll: boolean; readonly members: readonly Schema[] };

export interface Shape {
  readonly at: Node;
  /** The schema that it only refers to, whose name and identity it has. */
  readonly origin?: Shape;
  readonly name?: string;
  /** Absent if it may be anything. */
  readonly type?: string;
  readonly isMixed?: boolean;
  readonly isNullable?: boolean;
  /** It is one of several objects, and has the properties of all. */
  readonly isChoice?: boolean;
  readonly keywords: Row;
  readonly properties: ReadonlyMap<string, Schema>;
  readonly required: ReadonlySet<string>;
  readonly items?: Schema;
}

export interface Shapes {
  of(schema: Schema): Shape;
  /** Counts work against the limit. */
  spend(at: Node, count: number): void;
}

const TYPES = ['string', 'number', 'integer', 'boolean', 'array', 'object'];
const FLAGS = ['readOnly', 'writeOnly'];
const FOLDED = ['$ref', 'allOf', 'anyOf', 'oneOf', 'type', 'nullable', 'properties', 'required', 'items', 'const'];

const placeOf = (schema: Schema): Node => ('members' in schema ? schema.at : schema);
const distinct = <T>(values: readonly (T | undefined)[]): T[] =>
  [...new Set(values)].filter((value) => value !== undefined);
const blank = (at: Node): Shape => ({ at, keywords: {}, properties: new Map(), required: new Set() });

function combined(schemas: readonly (Schema | undefined)[], isAll: boolean): Schema | undefined {
  const members = distinct(schemas);
  const [first] = members;
  return first && members.length > 1 ? { at: placeOf(first), isAll, members } : first;
}

function partsOf(shapes: readonly Shape[], isAll: boolean): Pick<Shape, 'properties' | 'items'> {
  const byName = new Map<string, Schema[]>();
  for (const [name, schema] of shapes.flatMap(({ properties }) => [...properties]))
    byName.set(name, [...(byName.get(name) ?? []), schema]);
  const properties = new Map<string, Schema>();
  for (const [name, schemas] of byName) {
    const schema = combined(schemas, isAll);
    if (schema) properties.set(name, schema);
  }
  const items = shapes.map((shape) => shape.items);
  return { properties, items: combined(items, isAll) };
}

function typeAmong(given: readonly unknown[]): Pick<Shape, 'type' | 'isMixed'> {
  const types = distinct(given.map((type) => (type === 'integer' && given.includes('number') ? 'number' : type)));
  return types.length > 1 ? { isMixed: true } : { type: types[0] === undefined ? undefined : String(types[0]) };
}

/** Many files have their bounds and flags in quotes. */
function keywordAt(at: Node, key: string, notes: Notes): unknown {
  const node = child(at, key);
  const { value } = node;
  if (FLAGS.includes(key)) return value === 'true' || value === true;
  if (!/^(?:min|max)(?:imum|Length|Items)$/.test(key) || typeof value === 'number') return value;
  const isNumber = typeof value === 'string' && /^-?\d+(?:\.\d+)?$/.test(value);
  return isNumber ? Number(value) : notes.fault(node, `"${key}" must be a number, so it is left out.`);
}

/** What a schema says by itself. */
function ownShape(at: Node, notes: Notes): Shape {
  const schema = isRow(at.value) ? at.value : {};
  if (!isRow(at.value) && typeof (at.value ?? true) !== 'boolean') notes.fault(at, 'A schema must be an object.');
  const options = Object.hasOwn(schema, 'const') ? [schema.const] : Array.isArray(schema.enum) ? schema.enum : [];
  const declared = listOf(schema.type).map((type) => type ?? 'null');
  const types = declared.filter((type) => type !== 'null' && type !== 'any');
  const unknown = types.find((type) => !TYPES.includes(String(type)));
  if (unknown !== undefined) notes.fault(child(at, 'type'), `JSON Schema has no type "${unknown}".`);
  const members = notes.members(child(at, 'properties'));
  const items = schema.items === undefined || Array.isArray(schema.items) ? undefined : child(at, 'items');
  const values = options.filter(isScalar);
  const implied = schema.properties ? ['object'] : items ? ['array'] : values.map((value) => typeof value);
  const isNullable = textAt(at, 'nullable') === 'true' || declared.includes('null') || options.includes(null);
  const isOnlyNull = types.length + values.length === 0 && (declared.includes('null') || options.includes(null));
  const keywords = Object.fromEntries(
    Object.keys(defined(schema))
      .filter((key) => !FOLDED.includes(key))
      .map((key) => [key, keywordAt(at, key, notes)]),
  );
  return {
    at,
    ...(unknown === undefined && typeAmong(isOnlyNull ? ['null'] : types.length > 0 ? types : implied)),
    isNullable,
    keywords: defined({ ...keywords, enum: values.length > 0 ? values : undefined }),
    properties: new Map(members),
    // In draft 3, which RestDoc is as old as, a property says so itself.
    required: new Set([
      ...(Array.isArray(schema.required) ? schema.required.map(String) : []),
      ...members.filter(([, member]) => child(member, 'required').value === true).map(([name]) => name),
    ]),
    items,
  };
}

/** Where two give the same keyword, the later wins. */
function allOf(at: Node, shapes: readonly Shape[]): Shape {
  const types = distinct(shapes.map(({ type }) => type));
  const type = types.includes('integer') ? 'integer' : types[0];
  const telling = shapes.filter((shape) => shape.type !== undefined || shape.properties.size > 0);
  const origin = telling.length === 1 && telling[0]?.at !== at ? (telling[0]?.origin ?? telling[0]) : undefined;
  return {
    at,
    origin,
    name: origin?.name,
    type,
    isMixed: type === undefined && shapes.some(({ isMixed }) => isMixed),
    isNullable: shapes.some(({ isNullable }) => isNullable),
    isChoice: shapes.some(({ isChoice }) => isChoice),
    keywords: Object.fromEntries(shapes.flatMap(({ keywords }) => Object.entries(keywords))),
    required: new Set(shapes.flatMap(({ required }) => [...required])),
    ...partsOf(shapes, true),
  };
}

/** Only what all the members say still holds. */
function anyOf(at: Node, all: readonly Shape[]): Shape {
  const shapes = all.filter(({ type }) => type !== 'null');
  const isNullable = all.some((shape) => shape.isNullable);
  const [first = blank(at), ...others] = shapes;
  if (others.length === 0) return { ...first, origin: first.origin ?? first, isNullable };
  const shared = Object.entries(first.keywords).filter(([key, value]) =>
    others.every(({ keywords }) => keywords[key] === value),
  );
  const isListed = shapes.every(({ keywords }) => keywords.enum !== undefined);
  const options = isListed ? distinct(shapes.flatMap(({ keywords }) => listOf(keywords.enum))) : undefined;
  return {
    at,
    ...(shapes.some(({ isMixed }) => isMixed) ? { isMixed: true } : typeAmong(shapes.map(({ type }) => type))),
    isNullable,
    isChoice: shapes.some(({ properties, required }) => properties.size + required.size > 0),
    keywords: defined({ ...Object.fromEntries(shared), enum: options }),
    required: new Set([...first.required].filter((name) => others.every(({ required }) => required.has(name)))),
    ...partsOf(shapes, false),
  };
}

export function createShapes({ target, follow }: References, notes: Notes): Shapes {
  const known = new Map<unknown, Shape>();
  let [depth, spent] = [0, 0];

  function spend(at: Node, count: number): void {
    spent += count;
    if (spent > MAX_PROPERTIES)
      throw refusal(at, `With its references followed, a description may have at most ${MAX_PROPERTIES} properties.`);
  }

  function referred(at: Node): Shape[] {
    const found = textAt(at, '$ref') !== undefined && follow(at) && target(child(at, '$ref'));
    return found ? [of(found)] : [];
  }

  function folded(at: Node, own: Shape): Shape {
    const [all = [], ...choices] = ['allOf', 'anyOf', 'oneOf'].map((key) => notes.entries(child(at, key)).map(of));
    const chosen = choices.filter((members) => members.length > 0).map((members) => anyOf(at, members));
    const others = [...referred(at), ...all, ...chosen];
    const shape = others.length > 0 ? allOf(at, [...others, own]) : own;
    const [list, key] = at.path.slice(-2);
    const isNamed = ['schemas', '$defs', 'definitions'].includes(String(list)) || at.path.length === 1;
    const file = at.path.length === 0 ? at.part.url?.replace(/^.*\/|\.\w+$/g, '') : undefined;
    return { ...shape, name: shape.name ?? (isNamed ? String(key ?? list) : file) };
  }

  function of(schema: Schema): Shape {
    const at = placeOf(schema);
    const key = 'members' in schema ? schema : isRow(schema.value) && schema.value;
    if (!key) return ownShape(at, notes);
    const ready = known.get(key);
    if (ready) return ready;
    if (++depth > MAX_DEPTH) throw refusal(at, `This schema is made of others more than ${MAX_DEPTH} levels deep.`);
    // A schema that is part of itself, as a base that lists its variants is, counts there for what it says alone.
    const own = 'members' in schema ? blank(at) : ownShape(at, notes);
    known.set(key, own);
    const shape =
      'members' in schema ? (schema.isAll ? allOf : anyOf)(at, distinct(schema.members.map(of))) : folded(at, own);
    depth--;
    spend(at, 1 + shape.properties.size);
    known.set(key, shape);
    return shape;
  }

  return { of, spend };
}
