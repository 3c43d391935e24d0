// The table of formats. Its order settles ties in negotiation, so the first is the default.
import { cj } from './cj.js';
import { csv } from './csv.js';
import { hal } from './hal.js';
import { halForms } from './hal-forms.js';
import { html } from './html.js';
import { json } from './json.js';
import { jsonapi } from './jsonapi.js';
import type { Representor } from './representor.js';
import { resource } from './resource.js';
import { resourceXml } from './resource-xml.js';
import { resourceYaml } from './resource-yaml.js';
import { siren } from './siren.js';
import { wstl } from './wstl.js';
import { xml } from './xml.js';
import { yaml } from './yaml.js';

const BUILT_IN: readonly Representor[] = [
  wstl,
  html,
  json,
  hal,
  halForms,
  siren,
  cj,
  jsonapi,
  resource,
  resourceYaml,
  resourceXml,
  csv,
];

/**
 * Many callers name these types out of habit, beside one that serves them better. So `Accept` gets one only where
 * nothing else would do, and none is a suffix, unless `formats` names it.
 */
export const IN_RESERVE: readonly Representor[] = [xml, yaml];

/** The built-in formats and then the user's, of which each takes the place of a built-in one with its name. */
export function withFormats(added: readonly Representor[] = []): Representor[] {
  const isFree = ({ name, mediaTypes }: Representor): boolean =>
    !added.some((own) => own.name === name || own.mediaTypes.some((type) => mediaTypes.includes(type)));
  return [
    ...new Map([...BUILT_IN, ...added].map((format) => [format.name, format])).values(),
    ...IN_RESERVE.filter(isFree),
  ];
}
