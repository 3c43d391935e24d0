// The named schemas of an OpenAPI document, each entered when it is first referred to.
import type { Design, Kind } from '../../transitions/model.js';
import type { Phrases } from '../../transitions/phrases/catalogue.js';
import { own } from '../../transitions/row.js';
import type { Schema } from '../notation/json-schema.js';
import { type KindContext, kindSchema } from '../notation/kind-schema.js';
import { typeName, uniqueNames } from '../notation/unique-names.js';

/** Gives a reference to the schema of that name. */
export type Define = (name: string, make: () => Schema) => Schema;

/** The rows of an answer. */
export interface Rows extends KindContext {
  /** Absent where they may be anything. */
  readonly kind: (Kind & { readonly name: string }) | undefined;
  /** The start of the names of their schemas. */
  readonly name: string;
  /** One row's plain data. */
  readonly schema: Schema;
  readonly define: Define;
}

export interface Components {
  readonly schemas: ReadonlyMap<string, Schema>;
  readonly define: Define;
  rowsOf(kind: Rows['kind']): Rows;
  /** As `define`, for the JSON body of the named operation. */
  readonly inputOf: Define;
}

export function createComponents(
  { kinds = {} }: Design,
  operations: readonly { name: string }[],
  phrases: Phrases,
): Components {
  const schemas = new Map<string, Schema>();
  const define: Define = (name, make) => {
    // The name is taken first, since a kind may lead back to itself.
    if (!schemas.has(name)) schemas.set(name, {}).set(name, make());
    return { $ref: `#/components/schemas/${name}` };
  };
  // Every other schema has a dot in its name, so a kind cannot take it.
  const nameFor = uniqueNames(typeName, ['Any', 'Problem']);
  const names = new Map(Object.keys(kinds).map((name) => [name, nameFor(name)]));
  const inputNameFor = uniqueNames(typeName);
  const inputNames = new Map(operations.map(({ name }) => [name, inputNameFor(name)]));
  const refer = (name: string): Schema => {
    const kind = own(kinds, name);
    return rowsOf(kind && { ...kind, name }).schema;
  };
  const rowsOf = (kind: Rows['kind']): Rows => {
    const name = (kind && names.get(kind.name)) ?? 'Any';
    const schema = kind
      ? define(name, () => kindSchema(kind, { phrases, refer }))
      : { type: 'object', additionalProperties: true };
    return { kind, name, define, schema, phrases, refer };
  };
  return { schemas, define, rowsOf, inputOf: (name, make) => define(`${inputNames.get(name)}.input`, make) };
}
