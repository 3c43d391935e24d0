// The JSON Schema of what a Standard Schema takes.

import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import type { Row } from '../../model.js';
import { fieldOf, listOf, own } from '../../row.js';
import valibotConverter from './valibot-converter.cjs';

/** JSON Schema has no flags, and without them a pattern would refuse what the schema takes. */
function hasFlags(pattern: unknown): boolean {
  return pattern instanceof RegExp && /[ims]/.test(pattern.flags);
}

/**
 * Each library is told to pass over what JSON Schema cannot say. A refinement still runs, and a type such as a date
 * comes as `{}`, which we can name.
 */
const LENIENT: Readonly<Record<string, Record<string, unknown>>> = {
  zod: {
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }: { zodSchema: unknown; jsonSchema: Record<string, unknown> }): void {
      const checks = listOf(fieldOf(zodSchema, '_zod.def.checks'));
      if (checks.some((check) => hasFlags(fieldOf(check, '_zod.def.pattern')))) jsonSchema.pattern = undefined;
    },
  },
  valibot: {
    errorMode: 'ignore',
    overrideAction: ({ valibotAction, jsonSchema }: { valibotAction: Row; jsonSchema: Row }) =>
      // The converter calls this a date-time, though it takes neither seconds nor a zone.
      valibotAction.type === 'iso_date_time'
        ? { ...jsonSchema, format: undefined }
        : hasFlags(valibotAction.requirement)
          ? { ...jsonSchema, pattern: undefined }
          : undefined,
    overrideSchema: ({ valibotSchema }: { valibotSchema: Row }) =>
      valibotSchema.type === 'file' ? { type: 'string', format: 'binary' } : undefined,
  },
  arktype: { fallback: ({ base }: { base: unknown }) => base },
};

/** Throws an error that says what to do. */
export function jsonSchemaOf(schema: StandardSchemaV1): Row {
  const standard: (StandardSchemaV1.Props & Partial<StandardJSONSchemaV1.Props>) | undefined = schema?.['~standard'];
  if (typeof standard?.validate !== 'function')
    throw new TypeError('it is no Standard Schema. Give one from Zod, ArkType or Valibot.');
  const [target, libraryOptions] = ['draft-2020-12', own(LENIENT, standard.vendor)];
  if (standard.jsonSchema) return standard.jsonSchema.input({ target, libraryOptions });
  if (standard.vendor !== 'valibot')
    throw new TypeError(
      `this ${standard.vendor} schema has no JSON Schema to make a form from. Zod has one from 4.2, but not in zod/mini.`,
    );
  const convert = valibotConverter();
  if (convert === undefined)
    throw new TypeError('Valibot needs its converter. Run: npm install @valibot/to-json-schema');
  return convert(schema, { ...libraryOptions, target, typeMode: 'input' });
}
