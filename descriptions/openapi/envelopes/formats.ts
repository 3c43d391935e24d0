// The table of envelopes, by the name of the representor. A test holds real answers against every one.
import type { ServedFormat } from '../../context.js';
import { arrayOf, type Schema } from '../../notation/json-schema.js';
import { cj } from './cj.js';
import type { Envelope } from './envelope.js';
import { hal, halForms } from './hal.js';
import { jsonapi } from './jsonapi.js';
import { resource, resourceYaml } from './resource.js';
import { siren } from './siren.js';
import { wstl } from './wstl.js';

const json: Envelope = {
  collection: ({ schema }) => arrayOf(schema),
  resource: ({ schema }) => schema,
  empty: { type: 'object', maxProperties: 0 },
};

const ENVELOPES: ReadonlyMap<string, Envelope> = new Map(
  Object.entries({
    wstl,
    json,
    yaml: { ...json, request: (values: Schema) => values },
    hal,
    'hal-forms': halForms,
    siren,
    cj,
    jsonapi,
    resource,
    'resource-yaml': resourceYaml,
  }),
);

/** Undefined for a format that is neither JSON nor YAML, and for a user's own. */
export function envelopeOf({ name, isCustom }: ServedFormat): Envelope | undefined {
  return isCustom ? undefined : ENVELOPES.get(name);
}
