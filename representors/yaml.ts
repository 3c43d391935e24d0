// The data alone, in YAML: a sequence for a collection, a mapping for one resource.
import { requireObject } from './common/body.js';
import { asJson } from './common/identity.js';
import { readYaml } from './markup/read-yaml.js';
import type { Representor } from './representor.js';

export const yaml: Representor = {
  name: 'yaml',
  mediaTypes: ['application/yaml', 'application/x-yaml', 'text/yaml'],
  writes: 'rows',
  async render({ collection, items }) {
    const { write, nodeOf } = (await import('../transitions/syntax/write-yaml.js')).yamlWriter({});
    if (!collection) return write(nodeOf(asJson(items[0]?.data ?? {})));
    // A list of one row at a time: joined, they are the list of all.
    return items.map(({ data }) => write(nodeOf([asJson(data)]))).join('') || '[]\n';
  },
  read: async (text, context) => requireObject(await readYaml(text, context), context),
};
