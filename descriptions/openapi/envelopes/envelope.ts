// What an envelope is: the schemas of one format, around the rows of one kind.
import { objectOf, type Schema, TEXT } from '../../notation/json-schema.js';
import { fieldsSchema } from '../../notation/kind-schema.js';
import type { Rows } from '../components.js';

export interface Envelope {
  collection(rows: Rows): Schema;
  resource(rows: Rows): Schema;
  /** What sets a page with no data apart from other resources. */
  readonly empty: Schema;
  /** Its own error shape. */
  readonly problem?: Schema;
  /** A request body in its own shape, given the schema of the plain values. */
  request?(values: Schema, rows: Rows): Schema;
}

export const URL_TEXT: Schema = { type: 'string', format: 'uri-reference' };
export const COUNT: Schema = { type: 'integer', minimum: 0 };
export const OBJECT: Schema = { type: 'object' };
export const METHOD: Schema = { enum: ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] };
/** An input of a form. Each format has its own words for the rest. */
export const INPUT: Schema = objectOf({ name: TEXT }, ['name']);

export function mapOf(values: Schema): Schema {
  return { type: 'object', additionalProperties: values };
}

/** A row without those of its fields whose names the format has taken, which travel elsewhere. */
export function rowWithout(rows: Rows, isTaken: (name: string) => boolean): Schema {
  const fields = rows.kind?.fields ?? [];
  const kept = fields.filter(({ name }) => !isTaken(name.split('.', 1).join('')));
  return kept.length === fields.length ? rows.schema : fieldsSchema(kept, rows);
}

/** The type of rows. A format respells the name of a kind that is not plain. */
export function typeOf({ kind }: Rows): Schema {
  return kind && /^[a-z][a-z\d]*(?:[-_][a-z\d]+)*$/i.test(kind.name) ? { ...TEXT, const: kind.name } : TEXT;
}
