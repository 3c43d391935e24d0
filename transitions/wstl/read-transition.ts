// Reads the actions and inputs of anybody's WeSTL. What is malformed is left out; the linter is the one to object.
import type { Action, ActionInput } from '../document.js';
import {
  ALSO_TAKEN,
  type Constraint,
  type Documented,
  type Example,
  FIELD_TYPES,
  type Field,
  type Header,
  INPUT_TYPES,
  type Input,
  type Kind,
  type Row,
  type Scalar,
  type Suggestion,
  type Transition,
} from '../model.js';
import { defined, isRow, isScalar } from '../row.js';
import { isAcceptList } from '../values/accept.js';
import { ACTION_KEYS, allKeys, EXTENSION, INPUT_KEYS, isTheirs, LATER_KEYS } from './keys.js';

export const asText = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
export const asNumber = (value: unknown): number | undefined => (typeof value === 'number' ? value : undefined);
export const asRow = (value: unknown): Row | undefined => (isRow(value) ? value : undefined);
export const asRows = (value: unknown): Row[] | undefined => (Array.isArray(value) ? value.filter(isRow) : undefined);
export const oneOf = <T>(known: readonly T[], value: unknown): T | undefined => known.find((entry) => entry === value);
export const asTexts = (value: unknown): string[] | undefined =>
  Array.isArray(value) ? value.filter((entry) => typeof entry === 'string') : undefined;
export const asFlag = (value: unknown): boolean | undefined => (typeof value === 'boolean' ? value : undefined);

/** A whole URL or a path, which a word such as "no" is not. */
export const asReference = (value: unknown): string | undefined =>
  typeof value === 'string' && /^(?:https?:\/)?\//i.test(value) ? value : undefined;

/** The entries of an object that a test accepts. */
export function entriesWhere<T>(
  value: unknown,
  read: (entry: unknown) => T | undefined,
): Record<string, T> | undefined {
  if (!isRow(value)) return undefined;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, entry]) => {
      const kept = read(entry);
      return kept === undefined ? [] : [[key, kept]];
    }),
  );
}

/** An object's known properties, whether flat or under our key, and everybody else's apart. */
export function unfold(
  source: Row,
  known: readonly string[],
  later: readonly string[] = [],
): { flat: Row; extensions: Row | undefined } {
  const foreign = Object.entries(source).filter(
    ([key, value]) => key !== EXTENSION && (!known.includes(key) || isTheirs(key, value, later)),
  );
  return {
    flat: { ...source, ...asRow(source[EXTENSION]) },
    extensions: foreign.length > 0 ? Object.fromEntries(foreign) : undefined,
  };
}

function namedRows(value: unknown): (Row & { name: string })[] | undefined {
  return asRows(value)?.filter((row): row is Row & { name: string } => typeof row.name === 'string');
}

function asValue(value: unknown): Input['value'] {
  if (Array.isArray(value)) return value.filter(isScalar);
  return isScalar(value) ? value : undefined;
}

function readSuggest(suggest: unknown): Input['suggest'] {
  if (Array.isArray(suggest)) {
    return suggest.flatMap((entry): Suggestion[] => {
      if (isScalar(entry)) return [{ value: entry }];
      if (!isRow(entry)) return [];
      return [
        defined({
          value: isScalar(entry.value) ? entry.value : undefined,
          text: isScalar(entry.text) ? String(entry.text) : undefined,
        }),
      ];
    });
  }
  const [related, value, text] = ['related', 'value', 'text'].map((key) => asText(asRow(suggest)?.[key]));
  return related && value && text ? { related, value, text } : undefined;
}

function readInput(source: Row & { name: string }): Input & Pick<ActionInput, 'partial' | 'options' | 'rows'> {
  const { flat, extensions } = unfold(source, [...INPUT_KEYS.wstl, ...INPUT_KEYS.ours], LATER_KEYS.input);
  const ours = asRow(source[EXTENSION]);
  return defined({
    name: source.name,
    prompt: asText(flat.prompt),
    description: asText(flat.description),
    type: oneOf(INPUT_TYPES, flat.type),
    value: asValue(flat.value),
    required: asFlag(flat.required),
    readOnly: asFlag(flat.readOnly),
    pattern: asText(flat.pattern),
    min: asNumber(flat.min) ?? asText(flat.min),
    max: asNumber(flat.max) ?? asText(flat.max),
    minLength: asNumber(flat.minLength),
    maxLength: asNumber(flat.maxLength),
    accept: isAcceptList(ours?.accept) ? ours.accept : undefined,
    multiple: asFlag(flat.multiple),
    minItems: asNumber(flat.minItems),
    maxItems: asNumber(flat.maxItems),
    scale: asNumber(flat.scale),
    currency: asText(flat.currency),
    alsoTakes: ALSO_TAKEN.find((each) => each === flat.alsoTakes),
    inputs: namedRows(flat.inputs)?.map(readInput),
    constraints: readConstraints(flat.constraints),
    suggest: readSuggest(flat.suggest),
    example: asValue(flat.example),
    partial: asFlag(flat.partial),
    options: asText(ours?.options),
    rows: asRows(ours?.rows),
    extensions,
  });
}

function readConstraints(value: unknown): Constraint[] | undefined {
  return asRows(value)?.map((entry) => {
    const sense = entry.sense === 'mandatory' ? 'mandatory' : 'optional';
    if (typeof entry.field === 'string') return { sense, field: entry.field };
    return defined({
      sense,
      exclusive: asFlag(entry.exclusive),
      constraints: readConstraints(entry.constraints) ?? [],
    });
  });
}

function readHeaders(value: unknown): Header[] | undefined {
  return namedRows(value)?.map(({ name, description, required, example }) =>
    defined({ name, description: asText(description), required: asFlag(required), example: asText(example) }),
  );
}

function readExample({ description, params, input }: Row): Example {
  const scalar = (value: unknown): Scalar | undefined => (isScalar(value) ? value : undefined);
  return defined({ description: asText(description), params: entriesWhere(params, scalar), input: asRow(input) });
}

export function readDocumented(flat: Row): Documented {
  return {
    description: asText(flat.description),
    authentication: asFlag(flat.authentication),
    statuses: entriesWhere(flat.statuses, asText),
    requestHeaders: readHeaders(flat.requestHeaders),
    responseHeaders: readHeaders(flat.responseHeaders),
    formats: asTexts(asRow(flat[EXTENSION])?.formats),
  };
}

export function readKind(value: unknown): Kind | undefined {
  if (!isRow(value)) return undefined;
  const fields = (namedRows(value.fields) ?? []).map(
    (field): Field =>
      defined({
        name: field.name,
        prompt: asText(field.prompt),
        description: asText(field.description),
        type: oneOf(FIELD_TYPES, field.type),
        scale: asNumber(field.scale),
        currency: asText(field.currency),
        kind: asText(field.kind),
        multiple: asFlag(field.multiple),
        dimensions: asNumber(field.dimensions),
        required: asFlag(field.required),
        link: asText(field.link),
        list: asText(field.list),
        text: asText(field.text),
        show: oneOf(['always', 'detail', 'never'] as const, field.show),
        example: field.example,
      }),
  );
  const [prompt, description, id, title] = ['prompt', 'description', 'id', 'title'].map((key) => asText(value[key]));
  return defined({ prompt, description, id, title, fields });
}

/** The named entries of an `actions` array, as they were written. */
export function readTransitions(actions: unknown): (Transition & Pick<Action, 'template' | 'version'>)[] {
  return (namedRows(actions) ?? []).map((source) => {
    const { flat, extensions } = unfold(source, allKeys(ACTION_KEYS), LATER_KEYS.action);
    const rel = typeof flat.rel === 'string' ? flat.rel.split(/\s+/) : flat.rel;
    return defined({
      name: source.name,
      href: asText(flat.href) || undefined,
      template: asText(flat.template),
      action: oneOf(['read', 'append', 'replace', 'update', 'diff', 'remove'] as const, flat.action),
      type: oneOf(['safe', 'unsafe'] as const, flat.type),
      prompt: asText(flat.prompt),
      target: asText(flat.target),
      rel: Array.isArray(rel) ? rel.filter((entry) => typeof entry === 'string' && entry !== '') : undefined,
      kind: asText(flat.kind),
      inputs: namedRows(flat.inputs)?.map(readInput),
      constraints: readConstraints(flat.constraints),
      params: namedRows(flat.params)?.map(readInput),
      paging: oneOf(['offset', 'cursor', 'both'] as const, flat.paging),
      returns: oneOf(['collection', 'resource', 'file'] as const, flat.returns),
      sort: asTexts(flat.sort),
      export: asFlag(flat.export),
      bulk: asFlag(flat.bulk) ?? asReference(flat.bulk),
      once: asFlag(flat.once),
      done: asText(flat.done),
      examples: asRows(flat.examples)?.map(readExample),
      version: asText(flat.version),
      ...readDocumented(flat),
      extensions,
    });
  });
}
