// The rows of an answer, for formats that cannot refer to a kind: field by field, and as a sample.
import type { Design, Field, Kind, Row } from '../../transitions/model.js';
import { labelOf } from '../../transitions/phrases/catalogue.js';
import { dimensionsOf, nest, own } from '../../transitions/row.js';
import type { Operation, Surroundings } from './operation.js';
import { spelt } from './parameters.js';
import { explainField, typeOfField } from './rules-in-words.js';
import { BY_TYPE } from './sample-values.js';
import { showsResource } from './statuses.js';

/** The kind of the rows that an operation answers with, if it has any. */
export function answeredKind({ kind, returns, statuses }: Operation): Operation['kind'] {
  return returns !== 'file' && statuses.some(({ status }) => showsResource(status)) ? kind : undefined;
}

/**
 * Each field, and after one with a kind that kind's, under the names of the first row: `lines.0.price`. Kinds may
 * contain each other, so each is spelt out where it first comes, and only named after that.
 */
export function answerFields(operation: Operation, { kinds }: Design): Field[] {
  const top = answeredKind(operation);
  const seen = new Set([top?.name]);
  const fieldsOf = (kind: Kind | undefined, prefix: string): Field[] =>
    (kind?.fields ?? []).flatMap((field) => {
      const flat = { ...field, name: prefix + field.name, prompt: labelOf(field) };
      if (field.kind === undefined || seen.has(field.kind)) return [flat];
      seen.add(field.kind);
      return [flat, ...fieldsOf(own(kinds, field.kind), `${flat.name}.${'0.'.repeat(dimensionsOf(field))}`)];
    });
  return fieldsOf(top, '');
}

/** The same as lines of text. */
export function answerInWords(operation: Operation, { design, phrases }: Surroundings): string[] {
  const kind = answeredKind(operation);
  if (kind === undefined) return [];
  const lineOf = (field: Field): string =>
    `${field.name} (${typeOfField(field)}${field.required ? `, ${phrases['reference.required']}` : ''}): ${explainField(field, phrases)}`;
  const lead = phrases[`reference.${operation.returns ?? 'rows'}`];
  return [`${lead} ${kind.name}.`, ...answerFields(operation, design).map(lineOf)];
}

/** An answer in plain JSON, from the fields' examples and from values that are made up for their types. */
export function sampleAnswer(operation: Operation, { kinds }: Design): Row | Row[] | undefined {
  const top = answeredKind(operation);
  const seen = new Set([top?.name]);
  const inLists = (value: unknown, depth: number): unknown => (depth > 0 ? [inLists(value, depth - 1)] : value);
  const sampleOf = (field: Field, above: readonly string[]): unknown => {
    const { kind, type = 'json', example, multiple, required } = field;
    const depth = dimensionsOf(field);
    if (example !== undefined) return spelt(field, Array.isArray(example) ? example : inLists(example, depth));
    if (kind === undefined) return inLists(spelt(field, own(BY_TYPE, type) ?? 'Example'), depth);
    // A kind that has been shown comes again only where a row cannot do without it.
    if (above.includes(kind) || (seen.has(kind) && (multiple || !required))) return multiple ? [] : null;
    seen.add(kind);
    return inLists(rowOf(own(kinds, kind), [...above, kind]), depth);
  };
  const rowOf = (kind: Kind | undefined, above: readonly string[]): Row =>
    nest((kind?.fields ?? []).map((field) => [field.name, sampleOf(field, above)]));
  const row = top && rowOf(top, [top.name]);
  return row && (operation.likely === 'collection' ? [row] : row);
}
