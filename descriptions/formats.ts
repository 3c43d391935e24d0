// The table of description formats. Each one's code is loaded when it is first asked for.

import type { Design } from '../transitions/model.js';
import { didYouMean } from '../transitions/phrases/did-you-mean.js';
import { WSTL_MEDIA_TYPES } from '../transitions/wstl/keys.js';
import type { DescribeContext } from './context.js';

export interface DescriptionFormat {
  /** The short name, as in `?_format=NAME` and `--as NAME`. */
  readonly name: string;
  /** The media types that it answers to. The first is its own. */
  readonly mediaTypes: readonly string[];
  load(): Promise<{ describe(design: Design, context: DescribeContext): string | Promise<string> }>;
}

export const RESTDOC_TYPE = 'application/x-restdoc+json';

/** The first is the default. */
export const DESCRIPTION_FORMATS: readonly DescriptionFormat[] = [
  { name: 'wstl', mediaTypes: WSTL_MEDIA_TYPES, load: () => import('./wstl.js') },
  { name: 'html', mediaTypes: ['text/html'], load: () => import('./html.js') },
  {
    name: 'openapi',
    mediaTypes: ['application/vnd.oai.openapi+json', 'application/openapi+json', 'application/json'],
    load: () => import('./openapi.js'),
  },
  { name: 'openapi-plain', mediaTypes: ['application/x-openapi-plain+json'], load: () => import('./openapi-plain.js') },
  { name: 'restdoc', mediaTypes: [RESTDOC_TYPE], load: () => import('./restdoc.js') },
  { name: 'spore', mediaTypes: ['application/x-spore+json'], load: () => import('./spore.js') },
  { name: 'sos', mediaTypes: ['application/x-sos+json'], load: () => import('./sos.js') },
  { name: 'blueprint', mediaTypes: ['text/vnd.apiblueprint'], load: () => import('./blueprint.js') },
  { name: 'alps', mediaTypes: ['application/alps+json'], load: () => import('./alps.js') },
  { name: 'tree', mediaTypes: ['application/yaml'], load: () => import('./tree.js') },
];

/** Describes a design in the named format. Throws a TypeError for a name that is not in the table. */
export async function describeDesign(design: Design, name: string, context: DescribeContext): Promise<string> {
  const format = DESCRIPTION_FORMATS.find((candidate) => candidate.name === name);
  if (format === undefined) {
    const names = DESCRIPTION_FORMATS.map((candidate) => candidate.name);
    throw new TypeError(`There is no description format "${name}". ${didYouMean(name, names)}`);
  }
  return (await format.load()).describe(design, context);
}
