// JSON Schema for kinds of rows.
import type { Design, Field, Kind } from '../../transitions/model.js';
import type { Phrases } from '../../transitions/phrases/catalogue.js';
import { defined, dimensionsOf, own } from '../../transitions/row.js';
import { withScale } from '../../transitions/values/decimal.js';
import { spelt } from '../outline/parameters.js';
import { remarksOnField } from '../outline/rules-in-words.js';
import { arrayOf, FORMATS, nestedObject, orNull, type Schema, TEXT } from './json-schema.js';
import { typeName, uniqueNames } from './unique-names.js';

export interface KindContext {
  readonly phrases: Phrases;
  /** Gives a reference to the schema of a nested kind. Kinds may contain each other, so none is written in place. */
  refer(kind: string): Schema;
}

function valueSchema(field: Field, { refer }: KindContext): Schema {
  const { type, kind, scale } = withScale(field);
  if (kind !== undefined) return refer(kind);
  if (type === 'decimal') {
    const fraction = scale === undefined ? '(?:\\.\\d+)?' : scale > 0 ? `\\.\\d{${scale}}` : '';
    return { ...TEXT, pattern: `^-?\\d+${fraction}$` };
  }
  const isPlain = type === 'number' || type === 'integer' || type === 'boolean';
  // A browser's idea of a URL or an e-mail address is wider than that of the formats of these names.
  const format = type === 'date' || type === 'datetime' ? FORMATS[type] : undefined;
  return type === undefined || type === 'json' ? {} : defined({ type: isPlain ? type : 'string', format });
}

function fieldSchema(field: Field, context: KindContext): Schema {
  const { required, prompt, example } = field;
  let schema = valueSchema(field, context);
  for (let depth = dimensionsOf(field); depth > 0; depth--) schema = arrayOf(schema);
  return defined({
    title: prompt,
    description: remarksOnField(field, context.phrases),
    ...(required ? schema : orNull(schema)),
    examples: example === undefined ? undefined : [spelt(field, example)],
  });
}

/** A row with these fields. A format may put members of its own beside them, so the object stays open. */
export function fieldsSchema(fields: readonly Field[], context: KindContext): Schema {
  return nestedObject(fields.map((field) => ({ ...field, schema: fieldSchema(field, context) })));
}

export function kindSchema({ prompt, description, fields }: Kind, context: KindContext): Schema {
  return defined({ title: prompt, description, ...fieldsSchema(fields, context) });
}

/** A schema that stands alone: what `around` makes of a kind's, with the nested kinds under `$defs`. */
export function standaloneSchema(
  kind: Kind,
  kinds: Design['kinds'],
  phrases: Phrases,
  around: (row: Schema) => Schema,
): Schema {
  const nameFor = uniqueNames(typeName);
  const names = new Map<string, string>();
  const refer = (nested: string): Schema => {
    if (!names.has(nested)) names.set(nested, nameFor(nested));
    return { $ref: `#/$defs/${names.get(nested)}` };
  };
  const schema = around(kindSchema(kind, { phrases, refer }));
  const $defs: Record<string, Schema> = {};
  // The map grows while it is walked.
  for (const [nested, name] of names)
    $defs[name] = kindSchema(own(kinds, nested) ?? { fields: [] }, { phrases, refer });
  return names.size > 0 ? { ...schema, $defs } : schema;
}
