// The rules for what we add to WeSTL: kinds, constraints, and what is stated for descriptions.

import { FIELD_TYPES } from '../../model.js';
import type { DOCUMENTED_KEYS, FIELD_KEYS, KIND_KEYS } from '../keys.js';
import {
  anyObject,
  anything,
  arrayOf,
  flag,
  number,
  object,
  type Rule,
  recordOf,
  scalar,
  text,
  word,
} from './shapes.js';

const headers = arrayOf(
  object({ required: ['name'], keys: { name: text, description: text, required: flag, example: text } }),
);

export const DOCUMENTED = {
  authentication: flag,
  statuses: recordOf(text),
  requestHeaders: headers,
  responseHeaders: headers,
  formats: arrayOf(text),
} satisfies Record<(typeof DOCUMENTED_KEYS)[number], Rule>;

export const example = object({ keys: { description: text, params: recordOf(scalar), input: anyObject } });

export const constraint: Rule = object({
  required: ['sense'],
  keys: {
    sense: word(['mandatory', 'optional']),
    field: text,
    exclusive: flag,
    constraints: arrayOf((value, path) => constraint(value, path)),
  },
});

const field = object({
  required: ['name'],
  keys: {
    name: text,
    prompt: text,
    description: text,
    type: word(FIELD_TYPES),
    scale: number,
    currency: text,
    kind: text,
    multiple: flag,
    dimensions: number,
    required: flag,
    link: text,
    list: text,
    text,
    show: word(['always', 'detail', 'never']),
    example: anything,
  } satisfies Record<(typeof FIELD_KEYS)[number], Rule>,
});

export const kind = object({
  required: ['fields'],
  keys: { prompt: text, description: text, id: text, title: text, fields: arrayOf(field) } satisfies Record<
    (typeof KIND_KEYS)[number],
    Rule
  >,
});
