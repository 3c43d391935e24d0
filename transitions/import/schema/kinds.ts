// The schemas of answers as kinds of rows.
import type { Field, Kind } from '../../model.js';
import { defined, isScalar, listOf, own } from '../../row.js';
import { asText } from '../../wstl/read-transition.js';
import type { Answer } from '../api.js';
import { camelCase, namer } from '../names.js';
import type { Notes } from '../source/notes.js';
import type { Schema, Shape, Shapes } from './shape.js';

export interface Kinds {
  /** What a JSON answer holds. `hint` names a kind that has no name, and `mayWrap` lets an object stand for its list. */
  answerOf(schema: Schema, hint: string, mayWrap: boolean): Answer;
  /** All that the answers have named, and those inside them. */
  all(): Record<string, Kind>;
}

const TEXT_TYPES: Readonly<Record<string, Field['type']>> = {
  date: 'date',
  'date-time': 'datetime',
  email: 'email',
  uri: 'url',
};
const RULES = ['enum', 'pattern', 'minimum', 'maximum', 'minLength', 'maxLength', 'minItems', 'maxItems'];

const isObject = (shape: Shape | undefined): shape is Shape & { type: 'object' } =>
  shape?.type === 'object' && shape.properties.size > 0;

export function createKinds(shapes: Shapes, notes: Notes): Kinds {
  const names = new Map<Shape, string>();
  const alike = new Map<string, string>();
  const unique = namer();
  const entryOf = ({ type, items }: Shape): Shape | undefined =>
    type === 'array' && items ? shapes.of(items) : undefined;

  function nameOf(given: Shape, hint: string): string {
    const shape = given.origin ?? given;
    const known = names.get(shape);
    if (known !== undefined) return known;
    const wanted = camelCase(given.name ?? asText(shape.keywords.title) ?? hint) || 'row';
    // A schema is often written out again wherever it is used.
    const print = JSON.stringify([wanted, Array.from(shape.properties, ([key, one]) => [key, shapes.of(one).type])]);
    const name = alike.get(print) ?? unique(wanted);
    if (!alike.has(print)) names.set(shape, name);
    alike.set(print, name);
    return name;
  }

  function fieldOf(name: string, shape: Shape, isRequired: boolean): Field {
    const multiple = shape.type === 'array' || undefined;
    const one = multiple ? entryOf(shape) : shape;
    const { title, description, example = listOf(shape.keywords.examples)[0] } = shape.keywords;
    if (RULES.some((rule) => one?.keywords[rule] !== undefined))
      notes.design(shape.at, "The rules on an answer's field are left out.");
    const plain = (['number', 'integer', 'boolean'] as const).find((type) => type === one?.type);
    const text = one?.type === 'string' ? (own(TEXT_TYPES, String(one.keywords.format)) ?? 'text') : undefined;
    return defined({
      name,
      prompt: isObject(shape) ? undefined : asText(title),
      description: asText(description),
      ...(isObject(one) ? { kind: nameOf(one, name) } : { type: plain ?? text ?? 'json' }),
      multiple,
      required: (isRequired && !shape.isNullable) || undefined,
      example: [example].flat().every(isScalar) ? example : undefined,
    });
  }

  function kindOf({ keywords, properties, required, isChoice, at }: Shape): Kind {
    if (isChoice) notes.design(at, 'A choice between objects becomes one object with the properties of all.');
    const fields = [...properties].flatMap(([name, schema]) => {
      const shape = shapes.of(schema);
      return shape.keywords.writeOnly === true ? [] : fieldOf(name, shape, required.has(name));
    });
    const title = ['title', 'name'].find((name) =>
      fields.some((field) => field.name === name && field.type === 'text'),
    );
    return defined({ prompt: asText(keywords.title), description: asText(keywords.description), title, fields });
  }

  /** An object that is no row itself, and holds one list of rows. */
  function wrapped({ properties }: Shape): [key: string, row: Shape] | undefined {
    const lists = [...properties].flatMap(([key, schema]): [string, Shape][] => {
      const entry = entryOf(shapes.of(schema));
      return isObject(entry) && !/^_?(?:errors|links|included|messages|warnings)$/.test(key) ? [[key, entry]] : [];
    });
    return lists.length === 1 && !['id', 'name', 'title'].some((key) => properties.has(key)) ? lists[0] : undefined;
  }

  return {
    answerOf(schema, hint, mayWrap) {
      const shape = shapes.of(schema);
      const entry = entryOf(shape);
      if (isObject(entry)) return { kind: nameOf(entry, hint), returns: 'collection' };
      if (!isObject(shape)) {
        if (shape.type !== undefined || shape.isMixed)
          notes.design(shape.at, 'The schema of an answer that is not made of rows is left out.');
        return shape.type === 'array' ? { returns: 'collection' } : {};
      }
      const [rowsAt, row] = (mayWrap && wrapped(shape)) || [];
      if (row === undefined) return { kind: nameOf(shape, hint), returns: 'resource' };
      notes.design(shape.at, `The list in "${rowsAt}" becomes the answer, and the object around it is left out.`);
      return { kind: nameOf(row, hint), returns: 'collection', rowsAt };
    },
    all() {
      const kinds: [string, Kind][] = [];
      // The map grows while it is walked.
      for (const [shape, name] of names) kinds.push([name, kindOf(shape)]);
      return Object.fromEntries(kinds);
    },
  };
}
