// Jansen's resources in YAML, where the type is a tag.
import type { Node } from 'yaml';
import { asJson } from './common/identity.js';
import { readYaml } from './markup/read-yaml.js';
import type { Representor } from './representor.js';
import { mediaTypesIn, pageOf, type Resource, valuesOf } from './resource/model.js';

export const resourceYaml: Representor = {
  name: 'resource-yaml',
  writes: 'links',
  ...mediaTypesIn('yaml'),
  async render(document, context) {
    const [{ YAMLSeq }, { yamlWriter }] = await Promise.all([
      import('yaml'),
      import('../transitions/syntax/write-yaml.js'),
    ]);
    const { write, ...writer } = yamlWriter({ indentSeq: false });
    const nodeOf = ({ type, attributes }: Resource): Node =>
      writer.nodeOf(asJson(attributes), `!${encodeURIComponent(type)}`);
    const page = pageOf(document, context);
    if (page.items === undefined) return write(nodeOf(page));
    // A list of one row at a time: joined, they are the list of all, and no tree of them all is ever built.
    const rows = Array.from(page.items, (item) => write(Object.assign(new YAMLSeq(), { items: [nodeOf(item)] })));
    return `${write(nodeOf(page))}items:${rows.length === 0 ? ' []' : ''}\n${rows.join('')}`;
  },
  read: async (text, context) => valuesOf(await readYaml(text, context), context),
};
