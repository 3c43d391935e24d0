// ALPS: the service's vocabulary and its transitions, with no word of URLs or HTTP.
import type { Design, Field, Row, Verb } from '../transitions/model.js';
import { labelOf, say } from '../transitions/phrases/catalogue.js';
import { encodeValue } from '../transitions/template.js';
import type { DescribeContext } from './context.js';
import { jsonText } from './notation/json-schema.js';
import { uniqueNames } from './notation/unique-names.js';
import type { Operation } from './outline/operation.js';
import { outlineOf } from './outline/outline.js';
import type { Parameter } from './outline/parameters.js';
import { remarksOnField, rulesOf, sentences, typeOfField } from './outline/rules-in-words.js';

// PATCH is not idempotent (RFC 5789, section 2).
const TYPES: Readonly<Record<Verb, string>> = {
  read: 'safe',
  append: 'unsafe',
  replace: 'idempotent',
  diff: 'unsafe',
  remove: 'idempotent',
};

/** Paging is a matter of URLs. */
const PAGING = ['_limit', '_offset', '_cursor'];

function docOf(text: string | undefined): Row | undefined {
  return text ? { format: 'text', value: text } : undefined;
}

export function describe(given: Design, context: DescribeContext): string {
  const { design, operations, outside, phrases, title, base, isServed } = outlineOf(given, context);
  const all = [...operations, ...outside];
  const kinds = Object.entries(design.kinds ?? {});
  // An id is unique in the document and safe in a fragment. `name` has what representations use.
  const idFor = uniqueNames((name) => encodeValue(name).replaceAll('%', '_'));
  const transitionIds = new Map(all.map(({ name }) => [name, idFor(name)]));
  const kindIds = new Map(kinds.map(([name]) => [name, idFor(name)]));

  const semantic = (parent: string | undefined, field: Pick<Field, 'name' | 'prompt'>, doc: string | undefined) => ({
    id: idFor(`${parent}.${field.name}`),
    name: field.name,
    type: 'semantic',
    title: labelOf(field),
    doc: docOf(doc),
  });
  const inputOf = (parent: string, input: Parameter): Row => ({
    ...semantic(parent, input, sentences([input.description, ...rulesOf(input, phrases)])),
    descriptor: input.inputs?.map((member) => inputOf(`${parent}.${input.name}`, member)),
  });
  const listRule = (field: Field): string | undefined =>
    field.multiple ? say(phrases['reference.type'], { type: typeOfField(field) }) : undefined;
  const fieldOf = (parent: string, field: Field): Row => ({
    ...semantic(parent, field, sentences([remarksOnField(field, phrases), listRule(field)])),
    descriptor: field.kind === undefined ? undefined : [{ href: `#${kindIds.get(field.kind)}` }],
  });
  const transition = ({ name, action, kind, parameters, description, title }: Operation): Row => ({
    id: transitionIds.get(name),
    name,
    type: TYPES[action.action],
    title,
    doc: docOf(description),
    // A descriptor has one relation, not a list.
    rel: action.rel?.[0],
    tag: action.target || undefined,
    rt: kind && action.action !== 'remove' && action.returns !== 'file' ? `#${kindIds.get(kind.name)}` : undefined,
    descriptor: parameters.filter((parameter) => !PAGING.includes(parameter.name)).map((input) => inputOf(name, input)),
  });
  const states = kinds.map(([name, kind]) => ({
    id: kindIds.get(name),
    name,
    type: 'semantic',
    title: labelOf({ name, prompt: kind.prompt }),
    doc: docOf(kind.description),
    descriptor: [
      ...kind.fields.map((field) => fieldOf(name, field)),
      ...all.filter((one) => one.kind?.name === name).map((one) => ({ href: `#${transitionIds.get(one.name)}` })),
    ],
  }));

  return jsonText({
    alps: {
      version: '1.0',
      title,
      doc: docOf(design.description),
      link: isServed
        ? [
            { rel: 'self', href: `${base}/_description?_format=alps` },
            { rel: 'help', href: `${base}/_description?_format=html` },
          ]
        : undefined,
      descriptor: [...states, ...all.map(transition)],
    },
  });
}
